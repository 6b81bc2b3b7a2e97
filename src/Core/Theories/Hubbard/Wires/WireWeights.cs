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

    /// <summary>The sweeps that measured, and those that did so without a bound, during the surveys.</summary>
    public double Measured, Unbounded;
}

/// <summary>
/// A chain's estimate of a wire's mean size ⟨S⟩ at each boundary, and the scales A that follow from it. A walk has the
/// weight S/A there, and so comes ⟨S⟩/A times. Any fixed A gives the right means, and the
/// corrections fall too fast to bias them.
/// </summary>
/// <remarks>
/// The estimate starts from surveys, which force the head from each end to the other. The product of their ratios is a
/// sample of ⟨S⟩ that sees only the fields on the way from that end, so the larger of the two counts. Each walk then
/// corrects it by its visits, with a gain that falls as one over the walks made.
/// </remarks>
internal readonly ref struct WireWeights(Wire wire, Span<double> state)
{
    // The threshold over A. About one sweep in so many starts a walk that goes far, so a larger size is better left to
    // the walks.
    private const double Threshold = 30;

    // The most visits that a boundary has for one of a boundary near an end.
    private const double MostTilt = 32;

    private const int Surveys = 8, CountsLength = 8;

    // The surveys count as so many walks. A few walks say little, since most end at once and the rest go far.
    private const double WalksOfSurveys = 100;

    private readonly Span<double> all = wire.State.In(state);
    private readonly double least = wire.LeastSize;
    private readonly double mostTilt = wire.HasOneStrand ? MostTilt : 1;
    private readonly bool hasTwoEnds = !wire.IsProjected;

    public ref WireCounts Counts => ref MemoryMarshal.Cast<double, WireCounts>(all)[0];

    public bool IsKnown => Counts.Surveys >= Surveys;

    /// <summary>⟨S⟩, from boundary 0 to the last. During the surveys, the sum of those from time 0.</summary>
    public Span<double> Sizes => all.Slice(CountsLength, (all.Length - CountsLength) / 2);

    /// <summary>A. During the surveys, the sum of those from time β.</summary>
    public Span<double> Scales => all[^Sizes.Length..];

    public static int Length(SliceSystem system) => CountsLength + 2 * (system.ReservedInnerBlocks + 1);

    /// <summary>Takes in a survey from each end.</summary>
    public void Survey(ReadOnlySpan<double> fromBottom, ReadOnlySpan<double> fromTop)
    {
        Span<double> sizes = Sizes, others = Scales;
        Counts.Surveys++;
        for (int boundary = 0; boundary < sizes.Length; boundary++)
        {
            sizes[boundary] += double.IsFinite(fromBottom[boundary]) ? fromBottom[boundary] / Surveys : 0;
            others[boundary] += double.IsFinite(fromTop[boundary]) ? fromTop[boundary] / Surveys : 0;
            if (IsKnown)
                sizes[boundary] = Math.Max(least, Math.Max(sizes[boundary], others[boundary]));
        }

        if (IsKnown)
            SetScales();
    }

    /// <summary>Takes in a walk, by the steps that it began at each boundary.</summary>
    public void Learn(ReadOnlySpan<double> visits)
    {
        Span<double> sizes = Sizes, scales = Scales;
        double gain = 1 / (WalksOfSurveys + ++Counts.Walks / 2);
        for (int boundary = 1; boundary < sizes.Length - (hasTwoEnds ? 1 : 0); boundary++)
        {
            double sample = visits[boundary] * scales[boundary];
            sizes[boundary] = Math.Max(least, sizes[boundary] + gain * (sample - sizes[boundary]));
        }

        SetScales();
    }

    /// <summary>
    /// The threshold at each slice, which is exponential between the boundaries. +∞ until A is known.
    /// </summary>
    public void GetThresholds(SliceSystem system, Span<double> thresholds)
    {
        thresholds.Fill(double.PositiveInfinity);
        Span<double> scales = Scales;
        for (int block = 0, blocks = scales.Length - 1; IsKnown && block < blocks; block++)
        {
            int first = system.TimeOf(block), end = system.TimeOf(block + 1);
            double growth = LaneMath.Exp(LaneMath.Log<Lanes1>(scales[block + 1] / scales[block]) / (end - first))[0];
            thresholds[first] = Threshold * scales[block];
            for (int slice = first; slice < end; slice++)
                thresholds[slice + 1] = thresholds[slice] * growth;
        }
    }

    /// <summary>
    /// Gives a walk one visit for each boundary on average. G falls faster than the size of its wire, whose terms have
    /// either sign, so there the visits grow as the size to the power −¾.
    /// </summary>
    private void SetScales()
    {
        Span<double> sizes = Sizes, scales = Scales;
        double atEnds = hasTwoEnds ? Math.Min(sizes[0], sizes[^1]) : sizes[0], mean = 0;
        for (int boundary = 0; boundary < sizes.Length; boundary++)
        {
            double root = Math.Sqrt(atEnds / sizes[boundary]), visits = Math.Clamp(root * Math.Sqrt(root), 1, mostTilt);
            scales[boundary] = sizes[boundary] / visits;
            mean += visits / sizes.Length;
        }

        foreach (ref double scale in scales)
            scale *= mean;
    }
}
