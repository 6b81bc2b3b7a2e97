using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Storage;
using FastHS.Storage.Runs;

namespace FastHS.Runs;

/// <summary>
/// All that some folders hold of one run. A chain takes the same course wherever it runs, so of several copies the
/// longest is the one to use, and the chains may be shared out differently each time they go on.
/// </summary>
internal sealed class SavedRun
{
    private readonly SavedPart[] parts;
    private readonly SavedPart leading;
    private readonly Action<string> note;

    /// <param name="folders">Run folders, folders of shards, or single shards.</param>
    /// <param name="note">Hears of what was wrong but did no harm.</param>
    public SavedRun(IEnumerable<string> folders, Action<string> note)
    {
        this.note = note;
        parts = [.. folders.SelectMany(PartsOf).Select(folder => new SavedPart(folder))];
        if (parts.GroupBy(part => part.Shard).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            string places = string.Join(" and ", repeated.Select(part => part.Folder));
            throw new InvalidInputException(repeated.Key is { } shard
                ? $"Shard {shard} is repeated, in {places}. Give each shard once."
                : $"{places} each hold a whole run. Only the shards of one run can be joined.");
        }

        // The majority speaks for the run, so that a message names the odd one out.
        SavedPart[] usual = [.. parts.GroupBy(IdentityOf).MaxBy(same => same.Count())!];
        leading = usual.MaxBy(part => (part.Header.Generation, part.Parameters.ToOptions().Samples))!;
    }

    /// <summary>The run's parameters with its latest goal, and no shard.</summary>
    public ParameterSet Parameters => parts.Aggregate(
        leading.Parameters.Without(Keys.Shard).WithWarmupOf(Warmed.Parameters),
        (set, part) => set.WithFindingsOf(part.Parameters));

    // Some parts may still be in their pilot.
    private SavedPart Warmed =>
        parts.Prepend(leading).FirstOrDefault(part => part.Parameters.Has(Keys.Warmup), leading);

    /// <summary>The shards of the latest division; none if the run was last whole.</summary>
    public IEnumerable<Shard> Shards =>
        Enumerable.Range(0, leading.Shard?.Count ?? 0).Select(index => new Shard(index, leading.Shard!.Value.Count));

    /// <summary>The folders that hold it, those of the latest division first.</summary>
    public IReadOnlyList<RunPart> Parts =>
    [
        .. parts.OrderByDescending(part => part.Header.Generation).Select(part => new RunPart(part.Folder, part.Shard)),
    ];

    /// <inheritdoc cref="SavedPart.Difference(Job, IEnumerable{Parameter})"/>
    public string? Difference(Job job) => leading.Difference(job);

    /// <summary>The part whose own folder this is, or null.</summary>
    public SavedPart? PartAt(string folder) =>
        parts.FirstOrDefault(part => Path.GetRelativePath(part.Folder, folder) == ".");

    /// <summary>Whether a folder holds nothing but parts of this run, and is not a shard's own.</summary>
    public bool MayKeepWholeIn(string folder) =>
        PartAt(folder)?.Shard is null && RunFiles.PartsOf(folder).All(part => PartAt(part) is not null);

    /// <summary>The generation of a part that continues this run.</summary>
    public int GenerationOf(Shard? shard) =>
        parts.Max(part => part.Header.Generation + (part.Shard?.Count == shard?.Count ? 0 : 1));

    /// <summary>
    /// The whole job and all its chains, for reading. It needs neither the memory nor the LAPACK that made them.
    /// </summary>
    /// <exception cref="InvalidInputException">A shard is missing or does not match.</exception>
    public (Job Job, Chain[] Chains, double Seconds) ReadWhole()
    {
        var job = Job.Describe(Parameters);
        foreach (SavedPart part in parts.Where(part => part.Shard?.Count == leading.Shard?.Count))
            RequireMatch(part, job, Keys.Lapack);

        (Dictionary<int, Chain> found, double seconds) = Gather(job);
        Shard[] missing = [.. Shards.Where(shard => !shard.Chains(job.Experiment.ChainCount).All(found.ContainsKey))];
        if (missing.Length > 0)
        {
            string? parent = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(leading.Folder));
            throw new InvalidInputException($"{Shard.Describe(missing)} missing. Name every folder that holds shards, "
                + $"or run a lost one again: fasths resume {ShellWord.Of(parent is null or "" ? "." : parent)} "
                + $"--shard {missing[0]}");
        }

        return (job, [.. job.ChainIndices.Select(index => found[index])], seconds);
    }

    /// <summary>
    /// The longest copy of each of the job's chains that has one, and the longest time spent by a part that gave any.
    /// </summary>
    public (Dictionary<int, Chain> Chains, double Seconds) Gather(Job job)
    {
        Experiment experiment = job.Experiment;
        HashSet<int> wanted = [.. job.ChainIndices, .. Pilot.Indices(experiment)];
        Dictionary<int, (Chain Chain, double Seconds)> best = [];
        foreach (SavedPart part in parts)
        {
            RequireMatch(part, job);
            if (!wanted.Overlaps((part.Shard ?? Shard.Whole).Chains(experiment.ChainCount)))
                continue;
            (Chain[] chains, double seconds) = part.ReadChains(wanted.Contains, note);
            foreach (Chain chain in chains.Select(experiment.Refitted))
            {
                if (!chain.Fits(experiment.Layout))
                    throw new InvalidInputException($"The chains in {part.Folder} do not fit the run's parameters.");
                if (!best.TryGetValue(chain.Index, out var other) || other.Chain.Sweeps < chain.Sweeps)
                    best[chain.Index] = (chain, seconds);
            }
        }

        double longest = best.Values.Select(copy => copy.Seconds).DefaultIfEmpty().Max();
        return (best.ToDictionary(pair => pair.Key, pair => pair.Value.Chain), longest);
    }

    /// <summary>The state of the search in the part that has come furthest with it.</summary>
    public Chain[] GatherSearch() =>
        parts.Select(part => part.ReadChains(Searcher.Owns, _ => { }).Chains).MaxBy(Searcher.Reach)!;

    private static string IdentityOf(SavedPart part) =>
        part.Parameters.Without([.. Job.Changeable, Keys.Warmup, .. Findings.Of(part.Parameters)]).ToToml()
        + part.Header.ModelDigest;

    private static string[] PartsOf(string folder)
    {
        if (!Directory.Exists(folder))
            throw new InvalidInputException($"There is no folder {folder}.");
        return RunFiles.PartsOf(folder).ToArray() is [_, ..] found
            ? found
            : throw new InvalidInputException(
                $"{folder} holds no run: it has no {RunFiles.Checkpoint} and no shards. Start one with --out.");
    }

    private void RequireMatch(SavedPart part, Job job, params IEnumerable<Parameter> alsoCompared)
    {
        if (part.Difference(job, alsoCompared) is not { } difference)
            return;
        string name = part.Shard is { } shard ? $"Shard {shard}" : "The run";
        throw new InvalidInputException(part == leading
            ? $"The checkpoint in {part.Folder} does not match the files beside it: {difference}."
            : $"{name} in {part.Folder} does not match {leading.Folder}: {difference}.");
    }
}
