using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastHS.Theories;

/// <summary>What a chain carries after its field. Checkpoints hold these doubles in this order.</summary>
internal struct HubbardState
{
    public StabilityControl Stability;
    public BridgeShare Share;
    public Bridge Up, Down;

    /// <summary>The doubles of a chain's whole state: its field, this, and from revision 2 a sector watch.</summary>
    public static int LengthOf(HubbardModel model, SamplingOptions options) => model.Sites * model.Slices
        + Unsafe.SizeOf<HubbardState>() / sizeof(double) + (options.Revision > 1 ? SectorWatch.Length : 0);
}

/// <summary>
/// The Markov chain of the Hubbard model. A sweep updates every slice, upwards and downwards in turn, so that each uses
/// the products which the last one left. Moves of whole time lines and worms follow.
/// </summary>
/// <typeparam name="TLanes">The registers of the matrix kernels. There is one chain.</typeparam>
internal sealed class HubbardSweeper<TLanes> : Sweeper<Lanes1>, ITimedInParts<Lanes1>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly HubbardModel model;
    private readonly FieldStart start;
    private readonly TimeSliceEngine<TLanes> engine;
    private readonly SliceUpdate<TLanes> update;
    private readonly LineMoves<TLanes> lineMoves;
    private readonly Worm<TLanes> worm;
    private readonly MoveRates rates;
    private readonly HubbardSeries series;
    private readonly SweepMeasurements<TLanes> measurements;
    private RandomLanes<Lanes1> random;
    private int chain;

    // The largest of the present pass.
    private double passDrift;

    // The end of the time axis at which the engine's H was last rebuilt from the present field, if any.
    private bool? atTop;

    public HubbardSweeper(HubbardModel model, SamplingOptions options, HubbardSeries? series = null)
    {
        this.model = model;
        start = options.Start ?? FieldStart.Spread;
        engine = new TimeSliceEngine<TLanes>(model.System, model.Spins, Lapack.Select(options.Lapack, options.Lanes));
        update = new SliceUpdate<TLanes>(engine, model.Relation, options.Update);
        rates = MoveRates.Of(model, options.Revision!.Value);
        lineMoves = new LineMoves<TLanes>(model, rates, engine);
        worm = new Worm<TLanes>(engine);
        this.series = series ?? new HubbardSeries(model, options);
        measurements = new SweepMeasurements<TLanes>(model, options, this.series, engine);
    }

    public override ref RandomLanes<Lanes1> Random => ref random;

    public override (Lanes1 Real, Lanes1 Imaginary) Weight => (measurements.IsVacuum ? engine.Sign : 0, 0.0);

    private int FieldLength => model.Sites * model.Slices;

    public override void Bind(ReadOnlySpan<int> chains) => chain = chains[0];

    public override void Start(Span<Lanes1> state)
    {
        HubbardStart.Draw(model, start, chain, ref random, MemoryMarshal.Cast<Lanes1, double>(state[..FieldLength]));
        Carried(state) = new() { Stability = new StabilityControl(model.System), Share = measurements.FirstShare };
        Reset(state);
    }

    public override void Reset(ReadOnlySpan<Lanes1> state)
    {
        engine.Field.Load(MemoryMarshal.Cast<Lanes1, double>(state));
        engine.SetBridges(Carried(state).Up, Carried(state).Down);
        atTop = null;
    }

    public override void Sweep(Span<Lanes1> state, SweepClock clock, Span<Lanes1> values)
    {
        ref HubbardState carried = ref Carried(state);
        bool upwards = clock.Sweep % 2 == 0;
        RandomLanes<Lanes1> before = random;
        int blocks = carried.Stability.Blocks(model.System);
        double first = Pass(blocks, upwards, carried.Share), drift = first;
        while (drift > StabilityControl.Limit && blocks < model.Slices)
        {
            random = before;
            Reset(state);
            blocks = Math.Min(2 * blocks, model.Slices);
            drift = Pass(blocks, upwards, carried.Share);
        }

        carried.Stability.Record(model.System, clock, first, drift);
        if (clock.IsWarmup)
            measurements.Teach(ref carried.Share, clock.Sweep);
        MoveManySlices(clock.Sweep, upwards);
        if (series.HasSectors)
            WatchSector(ref MemoryMarshal.Cast<Lanes1, SectorWatch>(state[^SectorWatch.Length..])[0], values);
        measurements.Write(atTop: upwards, MemoryMarshal.Cast<Lanes1, double>(values));
        engine.Field.Save(MemoryMarshal.Cast<Lanes1, double>(state));
        carried.Up = engine.Spins[0].Bridge;
        carried.Down = engine.Spins[^1].Bridge;
    }

    // Every sweep has been checked, and the engine's numbers depend on nothing but the state.
    public override Lanes1 Refresh(ReadOnlySpan<Lanes1> state) => Carried(state).Stability.Drift;

    public SweepParts Parts(AlignedBuffer<Lanes1> state)
    {
        var values = new Lanes1[series.Count];
        long sweeps = 0, earlier = update.Flips;
        return new(
            Active: () => Sweep(state.Span, new SweepClock(++sweeps, IsWarmup: false), values),
            Rebuild: () => engine.Restart(engine.Blocks, atTop == true))
        {
            Acceptance = () => (double)(update.Flips - earlier) / (sweeps * FieldLength),
        };
    }

    public override void Dispose()
    {
        engine.Dispose();
        measurements.Dispose();
    }

    private ref HubbardState Carried(Span<Lanes1> state) =>
        ref MemoryMarshal.Cast<Lanes1, HubbardState>(state[FieldLength..])[0];

    private HubbardState Carried(ReadOnlySpan<Lanes1> state) =>
        MemoryMarshal.Cast<Lanes1, HubbardState>(state[FieldLength..])[0];

    /// <summary>Makes the moves that are due, and leaves the engine at the same end of the time axis.</summary>
    private void MoveManySlices(long sweep, bool isAtTop)
    {
        int blocks = engine.Blocks;
        int worms = measurements.IsVacuum ? rates.WormsAfter(sweep) : 0;
        bool hasMoved = lineMoves.Propose(sweep, isAtTop, ref random);
        if (worms > 0)
            worm.Run(worms, ref random);
        if (hasMoved || worms > 0)
            engine.Restart(blocks, isAtTop);
    }

    // A bridge distorts H, so the last sector stands until it has gone.
    private void WatchSector(ref SectorWatch watch, Span<Lanes1> values)
    {
        values[series.NumberChanges] = measurements.IsVacuum && watch.Update(model, engine) ? 1 : 0;
        values[series.Sector] = watch.Label(model);
    }

    /// <summary>Updates and measures from one end of the time axis to the other. Returns the largest drift.</summary>
    private double Pass(int blocks, bool upwards, in BridgeShare share)
    {
        if (atTop != !upwards || engine.Blocks != blocks)
            engine.Restart(blocks, atTop: !upwards);
        measurements.Begin(share);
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

        atTop = upwards;
        return passDrift;
    }

    /// <summary>
    /// Measures, and draws the bridge. Without its bridge a field may lie as near to a zero as it likes, and the way
    /// there and back then loses any number of digits. So the last resort, a block for each slice, rebuilds H after it.
    /// </summary>
    private double Visit(int slice, double sign)
    {
        if (!measurements.IsDue(slice))
            return sign;
        if (engine.Blocks < model.Slices)
            return measurements.Visit(slice, sign, ref random);

        engine.Forget(slice);
        passDrift = Math.Max(passDrift, engine.Rebuild(slice));
        measurements.Visit(slice, engine.Sign, ref random);
        engine.Forget(slice);
        engine.Rebuild(slice);
        return engine.Sign;
    }

    private void Ascend(int first, int end)
    {
        double sign = engine.Sign;
        for (int slice = first; slice < end; slice++)
        {
            sign = Visit(slice, sign);
            engine.CrossBridge(slice, upwards: true);
            sign = update.Apply(slice, sign, ref random, ref measurements.OnSite);
            engine.StepUp(slice);
        }
    }

    private void Descend(int first, int end)
    {
        double sign = engine.Sign;
        for (int slice = end - 1; slice >= first; slice--)
        {
            engine.StepDown(slice);
            sign = update.Apply(slice, sign, ref random, ref measurements.OnSite);
            engine.CrossBridge(slice, upwards: false);
            sign = Visit(slice, sign);
        }
    }
}
