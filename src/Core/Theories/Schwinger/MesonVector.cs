using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>What the declarations of all mesons share.</summary>
internal static class MesonVector
{
    public static Slots AddSeries(SchwingerExperiment run, string name)
    {
        int time = run.Model.Lattice.Time, inAll = run.HasMesons ? 3 * time : time;
        return run.Layout.AddSeries(
            Enumerable.Range(0, time).Select(t => ElementName.Of(name, t)),
            chains => VectorObservable.CapacityFor(chains, inAll));
    }

    /// <summary>A correlator of two flavours. If the weight has only one, it needs the taper to have a mean.</summary>
    public static VectorObservable Connected(SchwingerExperiment run, string name, Slots series) =>
        run.IsPlain && run.Quark.IsSingleWithPoles
            ? Of(run, name, series) with
            {
                Tail = KnownTail.NoMean,
                TailAdvice = "A single flavour cancels only one of its two poles. Use --estimator bounded.",
            }
            : Of(run, name, series);

    public static VectorObservable Of(SchwingerExperiment run, string name, Slots series) =>
        new(name, VectorGroup.Correlators, series.All)
        {
            Denominator = run.HasWeights ? run.Usual.Sign : null,
            Energy = EnergyForm.Cosh,
            Tail = run.Quark.IsInSea ? TailInSea(run) : run.Quark.ValenceTail,
            TailAdvice = !run.Quark.IsInSea ? run.Quark.ValenceAdvice
                : run.IsPlain ? "Use --estimator bounded."
                : "Use a longer --warmup.",
        };

    private static KnownTail TailInSea(SchwingerExperiment run)
    {
        if (run.Quark.Gap > 0)
            return KnownTail.Finite;

        // A ρ that was learned from a few sweeps gives a bound, but one that may be of no use.
        if (run.IsMixture)
            return run.Options.Warmup < run.LeastWarmup / 4 ? KnownTail.Unknown : KnownTail.Finite;

        // The plain pion has a double pole, so its square outgrows det D^Nf up to Nf = 3.
        return run.Model.MeasuredFlavors > 3 ? KnownTail.Unknown : KnownTail.Infinite;
    }
}
