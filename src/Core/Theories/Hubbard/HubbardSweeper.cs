using System.Numerics;
using System.Runtime.InteropServices;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>What a chain carries after its field. Checkpoints hold these doubles in this order.</summary>
internal struct HubbardState
{
    public StabilityControl Stability;
    public SteppedWeight Rho;
    public Bridge Up, Down;
}

/// <summary>Where one time step has its field and its <see cref="HubbardState"/>, and what it measures.</summary>
internal sealed record StepSlots(Slots Field, Slots Carried, HubbardStep Step, int End)
{
    /// <summary>Those two, and what its measurements carry.</summary>
    public Slots State => new(Field.First, End - Field.First);
}

/// <summary>
/// The Markov chain of the Hubbard model. A sweep updates every slice, upwards and downwards in turn, so that each uses
/// the products which the last one left. Moves of whole time lines and worms follow.
/// </summary>
/// <typeparam name="TLanes">The registers of the matrix kernels. There is one chain.</typeparam>
/// <typeparam name="T">The numbers of the hopping matrix: real or complex.</typeparam>
internal sealed class HubbardSweeper<TLanes, T> : Sweeper<Lanes1>, ITimedInParts<Lanes1>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly StepSlots slots;
    private readonly SlicedModel model;
    private readonly TimeSliceEngine<TLanes, T> engine;
    private readonly SliceChain<TLanes, T> chain;
    private readonly SliceUpdate<TLanes, T> update;
    private readonly MoveStep<Lanes1>[] moves;
    private readonly SweepMeasurements<TLanes, T> measurements;
    private int index;

    // The largest of the present pass.
    private double passDrift;

    public HubbardSweeper(StepSlots slots, IEnumerable<HubbardMove> moves)
    {
        SamplingOptions options = slots.Step.Options;
        this.slots = slots;
        model = slots.Step.Model;
        engine = new(model.System, model.Relation, Lapack.Select(options.Lapack, options.Lanes));
        chain = new(model, engine, MoveRates.Of(model, options.Revision!.Value));
        update = new SliceUpdate<TLanes, T>(engine, options.Update);
        this.moves = [.. moves.Select(move => move.Create(chain))];
        measurements = new SweepMeasurements<TLanes, T>(slots.Step, chain);
    }

    public override ref RandomLanes<Lanes1> Random => ref chain.Random;

    public TimeSliceEngine<TLanes, T> Engine => engine;

    public SweepMeasurements<TLanes, T> Measurements => measurements;

    public override (Lanes1 Real, Lanes1 Imaginary) Weight => measurements.Bridge.IsVacuum
        ? (engine.Sign.RealPart, Scalar.ToComplex(engine.Sign).Imaginary)
        : (0.0, 0.0);

    public override void Bind(ReadOnlySpan<int> chains) => index = chains[0];

    public override void Start(Span<Lanes1> state)
    {
        HubbardStart.Draw(model, slots.Step.Options.Start!, index, ref Random, Doubles(slots.Field.In(state)));
        Carried(state) = new()
        {
            Stability = new StabilityControl(model.System),

            // Free fermions have no zeros to bridge.
            Rho = slots.Step.IsBounded && model.Interaction != 0 ? new(measurements.Bridge.AllPlaces) : default,
        };
        Reset(state);
    }

    public override void Reset(ReadOnlySpan<Lanes1> state)
    {
        engine.Field.Load(MemoryMarshal.Cast<Lanes1, double>(slots.Field.In(state)));
        engine.SetBridges(Carried(state).Up, Carried(state).Down);
        chain.AtTop = null;
    }

    public override void Sweep(Span<Lanes1> state, SweepClock clock, Span<Lanes1> values)
    {
        ref HubbardState carried = ref Carried(state);
        bool upwards = clock.Sweep % 2 == 0;
        RandomLanes<Lanes1> before = Random;
        int blocks = carried.Stability.Blocks(model.System);
        double first = Pass(blocks, upwards, clock, carried.Rho), drift = first;
        while (drift > StabilityControl.Limit && blocks < model.Slices)
        {
            Random = before;
            Reset(state);
            blocks = Math.Min(2 * blocks, model.Slices);
            drift = Pass(blocks, upwards, clock, carried.Rho);
        }

        carried.Stability.Record(model.System, clock, first, drift);
        Conclude(state, clock, values);
    }

    /// <summary>Gets ready to measure in a pass that a <see cref="LaneSweeper{TLanes}"/> makes.</summary>
    public void BeginInLane(ReadOnlySpan<Lanes1> state, SweepClock clock) =>
        measurements.Begin(clock, Carried(state).Rho);

    /// <summary>Makes the rest of that sweep. Returns whether its moves may have changed the field.</summary>
    public bool EndInLane(Span<Lanes1> state, SweepClock clock, Span<Lanes1> values, double drift)
    {
        chain.AtTop = clock.Sweep % 2 == 0;
        Carried(state).Stability.RecordOther(clock, drift);
        Conclude(state, clock, values);
        return chain.NeedsRestart;
    }

    // Every sweep has been checked, and the engine's numbers depend on nothing but the state.
    public override Lanes1 Refresh(ReadOnlySpan<Lanes1> state) => Carried(state).Stability.Drift;

    public SweepParts Parts(AlignedBuffer<Lanes1> state)
    {
        var values = new Lanes1[slots.Step.Series.End];
        long sweeps = 0, earlier = update.Flips;
        return new(
            Active: () => Sweep(state.Span, new SweepClock(++sweeps, IsWarmup: false), values),
            Rebuild: () => engine.Restart(engine.Blocks, chain.AtTop == true))
        {
            Acceptance = () => (double)(update.Flips - earlier) / (sweeps * slots.Field.Count),
        };
    }

    public override void Dispose()
    {
        engine.Dispose();
        measurements.Dispose();
    }

    private static Span<double> Doubles(Span<Lanes1> values) => MemoryMarshal.Cast<Lanes1, double>(values);

    private ref HubbardState Carried(Span<Lanes1> state) =>
        ref MemoryMarshal.Cast<Lanes1, HubbardState>(slots.Carried.In(state))[0];

    private HubbardState Carried(ReadOnlySpan<Lanes1> state) =>
        MemoryMarshal.Cast<Lanes1, HubbardState>(slots.Carried.In(state))[0];

    /// <summary>After a pass: makes the moves, and writes the series and the state.</summary>
    private void Conclude(Span<Lanes1> state, SweepClock clock, Span<Lanes1> values)
    {
        ref HubbardState carried = ref Carried(state);
        (int blocks, bool atTop) = (engine.Blocks, chain.AtTop == true);
        if (clock.IsWarmup)
            measurements.Bridge.Teach(ref carried.Rho, clock.Sweep);
        chain.NeedsRestart = false;
        foreach (MoveStep<Lanes1> move in moves)
            move.Make(state, clock, values);
        if (chain.NeedsRestart)
            engine.Restart(blocks, atTop);
        measurements.Write(Doubles(state), atTop, Doubles(values));

        engine.Field.Save(Doubles(slots.Field.In(state)));
        carried.Up = engine.Spins[0].Bridge;
        carried.Down = engine.Spins[^1].Bridge;
    }

    /// <summary>Updates and measures from one end of the time axis to the other. Returns the largest drift.</summary>
    private double Pass(int blocks, bool upwards, SweepClock clock, in SteppedWeight rho)
    {
        if (chain.AtTop != !upwards || engine.Blocks != blocks)
            engine.Restart(blocks, atTop: !upwards);
        measurements.Begin(clock, rho);
        passDrift = 0;
        for (int step = 0; step < blocks; step++)
        {
            int block = upwards ? step : blocks - 1 - step;
            if (upwards)
                Ascend(engine.Boundary(block), engine.Boundary(block + 1));
            else
                Descend(engine.Boundary(block), engine.Boundary(block + 1));
            engine.Forget(block);
            passDrift = Math.Max(passDrift, engine.Rebuild(upwards ? block + 1 : block));
        }

        chain.AtTop = upwards;
        return passDrift;
    }

    /// <summary>
    /// Measures, and draws the bridge. Without its bridge a field may lie as near to a zero as it likes, and the way
    /// there and back then loses any number of digits. So the last resort, a block for each slice, rebuilds H after it.
    /// </summary>
    private T Visit(int slice, T sign)
    {
        if (!measurements.Bridge.IsDue(slice))
            return sign;
        if (engine.Blocks < model.Slices)
            return measurements.Visit(slice, sign, ref Random);

        engine.Forget(slice);
        passDrift = Math.Max(passDrift, engine.Rebuild(slice));
        measurements.Visit(slice, engine.Sign, ref Random);
        engine.Forget(slice);
        engine.Rebuild(slice);
        return engine.Sign;
    }

    private void Ascend(int first, int end)
    {
        T sign = engine.Sign;
        for (int slice = first; slice < end; slice++)
        {
            sign = Visit(slice, sign);
            engine.CrossBridge(slice, upwards: true);
            sign = update.Apply(slice, sign, ref Random, ref measurements.OnSite(slice));
            engine.StepUp(slice);
        }
    }

    private void Descend(int first, int end)
    {
        T sign = engine.Sign;
        for (int slice = end - 1; slice >= first; slice--)
        {
            engine.StepDown(slice);
            sign = update.Apply(slice, sign, ref Random, ref measurements.OnSite(slice));
            engine.CrossBridge(slice, upwards: false);
            sign = Visit(slice, sign);
        }
    }
}
