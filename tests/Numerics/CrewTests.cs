namespace FastHS.Tests.Numerics;

public class CrewTests
{
    [Fact]
    public void EveryPartRunsOnceBeforeTheCallReturns()
    {
        var work = new Counter();
        using (var crew = new Crew(threads: 4))
        {
            Assert.Same(crew, Crew.Current);
            for (int round = 1; round <= 2000; round++)
            {
                crew.Share(work, work.Counts.Length);
                Assert.All(work.Counts, count => Assert.Equal(round, count));
            }
        }

        Assert.Null(Crew.Current);
    }

    [Fact]
    public void AHelperTakesAPart()
    {
        using var crew = new Crew(threads: 2);
        using var work = new Meeting();
        crew.Share(work, parts: 2);
        Assert.Equal(2, work.Met);
    }

    [Theory]
    [InlineData(2, 1, 8)]
    [InlineData(3, 100, 8)]
    [InlineData(8, 577, 16)]
    [InlineData(8, 9, 1)]
    public void RangesCoverEveryItemOnce(int threads, int count, int multiple)
    {
        int[] visits = new int[count], starts = new int[Crew.MaxThreads];
        using var crew = new Crew(threads);
        Crew.Split(new Visits(visits, starts), count, multiple, Crew.LeastShared);
        Assert.All(visits, visit => Assert.Equal(1, visit));
        Assert.All(starts, start => Assert.Equal(0, start % multiple));
        Assert.Equal(count > multiple, starts[1] > 0);
    }

    [Fact]
    public void AFailureOnAnyThreadReachesTheCaller()
    {
        using var crew = new Crew(threads: 2);
        using var work = new Meeting { Fails = true };
        Assert.Throws<ArithmeticException>(() => crew.Share(work, parts: 2));
        Assert.Equal(2, work.Met);
        crew.Share(new Counter(), parts: 7);
    }

    private readonly struct Visits(int[] visits, int[] starts) : IRangeWork
    {
        public void Run(int first, int end, int part)
        {
            starts[part] = first;
            for (int item = first; item < end; item++)
                Interlocked.Increment(ref visits[item]);
        }
    }

    private sealed class Counter : IDivisibleWork
    {
        public int[] Counts { get; } = new int[7];

        public void Run(int part) => Interlocked.Increment(ref Counts[part]);
    }

    /// <summary>Two parts that each wait for the other.</summary>
    private sealed class Meeting : IDivisibleWork, IDisposable
    {
        private readonly Barrier barrier = new(2);
        private int met;

        public int Met => met;

        public bool Fails { get; init; }

        public void Run(int part)
        {
            if (barrier.SignalAndWait(TimeSpan.FromMinutes(2)))
                Interlocked.Increment(ref met);
            if (Fails)
                throw new ArithmeticException();
        }

        public void Dispose() => barrier.Dispose();
    }
}
