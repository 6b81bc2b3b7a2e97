using static System.FormattableString;

namespace FastHS.Theories;

/// <summary>A run of the Hubbard model at a finite time step.</summary>
internal sealed class OneStepExperiment(HubbardModel model, SamplingOptions options)
    : HubbardExperiment(model, options, [model])
{
    private readonly HubbardModel model = model;

    public override int StateLength => HubbardState.LengthOf(model, Options);

    public override IReadOnlyList<string> SeriesNames => field ??= [.. Steps[0].SeriesNames];

    public override IReadOnlyList<Observable> Observables => Steps[0].Scalars;

    public override IReadOnlyList<VectorObservable> Vectors => Steps[0].Vectors;

    public override ISampler Run<TLanes>() => new Sampler<Lanes1>(this, new HubbardSweeper<TLanes>(model, Options));

    protected override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) =>
        SectorWarnings.Of(Steps[0], measured, result);

    protected override IEnumerable<Warning> Notes(RunResult result)
    {
        yield return new("time-step", null, TimeStepNote(result));
        if (Options.Revision == 1)
        {
            yield return new("old-estimator", null,
                "This run measures the kinetic energy as FastHS 1.1 did, beside the interaction's factor. There the "
                + "time step moves energy and kinetic_energy by 10% or more at U = 8. A new run without --revision 1 "
                + "measures it in the middle of that factor.");
        }
    }

    /// <summary>
    /// On small clusters the most sensitive observable is off by 0.3 to 1.4 times |U|·Δτ² of itself, for |U| from 1 to
    /// 12. That is usually the double occupancy.
    /// </summary>
    private string TimeStepNote(RunResult result)
    {
        string step = Invariant($"The time step Δτ = {model.Dtau:G6}");
        if (model.Interaction == 0 || model.Sites == 1)
            return $"{step} adds no error here, since the hopping and the interaction commute.";

        double share = Math.Abs(model.Interaction) * model.Dtau * model.Dtau;
        string size = share < 0.5 ? Invariant($"up to about {Rounded(100 * share)}%") : "half of a result or more";
        Estimate? pairs = result.Observables.GetValueOrDefault("double_occupancy");
        string inErrors = share * pairs?.Mean / pairs?.Error is double times and >= 1 and < 1e6
            ? Invariant($", or {Rounded(times)} times the error bar of double_occupancy")
            : "";
        return $"{step} adds an error that the bars leave out: {size}{inErrors}. --dtau 0 removes it.";
    }

    private static double Rounded(double value) =>
        double.Parse(Invariant($"{value:G1}"), System.Globalization.CultureInfo.InvariantCulture);
}
