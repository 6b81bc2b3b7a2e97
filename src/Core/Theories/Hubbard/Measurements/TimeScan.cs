using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Measures the functions of τ after a sweep that ends without a bridge.</summary>
/// <remarks>
/// Their bulk is measured on the sweep's own field, at every τ. At weak coupling that is nearly all. The rest lies on
/// rare fields, to which a <see cref="WireWalk{TLanes, T}"/> goes now and then. The chain does not follow it there.
/// </remarks>
internal sealed class TimeScan<TLanes, T> : Probe, IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    // Earlier fields are too near the start to survey.
    private const int FirstSurvey = 24, FirstWalks = 60;

    // Walks need products of their own, which a few in a row can share.
    private const int WalksInARow = 3;

    private readonly WireSet wires;
    private readonly SliceChain<TLanes, T> chain;
    private readonly BridgeLink<TLanes, T> bridge;
    private readonly TimeSliceEngine<TLanes, T> engine;
    private readonly SizeShares<TLanes, T> shares;
    private readonly WireSurvey<TLanes, T> survey;
    private readonly WireWalk<TLanes, T> walk;
    private SweepClock clock;

    public TimeScan(WireSet wires, SliceChain<TLanes, T> chain, BridgeLink<TLanes, T> bridge)
    {
        (this.wires, this.chain, this.bridge, engine) = (wires, chain, bridge, chain.Engine);
        shares = new(new(chain.Model, engine));
        (survey, walk) = (new(engine), new(shares));
    }

    public TwoTimes<TLanes, T> At => shares.At;

    public TProbe Add<TProbe>(TProbe probe)
        where TProbe : ITimeProbe
    {
        shares.Add(probe);
        return probe;
    }

    public override void Begin(SweepClock clock) => this.clock = clock;

    public override void Write(Span<double> state, bool atTop, Span<double> values)
    {
        bool measures = bridge.IsVacuum && !clock.IsWarmup;
        for (int k = 0; k < wires.All.Count; k++)
        {
            var weights = new WireWeights(wires.All[k], state);
            shares.SetThresholds(wires.All[k], weights);
            weights.Counts.Measured += measures ? 1 : 0;
            weights.Counts.Unbounded += measures && !weights.IsKnown ? 1 : 0;
        }

        int blocks = engine.Blocks;
        values[wires.Weight] = measures ? engine.Sign.RealPart : 0;

        // Free fermions have no noise that would cover the rounding of long blocks.
        if (measures && chain.Model.Interaction == 0 && blocks < engine.System.ReservedBlocks)
            engine.Reset(engine.System.ReservedBlocks);
        if (measures)
            Scan();
        if ((bridge.IsVacuum && TryWires(state)) || engine.Blocks != blocks)
            engine.Restart(blocks, atTop);
        else if (measures && (!atTop || engine.System.Origin > 0))
            engine.Rebuild(atTop ? blocks : 0);
    }

    public void Dispose() => At.Dispose();

    /// <summary>Takes the engine from time 0 to the last τ, and leaves it there.</summary>
    private void Scan()
    {
        Followed parts = shares.PartsFor(walker: null);
        Complex sign = Scalar.ToComplex(engine.Sign);
        At.Follow(parts);
        int outer = engine.System.OuterBlocks(engine.Blocks), end = engine.Blocks - outer;
        int origin = engine.System.Origin;
        for (int block = outer; block <= end; block++)
        {
            int first = engine.Boundary(block), last = block < end ? engine.Boundary(block + 1) - 1 : first;
            engine.Rebuild(block);
            shares.MeasureSweep(first - origin, sign);
            for (int slice = first; slice < last; slice++)
            {
                if ((parts & Followed.Densities) != 0)
                    engine.StepUp(slice);
                engine.StepPropagators(slice, upwards: true);
                shares.MeasureSweep(slice + 1 - origin, sign);
            }
        }

        At.Follow(Followed.None);
    }

    /// <summary>Surveys or walks the wires, if that is due. Returns whether it was.</summary>
    private bool TryWires(Span<double> state)
    {
        if (wires.All.Count == 0 || clock.Sweep < FirstSurvey)
            return false;
        if (!new WireWeights(wires.All[0], state).IsKnown)
        {
            for (int k = 0; k < wires.All.Count; k++)
                survey.Run(wires.All[k], new(wires.All[k], state), ref chain.Random);
            return true;
        }

        double chance = Math.Min(1, wires.WalksPerSweep(chain.Rates, state) / (WalksInARow * wires.All.Count));

        // A survey from one end only misses much of the size, and a walk that finds it stays long. The warm-up cuts
        // such walks short, so it should make the first.
        bool isNew = new WireWeights(wires.All[0], state).Counts.Walks < FirstWalks;
        if (isNew && clock.IsWarmup && engine.System.IsProjected)
            chance = 1;
        if (chain.Random.Uniform()[0] >= chance)
            return false;
        walk.Run(wires.All, WalksInARow, chance, state, clock.IsWarmup, ref chain.Random);
        return true;
    }
}
