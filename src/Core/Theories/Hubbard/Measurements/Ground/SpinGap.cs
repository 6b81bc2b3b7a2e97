using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The correlator <c>spin_gap</c>. At half filling on two sublattices it is the staggered spin function. Elsewhere it
/// flips a spin from the highest level of T that has a particle to the lowest that has room, with any momentum,
/// and so raises |S_z|.
/// </summary>
internal sealed class SpinGap(HubbardStep step) : GapCorrelator(step, "spin_gap", KindOf(step, isSpin: true))
{
    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) => bench.Times.Add<TimeProbe>(
        Model.IsHalfFilled
            ? new Staggered<TLanes, T>(Series, bench.Times.At)
            : new Flipped<TLanes, T>(Series, SpinsOf(Model, isHole: false)[^1], bench.Times.At));

    private sealed class Staggered<TLanes, T>(TimeSeries series, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly DensityProducts<TLanes, T> products = new(at);

        public override Followed Parts => Followed.All;

        public void Dispose() => products.Dispose();

        protected override void Evaluate(int slice, Complex weight, Span<double> values) =>
            values[0] = (weight * Scalar.ToComplex(products.OfSpin(transverse: 0))).Real / at.Sites;
    }

    private sealed class Flipped<TLanes, T>(TimeSeries series, int spin, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly EdgePropagator<TLanes, T> hole = new(at, spin, isHole: true);
        private readonly EdgePropagator<TLanes, T> particle = new(at, 1 - spin, isHole: false);

        public override Followed Parts => Followed.Particle | Followed.Hole;

        public void Dispose()
        {
            hole.Dispose();
            particle.Dispose();
        }

        protected override void Evaluate(int slice, Complex weight, Span<double> values) =>
            values[0] = (weight * hole.Value * particle.Value).Real;
    }
}
