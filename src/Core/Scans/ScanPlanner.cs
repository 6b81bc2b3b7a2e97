using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Runs;
using FastHS.Sampling;
using FastHS.Storage;
using FastHS.Storage.Runs;

namespace FastHS.Scans;

/// <summary>Adds what one command asks for to a scan's plan, new or stored. It writes nothing.</summary>
/// <param name="plan">The plan to extend.</param>
/// <param name="given">The command's parameters.</param>
/// <param name="shards">How many processes share the points.</param>
internal sealed class ScanPlanner(ScanPlan plan, ParameterSet given, int shards)
{
    private const int LongestName = 100;

    private readonly bool isNew = plan.Points.Count == 0;

    /// <summary>Extends the plan, and gives the points that the command names: all, if it varies nothing.</summary>
    /// <exception cref="InvalidInputException">The parameters are bad, or are those of another scan.</exception>
    public PlannedPoint[] Extend()
    {
        ScanAxis[] named = given[Scan.Vary] is { } vary ? ScanAxis.Parse(vary) : [];
        if (isNew && named.Length == 0)
            throw new InvalidInputException("Name a parameter to vary, as in --vary mass=-1:-0.4:0.2 --vary size=4,8.");

        // A file's value gives way to --vary, as it does to any flag.
        IEnumerable<Parameter> flagged = named.Select(axis => axis.Key).Where(IsFlag);
        given.Refuse("is also varied. Give it one value or vary it, not both", flagged);

        string[] varied = [.. named.Select(axis => axis.Key.Name).Union(plan.Varied)];
        SetFixed(varied);
        foreach (string name in varied.Except(plan.Varied))
            BeginToVary(ScanKeys.Named(name));
        bool reorders = named.Length == varied.Length;
        plan.Varied = reorders ? [.. varied] : [.. plan.Varied.Union(varied)];

        Dictionary<string, string>? goal = NewGoal();
        plan.Goal = goal ?? plan.Goal;
        ScanAxis AxisOf(string name) => named.FirstOrDefault(axis => axis.Key.Name == name) ?? StoredAxis(name);
        bool namesAll = named.Length == 0 && !varied.Select(ScanKeys.Named).Any(given.Has);
        PlannedPoint[] asked = namesAll ? [.. plan.Points] : PointsOf([.. plan.Varied.Select(AxisOf)]);
        if (goal is not null)
            Array.ForEach(asked, point => Raise(point, goal));
        if (given[Scan.Columns] is { } columns)
            ScanColumns.Add(plan, columns);
        return asked;
    }

    // Fewer samples than before ask for nothing: what was done stays.
    private static void Raise(PlannedPoint point, Dictionary<string, string> goal)
    {
        ParameterSet before = ScanKeys.None.WithTexts(point.Goal), after = ScanKeys.None.WithTexts(goal);
        double samples = before.Number(Keys.Samples) ?? (point.Goal.Count == 0 ? SamplingRules.DefaultSamples : 0);
        bool hasTarget = before.Has(Keys.TargetError) || after.Has(Keys.TargetError);
        if (hasTarget || !(after.Number(Keys.Samples) < samples))
            point.Goal = goal;
    }

    /// <summary>The goal that the command gives, or null. A time is one only where there is no other.</summary>
    private Dictionary<string, string>? NewGoal()
    {
        _ = given.ToOptions();
        Dictionary<string, string> goal = given.Texts(Job.Goal.Where(key => !plan.Varied.Contains(key.Name)));
        if (goal.Count > 0)
            return goal;
        bool goalIsVaried = Job.Goal.Any(key => plan.Varied.Contains(key.Name));
        bool timeIsGoal = isNew ? !goalIsVaried : plan.Goal.ContainsKey(Keys.MaxTime.Name);
        return timeIsGoal && given.Has(Keys.MaxTime) ? given.Texts([Keys.MaxTime]) : null;
    }

    /// <summary>Records the shared parameters of a new scan, and holds a stored one to its own.</summary>
    private void SetFixed(string[] varied)
    {
        IEnumerable<Parameter> keys = Run.AllParameters.Except([.. ScanKeys.OfCommand, .. Job.Goal, Keys.Lapack]);

        // A file's beta gives way to a varied temperature, as it does to the flag.
        bool IsShared(Parameter key) =>
            !varied.Contains(key.Name) && (IsFlag(key) || !varied.Select(ScanKeys.Named).Any(key.IsAlternativeTo));
        foreach ((string name, string text) in given.Texts(keys.Where(IsShared)))
        {
            if (isNew)
                plan.Fixed[name] = text;
            else if (plan.Fixed.GetValueOrDefault(name) == text)
                continue;
            else if (name == Keys.Target.Name)
                ScanColumns.Retarget(plan, text.Trim());
            else
                RequireSame(ScanKeys.Named(name), text);
        }
    }

    private bool IsFlag(Parameter key) => given[key]?.Origin.StartsWith("--", StringComparison.Ordinal) == true;

    private void RequireSame(Parameter key, string text)
    {
        PlannedPoint point = plan.Points.First(point => point.Chains is not null);
        ParameterSet stored = plan.Asked(point.Values, point.Goal).With(Keys.Chains, point.Chains);
        string? before = Run.Check(stored).Text(key);
        if (Run.Check(stored.With(key, text)).Text(key) == before)
            return;
        throw new InvalidInputException(
            $"{given.Text(Keys.Out)} holds a scan with {key.Name} = {before ?? "none"}, not {given.Text(key)}. "
            + $"Add that with --vary {key.Name}={given.Text(key)}, or choose another --out.");
    }

    /// <summary>Gives the stored points the value that they have had all along.</summary>
    private void BeginToVary(Parameter key)
    {
        plan.Points.RemoveAll(point => point.Chains is null);
        foreach (PlannedPoint point in plan.Points)
        {
            ParameterSet asked = plan.Asked(point.Values, point.Goal).With(Keys.Chains, point.Chains);
            point.Labels[key.Name] = Run.Check(asked).Text(key) ?? throw new InvalidInputException(
                $"The points in {given.Text(Keys.Out)} have no {key.Name}, so it cannot be varied there. "
                + "Choose another --out.");
            point.Values[key.Name] = asked.Has(key) ? asked.Text(key)! : point.Labels[key.Name];

            // A default that does not apply to its model is refused here.
            Run.Check(asked.With(key, point.Values[key.Name]));
        }

        plan.Fixed.Remove(key.Name);
    }

    /// <summary>A parameter that earlier commands varied: the one value given now, or else all that it had.</summary>
    private ScanAxis StoredAxis(string name)
    {
        Parameter key = ScanKeys.Named(name);
        IEnumerable<PlannedPoint> distinct = plan.Points.DistinctBy(point => ScanKeys.Unsigned(point.Labels[name]));
        return given.Has(key)
            ? new(key, [given.Texts([key])[name]])
            : new(key, [.. distinct.Select(point => point.Values[name])]);
    }

    private PlannedPoint[] PointsOf(ScanAxis[] axes)
    {
        Candidate[] candidates = [.. ScanAxis.Combinations(axes).Select(CandidateOf)];
        PlannedPoint[] points = Vet(axes, candidates);
        if (points.GroupBy(point => point.Identity()).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            throw new InvalidInputException($"The point {plan.Describe(repeated.First().Labels)} is listed twice.");

        var stored = plan.Points.DistinctBy(point => point.Identity()).ToDictionary(point => point.Identity());
        RequireSameMatrices();
        PlannedPoint[] added = [.. points.Where(point => !stored.ContainsKey(point.Identity()))];
        ScanAxis.RequireRoom(plan.Points.Count + added.Length, $"{plan.Points.Count} stored and {added.Length} new");
        Add(added);
        return [.. points.Select(point => stored.GetValueOrDefault(point.Identity()) ?? point)];
    }

    // A value that fails in every combination is a mistake, and is refused before anything runs. A combination that
    // fails by itself is one failed point.
    private PlannedPoint[] Vet(ScanAxis[] axes, Candidate[] candidates)
    {
        if (candidates.Select(candidate => candidate.Fault).Distinct().ToArray() is [string ofAll])
            throw new InvalidInputException(ofAll);

        Dictionary<(string Name, string Value), string> usualLabels = [];
        foreach (Parameter key in axes.Select(axis => axis.Key))
        {
            foreach (IGrouping<string, Candidate> same in candidates.GroupBy(candidate => candidate.Values[key.Name]))
            {
                Candidate good = same.FirstOrDefault(candidate => candidate.Fault is null)
                    ?? throw new InvalidInputException(
                        $"At {plan.Describe(same.First().Values)}: {same.First().Fault}");
                usualLabels[(key.Name, same.Key)] = good.Point!.Labels[key.Name];
            }
        }

        return [.. candidates.Select(candidate => candidate.Point ?? new PlannedPoint(
            candidate.Values, candidate.Values.ToDictionary(p => p.Key, p => usualLabels[(p.Key, p.Value)])))];
    }

    private Candidate CandidateOf(Dictionary<string, string> values)
    {
        try
        {
            Job job = Plan(values, threads: 1);
            Dictionary<string, string> written = job.Parameters.Texts(values.Keys.Select(ScanKeys.Named));
            var labels = values.ToDictionary(
                pair => pair.Key, pair => ScanKeys.Unsigned(written.GetValueOrDefault(pair.Key, pair.Value)));
            double cost = ScanLoad.SweepCost(job.Experiment);
            return new(values, new(values, labels) { SweepCost = cost, ModelDigest = job.ModelDigest });
        }
        catch (InvalidInputException fault)
        {
            return new(values, null, fault.Message);
        }
    }

    private Job Plan(Dictionary<string, string> values, int threads) => Job.Plan(
        ScanKeys.None.WithTexts(given.Texts([Keys.Lapack])).OverriddenBy(plan.Asked(values, plan.Goal))
            .With(Keys.Threads, threads));

    // A point's run is given its chains, so auto will not take an engine that it keeps for runs without them.
    private ModelExperiment WithOwnChains(Dictionary<string, string> values, int threads)
    {
        ModelExperiment open = Plan(values, threads).Experiment;
        Engine usual = EngineChoice.Of(open.Model, Engine.Auto).Name;
        string asked = plan.Asked(values, plan.Goal).Text(Keys.Engine) ?? Setting.NameOf(Engine.Auto);
        bool isAuto = asked.Equals(Setting.NameOf(Engine.Auto), StringComparison.OrdinalIgnoreCase);
        return open.Engine.Name == usual || !isAuto
            ? open
            : Plan(new(values) { [Keys.Engine.Name] = Setting.NameOf(usual) }, threads).Experiment;
    }

    // The runs keep copies of their matrices, so a file that was edited would mix two models in one curve.
    private void RequireSameMatrices()
    {
        if (plan.Points.FirstOrDefault(point => point.ModelDigest != "") is not { } known)
            return;
        if (Plan(known.Values, threads: 1).ModelDigest != known.ModelDigest)
        {
            throw new InvalidInputException(
                $"The matrices have changed since the scan in {given.Text(Keys.Out)} began. Choose another --out.");
        }
    }

    /// <summary>Gives new points their goal, seed, folder and chains.</summary>
    private void Add(PlannedPoint[] added)
    {
        HashSet<string> taken = new(plan.Points.Select(point => point.Folder), StringComparer.OrdinalIgnoreCase);
        foreach (PlannedPoint point in added)
        {
            point.Goal = plan.Goal;
            point.Seed = SeedOf(point);
            string name = FolderOf(point);
            point.Folder = name;
            for (int copy = 2; !taken.Add(point.Folder); copy++)
                point.Folder = $"{name}.{copy}";
        }

        PlannedPoint[] possible = [.. added.Where(point => point.SweepCost > 0)];
        ScanLoad.Work[] oneShard = [.. possible.Select(point => new ScanLoad.Work(plan.CostOf(point), int.MaxValue))
            .OrderByDescending(work => work.Cost)
            .Where((_, i) => i % shards == 0)];
        int threads = given.Integer(Keys.Threads) ?? Environment.ProcessorCount;
        int threadsEach = threads / ScanLoad.Teams(oneShard, threads);
        double bytes = 0;
        foreach (PlannedPoint point in possible)
        {
            Experiment experiment = WithOwnChains(point.Values, threadsEach);
            point.Chains = experiment.Options.Chains;
            bytes += ScanLoad.DiskBytes(experiment);
        }

        if (given.Text(Keys.Out) is { } folder)
            ScanFolder.RequireDisk(folder, possible.Length, bytes);
        plan.Points.AddRange(added);
    }

    // Six bytes of hash keep the seed exact in programs that read JSON numbers as doubles.
    private ulong SeedOf(PlannedPoint point)
    {
        ulong seed = (ulong)plan.Asked(point.Values, point.Goal)[Keys.Seed]!.Whole(0, ulong.MaxValue);
        string others = PlannedPoint.IdentityOf(point.Labels.Where(pair => pair.Key != Keys.Seed.Name));
        ulong hash = BitConverter.ToUInt64(Sha256.Of(others)) >> 16;
        return others == "" ? seed : seed ^ hash;
    }

    private string FolderOf(PlannedPoint point)
    {
        string text = string.Join(',', plan.Varied.Select(name => $"{name}={Path.GetFileName(point.Labels[name])}"));
        static char Safe(char c) => char.IsAsciiLetterOrDigit(c) || "=,.-".Contains(c) ? c : '_';
        return string.Concat(text.Take(LongestName).Select(Safe));
    }

    /// <summary>One combination of values: a point, or the reason why it cannot run.</summary>
    private sealed record Candidate(Dictionary<string, string> Values, PlannedPoint? Point, string? Fault = null);
}
