using static System.FormattableString;

namespace FastHS.Observables;

/// <summary>The estimate of a vector, and at most one warning of each code about it.</summary>
internal sealed record VectorAnalysis(VectorEstimate Estimate, IReadOnlyList<Warning> Warnings)
{
    // The checks behind warnings cost far more than an error does, so only a spread of elements gets them.
    private const int MostChecked = 8;

    /// <summary>All vectors of a run, in order, with their binding energies.</summary>
    /// <param name="declarations">The vectors.</param>
    /// <param name="seriesOf">For the index of a series, its accumulator in every chain that has samples.</param>
    /// <param name="warmup">The sweeps that each chain discarded.</param>
    public static VectorAnalysis[] Of(
        IReadOnlyList<VectorObservable> declarations, Func<int, IReadOnlyList<SeriesAccumulator>> seriesOf,
        long? warmup = null)
    {
        VectorAnalysis[] analyses = [.. declarations.Select(declaration => Of(declaration, seriesOf, warmup))];
        for (int i = 0; i < analyses.Length; i++)
        {
            if (declarations[i].Constituents is not (string name, int count))
                continue;
            VectorEstimate one = analyses.Single(analysis => analysis.Estimate.Name == name).Estimate;
            analyses[i] = analyses[i] with { Estimate = WithBinding(analyses[i].Estimate, one, count) };
        }

        return analyses;
    }

    public static VectorAnalysis Of(
        VectorObservable declaration, Func<int, IReadOnlyList<SeriesAccumulator>> seriesOf, long? warmup = null)
    {
        var series = new VectorSeries(declaration, seriesOf);
        double[] means = new double[series.Count], errors = new double[series.Count], taus = new double[series.Count];
        for (int element = 0; element < series.Count; element++)
        {
            Linearized value = series.Element(element);
            means[element] = value.Value;
            (errors[element], taus[element]) = value.Analyze();
        }

        var estimate = new VectorEstimate(declaration, series) { Means = means, Errors = errors, TauInts = taus };
        if (declaration.Energy != EnergyForm.None)
            estimate = WithEnergies(estimate);
        return new(estimate, [.. WarningsOf(declaration, estimate, warmup)]);
    }

    /// <summary>
    /// <paramref name="many"/> with E_many − particles·E_one as its binding energy, if both were fitted.
    /// </summary>
    private static VectorEstimate WithBinding(VectorEstimate many, VectorEstimate one, int particles)
    {
        if (many.Fit is not PlateauFit bound || one.Fit is not PlateauFit free)
            return many;

        double binding = bound.Energy.Mean - particles * free.Energy.Mean;
        var difference = Linearized.Function(binding, (1, bound.Fluctuation), (-particles, free.Fluctuation));
        double rangeError = double.Hypot(bound.RangeError, particles * free.RangeError);
        return many with { BindingEnergy = new(binding, double.Hypot(difference.Analyze().Error, rangeError)) };
    }

    private static VectorEstimate WithEnergies(VectorEstimate estimate)
    {
        int period = estimate.Means.Count;
        Linearized[] correlator = [.. Enumerable.Range(0, period).Select(estimate.Series.Element)];
        double[] energies = new double[period - 1], errors = new double[period - 1];
        for (int t = 0; t + 1 < period; t++)
        {
            Linearized? energy =
                EffectiveEnergy.Between(correlator[t], correlator[t + 1], estimate.EnergyForm, t, period);
            energies[t] = energy?.Value ?? double.NaN;
            errors[t] = energy?.Analyze().Error ?? double.NaN;
        }

        return estimate with
        {
            EffectiveEnergies = energies,
            EffectiveEnergyErrors = errors,
            Fit = PlateauFit.Of(correlator, estimate.EnergyForm),
        };
    }

    private static IEnumerable<Warning> WarningsOf(VectorObservable declaration, VectorEstimate estimate, long? warmup)
    {
        string name = declaration.Name;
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
            SeriesSummary summary = estimate.Series.Summarize(element);
            IEnumerable<Warning> warnings = declaration.Tail == KnownTail.Unknown && summary.HeavyTail
                ? [summary.HeavyTailWarning(name, declaration.TailAdvice)]
                : summary.Warnings(name, warmup: warmup, among: elements.Length);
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
        ", ", declaration.Coordinates.Select(axis => Invariant($"{axis.Name} = {axis.Values[element]:0.###}")));
}
