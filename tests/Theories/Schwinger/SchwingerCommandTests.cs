using PureHDF;

namespace FastHS.Tests.Theories;

public sealed class SchwingerCommandTests : IDisposable
{
    private const string Model = "run --model schwinger --threads 1 --json";
    private const string Job = $"{Model} --size 3x4 --beta 1 --mass -0.2 --chains 4 --warmup 20 --measure pion";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The second job's chains learn a factor for their rare charges.
    [Theory]
    [InlineData(Job)]
    [InlineData($"{Model} --size 3x4 --beta 8 --mass -0.2 --chains 4 --warmup 40 --measure pion")]
    [InlineData($"{Model} --size 3x4 --beta 1 --kappa 0.3 --flavors 1 --chains 4 --warmup 20 --measure mesons")]
    [InlineData($"{Model} --size 3x4 --flavors 0 --valence-mass 0.2 --chains 4 --warmup 20 --measure mesons")]
    public void ResumedShardsMergeToTheSameBits(string job)
    {
        ToolResult whole = Tool.Run($"{job} --samples 400").AssertStatus();
        foreach (int shard in (int[])[0, 1])
            Tool.Run($"{job} --samples 120 --shard {shard}/2 --out", folder.Path).AssertStatus();
        foreach (int shard in (int[])[0, 1])
            Tool.Run($"resume --samples 400 --shard {shard}/2", folder.Path).AssertStatus();
        ToolResult merged = Tool.Run("merge --json", folder.Path).AssertStatus();
        Assert.Equal(whole.Numbers, merged.Numbers);
        Assert.Equal(whole.Json["correlators"].ToJsonString(), merged.Json["correlators"].ToJsonString());
    }

    [Fact]
    public void SavedLinksAndWeightsGiveTheRunsMeans()
    {
        ToolResult run = Tool.Run($"{Job} --samples 100 --save-fields 1 --out", folder.Path).AssertStatus();
        Tool.Run("export --format hdf5", folder.Path).AssertStatus();
        using var fields = H5File.OpenRead(folder.PathOf("fields.h5"));
        Assert.Equal([100UL, 2, 4, 3], fields.Dataset("links").Space.Dimensions);
        Assert.False(fields.LinkExists("sigma"));
        double[] weights = fields.Dataset("weight").Read<double[]>();
        GaugeConfiguration[] saved =
        [
            .. fields.Dataset("links").Read<double[]>().Chunk(24)
                .Select(links => new GaugeConfiguration(new Lattice(3, 4), links)),
        ];
        Assert.Equal(run.Observable("plaquette").Mean, Mean(links => links.Plaquette), 1e-12);
        Assert.Equal(run.Observable("charge").Mean, Mean(links => links.Charge), 1e-12);

        double Mean(Func<GaugeConfiguration, double> observable) =>
            saved.Zip(weights, (links, weight) => weight * observable(links)).Sum() / weights.Sum();
    }

    [Fact]
    public void AChargeThatHardlyMovesAmongItsSectorsMarksTheWholeRun()
    {
        var model = new SchwingerModel(new Lattice(8, 8), beta: 2, mass: 1);
        RunResult result = SchwingerValueTests.Sample(model, new() { Samples = 40, Warmup = 20 });
        Assert.Contains(result.Warnings, warning => warning is { Code: "frozen-charge", Observable: null });
    }

    [Fact]
    public void AtTheCriticalMassOnlyThePlainEstimatorsAreWarnedOf()
    {
        const string Critical = $"{Model} --size 4 --beta 2 --mass -0.188406 --measure pion --samples 4000";
        Assert.Empty(Tool.Run($"{Critical} --chains 4").AssertStatus().Json["warnings"].AsArray());
        ToolResult plain = Tool.Run($"{Critical} --chains 4 --estimator plain").AssertStatus();
        Assert.Contains("heavy-tail", plain.Warnings("pion"));
        Assert.Contains("heavy-tail", plain.Warnings("Q_plain"));
        Assert.Empty(plain.Warnings("Q"));
    }

    [Theory]
    [InlineData("run --beta -1", "beta", "-1")]
    [InlineData("run --beta nan", "beta", "nan")]
    [InlineData("run --flavors 1 --measure pion", "pion", "two flavours")]
    [InlineData("run --mass 0,0.1 --measure pion", "pion", "two flavours")]
    [InlineData("run --measure correlators", "correlators", "pion")]
    [InlineData("run --twist 1", "twist", "schwinger")]
    [InlineData("run --bilinears 0:1", "Bilinears", "schwinger")]
    [InlineData("run --size 17 --engine dense", "256 sites", "tree")]
    [InlineData("run --engine refactor", "refactor", "tree or dense")]
    [InlineData("exact --size 2", "schwinger", "fasths run")]
    [InlineData("reweight --size 2", "schwinger", "fasths run")]
    public void WhatItCannotDoIsRefused(string line, string first, string second) =>
        Tool.Run($"{line} --model schwinger").AssertBadInput(first, second);
}
