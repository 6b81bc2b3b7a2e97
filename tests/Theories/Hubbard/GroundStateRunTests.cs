using System.Numerics;
using FastHS.Storage.Runs;
using FastHS.Tests.Runs;

namespace FastHS.Tests.Theories;

/// <summary>Projections as input, and in folders, shards and scans.</summary>
public sealed class GroundStateRunTests : IDisposable
{
    private const string Ring = "--model hubbard --size 4x1 --dtau 0.25";
    private const string Auto =
        $"run {Ring} --particles 2 --projection auto --samples 200 --chains 4 --warmup 32 --measure green --json";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ShardsThreadsAndRerunsAgree()
    {
        ToolResult whole = Tool.Run($"{Auto} --threads 2 --out", folder.PathOf("whole")).AssertStatus();
        double theta = (double)whole.Json["parameters"]["projection"];
        Assert.Equal(whole.Numbers, Tool.Run(Auto.Replace("auto", $"{theta}")).Numbers);
        Assert.Equal(whole.Numbers, Tool.Run("run --json", folder.PathOf("whole/parameters.toml")).Numbers);
        Assert.Contains("charge_gap", File.ReadAllText(folder.PathOf("whole/report.html")), StringComparison.Ordinal);

        // The second shard takes the Θ of the first.
        Tool.Run($"{Auto} --threads 1 --shard 0/2 --out", folder.PathOf("shards")).AssertStatus();
        Tool.Run($"{Auto} --threads 1 --shard 1/2 --out", folder.PathOf("shards")).AssertStatus();
        Assert.Equal(whole.Numbers, Tool.Run("merge --json", folder.PathOf("shards")).Numbers);
        Tool.Run("spectrum", folder.PathOf("whole")).AssertBadInput("finite temperature");
    }

    [Fact]
    public void AnInterruptedSearchGoesOnToTheSameNumbers()
    {
        var model = new HubbardModel(new HubbardLattice(UnitCell.Square(), 2, 1), 4, new GroundState(), dtau: 0.25);
        SamplingOptions options = new() { Samples = 200, Chains = 4, Threads = 1 };
        string path = folder.PathOf("run");
        using (var stop = new CancellationTokenSource())
        using (var run = Run.Start(model, options, path))
        {
            var progress = new DirectProgress(_ => stop.Cancel());
            Assert.Equal(StopReason.Cancelled, run.Sample(progress, stop.Token).StopReason);
        }

        Assert.Empty(Run.Open(path).Result.Found);
        RunResult whole = Simulation.Run(model, options);
        using var resumed = Run.Resume(path);
        Assert.Equal(whole.Observables["energy"], resumed.Sample().Observables["energy"]);

        // The chains were first made for another length.
        Assert.NotEqual(model.Length, 2 * whole.Found["projection"]);
    }

    /// <summary>Free fermions stay in the orbitals given, here the levels −2 and 2, and 2 for spin down.</summary>
    [Fact]
    public void ATrialStateIsUsedAndKept()
    {
        string up = Write("up.mtx", "4 2", "1 1 1 1 3 -3 3 -3"), down = Write("down.mtx", "4 1", "1 -1 1 -1");
        string path = folder.PathOf("run");
        ToolResult run = Tool.Run(
            $"run {Ring} --interaction 0 --projection 0.5 --samples 8 --warmup 0 --json --trial",
            up, "--trial-down", down, "--out", path).AssertStatus();
        Assert.Equal(3, (int)run.Json["parameters"]["particles"]);
        Assert.Equal(0.5, run.Observable("energy").Mean, 1e-9);
        File.Delete(up);
        Assert.Equal(0.5, Tool.Run("resume --samples 16 --json", path).Observable("energy").Mean, 1e-9);
    }

    /// <summary>Half of the sites for each spin are each other's holes, and the same half for both are not.</summary>
    [Fact]
    public void OneMatrixServesOnlyATrialStateThatHasTheSymmetry()
    {
        Complex[,] even = { { 1 }, { 0 } }, odd = { { 0 }, { 1 } };
        int Spins(Complex[,] down) => new HubbardModel(
            new HubbardLattice(UnitCell.Square(), 2, 1), 4, new GroundState { Trial = even, TrialDown = down })
            .Sliced.Spins;
        Assert.Equal((1, 2), (Spins(odd), Spins(even)));
    }

    [Fact]
    public void AScanVariesTheParticlesAndListsEachTheta()
    {
        string scan = $"scan {Ring} --interaction -2 --projection auto --samples 100 --warmup 16 --vary particles=2,6";
        Tool.Run($"{scan} --out", folder.PathOf("scan")).AssertStatus();
        Assert.Contains("\n6,density,1.5,", File.ReadAllText(folder.PathOf("scan/scan.csv")), StringComparison.Ordinal);
        Assert.Contains("\n6,projection,", File.ReadAllText(folder.PathOf("scan/scan.csv")), StringComparison.Ordinal);
        Tool.Run("resume --samples 200", folder.PathOf("scan")).AssertStatus();
    }

    [Theory]
    [InlineData("--projection 4 --particles 9", "at most 4 of each spin")]
    [InlineData("--projection 4 --particles 0", "at least one particle")]
    [InlineData("--projection 4 --particles 1.5", "whole number")]
    [InlineData("--projection 4 --mu 0", "give --particles")]
    [InlineData("--projection auto --density 0.5", "give --particles")]
    [InlineData("--projection 4 --beta 2", "zero temperature")]
    [InlineData("--projection -1", "positive")]
    [InlineData("--projection long", "or auto")]
    [InlineData("--projection 1.1", "Use --projection 1.125")]
    [InlineData("--particles 2", "needs --projection")]
    [InlineData("--projection 4 --measure dynamics", "green,spin-tau")]
    [InlineData("--projection 4 --measure susceptibility", "fixes the numbers")]
    [InlineData("--projection 4 --particles 2,0 --measure green", "for each spin")]
    [InlineData("--projection 4 --moves worms", "Leave out --moves")]
    public void BadOptionsAreRefused(string flags, string words) =>
        Tool.Run($"run {Ring} {flags}").AssertBadInput(words);

    [Theory]
    [InlineData("2 4", "1 0 0 1 0 0 0 0", "", "transposed")]
    [InlineData("4 2", "1 2 3 4 2 4 6 8", "", "rank is below 2")]
    [InlineData("4 1", "0 0 0 0", "", "zero")]
    [InlineData("4 1", "1 1 1 1", " --particles 4", "of which there are 2")]
    public void BadTrialStatesAreRefused(string size, string values, string flags, string words) =>
        Tool.Run($"run {Ring} --projection 4{flags} --trial", Write("bad.mtx", size, values)).AssertBadInput(words);

    private string Write(string name, string size, string values) =>
        folder.Write(name, $"%%MatrixMarket matrix array real general\n{size}\n{values.Replace(' ', '\n')}\n");
}
