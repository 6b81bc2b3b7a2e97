using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Runs;
using FastHS.Storage.Exports;
using FastHS.Storage.Results;
using FastHS.Storage.Runs;

namespace FastHS.Scans;

/// <summary>
/// One <see cref="Run"/> for every combination of some parameters' values, each with random streams of its own. A scan
/// that has a folder can be continued, given more points or samples, and shared among processes.
/// </summary>
public sealed class Scan
{
    /// <summary>The most points of one scan.</summary>
    public const int MaxPoints = 10_000;

    /// <summary>The name of the table in a scan's folder.</summary>
    public const string TableFile = "scan.csv";

    /// <summary>The folder, inside a scan's, that holds a run folder for each point.</summary>
    public const string PointsFolder = "points";

    /// <summary>The folder, inside a scan's, that is kept free for plots.</summary>
    public const string PlotsFolder = "plots";

    private readonly PointRunner[] asked;
    private readonly ParameterSet given;
    private readonly RunContext context;
    private ScanPlan plan;
    private PointRunner[] points;
    private FolderWriter? saving;

    private Scan(ScanPlan plan, PlannedPoint[] wanted, ParameterSet given, Shard? shard, RunContext context)
    {
        this.plan = plan;
        this.given = given;
        this.context = context;
        Shard = shard;
        if (shard is { } share)
        {
            int[] owners = ScanLoad.Assign([.. wanted.Select(plan.CostOf)], share.Count);
            wanted = [.. wanted.Where((_, i) => owners[i] == share.Index)];
        }

        HashSet<string> names = [.. wanted.Select(point => point.Folder)];
        IEnumerable<PlannedPoint> shown = shard is null ? plan.Points : wanted;
        points = [.. shown.Select(point => new PointRunner(plan, point, given, context))];
        asked = [.. points.Where(point => names.Contains(point.Planned.Folder))];
    }

    /// <summary>The varied parameters, as in <c>mass=-1:-0.4:0.2,size=4,8,16</c>. A range includes both ends.</summary>
    public static Parameter Vary { get; } = new(
        "vary", ParameterKind.Text, "A parameter and its values: size=4,8,16, or first:last:step as in "
        + "mass=-1:-0.4:0.2. Repeat it for more; the first is the axis of the plots.")
    {
        Placeholder = "name=values",
        Repeats = true,
    };

    /// <summary>
    /// Elements of vectors to list and plot beside the scalars, as in <c>spin[dx=1,dy=0],spin[3]</c>. A stored scan
    /// keeps those that it has.
    /// </summary>
    public static Parameter Columns { get; } = new(
        "columns", ParameterKind.Text, "Elements of vectors to list and plot in a scan, such as C1[3] or "
        + "spin[dx=1,dy=0]. Repeat it for more.")
    {
        Placeholder = "names",
        Repeats = true,
    };

    /// <summary>Every parameter that a scan takes: its own two, and those of a run.</summary>
    public static IReadOnlyList<Parameter> AllParameters { get; } =
        [Vary, Columns, .. Run.AllParameters.Except(Job.OfProgram)];

    /// <summary>The folder that it is kept in, or null.</summary>
    public string? Folder => given.Text(Keys.Out);

    /// <summary>Its share of the points, or null for all.</summary>
    public Shard? Shard { get; }

    /// <summary>
    /// Called when a point has been sampled and saved, while its series are in memory and its folder is locked.
    /// Several threads may call it at once.
    /// </summary>
    public Action<Run>? AfterPoint { get; set; }

    /// <summary>The results of all points as they are, those of other commands included.</summary>
    public ScanResult Result
    {
        get
        {
            FollowStoredPlan();
            Load(points);
            ParameterSet shared = ScanKeys.None.WithTexts(plan.Fixed).WithTexts(plan.Goal);
            return new(plan.Varied, shared, points.Select(point => point.State));
        }
    }

    /// <summary>Those points of <see cref="Result"/> that <see cref="Sample"/> works on.</summary>
    public IReadOnlyList<ScanPoint> Asked => [.. asked.Select(point => point.Load())];

    private int Threads => given.Integer(Keys.Threads, 1, SamplingRules.MaxThreads) ?? Environment.ProcessorCount;

    /// <summary>Whether a folder holds a scan.</summary>
    public static bool ExistsIn(string folder) => File.Exists(Path.Combine(folder, ScanPlan.FileName));

    /// <summary>
    /// A scan, which <see cref="Sample"/> carries out. If <c>out</c> holds one already, this adds the new points,
    /// columns and goal to it, and takes from it whatever is not given.
    /// </summary>
    /// <param name="parameters">Values of <see cref="AllParameters"/>.</param>
    /// <param name="context">The process around it.</param>
    /// <param name="cancellation">Ends the wait for a folder that another shard has locked.</param>
    /// <exception cref="InvalidInputException">The parameters are bad, or the folder holds something else.</exception>
    public static Scan Start(
        ParameterSet parameters, RunContext? context = null, CancellationToken cancellation = default)
    {
        context ??= new RunContext();
        ParameterSet given = context.Scheduler.WithGrantedThreads(parameters);
        _ = given[Keys.CheckpointEvery]!.Duration();
        _ = given.Integer(Keys.Threads, 1, SamplingRules.MaxThreads);
        Shard? shard = given.Text(Keys.Shard) == "auto" ? context.Scheduler.Share() : Storage.Runs.Shard.Of(given);

        PlannedPoint[] wanted = [];
        void Extend(ScanPlan plan) => wanted = new ScanPlanner(plan, given, shard?.Count ?? 1).Extend();
        ScanPlan plan = new();
        if (given.Text(Keys.Out) is { } folder)
        {
            plan = ScanFolder.UpdatePlan(folder, Extend, cancellation);
        }
        else
        {
            given.Refuse("needs --out, a folder that all shards can reach", Keys.Shard);
            Extend(plan);
        }

        return new(plan, wanted, given, shard, context);
    }

    /// <summary>A saved scan with all its points, as it is. This writes nothing.</summary>
    /// <exception cref="InvalidInputException">There is no scan.</exception>
    public static Scan Open(string folder, RunContext? context = null)
    {
        string text = ScanPlan.TextIn(folder)
            ?? throw new InvalidInputException($"{folder} holds no scan: it has no {ScanPlan.FileName}.");
        context ??= new RunContext();
        var plan = ScanPlan.Parse(text, folder);
        ParameterSet given = context.Scheduler.WithGrantedThreads(ScanKeys.None.With(Keys.Out, folder));
        return new(plan, [.. plan.Points], given, null, context);
    }

    /// <summary>
    /// Runs the points that have not reached their goal, several at once, and then saves. A point that fails is marked
    /// so, and the others go on.
    /// </summary>
    /// <param name="progress">Told a few times a second how far the scan has come, from any thread.</param>
    /// <param name="cancellation">Ends the scan early, with the results so far.</param>
    /// <exception cref="IOException">The tables could not be saved. <see cref="Result"/> holds.</exception>
    public ScanResult Sample(IProgress<ScanProgress>? progress = null, CancellationToken cancellation = default)
    {
        Load(asked);
        new ScanWorkers(asked, Threads, given[Keys.MaxTime]?.Duration(), progress).Run(AfterPoint, cancellation);
        if (Folder is not null && Shard is null)
            Save();
        return Result;
    }

    /// <summary>
    /// Writes scan.csv and results.json. <see cref="Sample"/> does so at its end, unless it is a shard.
    /// </summary>
    public void Save() => Save(_ => { });

    /// <summary>
    /// Saves, and hands the saved result to <paramref name="writeMore"/> while the folder is still locked. What that
    /// gives to <see cref="WriteFile"/> then matches the table, even if other commands are extending the scan.
    /// </summary>
    public void Save(Action<ScanResult> writeMore)
    {
        // Most of the reading is done before the lock is taken, and only what has changed since under it.
        _ = Result;
        using FolderWriter writer = ScanFolder.Lock(RequireFolder());
        ScanResult result = Result;
        writer.WriteText(TableFile, result.ToCsv());
        writer.WriteText(RunFiles.Results, $"{Json.ToText(result.ToJson())}\n");
        saving = writer;
        try
        {
            writeMore(result);
        }
        finally
        {
            saving = null;
        }
    }

    /// <summary>
    /// Exports each point that has samples as <see cref="Run.Export"/> does, into points/NAME of a folder, and lists
    /// their values in its points.csv.
    /// </summary>
    /// <param name="place">A folder; by default the scan's.</param>
    /// <param name="format">By default all.</param>
    /// <param name="raw">In place of the observables, what the chains measured.</param>
    /// <exception cref="InvalidInputException">The place is no folder, or no point has samples.</exception>
    public ScanExport Export(string? place = null, ExportFormat? format = null, bool raw = false) =>
        ExportWith(bins: null, place, format, raw);

    /// <summary>As <see cref="Export"/>, and the vectors in bins. A point that has too few is left out.</summary>
    public ScanExport ExportWith(
        BinOptions? bins, string? place = null, ExportFormat? format = null, bool raw = false) =>
        new(Result, place ?? RequireFolder(), (point, into) =>
        {
            using var run = Run.Open(point.Folder ?? RequireFolder(), context);
            return run.ExportWith(bins, into, format, raw);
        });

    /// <summary>Puts a file of your own, such as a report, in the scan's folder, whole or not at all.</summary>
    public void WriteFile(string name, string text)
    {
        string folder = RequireFolder();
        using FolderWriter? own = saving is null ? ScanFolder.Lock(folder) : null;
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name))!);
        (own ?? saving!).WriteText(name, text);
    }

    private string RequireFolder() => Folder ?? throw new InvalidOperationException("This scan has no folder.");

    private void Load(PointRunner[] some)
    {
        int atOnce = MemoryNeed.Affordable(some.Select(point => point.BytesToLoad).DefaultIfEmpty().Max(), Threads);
        Parallel.ForEach(some, new() { MaxDegreeOfParallelism = atOnce }, point => point.Load());
    }

    /// <summary>Takes in the points and goals that other commands have added since this one began.</summary>
    private void FollowStoredPlan()
    {
        if (Shard is not null || Folder is null || ScanPlan.TextIn(Folder) is not { } text)
            return;
        var stored = ScanPlan.Parse(text, Folder);
        if (stored.ToText() == plan.ToText())
            return;
        plan = stored;
        ILookup<string, string?> failures = asked.ToLookup(point => point.Planned.Folder, point => point.Failure);
        points =
        [
            .. plan.Points.Select(point =>
                new PointRunner(plan, point, given, context) { Failure = failures[point.Folder].FirstOrDefault() }),
        ];
    }
}
