using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastHS.Numerics;
using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>
/// Drives a <see cref="Sweeper{TLanes}"/>: loads chains into its lanes, sweeps, accumulates, and stores the chains
/// again.
/// </summary>
internal sealed class Sampler<TLanes> : ISampler
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int MaxBlock = 128, SitesPerBlock = 1024, SeriesPerSweep = 64, CheckInterval = 256;

    private readonly Experiment experiment;
    private readonly Sweeper<TLanes> sweeper;
    private readonly ConfigurationRecorder? recorder;
    private readonly long warmup;
    private readonly int blockLength, interval;
    private readonly AlignedBuffer<TLanes> state, values, block;
    private readonly SeriesAccumulator[] accumulators = new SeriesAccumulator[TLanes.Count];
    private readonly Chain?[] loaded = new Chain?[TLanes.Count];
    private long loadedSweeps;

    public Sampler(Experiment experiment, Sweeper<TLanes> sweeper)
    {
        this.experiment = experiment;
        this.sweeper = sweeper;
        recorder = ConfigurationRecorder.IsNeeded(experiment.Options) ? new(experiment) : null;
        warmup = experiment.Warmup;

        // Long enough to amortise the accumulation, short enough to notice a cancellation.
        int sites = experiment.Layout.ConfigurationLength;
        int forSeries = Math.Min(experiment.Layout.SeriesNames.Count / SeriesPerSweep, 16 * SitesPerBlock / sites);
        blockLength = Math.Clamp(Math.Max(SitesPerBlock / sites, forSeries), 1, MaxBlock);
        interval = sweeper.RefreshInterval > 0 ? sweeper.RefreshInterval : CheckInterval;
        state = new AlignedBuffer<TLanes>(experiment.Layout.StateLength);
        values = new AlignedBuffer<TLanes>(experiment.Layout.SeriesNames.Count);
        block = new AlignedBuffer<TLanes>(values.Length * blockLength);
    }

    public int Stride => Math.Max(1, sweeper.RefreshInterval);

    private bool NeedsReplay => sweeper.RefreshInterval > 0;

    public void Advance(
        ReadOnlySpan<Chain> chains, long goal, CancellationToken cancellation, long pauseAt = long.MaxValue)
    {
        long sweeps = chains[0].Sweeps;
        if (sweeps >= goal || (!IsLoaded(chains) && !Load(chains, cancellation)))
            return;
        while (sweeps < goal && !cancellation.IsCancellationRequested)
        {
            long check = NextCheck(sweeps);
            long end = Math.Min(Math.Min(goal, check), sweeps < warmup ? warmup : long.MaxValue);
            int count = (int)Math.Min(blockLength, end - sweeps);
            bool isMeasured = sweeps >= warmup || chains[0].IsPilot;
            SweepBlock(sweeps, count, isMeasured ? chains : []);
            if (isMeasured)
                Accumulate(chains, count);
            sweeps += count;
            foreach (Chain chain in chains)
            {
                chain.Sweeps = sweeps;
                chain.Replay = NeedsReplay ? chain.Replay + count : 0;
            }

            if (sweeps == check)
                Check(chains);
            if (Stopwatch.GetTimestamp() >= pauseAt)
                break;
        }

        if (!NeedsReplay)
            Store(chains);
        loadedSweeps = sweeps;
    }

    public PartTimes Time(PartTimer timer) => timer.Time(sweeper, state);

    public void Dispose()
    {
        sweeper.Dispose();
        state.Dispose();
        values.Dispose();
        block.Dispose();
    }

    // Spare lanes repeat the first chain.
    private static Chain InLane(ReadOnlySpan<Chain> chains, int lane) => chains[lane < chains.Length ? lane : 0];

    // A start may be so near to a zero that its first measurements overflow. A warm-up is there to discard them.
    private static void ClearNotFinite(Span<TLanes> series)
    {
        foreach (ref TLanes value in series)
            value &= TLanes.Equal(value * 0.0, 0.0);
    }

    // Checks also fall 1, 4, 16, ... sweeps after the start, whose determinant may be tiny, and after the warm-up,
    // so that a run shorter than the interval has its drift measured too.
    private long NextCheck(long sweeps)
    {
        long origin = sweeps < warmup ? 0 : warmup;
        long regular = (sweeps / interval + 1) * interval;
        long early = 1;
        while (origin + early <= sweeps && early < interval)
            early *= 4;
        return early < interval ? Math.Min(origin + early, regular) : regular;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBlock(long first, int count, ReadOnlySpan<Chain> measured)
    {
        Span<TLanes> current = state.Span;
        Span<TLanes> all = values.Span;
        Span<TLanes> series = block.Span;
        bool isWarmup = first < warmup;
        for (int i = 0; i < count; i++)
        {
            sweeper.Sweep(current, new SweepClock(first + i, isWarmup), all);
            if (recorder is not null && !measured.IsEmpty)
                recorder.Record(sweeper, current, measured, isWarmup ? 0 : first + i + 1 - warmup, all);
            for (int k = 0; k < all.Length; k++)
                series[k * blockLength + i] = all[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(ReadOnlySpan<Chain> chains, int count)
    {
        for (int k = 0; k < values.Length; k++)
        {
            Span<TLanes> series = block.Span.Slice(k * blockLength, count);
            if (chains[0].IsPilot)
                ClearNotFinite(series);
            TLanes notFinite = 0.0;
            foreach (TLanes value in series)
                notFinite |= value * 0.0;
            if (TLanes.Any(~TLanes.Equal(notFinite, 0.0)))
            {
                throw new InvalidInputException(
                    $"A measurement left the range of double precision: {experiment.OverflowAdvice}.");
            }

            for (int lane = 0; lane < chains.Length; lane++)
                accumulators[lane] = chains[lane].Series[k];
            LaneAccumulation.Add<TLanes>(accumulators.AsSpan(0, chains.Length), series);
        }
    }

    private void Check(ReadOnlySpan<Chain> chains)
    {
        TLanes drift = sweeper.Refresh(state.Span);

        // Rounding during the warm-up reaches no result.
        for (int lane = 0; lane < chains.Length && chains[lane].Sweeps > warmup; lane++)
            chains[lane].Drift = Math.Max(chains[lane].Drift, double.IsFinite(drift[lane]) ? drift[lane] : 1);
        if (NeedsReplay)
            Store(chains);
    }

    private bool IsLoaded(ReadOnlySpan<Chain> chains)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            if (loaded[lane] != InLane(chains, lane))
                return false;
        }

        return loadedSweeps == chains[0].Sweeps;
    }

    private bool Load(ReadOnlySpan<Chain> chains, CancellationToken cancellation)
    {
        loadedSweeps = -1;
        Span<int> indices = stackalloc int[TLanes.Count];
        Span<TLanes> current = state.Span;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            Chain chain = InLane(chains, lane);
            loaded[lane] = chain;
            indices[lane] = experiment.StreamOf(chain.Index);
            sweeper.Random[lane] = chain.Random;
            for (int x = 0; x < current.Length; x++)
                LaneMath.Lane(ref current[x], lane) = chain.Field[x];
        }

        sweeper.Bind(indices);
        long stored = chains[0].Sweeps - chains[0].Replay;
        if (stored == 0)
            sweeper.Start(current);
        else
            sweeper.Reset(current);
        for (long sweep = stored; sweep < chains[0].Sweeps; sweep++)
        {
            if (cancellation.IsCancellationRequested)
                return false;
            SweepBlock(sweep, 1, []);
        }

        return true;
    }

    private void Store(ReadOnlySpan<Chain> chains)
    {
        // A chain that was cancelled before its first sweep will draw the same start again.
        if (chains[0].Sweeps == 0)
            return;
        ReadOnlySpan<double> current = MemoryMarshal.Cast<TLanes, double>(state.Span);
        for (int lane = 0; lane < chains.Length; lane++)
        {
            Chain chain = chains[lane];
            chain.Random = sweeper.Random[lane];
            chain.Replay = 0;
            double[] field = chain.Field;
            for (int x = 0; x < field.Length; x++)
                field[x] = current[x * TLanes.Count + lane];
        }
    }
}
