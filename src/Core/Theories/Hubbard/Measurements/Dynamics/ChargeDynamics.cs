using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// <c>--measure charge-tau</c>: ⟨n†_q(τ)·n_q(0)⟩ − |⟨n_q⟩|² and its sums. The means follow the curves among its values.
/// </summary>
internal sealed class ChargeDynamics(HubbardStep step, Places places, StaticParts means) : TimeMeasurement(
    step, new(step, "charge_tau", KindOf(step, isSpin: false), Exchange.EvenBoson, places.Count, means.Count))
{
    public override IEnumerable<VectorObservable> Vectors => Connected("charge", places, means, RareVisitAt);

    public static ChargeDynamics Of(HubbardStep step)
    {
        SlicedModel model = step.Model;
        var places = Places.Of(model, charge: 0);
        int KindOfSite(int site) => model.Symmetry.Pairs.ElementAt(site, site).Class;
        bool isUniform = model.IsHalfFilled || Enumerable.Range(0, model.Sites).DistinctBy(KindOfSite).Count() == 1;
        return new(step, places, new(places, isUniform && places.Momenta is not null ? 1 : places.Count, places.Count));
    }

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(Series, places, means, bench.Times.At));

    private double RareVisitAt(int place) =>
        RareVisit + RareSectors.OfCharge(Model) * places.ConservedShare(place, Model);

    private sealed class Evaluator<TLanes, T>(
        TimeSeries series, Places places, StaticParts means, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly DensityProducts<TLanes, T> products = new(at);
        private readonly Complex[] work = new Complex[places.Projection.WorkLength];
        private readonly double[] onSites = new double[at.Sites];

        public override Followed Parts => Followed.All;

        public void Dispose() => products.Dispose();

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            products.OfCharge();
            places.Projection.Apply(products.Matrix.View, weight, transposed: false, work, values);
            T factor = Scalar.From<T>(weight);
            for (int i = 0; i < onSites.Length; i++)
                onSites[i] = (factor * (at.Now(0, i, i) + at.Now(1, i, i) - T.One)).RealPart;
            means.Write(onSites, values);
        }
    }
}
