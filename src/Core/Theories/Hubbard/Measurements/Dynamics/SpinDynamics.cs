using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary><c>--measure spin-tau</c>: ⟨m†_q(τ)·m_q(0)⟩ and its sums. The staggered one follows the curves.</summary>
/// <remarks>
/// All three axes have the same mean. The z component follows the direction of the order, which turns slowly, so the
/// staggered function is the mean of the three. But x and y rest on ever rarer fields as τ grows, and every q has the
/// noise of the largest. So at other q their share falls, about as fast as that noise overtakes that of z. A
/// ground state may have a spin, and then the axes differ, so there they keep equal shares.
/// </remarks>
internal sealed class SpinDynamics(HubbardStep step, Places places) : TimeMeasurement(
    step,
    new(step, "spin_tau", KindOf(step, isSpin: true), Exchange.EvenBoson, places.Count, others: 1)
    {
        Conserved = places.Momenta is null ? null : 0,
    })
{
    private const double EqualShare = 2.0 / 3, DecayPerSquaredU = 1.0 / 24;

    public SpinDynamics(HubbardStep step)
        : this(step, Places.Of(step.Model, charge: 0))
    {
    }

    public override IEnumerable<Observable> Scalars => Model.Cluster.Stagger is null || Model.IsProjected
        ? []
        : [Susceptibility("staggered_susceptibility", places.Count, RareVisit)];

    public override IEnumerable<VectorObservable> Vectors => Model.IsProjected
        ? [Curves]
        : [Curves, Susceptibilities("spin_susceptibility_q", places, RareVisitAt)];

    private VectorObservable Curves => Function("spin_tau", 0, places, RareVisitAt);

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(this, places, bench.Times.At));

    private double RareVisitAt(int place) =>
        RareVisit + RareSectors.OfSpin(Model) * places.ConservedShare(place, Model);

    /// <summary>The share of x and y at a slice.</summary>
    private double TransverseShare(int slice)
    {
        if (Model.IsProjected)
            return EqualShare;
        double tau = Model.Dtau * Math.Min(slice, Model.Slices - slice), u = Math.Max(0, Model.Interaction);
        return EqualShare * LaneMath.Exp<Lanes1>(-Math.Min(DecayPerSquaredU * u * u * tau, 100))[0];
    }

    private sealed class Evaluator<TLanes, T>(SpinDynamics spin, Places places, TwoTimes<TLanes, T> at)
        : TimeProbe(spin.Series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly DensityProducts<TLanes, T> products = new(at);
        private readonly Complex[] work = new Complex[places.Projection.WorkLength];
        private readonly double[] transverse =
            [.. Enumerable.Range(0, spin.Model.Slices + 1).Select(spin.TransverseShare)];
        private readonly int? peak = places.StaggeredAlone;

        public override Followed Parts => Followed.All;

        public void Dispose() => products.Dispose();

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            T staggered = products.OfSpin(transverse[slice]);
            places.Projection.Apply(products.Matrix.View, weight, transposed: false, work, values);
            values[^1] = (weight * Scalar.ToComplex(staggered)).Real / at.Sites;
            if (peak is int place)
                values[place] = values[^1];
        }
    }
}
