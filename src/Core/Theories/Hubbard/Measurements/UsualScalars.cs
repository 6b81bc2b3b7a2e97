using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The scalars of every run. The on-site ones are summed while there is no bridge. They carry the sign, and are divided
/// by its series. The others carry sign/W, and are divided by <see cref="Weight"/>.
/// </summary>
internal sealed class UsualScalars(HubbardStep step) : Measurement
{
    private readonly HubbardStep step = step;
    private readonly int vacuum = step.Layout.AddSeries("vacuum");
    private readonly int sign = step.Layout.AddSeries("sign");
    private readonly int density = step.Layout.AddSeries("density");
    private readonly int pairs = step.Layout.AddSeries("double_occupancy");
    private readonly int weight = step.Layout.AddSeries("weight");
    private readonly int kinetic = step.Layout.AddSeries("kinetic_energy");
    private readonly int structure = step.Layout.AddSeries("structure_factor");

    /// <summary>The series of sign/W, which divides all that is measured at the bridges' slices.</summary>
    public int Weight => weight;

    public override IEnumerable<Observable> Scalars =>
    [
        Ratio("double_occupancy", pairs, sign),
        Ratio("density", density, sign),
        Ratio("kinetic_energy", kinetic, weight),
        step.Judged(Observable.Of("energy", [kinetic, weight, pairs, sign], Energy)),
        .. step.Model.Cluster.Stagger is null ? [] : (Observable[])[Ratio("structure_factor", structure, weight)],
        new("sign", sign) { Denominator = vacuum, IsSign = true },
    ];

    private Observable Ratio(string name, int top, int bottom) => step.Judged(new(name, top) { Denominator = bottom });

    private double Energy(double[] means) => means[0] / means[1] + step.Model.Interaction * means[2] / means[3];

    /// <summary>The probe, which the update of each slice also adds to.</summary>
    internal sealed class Sums<TLanes, T>(UsualScalars series, BridgeLink<TLanes, T> bridge) : Probe, IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly SlicedModel model = series.step.Model;
        private readonly bool isBounded = series.step.IsBounded;
        private readonly EqualTimeScalars<TLanes, T> equalTime =
            new(series.step.Model, bridge.Engine, isSymmetric: series.step.Options.Revision > 1);

        private SiteSums inVacuum, unused;
        private EqualTimeSums sums;

        /// <summary>Where the update of a slice adds its on-site observables. Only those of the vacuum count.</summary>
        public ref SiteSums OnSite(int slice) =>
            ref bridge.IsVacuum && model.System.IsMeasured(slice) ? ref inVacuum : ref unused;

        public ref SiteSums InVacuum => ref inVacuum;

        public ref EqualTimeSums AtBridges => ref sums;

        public override void Begin(SweepClock clock) => (inVacuum, unused, sums) = (default, default, default);

        public override void Visit(int slice, Complex weight) =>
            equalTime.Add(slice, Scalar.From<T>(weight), bridge.SquareNorm, ref sums);

        public override void Write(Span<double> state, bool atTop, Span<double> values)
        {
            double slices = model.Slices - 2 * model.System.Margin, sites = model.Sites * slices;
            double visits = bridge.Places;
            double vacuum = isBounded ? inVacuum.Slices / slices : 1;
            double sign = !model.HasSign ? vacuum : isBounded ? inVacuum.Sign / sites : sums.Weight / visits;
            double density = isBounded ? inVacuum.Density / sites : sums.Density / visits;
            double pairs = isBounded ? inVacuum.DoubleOccupancy / sites : sums.DoubleOccupancy / visits;

            // For U < 0 at half filling, n → 1 − n gives a configuration of the conjugate weight: take their mean.
            if (model.IsHalfFilled && model.Relation == SpinRelation.Equal)
                pairs -= (density - sign) / 2;
            values[series.vacuum] = vacuum;
            values[series.sign] = sign;
            values[series.density] = sign * (model.IsHalfFilled ? 1 : model.System.Trial?.Density) ?? density;
            values[series.pairs] = pairs;
            values[series.weight] = sums.Weight / visits;
            values[series.kinetic] = sums.KineticEnergy / visits;
            values[series.structure] = sums.StructureFactor / visits;
        }

        public void Dispose() => equalTime.Dispose();
    }
}
