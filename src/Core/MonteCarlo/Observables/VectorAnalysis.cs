using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>The estimate of a vector, and at most one warning of each code about it or an energy of it.</summary>
internal sealed record VectorAnalysis(VectorEstimate Estimate, IReadOnlyList<Warning> Warnings)
{
    /// <summary>All vectors of a run, in order, with their binding energies and the warnings on all energies.</summary>
    /// <param name="declarations">The vectors.</param>
    /// <param name="seriesOf">For the index of a series, its accumulator in every chain that has samples.</param>
    /// <param name="warmup">The sweeps that each chain discarded.</param>
    public static VectorAnalysis[] Of(
        IReadOnlyList<VectorObservable> declarations, Func<int, IReadOnlyList<SeriesAccumulator>> seriesOf,
        long? warmup = null)
    {
        VectorAnalysis[] analyses = [.. declarations.Select(declaration => Of(declaration, seriesOf, warmup))];
        VectorEstimate[] first = [.. analyses.Select(analysis => analysis.Estimate)];
        analyses = Array.ConvertAll(analyses, one => one with { Estimate = WithEnergyOf(first, one.Estimate) });
        for (int i = 0; i < analyses.Length; i++)
        {
            if (declarations[i].Constituents is not (string name, int count))
                continue;
            VectorEstimate one = analyses.Single(analysis => analysis.Estimate.Name == name).Estimate;
            analyses[i] = analyses[i] with { Estimate = WithBinding(analyses[i].Estimate, one, count) };
        }

        var thermal = new ThermalEnergies([.. analyses.Select(analysis => analysis.Estimate)]);
        return Array.ConvertAll(
            analyses, one => one with { Warnings = [.. one.Warnings, .. thermal.WarningsOf(one.Estimate)] });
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

        Warning[] warnings =
            VectorChecks.IsExact(estimate) ? [] : [.. VectorChecks.WarningsOf(declaration, estimate, warmup)];
        return declaration.Plateau is { } plateau ? WithLevel(estimate, plateau, warnings) : new(estimate, warnings);
    }

    private static VectorAnalysis WithLevel(VectorEstimate vector, Plateau plateau, Warning[] warnings)
    {
        IReadOnlyList<double> times = vector.Coordinates[0].Values;
        if (PlateauFit.OfLevel(ElementsOf(vector), (int)times[0]) is { } fit)
            return new(vector with { Plateau = fit }, warnings);

        Warning unfitted = new(PlateauFit.MissingCode, plateau.Name,
            Invariant($"{vector.Name} shows no plateau, so {plateau.Name} is its value at t = {times[^1]}, which may ")
            + "still hold excited states. Use a lattice that is longer in time.");
        return new(vector, double.IsFinite(vector.Errors[^1]) ? [.. warnings, unfitted] : warnings);
    }

    /// <summary>A vector with the energy that the fits of all leave it.</summary>
    private static VectorEstimate WithEnergyOf(VectorEstimate[] all, VectorEstimate estimate)
    {
        PlateauFit?[] fits = [.. estimate.Declaration.Factors.Select(name => all.Single(one => one.Name == name).Fit)];
        return fits is [] ? WithColdEnd(estimate, all)
            : estimate with { Fit = fits.Contains(null) ? null : PlateauFit.Sum([.. fits.OfType<PlateauFit>()]) };
    }

    /// <summary>A correlator with its fit from the other end, if the better plateau is a thermal one.</summary>
    private static VectorEstimate WithColdEnd(VectorEstimate estimate, VectorEstimate[] all) =>
        estimate.Energy is { } energy && estimate.Declaration.Heat.IsAllThermal(estimate, all)
            ? estimate with { Fit = PlateauFit.FromEnd(ElementsOf(estimate), estimate.EnergyForm, !energy.Backward) }
            : estimate;

    private static Linearized[] ElementsOf(VectorEstimate estimate) =>
        [.. Enumerable.Range(0, estimate.Means.Count).Select(estimate.Series.Element)];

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
        Linearized[] correlator = ElementsOf(estimate);
        double? step = estimate.Declaration.OpenTimeStep;
        double[] energies = new double[period - 1], errors = new double[period - 1];
        for (int t = 0; t + 1 < period; t++)
        {
            Linearized? energy =
                EffectiveEnergy.Between(correlator[t], correlator[t + 1], estimate.EnergyForm, t, period);
            energies[t] = energy?.Value / (step ?? 1) ?? double.NaN;
            errors[t] = energy?.Analyze().Error / (step ?? 1) ?? double.NaN;
        }

        return estimate with
        {
            EffectiveEnergies = energies,
            EffectiveEnergyErrors = errors,
            Fit = step is null
                ? PlateauFit.Of(correlator, estimate.EnergyForm)
                : PlateauFit.OfOpen(correlator, step.Value),
        };
    }
}
