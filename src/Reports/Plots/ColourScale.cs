namespace FastHS.Reports;

/// <summary>Colours for the values from one end to the other. Darker is larger, so a peak stands out.</summary>
internal sealed record ColourScale(string Title, double Low, double High)
{
    /// <summary>More than the eye tells apart, and few enough that shapes share their colours.</summary>
    public const int Shades = 64;

    /// <summary>Whether the ends differ by more than rounding.</summary>
    public bool Varies => High - Low > 1e-9 * Math.Max(Math.Abs(Low), Math.Abs(High));

    /// <summary>Whether the low end fades into the paper, for a map that is mostly empty.</summary>
    public bool FromWhite { get; init; }

    public static ColourScale Over(string title, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return new(title, finite.Min(), finite.Max());
    }

    /// <summary>The pen of a shade, from 0 at the low end.</summary>
    public Pen PenAt(int shade) => Pen.Ordered(Shades - 1 - shade, Shades) with
    {
        Paleness = FromWhite ? Math.Max(0, 1 - 8.0 * shade / Shades) : 0,
    };

    /// <summary>Pale grey for a value that is not finite.</summary>
    public Pen PenOf(double value) => double.IsFinite(value)
        ? PenAt(Varies ? Math.Clamp((int)(Shades * (value - Low) / (High - Low)), 0, Shades - 1) : Shades / 2)
        : new(-1) { Opacity = 0.15 };
}
