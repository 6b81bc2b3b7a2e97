using System.Text.Json.Nodes;
using FastHS.Reports;
using FastHS.Reweighting;
using FastHS.Storage.Runs;

namespace FastHS.Tests.Runs;

/// <summary>
/// Folders as released versions wrote them, less their reports. Never write them again: a new format gets a new folder
/// beside them.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private const string UpdatesOfVersion1 = "--start hot --moves none";

    private readonly TempFolder folder = new();

    /// <summary>
    /// The run, and its shard if it has one. "binned" has outgrown its raw samples, and "dense" must replay sweeps.
    /// </summary>
    public static TheoryData<string, string> Runs => new()
    {
        { "version-1/tree", null },
        { "version-1/dense", null },
        { "version-1/custom", null },
        { "version-1/steps", null },
        { "version-1/nodes", null },
        { "version-1/shards", "0/2" },
        { "version-1/shards", "1/2" },
        { "version-1/binned", "5/1024" },
        { "version-2/tree", null },
        { "version-2/dense", null },
        { "version-2/toy", null },
        { "version-2/custom", null },
        { "version-2/steps", null },
        { "version-2/correlators", "0/2" },
        { "version-2/correlators", "1/2" },
        { "version-2/schwinger", null },
        { "version-2/hubbard", null },
        { "version-3/hubbard", null },
        { "version-3/no-time-step", null },
        { "version-3/honeycomb", null },
        { "version-3/density", null },
        { "version-3/ground-state", null },
        { "version-3/schwinger", null },
    };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Runs))]
    public void AStoredRunGivesItsResultsAgain(string name, string shard)
    {
        string run = Copy(name);
        JsonNode stored = JsonNode.Parse(File.ReadAllText(Path.Combine(PartOf(run, shard), RunFiles.Results)));

        // Interrupted from the start, so that no sample can be made anew.
        ToolResult resumed =
            new Tool { Interruption = new(canceled: true) }.Execute($"resume {Flag(shard)} --json", run).AssertStatus();
        AssertAlike(stored["observables"], resumed.Json["observables"]);
        foreach (string group in (string[])["correlators", "correlations"])
        {
            foreach ((string vector, JsonNode values) in stored[group]?.AsObject() ?? [])
            {
                IEnumerable<double> actual = resumed.Json[group][vector]["mean"].AsArray().GetValues<double>();
                Assert.Equal(values["mean"].AsArray().GetValues<double>(), actual, IsAlike);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Runs))]
    [InlineData("version-2/pilot")]
    public void AStoredRunGoesOnAsAnUnbrokenOneDoes(string name, string shard = null)
    {
        string run = Copy(name), parameters = Path.Combine(PartOf(run, shard), RunFiles.Parameters);
        string command = Path.GetFileName(name) is "steps" or "nodes" ? "reweight" : "run";
        string samples = name switch
        {
            "version-1/binned" => "5e6",
            _ when name.StartsWith("version-1", StringComparison.Ordinal) => "1200",
            _ => "240",
        };
        string goal = $"--samples {samples} --json";
        if (name.StartsWith("version-1", StringComparison.Ordinal))
            command += $" {UpdatesOfVersion1}";
        if (name is "version-2/hubbard" or "version-2/schwinger")
            command += " --revision 1";
        ToolResult unbroken = Tool.Run($"{command} {goal} --out", folder.PathOf("unbroken"), parameters).AssertStatus();
        AssertAlike(unbroken.Json["observables"],
            Tool.Run($"resume {Flag(shard)} {goal}", run).AssertStatus().Json["observables"]);
    }

    [Fact]
    public void StoredShardsMergeAndExport()
    {
        string run = Copy("version-1/shards");
        ToolResult whole =
            Tool.Run($"run --size 2 --field he4 --chains 3 --samples 150 --warmup 100 {UpdatesOfVersion1} --json");
        AssertAlike(whole.Json["observables"], Tool.Run("merge --json", run).AssertStatus().Json["observables"]);
        Tool.Run("export --out", folder.PathOf("series.csv"), run).AssertStatus();
        Assert.Equal(whole.Observable("Q").Mean, Tool.Run("analyze --json", folder.PathOf("series.csv")).Observable(
            "Q").Mean, 1e-12);
    }

    [Theory]
    [InlineData("version-2/hubbard", true)]
    [InlineData("version-3/hubbard", false)]
    public void AStoredRunSaysIfItKeepsTheOldKineticEnergy(string name, bool says)
    {
        string run = Copy(name);
        foreach (string samples in (string[])["60", "80"])
        {
            ToolResult resumed = Tool.Run($"resume --samples {samples}", run).AssertStatus();
            Assert.Equal(says, resumed.Out.Contains("note [old-estimator]", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("version-2/schwinger", 1)]
    [InlineData("version-3/schwinger", 2)]
    public void AStoredSchwingerRunKeepsItsRevision(string name, int revision)
    {
        ToolResult resumed = Tool.Run("resume --samples 60 --json", Copy(name)).AssertStatus();
        Assert.Equal(revision, (int)resumed.Json["parameters"]["revision"]);
    }

    [Fact]
    public void TheNewPointsOfAStoredScanKeepItsRevision()
    {
        string scan = Copy("version-2/hubbard-scan");
        JsonNode stored = JsonNode.Parse(File.ReadAllText(Path.Combine(scan, "points/mu=0", RunFiles.Results)));
        ToolResult extended = Tool.Run("scan --vary mu=0,-1 --json --out", scan).AssertStatus();
        JsonArray points = extended.Json["points"].AsArray();
        JsonNode old = points.Single(point => (double)point["parameters"]["mu"] == 0);
        AssertAlike(stored["observables"], old["observables"]);
        Assert.Equal([1, 1], points.Select(point => (int)point["parameters"]["revision"]));
    }

    // Version 1 started hot and made no moves, and its commands could not say so.
    [Fact]
    public void ANewShardJoinsStoredOnesWithTheCommandThatBeganThem()
    {
        string run = Copy("version-1/shards");
        JsonNode stored = JsonNode.Parse(File.ReadAllText(Path.Combine(PartOf(run, "1/2"), RunFiles.Results)));
        Directory.Delete(PartOf(run, "1/2"), recursive: true);
        ToolResult joined = Tool.Run("run --size 2 --field he4 --chains 3 --samples 150 --shard 1/2 --json --out", run);
        AssertAlike(stored["observables"], joined.AssertStatus().Json["observables"]);
        Tool.Run("merge", run).AssertStatus();
    }

    [Theory]
    [InlineData("version-2/correlators", 12)]
    [InlineData("version-2/schwinger", 8)]
    [InlineData("version-2/hubbard", 8)]
    public void StoredConfigurationsAreExported(string name, int count) =>
        Assert.Equal(count, (int)Tool.Run("export --json", Copy(name)).AssertStatus().Json["configurations"]);

    [Fact]
    public void StoredTrialsOfThePaperAreNotSampledAgain()
    {
        using var writer = new FolderWriter(Copy("version-1/paper"));
        var store = new TrialStore(writer, seed: 1);
        GrossNeveuModel small = new(new Lattice(2, 2), mass: -1.5, coupling: 4),
            large = new(new Lattice(8, 8), mass: -1.5, coupling: 4);
        HistoryTrial history = new(Setup.Of(small, Field.Hermite(3), Update.Metropolis), 100_000_000);
        ReweightingTrial steps =
            new(Setup.Of(small, Field.Gaussian, Update.HeatBath) with { Schedule = Schedule.Steps(10) }, 4096);
        CostTrial cost = new(Setup.Of(large, Field.Hermite(3), Update.HeatBath), "Q", 100_000);
        Assert.All(new Trial[] { history, steps, cost }, trial => Assert.True(store.Has(trial), trial.Name));

        double exact =
            Reference.GrossNeveuExact.First(row => row.Model.Lattice == small.Lattice && row.Model.Masses[0] == -1.5).Q;
        foreach (Measured q in new[] { store.Get(history)[^1].Integrated, store.Get(steps).Means })
            Reference.AssertAgrees(exact, new Estimate(q.Mean, q.Error));
        Assert.Equal(CostTrial.Replicas, store.Get(cost)[^1].Replicas.Length);
    }

    private static string Flag(string shard) => shard is null ? "" : $"--shard {shard}";

    private static string PartOf(string run, string shard) =>
        shard is null ? run : Path.Combine(run, $"shard-{shard.Replace("/", "-of-")}");

    // Another processor, or a later release, may round differently.
    private static void AssertAlike(JsonNode expected, JsonNode actual)
    {
        Assert.NotEmpty(expected.AsObject());
        foreach ((string name, JsonNode observable) in expected.AsObject())
        {
            Assert.Equal((long)observable["samples"], (long)actual[name]["samples"]);
            foreach (string key in new[] { "mean", "error" })
                Assert.Equal((double)observable[key], (double)actual[name][key], IsAlike);
        }
    }

    private static bool IsAlike(double expected, double actual) =>
        Math.Abs(expected - actual) <= 1e-9 * Math.Abs(expected) + 1e-13;

    private string Copy(string name) => folder.CopyIn(Repository.PathOf($"tests/Runs/{name}"), "run");
}
