using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The correlators <c>particle</c> and <c>hole</c>, whose energies are E(n ± 1) − E(n), and their product
/// <c>charge_gap</c>. At half filling the hole is the particle.
/// </summary>
internal sealed class ParticleGap(HubbardStep step, bool isHole)
    : GapCorrelator(step, isHole ? "hole" : "particle", isHole ? WireKind.Hole : WireKind.Single)
{
    // The last of the two declares what needs the hole.
    public override IEnumerable<VectorObservable> Vectors => isHole ? [.. base.Vectors, ChargeGap]
        : Model.IsHalfFilled ? [.. base.Vectors, Correlator("hole"), ChargeGap]
        : base.Vectors;

    protected override IEnumerable<string> Dependents => base.Dependents.Union(["charge_gap"]);

    private VectorObservable ChargeGap => Correlator("charge_gap") with
    {
        Factors = ["particle", "hole"],
        Formulas = Elements.Zip(Step.Further.OfType<ParticleGap>().First().Elements, Product).Index().ToDictionary(),
    };

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(Series, SpinsOf(Model, isHole), isHole, bench.Times.At));

    private MeansFormula Product(int one, int other) =>
        new([one, other, Step.Wires.Weight], means => means[0] / means[2] * (means[1] / means[2]))
        {
            Derivatives = (means, _) =>
            [
                means[1] / (means[2] * means[2]), means[0] / (means[2] * means[2]),
                -2 * means[0] * means[1] / Math.Pow(means[2], 3),
            ],
        };

    private sealed class Evaluator<TLanes, T>(TimeSeries series, int[] spins, bool isHole, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly EdgePropagator<TLanes, T>[] ofSpins =
            [.. spins.Select(spin => new EdgePropagator<TLanes, T>(at, spin, isHole))];

        public override Followed Parts => isHole ? Followed.Hole : Followed.Particle;

        public void Dispose() => Array.ForEach(ofSpins, own => own.Dispose());

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            values[0] = 0;
            foreach (EdgePropagator<TLanes, T> own in ofSpins)
                values[0] += (weight * own.Value).Real / ofSpins.Length;
        }
    }
}
