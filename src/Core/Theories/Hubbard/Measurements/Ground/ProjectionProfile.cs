using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>A few observables in zones of equal width, from the ends of a projection to its middle.</summary>
internal sealed class ProjectionProfile(HubbardStep step) : HubbardMeasurement
{
    /// <summary>The zones. Results come from the inner half of them.</summary>
    public const int Zones = 8;

    public const string OfAsymmetry = "asymmetry";

    private static readonly string[] Names =
        ["weight", "double_occupancy", "kinetic_energy", "structure_factor", "pair_s", OfAsymmetry];

    private readonly Slots series = step.Layout.AddSeries(
        from zone in Enumerable.Range(0, Zones) from name in Names select $"{name}_in_zone_{zone}",
        chains => VectorObservable.CapacityFor(chains, elements: 1 << 10));

    public SlicedModel Model => step.Model;

    /// <summary>The observables that a short projection moves. Pairs matter only where they attract.</summary>
    public IEnumerable<string> Watched => Names[1..(Model.Interaction < 0 ? 5 : 4)];

    public override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) =>
        new ProjectionCheck(this, measured, result).Warnings;

    /// <summary>An observable in each zone; null while any zone is unmeasured.</summary>
    public Linearized[]? Of(string name, IReadOnlyList<Chain> chains)
    {
        long binSize = series.All.Max(index => chains.Max(chain => chain.Series[index].BinSize));
        Linearized Mean(int zone, int place) =>
            Linearized.Of(Chain.SeriesOf(chains, series[zone * Names.Length + place]), binSize);
        Linearized[] weights = [.. Enumerable.Range(0, Zones).Select(zone => Mean(zone, 0))];
        return weights.Any(weight => weight.Value == 0)
            ? null
            : [.. weights.Select((weight, zone) => Mean(zone, Array.IndexOf(Names, name)).Over(weight))];
    }

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        new Sums<TLanes, T>(Model, series, bench.Bridge);

    private sealed class Sums<TLanes, T> : Probe, IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly SlicedModel model;
        private readonly Slots series;
        private readonly BridgeLink<TLanes, T> bridge;
        private readonly EqualTimeScalars<TLanes, T> equalTime;
        private readonly MatrixSum<TLanes, T>[] asymmetries;
        private readonly bool isAsymmetric;
        private readonly (EqualTimeSums Usual, double Pairs, double Asymmetry)[] zones =
            new (EqualTimeSums, double, double)[Zones];

        public Sums(SlicedModel model, Slots series, BridgeLink<TLanes, T> bridge)
        {
            (this.model, this.series, this.bridge) = (model, series, bridge);
            equalTime = new(model, bridge.Engine, isSymmetric: true);
            var asymmetry = new Asymmetry(model);
            isAsymmetric = asymmetry.Exists;
            asymmetries = [.. bridge.Engine.Spins.Select((_, spin) =>
                new MatrixSum<TLanes, T>(model.Sites, asymmetry.FactorsOf(spin)))];
        }

        public override bool VisitsMargins => true;

        public override void Begin(SweepClock clock) => Array.Clear(zones);

        public override void Visit(int slice, Complex weight)
        {
            int distance = Math.Min(slice, model.Slices - slice);
            ref var zone = ref zones[Math.Min(Zones - 1, 2 * Zones * distance / model.Slices)];
            Spin<TLanes, T>[] spins = bridge.Engine.Spins;
            equalTime.Add(slice, Scalar.From<T>(weight), bridge.SquareNorm, ref zone.Usual);
            if (model.Interaction < 0)
                zone.Pairs += (weight * asymmetries[0].Dot(spins[0].Density.Matrix, spins[^1].Density.Matrix)).Real;
            for (int spin = 0; isAsymmetric && spin < spins.Length; spin++)
                zone.Asymmetry += (weight * asymmetries[spin].Of(spins[spin].Density.Matrix)).Real;
        }

        public override void Write(Span<double> state, bool atTop, Span<double> values)
        {
            for (int k = 0; k < Zones; k++)
            {
                (EqualTimeSums usual, double pairs, double asymmetry) = zones[k];
                ReadOnlySpan<double> own =
                [
                    usual.Weight, usual.DoubleOccupancy, usual.KineticEnergy, usual.StructureFactor,
                    pairs / model.Sites, asymmetry,
                ];
                own.CopyTo(series.In(values)[(k * own.Length)..]);
            }
        }

        public void Dispose()
        {
            equalTime.Dispose();
            Array.ForEach(asymmetries, own => own.Dispose());
        }
    }
}
