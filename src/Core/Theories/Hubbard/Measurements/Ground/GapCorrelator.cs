using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>One function of τ in a ground state, from whose decay an energy is fitted.</summary>
internal abstract class GapCorrelator(HubbardStep step, string name, WireKind kind)
    : TimeMeasurement(step, new(step, name, kind, Exchange.Fermion, curves: 1))
{
    // Nearer times add little to a fit but the noise of their covariance.
    private const double Spacing = 0.4;

    public override IEnumerable<VectorObservable> Vectors => [Correlator(name)];

    /// <summary>The series of the times that are fitted.</summary>
    public int[] Elements =>
        [.. Enumerable.Range(0, (Step.Times - 1) / Stride + 1).Select(t => Series.At(0, t * Stride))];

    private double TimeStep => Model.LongestTime / (Step.Times - 1);

    private int Stride => (int)Math.Clamp(Math.Round(Spacing / TimeStep), 1, Step.Times - 1);

    protected VectorObservable Correlator(string shownAs) => Vector(shownAs, Elements) with
    {
        Group = VectorGroup.Correlators,
        Energy = EnergyForm.Exponential,
        OpenTimeStep = Stride * TimeStep,
        Coordinates =
        [
            new("t", [.. Elements.Select((_, t) => (double)t)]),
            new("tau", [.. Elements.Select((_, t) => Math.Round(t * Stride * TimeStep, 12))]),
        ],
    };

    /// <summary>The spins whose particle, or hole, leaves the least |S_z|. It holds every total spin.</summary>
    protected static int[] SpinsOf(SlicedModel model, bool isHole)
    {
        int excess = (model.System.Trial!.Up - model.System.Trial.Down) * (isHole ? 1 : -1);
        return excess > 0 || model.Spins == 1 ? [0] : excess < 0 ? [1] : [0, 1];
    }
}
