using System.Diagnostics;
using System.Text.Json.Nodes;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Reweighting;
using FastHS.Runs;
using FastHS.Sampling;
using FastHS.Storage.Results;

namespace FastHS.Storage.Runs;

/// <summary>
/// A plain run or a reweighting, or one shard of one, with its chains. One that has a folder keeps checkpoints there,
/// and locks it until it is disposed.
/// </summary>
public sealed partial class Run : IDisposable
{
    // A run stops when this many bytes of configurations wait for a disk that refuses them.
    private const long MostWaitingBytes = 1 << 28;

    private readonly RunContext context;
    private IReadOnlyList<Chain> chains;
    private Job job;
    private Searcher? searcher;
    private FolderWriter? writer;
    private FieldWriter? fieldWriter;
    private RunResult? result;
    private StopReason? stopReason;
    private double seconds;

    private Run(Job job, IReadOnlyList<Chain> chains, RunContext context)
    {
        this.job = job;
        this.chains = chains;
        this.context = context;
    }

    /// <summary>Every parameter that a run or a reweighting takes.</summary>
    public static IReadOnlyList<Parameter> AllParameters => Job.AllKeys;

    /// <summary>The model and its parameters: "Gross-Neveu 8x8, m = -1.5, g = 4, Nf = 2".</summary>
    public string Title => job.Title;

    /// <summary>The model's <see cref="Model.Graph"/>.</summary>
    public SiteGraph? Graph => job.Experiment.Model.Graph;

    /// <summary>Every choice that fixes the numbers, with the goal and the shard.</summary>
    public ParameterSet Parameters => job.Parameters;

    /// <summary>The text of parameters.toml, which runs again to the same numbers.</summary>
    public string Toml => job.Toml;

    /// <summary>The folder that it is kept in or was opened from, or null. For a shard, the shard's own.</summary>
    public string? Folder { get; private init; }

    /// <summary>Its share of the chains, or null for a whole run.</summary>
    public Shard? Shard => job.Shard;

    /// <summary>The time between checkpoints while it samples.</summary>
    public TimeSpan CheckpointEvery { get; set; }

    /// <summary>The result of the chains as they are.</summary>
    public RunResult Result => result ??= Summarize();

    /// <summary>Whether its engine calls LAPACK, so that the choice of library matters.</summary>
    public bool UsesLapack => job.Experiment.Engine.UsesLapack;

    /// <summary>The room that its saved configurations take, or null if it saves none.</summary>
    public FieldStorage? FieldStorage
    {
        get
        {
            if (Folder is null || job.Experiment.Options.SaveFields is not { } every)
                return null;
            long? count = job.Experiment.SamplesPerChain / every * chains.Count;
            return new(Path.Combine(Folder, RunFiles.Fields), FieldLayout.Of(job.Experiment, Shard).RecordBytes, count);
        }
    }

    internal Job Job => job;

    /// <summary>The folders that hold its saved configurations, its own first.</summary>
    internal IReadOnlyList<RunPart> Parts { get; private set; } = [];

    internal IReadOnlyList<Chain> Chains => chains;

    /// <summary>Whether it was planned for this machine, and not only read.</summary>
    private bool CanSample { get; init; }

    /// <summary>They are kept in the checkpoints until they have fixed the warm-up.</summary>
    private IReadOnlyList<Chain> PilotChains { get; set; } = [];

    private int Generation { get; init; }

    private IReadOnlyList<Shard> UnfinishedShards { get; init; } = [];

    /// <summary>
    /// Sweeps until the goal, the time limit or a cancellation, and then saves. A disk that fills up on the way does
    /// not stop it, since it may yet find room, unless 256 MB of saved configurations wait for it.
    /// </summary>
    /// <param name="progress">Told a few times a second how far the run has come.</param>
    /// <param name="cancellation">Ends the run early, with the results so far.</param>
    /// <exception cref="IOException">The run could not be saved. <see cref="Result"/> holds.</exception>
    public RunResult Sample(IProgress<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        if (!CanSample)
            throw new InvalidOperationException("This run was only read. Run.Resume opens one that can go on.");
        ObjectDisposedException.ThrowIf(Folder is not null && writer is null, this);

        var sinceCheckpoint = Stopwatch.StartNew();
        double secondsBefore = seconds;
        bool folderHasProgress = chains.Concat(searcher?.ToSave() ?? []).Any(chain => chain.Sweeps > 0);
        bool diskIsFailing = false;
        try
        {
            stopReason = Advance(AfterRound, cancellation);
        }
        catch (InvalidInputException) when (!folderHasProgress)
        {
            fieldWriter?.Dispose();
            writer?.Discard();
            Dispose();
            throw;
        }

        result = null;
        if (writer is not null)
            Save();
        return Result;

        void AfterRound(RunProgress reached)
        {
            seconds = secondsBefore + reached.Elapsed.TotalSeconds;
            result = null;
            stopReason = null;
            progress?.Report(reached);
            try
            {
                fieldWriter?.Drain();
                if (sinceCheckpoint.Elapsed < CheckpointEvery)
                    return;
                WriteCheckpoint();
                folderHasProgress = true;
                diskIsFailing = false;
            }
            catch (Exception fault) when (DiskFault.Is(fault) && !(fieldWriter?.WaitingBytes > MostWaitingBytes))
            {
                if (!diskIsFailing)
                    context.Note($"{fault.Message} The run goes on, and will try again.");
                diskIsFailing = true;
            }

            sinceCheckpoint.Restart();
        }
    }

    /// <summary>Writes a checkpoint and results.json. <see cref="Sample"/> does so at its end.</summary>
    /// <exception cref="IOException">A file could not be written. What was saved before is intact.</exception>
    public void Save()
    {
        RequireWriter();

        // The checkpoint comes before the analysis, since a kill may be on its way.
        WriteCheckpoint();
        WriteResults();
    }

    /// <summary>Puts a file of your own, such as a report, in the run's folder, whole or not at all.</summary>
    public void WriteFile(string name, string text) => RequireWriter().WriteText(name, text);

    /// <summary>What <c>--json</c> prints, and results.json holds. <see cref="Json.ToText"/> writes it.</summary>
    public JsonObject ToJson() => ToJson(Result);

    /// <summary>Unlocks the folder. The results can still be read.</summary>
    public void Dispose()
    {
        fieldWriter?.Dispose();
        writer?.Dispose();
        writer = null;
    }

    internal JsonObject ToJson(RunResult shown) => ResultJson.Of(
        shown, Parameters.With(Keys.Threads, shown.Options.Threads),
        shown is ReweightingResult reweighting ? reweighting.AddTo : null);

    /// <summary>The search, if the model leaves a parameter open, and then the pilot and the samples.</summary>
    private StopReason Advance(Action<RunProgress> afterRound, CancellationToken cancellation)
    {
        // With another goal, a saved run is to go on to the same numbers wherever the time limit fell.
        bool timeCutsShort = Folder is null || (Shard is null && !Job.Goal.Any(Parameters.Has));
        if (searcher?.Run(timeCutsShort, CheckpointEvery, afterRound, cancellation) is { } stopped)
            return stopped;
        TimeSpan spent = searcher?.Elapsed ?? TimeSpan.Zero;
        if (searcher is not null)
            Adopt(job.With(searcher.Found));

        var ensemble = new Ensemble(job.Experiment, chains, PilotChains)
        {
            LongestRound = CheckpointEvery,
            Note = context.Note,
            Spent = spent,
            TimeLimitsWarmup = timeCutsShort,
        };
        return ensemble.Run(afterRound, cancellation);
    }

    /// <summary>Ends the search, which may change the size of the chains. None has swept yet.</summary>
    private void Adopt(Job found)
    {
        MemoryNeed.Require(found.Experiment, chains.Count, MemoryNeed.Available);
        (job, searcher) = (found, null);
        chains = [.. chains.Select(job.Experiment.Refitted)];
        PilotChains = [.. PilotChains.Select(job.Experiment.Refitted)];
    }

    private FolderWriter RequireWriter() => writer
        ?? throw new InvalidOperationException("This run has no folder to write to, or was only read, or is disposed.");

    /// <summary>Makes a locked folder the run's own: from here on it holds all that the run needs.</summary>
    private void MoveInto(FolderWriter folder)
    {
        writer = folder;
        foreach ((string name, string text) in job.Inputs())
            folder.WriteText(name, text);
        if (job.Experiment.Options.SaveFields is not null)
        {
            using var others = new FieldReader(job.Experiment, Parts.Where(part => !part.IsAt(folder.Folder)));
            fieldWriter = new FieldWriter(folder.Track(RunFiles.Fields), FieldLayout.Of(job.Experiment, Shard), chains);
            fieldWriter.CatchUp(others);
        }

        Parts = [new(folder.Folder, Shard), .. Parts.Where(part => !part.IsAt(folder.Folder))];
        WriteCheckpoint();
    }

    private void WriteResults()
    {
        JsonObject document = ToJson();
        MemoryNeed.MakeRoom();
        WriteFile(RunFiles.Results, $"{Json.ToText(document)}\n");
    }

    private void WriteCheckpoint()
    {
        fieldWriter?.Flush();

        // The ends of the search and of the pilot add to the parameters.
        writer?.WriteText(RunFiles.Parameters, job.Toml);
        IReadOnlyList<Chain> kept = job.Experiment.Options.Warmup is null ? [.. chains, .. PilotChains] : chains;
        IReadOnlyList<Chain> ofSearch = searcher?.ToSave() ?? [];
        writer?.WriteCheckpoint(new(job.Toml, job.ModelDigest, Generation, seconds), [.. kept, .. ofSearch]);
    }

    private RunResult Summarize()
    {
        RunResult summary = job.Summarize(chains) with
        {
            Elapsed = TimeSpan.FromSeconds(seconds),
            StopReason = stopReason ?? (HasReachedGoal() ? StopReason.Finished : StopReason.Cancelled),
        };
        if (UnfinishedShards.Count == 0)
            return summary;
        string message = $"{Storage.Runs.Shard.Describe(UnfinishedShards)} unfinished. "
            + "Continue with fasths resume and --shard, then merge again.";
        return summary with { Warnings = [.. summary.Warnings, new("unfinished-shard", null, message)] };
    }

    private bool HasReachedGoal() => job.Experiment.Options.TargetError is { } target
        ? job.Experiment.RelativeError(chains) <= target
        : !chains.Any(chain => IsShort(job, chain));

    private static bool IsShort(Job job, Chain chain) => chain.Samples < (job.Experiment.SamplesPerChain ?? 1);
}
