using System.Runtime.InteropServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>What a chain counts of one wire. Checkpoints hold these doubles in this order.</summary>
internal struct WireCounts
{
    public double Surveys, Walks;

    /// <summary>After the warm-up: the walks that came to the far side of the time axis, and those given up.</summary>
    public double Trips, Lost;

    /// <summary>The visits there, and the sum of the share of each that lay above the threshold.</summary>
    public double FarVisits, FarExcess;
}

/// <summary>
/// A chain's estimate A of a wire's mean size at each boundary. A walk has the weight S/A there, so that it comes to
/// every boundary about once. Any A gives the right means.
/// </summary>
/// <remarks>
/// A starts from surveys, which force the head from each end to the other. The product of their ratios is a sample of
/// ⟨S⟩ that sees only the fields on the way from that end, so the larger of the two counts. Each walk then corrects A by
/// its visits, with a gain that falls as one over the walks made.
/// </remarks>
internal readonly ref struct WireWeights(Wire wire, Span<double> state)
{
    /// <summary>
    /// The threshold over A. About one sweep in so many starts a walk that goes far, so a larger size is better left
    /// to the walks.
    /// </summary>
    public static readonly double Threshold = double.Parse(Environment.GetEnvironmentVariable("THR") ?? "30");

    private const int Surveys = 8, CountsLength = 6;

    private const double Tiny = 1e-100, LeastOfTwo = 1e-4, AboveThermal = 1e3;

    // The surveys count as so many walks. A few walks say little, since most end at once and the rest go far.
    private const double WalksOfSurveys = 100;

    private readonly Span<double> state = state, all = wire.State.In(state);

    public ref WireCounts Counts => ref MemoryMarshal.Cast<double, WireCounts>(all)[0];

    public bool IsKnown => Counts.Surveys >= Surveys;

    /// <summary>A, from boundary 0 to the last. During the surveys, the sum of those from time 0.</summary>
    public Span<double> Sizes => all.Slice(CountsLength, (all.Length - CountsLength) / 2);

    /// <summary>
    /// Of a single wire: about the most thermal particles and holes that there can be on a site, exp(−β·gap).
    /// </summary>
    public double Thermal => IsKnown ? Math.Min(1, Math.Pow(Sizes[(Sizes.Length - 1) / 2], 2)) : 1;

    /// <summary>The smallest A, below which the walks are not drawn any further.</summary>
    /// <remarks>
    /// A thermal particle that winds round the time axis holds two strands for about 1/A steps. So A stays large enough
    /// for that to be short, or too rare to happen.
    /// </remarks>
    public double Least => wire.Kind switch
    {
        WireKind.Single => Tiny,
        WireKind.Soft => LeastOfTwo,
        _ => Math.Clamp(AboveThermal * new WireWeights(wire.Guide!, state).Thermal, Tiny, LeastOfTwo),
    };

    private Span<double> FromTop => all[^Sizes.Length..];

    public static int Length(SliceSystem system) => CountsLength + 2 * (system.ReservedBlocks + 1);

    /// <summary>Takes in a survey from each end.</summary>
    public void Survey(ReadOnlySpan<double> fromBottom, ReadOnlySpan<double> fromTop)
    {
        Span<double> sizes = Sizes, others = FromTop;
        Counts.Surveys++;
        for (int boundary = 0; boundary < sizes.Length; boundary++)
        {
            sizes[boundary] += double.IsFinite(fromBottom[boundary]) ? fromBottom[boundary] / Surveys : 0;
            others[boundary] += double.IsFinite(fromTop[boundary]) ? fromTop[boundary] / Surveys : 0;
            if (IsKnown)
                sizes[boundary] = Math.Max(Least, Math.Max(sizes[boundary], others[boundary]));
        }
    }

    /// <summary>Takes in a walk, by the steps that it began at each boundary. Their mean is ⟨S⟩/A.</summary>
    public void Learn(ReadOnlySpan<double> visits)
    {
        Span<double> sizes = Sizes;
        double gain = 1 / (WalksOfSurveys + ++Counts.Walks / 2), least = Least;
        for (int boundary = 1; boundary < sizes.Length - 1; boundary++)
            sizes[boundary] = Math.Max(least, sizes[boundary] * (1 + gain * (visits[boundary] - 1)));
    }

    /// <summary>The threshold at each slice, which is exponential between the boundaries. +∞ until A is known.</summary>
    public void GetThresholds(SliceSystem system, Span<double> thresholds)
    {
        thresholds.Fill(double.PositiveInfinity);
        Span<double> sizes = Sizes;
        for (int block = 0, blocks = sizes.Length - 1; IsKnown && block < blocks; block++)
        {
            int first = system.Boundary(block, blocks), end = system.Boundary(block + 1, blocks);
            double growth = LaneMath.Exp(LaneMath.Log<Lanes1>(sizes[block + 1] / sizes[block]) / (end - first))[0];
            thresholds[first] = Threshold * sizes[block];
            for (int slice = first; slice < end; slice++)
                thresholds[slice + 1] = thresholds[slice] * growth;
        }
    }
}
