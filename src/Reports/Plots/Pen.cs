using OxyPlot;

namespace FastHS.Reports;

/// <summary>
/// How a series is drawn. Pens with one index share a colour and a marker, so <c>new Pen(1)</c> ties a line to its
/// points.
/// </summary>
/// <param name="Index">The place in the palette; negative for dark grey.</param>
internal sealed record Pen(int Index)
{
    // Okabe and Ito's colours, which stay apart with every common colour blindness, and two of Paul Tol's in place of
    // yellow and black.
    private static readonly string[] Colours =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#999933"];

    // From dark to light, so that the order survives colour blindness and a grey print. It ends before a yellow that
    // white paper would swallow.
    private static readonly string[] Ramp = ["#35105C", "#3B4FA8", "#1A8FA8", "#3DB567", "#E0B414"];

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    /// <summary>Dashed and dark, for exact values and guides.</summary>
    public static Pen Reference { get; } = new(-1) { Dashed = true, Width = 1.2 };

    /// <summary>A thin line at zero.</summary>
    public static Pen Baseline { get; } = new(-1) { Width = 0.6 };

    public bool Dashed { get; init; }

    /// <summary>Whether markers are outlines.</summary>
    public bool Hollow { get; init; }

    public double Width { get; init; } = 1.6;

    /// <summary>The radius of a marker in pixels.</summary>
    public double Radius { get; init; } = 3.2;

    public double Opacity { get; init; } = 1;

    /// <summary>The share of white in its colour.</summary>
    public double Paleness { get; init; }

    public OxyColor Colour => OxyColor.FromAColor(
        (byte)(255 * Opacity), Paleness > 0 ? OxyColor.Interpolate(Ink, OxyColors.White, Paleness) : Ink);

    public MarkerType Marker => Markers[Math.Max(0, Index) % Markers.Length];

    /// <summary>The place on the ordered palette, from 0 to 1; null for the unordered one.</summary>
    private double? Shade { get; init; }

    private OxyColor Ink
    {
        get
        {
            if (Shade is not double shade)
                return OxyColor.Parse(Index < 0 ? "#333333" : Colours[Index % Colours.Length]);
            double place = shade * (Ramp.Length - 1);
            int below = Math.Min((int)place, Ramp.Length - 2);
            return OxyColor.Interpolate(OxyColor.Parse(Ramp[below]), OxyColor.Parse(Ramp[below + 1]), place - below);
        }
    }

    /// <summary>
    /// The pen for one of <paramref name="count"/> values of a parameter, by rank: darker is smaller.
    /// </summary>
    public static Pen Ordered(int rank, int count) => new(rank) { Shade = count > 1 ? rank / (count - 1.0) : 0.25 };
}
