namespace FastHS.Tests.Runner.Commands;

public sealed class MergeCommandTests : IDisposable
{
    private const string Job = "run --size 2 --chains 7 --samples 2100";

    private readonly TempFolder folder = new();

    private string Run => folder.PathOf("run");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(ResumeCommandTests.Jobs), MemberType = typeof(ResumeCommandTests))]
    public void ShardsEqualOneProcessHoweverTheyAreDivided(string job)
    {
        RunShards($"{job} --samples 900", 3);
        Assert.Equal(
            Tool.Run($"{job} --samples 900 --json").Numbers, Tool.Run("merge --json", Run).AssertStatus().Numbers);

        Parallel.For(0, 2, index => Tool.Run($"resume --samples 1500 --shard {index}/2", Run).AssertStatus());
        Assert.Equal(
            Tool.Run($"{job} --samples 1500 --json").Numbers, Tool.Run("merge --json", Run).AssertStatus().Numbers);
        Assert.Equal(Tool.Run($"{job} --samples 1800 --json").Numbers,
            Tool.Run("resume --samples 1800 --json", Run).AssertStatus().Numbers);
    }

    [Fact]
    public void SeveralFoldersJoinIntoANewOne()
    {
        (string a, string b) = (folder.PathOf("a"), folder.PathOf("b"));
        Tool.Run($"{Job} --shard 0/2 --out", a).AssertStatus();
        Tool.Run($"{Job} --shard 1/2 --out", b).AssertStatus();
        string alone = Tool.Run($"{Job} --json").Numbers;
        string[] before = folder.Contents();
        Assert.Equal(alone, Tool.Run("merge --json", b, Path.Combine(a, "shard-0-of-2")).AssertStatus().Numbers);
        Assert.Equal(before, folder.Contents());

        Tool.Run("merge", a, b, "--out", Run).AssertStatus();
        Tool.Run("merge", a, b, "--out", Run).AssertBadInput("already holds a run");
        Assert.True(File.Exists(Path.Combine(Run, "report.html")));
        Assert.Equal(alone, Tool.Run("resume --json", Run).AssertStatus().Numbers);
    }

    [Fact]
    public void ShardsNamedOneByOneMayJoinInTheirOwnFolder()
    {
        RunShards(Job, 2);
        string[] shards = Directory.GetDirectories(Run);
        Tool.Run("merge", [.. shards, "--out", shards[0]]).AssertBadInput("already holds a run");
        Tool.Run("merge", [.. shards, "--out", Run + Path.DirectorySeparatorChar]).AssertStatus();
        Assert.True(File.Exists(Path.Combine(Run, "results.json")));
    }

    [Theory]
    [InlineData("resume")]
    [InlineData($"{Job} --out")]
    public void ALostShardIsNamedAndCanBeRunAlone(string again)
    {
        RunShards(Job, 3);
        Directory.Delete(Path.Combine(Run, "shard-1-of-3"), recursive: true);
        Tool.Run("merge", Run).AssertBadInput("Shard 1/3 is missing", "--shard 1/3");
        Tool.Run(again, Run, "--shard", "1/3").AssertStatus();
        Assert.Equal(Tool.Run($"{Job} --json").Numbers, Tool.Run("merge --json", Run).AssertStatus().Numbers);
    }

    [Fact]
    public void ARepeatedShardIsNamed()
    {
        RunShards(Job, 2);
        Tool.Run($"{Job} --shard 1/2 --out", Run).AssertBadInput("shard-1-of-2 already holds a run");
        Tool.Run("merge", Run, folder.CopyIn(Path.Combine(Run, "shard-1-of-2"), "copy")).AssertBadInput(
            "Shard 1/2 is repeated", "copy");
    }

    [Fact]
    public void AShardTakesWhatItLeavesOpenFromTheFolderAndSaysSo()
    {
        const string Model = "run --model hubbard --size 2 --beta 1";
        const string Rest = "--mu -1 --revision 1 --seed 7 --chains 2 --samples 40 --warmup 16";
        Tool.Run($"{Model} {Rest} --shard 0/2 --out", Run).AssertStatus();
        ToolResult joining = Tool.Run($"{Model} --shard 1/2 --out", Run).AssertStatus();
        Assert.Contains("μ = -1", joining.Error, StringComparison.Ordinal);
        Assert.Equal(Tool.Run($"{Model} {Rest} --json").Numbers, Tool.Run("merge --json", Run).Numbers);
    }

    [Theory]
    [InlineData("--seed 2", "seed is 2, not 1")]
    [InlineData("--mass 0.5", "mass is 0.5, not -1.5")]
    [InlineData("--engine dense", "engine is dense, not tree")]
    public void AMismatchedShardIsNamed(string change, string expected)
    {
        Tool.Run($"{Job} --shard 1/3 --out", Run).AssertStatus();
        Tool.Run($"{Job} --shard 2/3 --out", Run).AssertStatus();
        Tool.Run($"{Job} {change} --shard 0/3 --out", Run).AssertBadInput("another run");
        Tool.Run($"{Job} {change} --shard 0/3 --out", folder.PathOf("odd")).AssertStatus();
        Tool.Run("merge", folder.PathOf("odd"), Run).AssertBadInput("Shard 0/3", expected);
    }

    [Fact]
    public void AnUnfinishedShardIsNamedAndItsShorterChainsCount()
    {
        RunShards(Job, 2);
        Tool.Run("resume --samples 4200 --shard 0/2", Run).AssertStatus();
        ToolResult partial = Tool.Run("merge --json", Run).AssertStatus(75);
        Assert.Contains("Shard 1/2 is unfinished", partial.Error, StringComparison.Ordinal);
        Assert.Contains("unfinished-shard", partial.Warnings(null));
        Assert.Equal(3 * 600 + 4 * 300, (long)partial.Json["observables"]["Q"]["samples"]);

        Tool.Run("resume --samples 4200", Path.Combine(Run, "shard-1-of-2")).AssertStatus();
        Assert.Equal(Tool.Run("run --size 2 --chains 7 --samples 4200 --json").Numbers,
            Tool.Run("merge --json", Run).AssertStatus().Numbers);
    }

    [Fact]
    public void TheLatestGoalHoldsEvenIfItIsLower()
    {
        var stopped = new Tool { Interruption = new CancellationToken(canceled: true) };
        for (int index = 0; index < 3; index++)
            stopped.Execute($"run --size 2 --chains 7 --samples 1e12 --shard {index}/3 --out", Run).AssertStatus(75);
        for (int index = 0; index < 2; index++)
            Tool.Run($"resume --samples 2100 --shard {index}/2", Run).AssertStatus();
        Assert.Equal(Tool.Run($"{Job} --json").Numbers, Tool.Run("merge --json", Run).AssertStatus().Numbers);
    }

    [Fact]
    public void RanksAgreeOnTheChainsWhateverTheirThreads()
    {
        for (int rank = 0; rank < 2; rank++)
        {
            var tool = new Tool { Variables = { ["PMI_RANK"] = $"{rank}", ["PMI_SIZE"] = "2" } };
            tool.Execute(
                $"run --size 2 --samples 1e5 --threads {1 + 2 * rank} --shard auto --out", folder.PathOf($"{rank}"))
                .AssertStatus();
        }

        ToolResult merged = Tool.Run("merge --json", folder.PathOf("0"), folder.PathOf("1")).AssertStatus();
        int chains = (int)merged.Json["parameters"]["chains"];
        Assert.Equal(Tool.Run($"run --size 2 --samples 1e5 --chains {chains} --json").Numbers, merged.Numbers);
    }

    private void RunShards(string job, int count) =>
        Parallel.For(0, count, index => Tool.Run($"{job} --shard {index}/{count} --out", Run).AssertStatus());
}
