using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Makes the pass through the slices for one chain in each lane, which fills the registers where one small matrix
/// cannot. Each chain also has its own <see cref="HubbardSweeper{TLanes, T}"/>, which gets H wherever it measures, and
/// makes the moves. So the Markov chain is that sweeper's, up to rounding.
/// </summary>
/// <remarks>A chain whose pass drifts too far makes that sweep again by itself, from the same random numbers.</remarks>
internal sealed unsafe class LaneSweeper<TLanes> : Sweeper<TLanes>, ITimedInParts<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly StepSlots slots;
    private readonly SlicedModel model;
    private readonly LaneEngine<TLanes> engine;
    private readonly LaneUpdate<TLanes> update;
    private readonly LaneScalars<TLanes>? scalars;
    private readonly HubbardSweeper<TLanes, double>[] chains;
    private readonly Lanes1[][] states;
    private readonly Lanes1[] chainValues;
    private RandomLanes<TLanes> random;
    private TLanes sign, isVacuum, rho;

    // The end of the time axis at which the engine's H was last rebuilt from the present field, if any.
    private bool? atTop;

    public LaneSweeper(StepSlots slots, IReadOnlyList<HubbardMove> moves)
    {
        (this.slots, model) = (slots, slots.Step.Model);
        engine = new(model);
        update = new(model, engine, slots.Step.Options.Update);
        if (slots.Step.Further.All(measurement => measurement is SectorWatch))
            scalars = new(model, engine, isSymmetric: slots.Step.Options.Revision > 1);
        chains = [.. Enumerable.Range(0, TLanes.Count).Select(_ => new HubbardSweeper<TLanes, double>(slots, moves))];
        states = [.. chains.Select(_ => new Lanes1[slots.State.End])];
        chainValues = new Lanes1[slots.Step.Series.End];
    }

    public override ref RandomLanes<TLanes> Random => ref random;

    /// <summary>The sweeps that single chains have made again.</summary>
    public long Repeats { get; private set; }

    public override (TLanes Real, TLanes Imaginary) Weight
    {
        get
        {
            TLanes weight = 0.0;
            for (int lane = 0; lane < TLanes.Count; lane++)
                LaneMath.Lane(ref weight, lane) = chains[lane].Weight.Real[0];
            return (weight, 0.0);
        }
    }

    public override void Bind(ReadOnlySpan<int> indices)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
            chains[lane].Bind(indices[lane..]);
    }

    public override void Start(Span<TLanes> state)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            Array.Clear(states[lane]);
            chains[lane].Random[0] = random[lane];
            chains[lane].Start(states[lane]);
            random[lane] = chains[lane].Random[0];
            Scatter(slots.State.In<Lanes1>(states[lane].AsSpan()), slots.State.In(state), lane);
        }

        Reset(state);
    }

    public override void Reset(ReadOnlySpan<TLanes> state)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            for (int k = slots.State.First; k < slots.State.End; k++)
                states[lane][k] = state[k][lane];
            chains[lane].Reset(states[lane]);

            // Only the chain's own engine can find the sign.
            if (model.HasSign)
                chains[lane].Engine.Restart(model.System.ReservedBlocks, atTop: true);
            TakeSignAndBridges(lane);
        }

        slots.Field.In(state).CopyTo(engine.Field.All);
        atTop = null;
    }

    [MethodImpl(Hot)]
    public override void Sweep(Span<TLanes> state, SweepClock clock, Span<TLanes> values)
    {
        bool upwards = clock.Sweep % 2 == 0;
        RandomLanes<TLanes> before = random;
        TLanes drift = Pass(upwards, clock);
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            HubbardSweeper<TLanes, double> chain = chains[lane];
            if (drift[lane] <= StabilityControl.Limit)
            {
                chain.Random[0] = random[lane];
                Export(lane);
                chain.Engine.Field.Load<TLanes>(0, model.Slices, (double*)engine.Field.Slice(0) + lane);
                chain.Measurements.Usual.InVacuum = update.SumsOf(lane);
                scalars?.AddTo(chain.Measurements, lane);
                chain.Engine.Adopt(engine.Blocks, new(engine.LogDeterminant[lane], sign[lane]));
                bool hasMoved = chain.EndInLane(states[lane], clock, chainValues, drift[lane]);
                atTop = hasMoved ? null : atTop;
            }
            else
            {
                Repeats++;
                chain.Random[0] = before[lane];
                chain.Reset(states[lane]);
                chain.Sweep(states[lane], clock, chainValues);
                atTop = null;
            }

            random[lane] = chain.Random[0];
            TakeSignAndBridges(lane);
            Scatter(slots.State.In<Lanes1>(states[lane].AsSpan()), slots.State.In(state), lane);
            Scatter(slots.Step.Series.In<Lanes1>(chainValues.AsSpan()), slots.Step.Series.In(values), lane);
        }

        if (atTop is null)
            slots.Field.In(state).CopyTo(engine.Field.All);
    }

    public override TLanes Refresh(ReadOnlySpan<TLanes> state)
    {
        TLanes drift = 0.0;
        for (int lane = 0; lane < TLanes.Count; lane++)
            LaneMath.Lane(ref drift, lane) = chains[lane].Refresh(states[lane])[0];
        return drift;
    }

    public SweepParts Parts(AlignedBuffer<TLanes> state)
    {
        var values = new TLanes[slots.Step.Series.End];
        (long sweeps, double earlier) = (0, TLanes.Sum(update.Flips));
        return new(
            Active: () => Sweep(state.Span, new SweepClock(++sweeps, IsWarmup: false), values),
            Rebuild: () => engine.Restart(atTop == true))
        {
            Acceptance = () => (TLanes.Sum(update.Flips) - earlier) / (sweeps * TLanes.Count * slots.Field.Count),
        };
    }

    public override void Dispose()
    {
        engine.Dispose();
        Array.ForEach(chains, chain => chain.Dispose());
    }

    [MethodImpl(Hot)]
    private static void Scatter(ReadOnlySpan<Lanes1> source, Span<TLanes> target, int lane)
    {
        Span<double> all = MemoryMarshal.Cast<TLanes, double>(target)[lane..];
        for (int k = 0; k < source.Length; k++)
            all[k * TLanes.Count] = source[k][0];
    }

    /// <summary>Updates and measures from one end of the time axis to the other. Returns the largest drift.</summary>
    [MethodImpl(Hot)]
    private TLanes Pass(bool upwards, SweepClock clock)
    {
        if (atTop != !upwards)
            engine.Restart(atTop: !upwards);
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            chains[lane].BeginInLane(states[lane], clock);
            LaneMath.Lane(ref rho, lane) = chains[lane].Measurements.Bridge.Rho;
        }

        scalars?.Begin();
        update.Begin();
        TLanes drift = 0.0;
        for (int step = 0, blocks = engine.Blocks; step < blocks; step++)
        {
            int block = upwards ? step : blocks - 1 - step;
            (int first, int end) = (model.System.Boundary(block, blocks), model.System.Boundary(block + 1, blocks));
            for (int k = 0; k < end - first; k++)
                Cross(upwards ? first + k : end - 1 - k, upwards);
            engine.Forget(block);
            TLanes found = engine.Rebuild(upwards ? block + 1 : block);

            // The product keeps a NaN, which the maximum would drop.
            drift = LaneMath.Max(drift, found) + found * 0.0;
        }

        atTop = upwards;
        return drift;
    }

    [MethodImpl(Hot)]
    private void Cross(int slice, bool upwards)
    {
        if (upwards)
            Visit(slice, upwards);
        else
            engine.Step(slice, upwards);
        update.Apply(slice, isVacuum, ref sign, ref random);
        if (upwards)
            engine.Step(slice, upwards);
        else
            Visit(slice, upwards);
    }

    /// <summary>Lets each chain that is due measure, and draw its bridge.</summary>
    [MethodImpl(Hot)]
    private void Visit(int slice, bool upwards)
    {
        if (slice % BridgeLink<TLanes, double>.Stride != 0)
            return;
        TLanes isDone = 0.0;
        if (scalars is not null)
        {
            RandomLanes<TLanes> before = random;
            isDone = isVacuum;
            scalars.Visit(slice, ref isDone, sign, rho, random.Uniform());
            random.Rewind(~isDone, before);
        }

        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            ref readonly Bridge bridge = ref engine.Products[0].Bridges[lane];
            if (LaneMath.Lane(ref isDone, lane) == 0 && (!bridge.Exists || bridge.IsAt(slice)))
                VisitAlone(lane, slice, upwards);
        }
    }

    /// <summary>The same for one chain, in its own engine, which also takes H through the bridge.</summary>
    private void VisitAlone(int lane, int slice, bool upwards)
    {
        HubbardSweeper<TLanes, double> chain = chains[lane];
        bool hadBridge = !chain.Measurements.Bridge.IsVacuum;
        Export(lane);
        chain.Engine.Field.Load<TLanes>(slice, 1, (double*)engine.Field.Slice(slice) + lane);
        chain.Random[0] = random[lane];
        if (!upwards)
            chain.Engine.CrossBridge(slice, upwards);
        LaneMath.Lane(ref sign, lane) = chain.Measurements.Visit(slice, sign[lane], ref chain.Random);
        if (upwards)
            chain.Engine.CrossBridge(slice, upwards);
        random[lane] = chain.Random[0];
        if (!hadBridge && chain.Measurements.Bridge.IsVacuum)
            return;
        for (int spin = 0; spin < engine.Densities.Length; spin++)
            engine.Densities[spin].Matrix.Import(lane, chain.Engine.Spins[spin].Density.Matrix.View);
        TakeBridges(lane);
    }

    private void Export(int lane)
    {
        for (int spin = 0; spin < engine.Densities.Length; spin++)
            engine.Densities[spin].Matrix.Export(lane, chains[lane].Engine.Spins[spin].Density.Matrix.View);
    }

    private void TakeSignAndBridges(int lane)
    {
        LaneMath.Lane(ref sign, lane) = chains[lane].Engine.Sign;
        TakeBridges(lane);
    }

    private void TakeBridges(int lane)
    {
        long mask = chains[lane].Measurements.Bridge.IsVacuum ? -1 : 0;
        LaneMath.Lane(ref isVacuum, lane) = BitConverter.Int64BitsToDouble(mask);
        for (int spin = 0; spin < engine.Products.Length; spin++)
            engine.Products[spin].Bridges[lane] = chains[lane].Engine.Spins[spin].Bridge;
    }
}
