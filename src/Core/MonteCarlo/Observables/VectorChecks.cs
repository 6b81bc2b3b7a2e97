using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>The checks of a series, applied to the elements of a vector.</summary>
internal static class VectorChecks
{
    // The checks behind warnings cost far more than an error does, so only a spread of elements gets them.
    private const int MostChecked = 8;

    // Elements of a correlation that vary by less than this share of its largest are exact, but for rounding.
    private const double Rounding = 1e-9;

    /// <summary>At most one warning of each code.</summary>
    /// <param name="declaration">The vector.</param>
    /// <param name="estimate">Its values.</param>
    /// <param name="warmup">The sweeps that each chain discarded.</param>
    public static IEnumerable<Warning> WarningsOf(VectorObservable declaration, VectorEstimate estimate, long? warmup)
    {
        string name = declaration.Name;
        if (declaration.Tail == KnownTail.NoMean)
            return [EstimatorWarnings.NoMean(name, declaration.TailAdvice)];
        if (declaration.Tail == KnownTail.Infinite)
        {
            // The other checks assume an error bar that holds.
            return [new("heavy-tail", name,
                $"The variance of {name} is infinite, or with a discrete field too large to sample, so its error bars "
                + $"mean nothing. {declaration.TailAdvice}")];
        }

        if (estimate.Series.IsUnmeasured)
            return [new("short-series", name, $"No sample has measured {name} yet. Raise --samples and --warmup.")];

        int[] elements = ElementsToCheck(estimate, declaration.Tail);
        var found = new List<(int Element, Warning Warning)>();
        foreach (int element in elements)
        {
            if (Fluctuating(estimate, element) is not { } summary)
                continue;

            // Some elements were picked for standing out, so chance has had all of them to choose from.
            IEnumerable<Warning> warnings = WarningsOf(estimate, summary, name, warmup);
            found.AddRange(warnings.Select(warning => (element, warning)));
        }

        // Among many checks one may fail by chance, but no chance makes a value infinite.
        int needed = elements.Length < MostChecked / 2 ? 1 : 2;
        return found.GroupBy(entry => entry.Warning.Code)
            .Where(group => group.Count() >= needed || group.Key == "not-finite")
            .Select(group => group.First().Warning with
            {
                Message = $"In {group.Count()} of {elements.Length} elements checked, first at "
                    + $"{Place(declaration, group.First().Element)}: {group.First().Warning.Message}",
            });
    }

    /// <summary>Whether its samples differ only by rounding, which its error holds already.</summary>
    public static bool IsExact(VectorEstimate vector) =>
        vector.Declaration.Rounding is not null && vector.Errors.All(double.IsFinite);

    /// <summary>The full analysis of one element; null if it is exact but for rounding, or unmeasured.</summary>
    public static SeriesSummary? Fluctuating(VectorEstimate vector, int element)
    {
        if (vector.Series.IsUnmeasured || IsExact(vector) || vector.Declaration.Tail == KnownTail.NoMean)
            return null;
        double rounding = vector.Group == VectorGroup.Correlations ? Rounding * vector.Means.Max(Math.Abs) : 0;
        SeriesSummary summary = vector.Series.Summarize(element);
        bool isRounding = summary.Deviation < rounding && double.IsFinite(rounding);

        // An error that is mostly what the run may have missed does not rest on the noise.
        return isRounding || summary.Estimate.Error < vector.Series.Element(element).Rounding / 2 ? null : summary;
    }

    /// <summary>The warnings on one element, under a name.</summary>
    public static IEnumerable<Warning> WarningsOf(
        VectorEstimate vector, SeriesSummary element, string name, long? warmup) => vector.Declaration.Tail switch
        {
            KnownTail.Infinite => [],
            KnownTail.Unknown when element.HeavyTail => [element.HeavyTailWarning(name, vector.Declaration.TailAdvice)],
            _ => element.Warnings(name, warmup: warmup, among: vector.Means.Count),
        };

    /// <summary>
    /// The slowest element, the least precise, any that is not finite, and an even spread of the rest.
    /// </summary>
    private static int[] ElementsToCheck(VectorEstimate estimate, KnownTail tail)
    {
        IEnumerable<int> all = Enumerable.Range(0, estimate.Means.Count);
        IEnumerable<int> spread = Enumerable.Range(0, MostChecked - 1)
            .Select(step => (int)((long)step * (estimate.Means.Count - 1) / (MostChecked - 2)));
        return [.. spread
            .Append(all.MaxBy(element => estimate.TauInts[element]))
            .Concat(all.OrderByDescending(element => estimate.Errors[element] / Math.Abs(estimate.Means[element]))
                .Take(tail == KnownTail.Unknown ? 3 : 0))
            .Concat(all.Where(element => !double.IsFinite(estimate.Means[element])).Take(1))
            .Distinct()
            .Order()];
    }

    private static string Place(VectorObservable declaration, int element) => string.Join(
        ", ", declaration.Places.Select(axis => Invariant($"{axis.Name} = {axis.Values[element]:0.###}")));
}
