using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace FastHS.Numerics;

/// <summary>Work in independent parts.</summary>
internal interface IDivisibleWork
{
    void Run(int part);
}

/// <summary>Work on independent items, such as the columns of a matrix.</summary>
internal interface IRangeWork
{
    /// <param name="first">The first item.</param>
    /// <param name="end">The one after the last.</param>
    /// <param name="part">Below <see cref="Crew.MaxThreads"/>, and used by no other thread meanwhile.</param>
    void Run(int first, int end, int part);
}

/// <summary>
/// Spare threads that help the thread that made them with large pieces of work, until it disposes of them. Parts go to
/// whoever is free, so a helper that is asleep delays nobody.
/// </summary>
internal sealed class Crew : IDisposable
{
    /// <summary>The largest pieces have few more parts than this, and ranges have no more.</summary>
    public const int MaxThreads = 8;

    /// <summary>The multiply-adds, or their time in other work, below which a task is not worth sharing.</summary>
    public const long LeastShared = 1 << 19;

    // Waking a thread takes as long as a part, so a helper stays awake for this long after its last one.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(1);

    [ThreadStatic]
    private static Crew? current;

    private readonly Thread[] helpers;
    private readonly SemaphoreSlim alarm = new(0);
    private IDivisibleWork? work;
    private ExceptionDispatchInfo? failure;
    private int untaken, unfinished, sleepers;
    private volatile bool dismissed;

    /// <param name="threads">The threads in all, with the calling one.</param>
    public Crew(int threads)
    {
        helpers = new Thread[Math.Clamp(threads, 1, MaxThreads) - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Help) { IsBackground = true };
            helpers[i].Start();
        }

        current = helpers.Length > 0 ? this : null;
    }

    /// <summary>The helpers of this thread, if it has any.</summary>
    public static Crew? Current => current;

    /// <summary>Runs some items, shared out among this thread's crew if it has one and that pays.</summary>
    /// <param name="work">The work.</param>
    /// <param name="count">The number of items.</param>
    /// <param name="multiple">Each range but the last has a multiple of this many.</param>
    /// <param name="cost">That of all items, as <see cref="LeastShared"/> counts it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Split<TWork>(in TWork work, int count, int multiple, long cost)
        where TWork : struct, IRangeWork
    {
        if (cost >= LeastShared && current is { } crew)
            Ranges<TWork>.Run(crew, work, count, multiple);
        else
            work.Run(0, count, 0);
    }

    /// <summary>
    /// Runs the parts, those with high numbers first, and returns when all are done. Allocates nothing.
    /// What a part throws is thrown here, after that.
    /// </summary>
    public void Share(IDivisibleWork work, int parts)
    {
        // A part is never shared out again.
        current = null;
        this.work = work;
        unfinished = parts;
        Interlocked.Exchange(ref untaken, parts);
        if (Interlocked.Exchange(ref sleepers, 0) is > 0 and int asleep)
            alarm.Release(asleep);
        while (TryPart())
        {
        }

        for (SpinWait wait = default; Volatile.Read(ref unfinished) > 0;)
            wait.SpinOnce(sleep1Threshold: -1);
        current = this;
        (ExceptionDispatchInfo? thrown, failure) = (failure, null);
        thrown?.Throw();
    }

    public void Dispose()
    {
        current = null;
        dismissed = true;
        if (helpers.Length > 0)
            alarm.Release(helpers.Length);
        foreach (Thread helper in helpers)
            helper.Join();
        alarm.Dispose();
    }

    private bool TryPart()
    {
        int left = Volatile.Read(ref untaken);
        if (left == 0)
            return false;
        if (Interlocked.CompareExchange(ref untaken, left - 1, left) == left)
        {
            try
            {
                work!.Run(left - 1);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref unfinished);
        }

        return true;
    }

    private void Help()
    {
        while (!dismissed)
        {
            Interlocked.Increment(ref sleepers);
            alarm.Wait();
            long lastBusy = Stopwatch.GetTimestamp();
            while (!dismissed && Stopwatch.GetElapsedTime(lastBusy) < Patience)
            {
                if (TryPart())
                    lastBusy = Stopwatch.GetTimestamp();
                else
                    Thread.Yield();
            }
        }
    }

    /// <summary>One range for each thread. A thread keeps one of these for each kind of work.</summary>
    private sealed class Ranges<TWork> : IDivisibleWork
        where TWork : struct, IRangeWork
    {
        [ThreadStatic]
        private static Ranges<TWork>? kept;

        private TWork work;
        private int count, size;

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static void Run(Crew crew, TWork work, int count, int multiple)
        {
            Ranges<TWork> ranges = kept ??= new();
            int step = multiple * (crew.helpers.Length + 1);
            (ranges.work, ranges.count, ranges.size) = (work, count, (count + step - 1) / step * multiple);
            crew.Share(ranges, (count + ranges.size - 1) / ranges.size);
            ranges.work = default;
        }

        public void Run(int part) => work.Run(part * size, Math.Min(count, (part + 1) * size), part);
    }
}
