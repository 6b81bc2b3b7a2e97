using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary><c>--measure pair-tau</c>: ⟨Δ_q(τ)·Δ†_q(0)⟩ for pairs on one site, and its sums.</summary>
internal sealed class PairDynamics(HubbardStep step, Places places)
    : TimeMeasurement(step, new(step, "pair_tau", KindOf(step, isSpin: false), Exchange.Boson, places.Count))
{
    public PairDynamics(HubbardStep step)
        : this(step, Places.Of(step.Model, charge: 2))
    {
    }

    public override IEnumerable<VectorObservable> Vectors =>
    [
        Function("pair_tau", 0, places, _ => RareVisit),
        Susceptibilities("pair_susceptibility_q", places, _ => RareVisit),
    ];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(Series, places.Projection, bench.Times.At));

    private sealed class Evaluator<TLanes, T>(TimeSeries series, Projection projection, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly SliceMatrix<T> product = new(at.Sites);
        private readonly Complex[] work = new Complex[projection.WorkLength];

        public override Followed Parts => at.OfBothParticles;

        public void Dispose() => product.Dispose();

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            Columns<TLanes, T>.MultiplyEach(at.Particle(0).View, at.Particle(1).View, product.View);
            projection.Apply(product.View, weight, transposed: true, work, values);
        }
    }
}
