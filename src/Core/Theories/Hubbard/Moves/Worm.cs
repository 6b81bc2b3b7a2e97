using System.Numerics;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary><c>--moves worms</c>.</summary>
internal sealed class WormMove : HubbardMove
{
    public override string Name => "worms";

    public override MoveStep<Lanes1> Create<TLanes, T>(SliceChain<TLanes, T> chain) => new Step<TLanes, T>(chain);

    private sealed class Step<TLanes, T>(SliceChain<TLanes, T> chain) : MoveStep<Lanes1>
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly Worm<TLanes, T> worm = new(chain.Engine);

        public override void Make(Span<Lanes1> state, SweepClock clock, Span<Lanes1> values)
        {
            int count = chain.Rates.WormsAfter(clock.Sweep);
            if (count == 0 || chain.Engine.Spins[0].Bridge.Exists)
                return;
            worm.Run(count, ref chain.Random);
            chain.NeedsRestart = true;
        }
    }
}

/// <summary>Changes the number of particles or the total S_z, which flips cannot do in the cold.</summary>
/// <remarks>
/// A cold field suits one pair of numbers (n↑, n↓) on all its slices, and the fields between two such sectors cost
/// exp(−β·gap). A walk that ends at the other end of the time axis has changed the sector, with no gap to pay.
/// </remarks>
internal sealed class Worm<TLanes, T>(TimeSliceEngine<TLanes, T> engine) : WormWalk<TLanes, T>(engine)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly int sites = engine.System.Sites;
    private StrandPair kinds;

    /// <summary>Lets some worms run their course, in a field without a bridge. The engine must then restart.</summary>
    public void Run(int count, ref RandomLanes<Lanes1> random)
    {
        ResetEngine();
        for (int worm = 0; worm < count; worm++)
        {
            int source = (int)(random.Uniform()[0] * sites);
            kinds = DrawKinds(ref random);
            bool upwards = random.Uniform()[0] < 0.5;
            SaveField();

            // The head diffuses. One that takes far longer than it needs to cross is taken back, as its reverse would
            // be.
            if (!Walk(kinds, source, upwards, (long)Blocks * (Blocks / 2 + 8), ref random))
                RestoreField();
        }
    }

    /// <summary>
    /// A worm's mean length is in proportion to its weight at the ends. So that makes up for the sum's growth with N:
    /// by √N for the order of two strands, and by √N more for the moduli of one that has spread over the lattice.
    /// </summary>
    protected override double Scale(int boundary)
    {
        double spread = kinds.IsSingle ? Math.Max(1, Math.Sqrt(sites) / 2) : 1;
        return IsAtAnEnd(boundary) ? 2 * Head.Size() / Math.Sqrt(sites) / spread : 1;
    }

    /// <summary>
    /// One matrix has one strand for both spins: a pair for U &lt; 0, and a flipped spin at half filling. Two matrices
    /// have a particle of either spin, or a particle and a hole, which flips a spin without crossing the charge gap.
    /// </summary>
    private StrandPair DrawKinds(ref RandomLanes<Lanes1> random) => Engine.Spins.Length == 1
        ? new(StrandKind.Particle, StrandKind.Particle)
        : (int)(3 * random.Uniform()[0]) switch
        {
            0 => new(StrandKind.Particle, StrandKind.None),
            1 => new(StrandKind.None, StrandKind.Particle),
            _ => new(StrandKind.Particle, StrandKind.Hole),
        };
}
