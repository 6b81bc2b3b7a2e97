using FastHS.MonteCarlo;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.Models;

/// <summary>
/// Runs the trials of a <see cref="ModelSearch"/>, before a run's pilot. The run's own chains take nothing from them,
/// so they give the numbers of a run that was told the value.
/// </summary>
internal sealed class Searcher
{
    // A checkpoint holds the record as the state of a chain, and the trial's chains below it, clear of the pilot's.
    private const int RecordIndex = -1024;

    // The samples for each chain that make a trial worth keeping, where time ends a search.
    private const int LeastKept = 16;

    private readonly ModelSearch search;
    private readonly TimeSpan? maxTime;
    private double[] record = [];
    private Chain[] chains = [];

    /// <param name="search">The search.</param>
    /// <param name="maxTime">The time limit of the whole run.</param>
    /// <param name="saved">What <see cref="ToSave"/> gave, to go on from there.</param>
    public Searcher(ModelSearch search, TimeSpan? maxTime, IReadOnlyList<Chain>? saved = null)
    {
        (this.search, this.maxTime) = (search, maxTime);
        if (saved is not [_, ..])
            return;
        record = saved[0].Field;
        chains = [.. saved.Skip(1).Select((chain, index) => chain.As(index))];
    }

    /// <summary>The time spent in the last <see cref="Run"/>.</summary>
    public TimeSpan Elapsed { get; private set; }

    /// <summary>The model with the value that was found.</summary>
    public Model Found => search.Conclude(record);

    /// <summary>Whether a chain of a checkpoint belongs to a search.</summary>
    public static bool Owns(int index) => index <= RecordIndex;

    /// <summary>Orders the saved states of one search by how far they have come.</summary>
    public static (int, long) Reach(IReadOnlyList<Chain> saved) =>
        (saved is [] ? -1 : saved[0].Field.Length, saved.Sum(chain => chain.Sweeps));

    /// <summary>All of its state.</summary>
    public Chain[] ToSave() =>
    [
        new(RecordIndex, record, [new SeriesAccumulator(Pilot.Capacity)]),
        .. chains.Select(chain => chain.As(RecordIndex - 1 - chain.Index)),
    ];

    /// <summary>Makes the trials. Returns why it stopped early, if it did.</summary>
    /// <param name="timeEndsSearch">Whether it settles for what it has once its share of the time is up.</param>
    /// <param name="longestRound">The longest time between two calls of <paramref name="afterRound"/>.</param>
    /// <param name="afterRound">Called while every chain is at rest.</param>
    /// <param name="cancellation">Ends it early.</param>
    public StopReason? Run(
        bool timeEndsSearch, TimeSpan longestRound, Action<RunProgress>? afterRound, CancellationToken cancellation)
    {
        Elapsed = TimeSpan.Zero;
        while (search.Next(record) is (Experiment trial, string activity))
        {
            if (!Fits(trial))
                (record, chains) = Restarted(trial);
            else if (RunTrial(trial, activity) is not StopReason.Finished and var stopped)
                return stopped == StopReason.TimeLimit && timeEndsSearch ? Settle(trial) : stopped;
            else
                Record(trial);
        }

        return null;

        StopReason RunTrial(Experiment trial, string activity)
        {
            MemoryNeed.Require(trial, chains.Length, MemoryNeed.Available);

            // A trial has the run's time limit, so what is kept for the run counts as spent.
            TimeSpan reserved = timeEndsSearch ? maxTime * (1 - SearchLimit.ShareOfTime) ?? default : default;
            var ensemble = new Ensemble(trial, chains) { LongestRound = longestRound, Spent = Elapsed + reserved };
            StopReason reason = ensemble.Run(reached => Report(reached.Elapsed - reserved, activity), cancellation);
            Elapsed = ensemble.Elapsed - reserved;
            return reason;
        }

        void Report(TimeSpan elapsed, string activity) =>
            afterRound?.Invoke(new(Samples: 0, Math.Min(1, elapsed / maxTime ?? 0), elapsed) { Activity = activity });
    }

    private bool Fits(Experiment trial) => chains.Length == trial.ChainCount
        && chains.All(chain => chain.Fits(trial.Layout) && chain.Samples == Math.Max(0, chain.Sweeps - trial.Warmup));

    // At the start, and where a resumed run has a new goal that the saved chains do not fit.
    private (double[] Record, Chain[] Chains) Restarted(Experiment trial) =>
        ([], record is [] ? trial.CreateChains() : []);

    private StopReason? Settle(Experiment trial)
    {
        if (chains.All(chain => chain.Samples >= LeastKept))
            Record(trial);
        return null;
    }

    private void Record(Experiment trial)
    {
        record = search.Add(record, trial, chains);
        if (!search.ContinuesChains)
        {
            chains = search.Next(record)?.Experiment.CreateChains() ?? [];
            return;
        }

        Chain[] next = trial.CreateChains();
        foreach (Chain chain in next)
            chain.TakeOver(chains[chain.Index]);
        chains = next;
    }
}
