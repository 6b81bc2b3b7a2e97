using System.Globalization;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>A run of the Hubbard model at a finite time step.</summary>
internal sealed class OneStepExperiment : HubbardExperiment
{
    private readonly SlicedModel model;
    private readonly StepSlots slots;

    public OneStepExperiment(
        HubbardModel model, SamplingOptions options, IEnumerable<Func<HubbardStep, Measurement>> asked)
        : base(model, options)
    {
        this.model = model.Sliced;
        slots = AddStep(model.Sliced, asked);
        Add(slots.Step);
        AddUserObservables();
    }

    protected override Sweeper<TChains> OfAllSteps<TChains>(Func<StepSlots, Sweeper<TChains>> create) => create(slots);

    protected override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) =>
        SectorWarnings.Of(slots.Step, measured, result).Concat(base.Faults(measured, result));

    protected override IEnumerable<Warning> Notes(RunResult result)
    {
        string unused = Options.FinestDtau is null ? "" : " --finest-dtau has no effect at a finite step.";
        yield return new("time-step", null, TimeStepNote() + NoteOnSums() + unused);
        foreach (Warning note in slots.Step.Notes)
            yield return note;
        if (Options.Revision == 1)
        {
            yield return new("old-estimator", null,
                "This run measures the kinetic energy as FastHS 1.1 did, beside the interaction's factor. There the "
                + "time step moves the energy by 10% or more at U = 8. For the better estimator, and for --dtau 0, "
                + "start a new run with --revision 3.");
        }
    }

    private static string Percent(double share) => share < 0.95
        ? Invariant($"{double.Parse(Invariant($"{100 * share:G1}"), CultureInfo.InvariantCulture)}%")
        : "100% or more";

    // The two ends of the function of a pair on one site differ by 1 − n.
    private string NoteOnSums()
    {
        if (!Vectors.Any(vector => vector.Name.EndsWith("_susceptibility_q", StringComparison.Ordinal)))
            return "";
        bool hasEnds = !model.IsHalfFilled && Vectors.Any(vector => vector.Name == "pair_tau");
        string ofPairs = Invariant($": for pairs it is of first order, about {model.Dtau / 2:G3}·(1 − density)");
        return $" A susceptibility is a sum over τ, which has an error of its own at any U{(hasEnds ? ofPairs : "")}.";
    }

    /// <summary>
    /// On small clusters the most sensitive observable is off by 0.3 to 1.4 times |U|·Δτ² of itself, for |U| from 1 to
    /// 12. The step also moves the levels by up to half of |U|·Δτ², which β magnifies in the weight of a rare number
    /// of particles.
    /// </summary>
    private string TimeStepNote()
    {
        string step = Invariant($"The time step Δτ = {model.Dtau:G6}");
        if (model.Interaction == 0 || model.Cluster.Hopping.Hops.Count == 0)
            return $"{step} adds no error here, since the hopping and the interaction commute.";

        double share = Math.Abs(model.Interaction) * model.Cluster.Hopping.Speed * model.Dtau * model.Dtau;
        string steep = model.IsHalfFilled || model.IsProjected || model.Beta < 4
            ? ""
            : $", and up to {Percent(share * model.Beta / 2)} where the density changes fast with μ";
        return $"{step} adds an error that the bars leave out: about {Percent(share)} in the most sensitive "
            + $"observable{steep}. --dtau 0 removes it.";
    }
}
