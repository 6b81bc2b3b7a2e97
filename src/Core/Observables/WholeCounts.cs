using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace FastHS.Observables;

/// <summary>
/// Series that keep the distribution of a whole number n through binning. Each n from −Reach to Reach has one, which
/// holds the weight of a sample with that n and else 0. The last does the same for all n beyond.
/// </summary>
/// <param name="First">The series of −Reach.</param>
/// <param name="Reach">The largest n that has its own.</param>
/// <param name="Weight">The series of all weights.</param>
internal sealed record WholeCounts(int First, int Reach, int Weight)
{
    public int Length => 2 * Reach + 2;

    private int Beyond => First + Length - 1;

    private IEnumerable<int> Numbers => Enumerable.Range(-Reach, 2 * Reach + 1);

    public IEnumerable<string> Names(string name) =>
        [.. Numbers.Select(n => Invariant($"{name}[{n}]")), $"{name}Beyond"];

    /// <summary>Writes one sample of these series, among those of all series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record<T>(T number, T weight, Span<T> values)
        where T : unmanaged, ILanes<T>
    {
        for (int n = -Reach; n <= Reach; n++)
            values[SeriesOf(n)] = T.Equal(number, (double)n) & weight;
        values[Beyond] = T.LessThan((double)Reach, T.Abs(number)) & weight;
    }

    /// <summary>Each value of a function of n that occurred within the reach, rising.</summary>
    public Outcome[] Distribution(IReadOnlyList<Chain> measured, Func<long, long> function) =>
    [
        .. from n in Numbers
           where Occurred(measured, SeriesOf(n))
           group SeriesOf(n) by function(n) into same
           orderby same.Key
           let share = ShareOf(measured, [.. same])
           select new Outcome(same.Key, share.Mean, share.Error),
    ];

    /// <summary>The share of the weight beyond the reach, or null if no sample lay there.</summary>
    public double? ShareBeyond(IReadOnlyList<Chain> measured) =>
        Occurred(measured, Beyond) ? ShareOf(measured, [Beyond]).Mean : null;

    // Signs can cancel in the mean.
    private static bool Occurred(IReadOnlyList<Chain> measured, int series) =>
        measured.Any(chain => chain.Series[series].Moments is not { Mean: 0, Deviation: 0 });

    private int SeriesOf(int n) => First + Reach + n;

    private Estimate ShareOf(IReadOnlyList<Chain> measured, int[] series)
    {
        SeriesAccumulator[] weights = Experiment.SeriesOf(measured, Weight);
        SeriesAccumulator[][] hits = [.. series.Select(k => Experiment.SeriesOf(measured, k))];
        double all = SeriesSummary.MeanOf(weights), share = hits.Sum(SeriesSummary.MeanOf) / all;
        List<(double, IReadOnlyList<SeriesAccumulator>)> terms = [(-share / all, weights)];
        foreach (SeriesAccumulator[] chains in hits)
            terms.Add((1 / all, chains));
        return SeriesSummary.OfFunction(share, terms).Estimate;
    }
}
