using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// <c>--measure charge-tau</c>: ⟨n†_q(τ)·n_q(0)⟩ and its sums. The disconnected part is taken off at q = 0, or on every
/// site where there are no momenta. Those means follow the curves among its values.
/// </summary>
internal sealed class ChargeDynamics(HubbardStep step, Places places, int means) : TimeMeasurement(
    step, new(step, "charge_tau", KindOf(step, isSpin: false), Exchange.EvenBoson, places.Count, means))
{
    public ChargeDynamics(HubbardStep step)
        : this(step, Places.Of(step.Model, charge: 0), step.Model.Cluster.Box is null ? step.Model.Sites : 1)
    {
    }

    public override IEnumerable<VectorObservable> Vectors =>
    [
        Function("charge_tau", 0, places, RareVisitAt) with
        {
            Formulas = Enumerable.Range(0, means)
                .SelectMany(k => Connected(k, [places.Count + k]), (k, own) => (k * Step.Times + own.Key, own.Value))
                .ToDictionary(),
        },
        Susceptibilities("charge_susceptibility_q", places, RareVisitAt) with
        {
            Formulas = Enumerable.Range(0, means).ToDictionary(k => k, k => ConnectedSum(k, [places.Count + k])),
        },
    ];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(Series, places, bench.Times.At));

    private double RareVisitAt(int place) =>
        RareVisit + RareSectors.OfCharge(Model) * places.ConservedShare(place, Model);

    private sealed class Evaluator<TLanes, T>(TimeSeries series, Places places, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly DensityProducts<TLanes, T> products = new(at);
        private readonly Complex[] work = new Complex[places.Projection.WorkLength];

        public override Followed Parts => Followed.All;

        public void Dispose() => products.Dispose();

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            double Weighted(T value) => (weight * Scalar.ToComplex(value)).Real;
            T total = products.OfCharge();
            places.Projection.Apply(products.Matrix.View, weight, transposed: false, work, values);
            if (places.Momenta is not null)
                values[^1] = Weighted(total) / Math.Sqrt(at.Sites);
            for (int i = 0; places.Momenta is null && i < at.Sites; i++)
                values[places.Count + i] = Weighted(at.Now(0, i, i) + at.Now(1, i, i) - T.One);
        }
    }
}
