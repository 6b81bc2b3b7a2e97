using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary><c>--measure green</c>: G(k,τ) = ⟨c_k(τ)·c†_k(0)⟩ and its mean over k, averaged over the spins.</summary>
/// <remarks>A projection has no τ = β to read the hole's ⟨c†_k(τ)·c_k(0)⟩ from, and measures it too.</remarks>
internal sealed class GreenDynamics(HubbardStep step, Places places, WireKind kind, string name)
    : TimeMeasurement(step, new(step, name, kind, Exchange.Fermion, places.Count + 1))
{
    public GreenDynamics(HubbardStep step, WireKind kind = WireKind.Single)
        : this(step, Places.Of(step.Model, charge: 1), kind, kind == WireKind.Hole ? "green_hole" : "green")
    {
    }

    public override IEnumerable<VectorObservable> Vectors =>
    [
        Function(name, 0, places, _ => 0) with
        {
            Rounding = Step.Free?.Rounding(free => free.Green(places.Projection, Step.Times)),
        },
        Function($"local_{name}", places.Count, null, _ => 0),
    ];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(this, places, kind == WireKind.Hole, bench.Times.At));

    /// <summary>Makes G(k,β) = 1 − G(k,0) exact, and at half filling G(k,τ) = G(k + Q, β − τ).</summary>
    private void Complete(int[]? partners, Span<double> values)
    {
        int last = Step.Times - 1;
        for (int k = 0; k < places.Count && !Model.IsProjected; k++)
            values[Series.At(k, last)] = values[Step.Wires.Weight] - values[Series.At(k, 0)];
        for (int k = 0; partners is not null && k < partners.Length; k++)
        {
            for (int time = 0; time <= last; time++)
            {
                ref double one = ref values[Series.At(k, time)];
                ref double other = ref values[Series.At(partners[k], last - time)];
                one = other = (one + other) / 2;
            }
        }

        for (int time = 0; time <= last; time++)
        {
            double local = 0;
            for (int k = 0; k < places.Count; k++)
                local += places.Shares[k] * values[Series.At(k, time)];
            values[Series.At(places.Count, time)] = local;
        }
    }

    private sealed class Evaluator<TLanes, T>(GreenDynamics green, Places places, bool isHole, TwoTimes<TLanes, T> at)
        : TimeProbe(green.Series)
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly Complex[] work = new Complex[places.Projection.WorkLength];
        private readonly double[] ofDown = new double[places.Count];
        private readonly int[]? partners = places.PartnersIn(green.Model);

        public override Followed Parts => isHole ? Followed.Hole : Followed.Particle;

        public override void Write(Span<double> state, bool atTop, Span<double> values)
        {
            base.Write(state, atTop, values);
            green.Complete(partners, values);
        }

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            int spins = green.Model.Spins;
            places.Projection.Apply(Of(0), weight / spins, transposed: !isHole, work, values);
            if (spins == 1)
                return;
            places.Projection.Apply(Of(1), weight / spins, transposed: !isHole, work, ofDown);
            for (int k = 0; k < ofDown.Length; k++)
                values[k] += ofDown[k];
        }

        private MatrixView<T> Of(int spin) => (isHole ? at.Hole(spin) : at.Particle(spin)).View;
    }
}
