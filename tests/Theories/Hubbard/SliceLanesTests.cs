namespace FastHS.Tests.Theories;

/// <summary>The slice-lanes engine, against the time-slice engine, which meets the exact values.</summary>
public class SliceLanesTests
{
    private static readonly SamplingOptions InLanes =
        new() { Engine = Engine.SliceLanes, Chains = 5, Samples = 600, Warmup = 40, Threads = 1 };

    // The two share no factorisation. At Δτ = 0.0125 some sweeps drift, and are repeated by single chains.
    [Theory]
    [InlineData("--size 4 --beta 4", "")]
    [InlineData("--size 4 --beta 4 --mu -1 --interaction 6", "")]
    [InlineData("--size 4 --beta 20 --interaction 8", "")]
    [InlineData("--size 4 --beta 4 --interaction 16 --dtau 0.0125", "")]
    [InlineData("--size 4x2 --beta 10 --interaction 16 --dtau 0.5", "")]
    [InlineData("--size 3 --beta 6 --interaction -6 --mu 0.4 --disorder 2", "")]
    [InlineData("--size 5x1 --beta 60 --interaction -1 --mu -0.7", "")]
    [InlineData("--size 1 --beta 3 --mu 0.5", "")]
    [InlineData("--size 2 --lattice kagome --beta 2 --mu 0.3", "")]
    [InlineData("--size 6x3 --boundary open --beta 2", "correlations,susceptibility,pairing")]
    [InlineData("--size 3x2 --beta 3 --mu -0.5", "dynamics,structure-factors")]
    [InlineData("--size 3x2 --beta 3 --mu -0.5 --dtau 0", "correlations")]
    [InlineData("--size 4 --beta 8 --interaction 0 --mu -0.3", "")]
    public void ItMakesTheChainOfTheTimeSliceEngine(string point, string measure) =>
        AssertSameChain(point, InLanes with { Measure = measure.Split(',', StringSplitOptions.RemoveEmptyEntries) });

    // A wrong pass would drift, and be repeated rightly, so the comparisons above need this too.
    [Theory]
    [InlineData("--size 4 --beta 4", 0, 0.02)]
    [InlineData("--size 4 --beta 4 --mu -1 --interaction 6", 0, 0.02)]
    [InlineData("--size 3 --beta 6 --interaction -6 --mu 0.4 --disorder 2", 0, 0.02)]
    [InlineData("--size 6x3 --boundary open --beta 2", 0, 0.02)]
    [InlineData("--size 4 --beta 4 --interaction 16 --dtau 0.0125", 0.02, 0.3)]
    public void SweepsAreRepeatedOnlyWhereRoundingIsLarge(string point, double least, double most)
    {
        const int Sweeps = 200;
        var experiment = (HubbardExperiment)Simulation.Plan(HubbardOptions.ModelOf(point), InLanes);
        var sweeper = (LaneSweeper<Lanes4>)experiment.CreateLaneSweeper<Lanes4>();
        using var sampler = new Sampler<Lanes4>(experiment, sweeper);
        sampler.Advance(experiment.CreateChains().AsSpan(0, 4), Sweeps, default);
        Assert.InRange(sweeper.Repeats / (4.0 * Sweeps), least, most);
    }

    [Fact]
    public void TheChainIsTheSameWithEveryOtherOption()
    {
        const string Point = "--size 3x2 --beta 3 --mu -1 --interaction 6";
        AssertSameChain(Point, InLanes with { Update = Update.Metropolis, Moves = [] });
        AssertSameChain(Point, InLanes with { Estimator = Estimator.Plain });
        AssertSameChain(Point, InLanes with { Revision = 1 });
    }

    [Theory]
    [InlineData("--size 4 --beta 4 --mu -1 --interaction 6")]
    [InlineData("--size 4 --beta 4 --interaction 16 --dtau 0.0125")]
    [InlineData("--size 5x2 --interaction -6 --mu 0.4 --beta 8 --dtau 0")]
    public void AChainDependsOnNeitherItsNeighboursNorTheWidthNorPauses(string point)
    {
        HubbardModel model = HubbardOptions.ModelOf(point);
        SamplingOptions options = InLanes with { Samples = 200 };
        RunResult expected = Simulation.Run(model, options);
        foreach (int lanes in new[] { 1, 2, 4, 8 })
        {
            Experiment experiment = Simulation.Plan(model, options);
            Chain[] chains = experiment.CreateChains();
            using ISampler sampler = experiment.CreateSampler(lanes);
            foreach (long goal in new[] { 1, 2, 15, 16, 17, 41, 64, 80 })
            {
                foreach (Chain[] bundle in chains.Reverse().Chunk(lanes))
                    sampler.Advance(bundle, goal, default);
            }

            RunResult actual = experiment.Summarize(chains);
            Assert.Equal(expected.Observables, actual.Observables);
            Assert.Equal(expected.Drift, actual.Drift);
        }
    }

    [Fact]
    public void SweepsAllocateNothing()
    {
        HubbardModel model = HubbardOptions.ModelOf("--size 3x2 --beta 6 --interaction 6 --mu -1");
        Experiment experiment = Simulation.Plan(model, InLanes with { Warmup = 1000, Chains = 4 });
        Chain[] chains = experiment.CreateChains();
        using ISampler sampler = experiment.CreateSampler(4);
        sampler.Advance(chains, 1, default);
        long before = GC.GetAllocatedBytesForCurrentThread();
        sampler.Advance(chains, 300, default);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void AutoTakesItOnlyForALongRunWithOpenChains()
    {
        var options = new SamplingOptions { Threads = 2, Samples = 1_000_000 };
        Assert.Equal(Engine.SliceLanes, Chosen("--size 4", options));
        Assert.Equal(Engine.TimeSlice, Chosen("--size 4", options with { Chains = 16 }));
        Assert.Equal(Engine.TimeSlice, Chosen("--size 4", options with { Samples = 500_000 }));
        Assert.Equal(Engine.TimeSlice, Chosen("--size 4", options with { Measure = ["green"] }));
        Assert.All(
            ["--size 6", "--size 4 --flux 1", "--size 4 --projection 2"],
            point => Assert.Equal(Engine.TimeSlice, Chosen(point, options)));

        static Engine Chosen(string point, SamplingOptions options) =>
            Simulation.Plan(HubbardOptions.ModelOf(point), options).Options.Engine;
    }

    [Fact]
    public void AScanKeepsToTheChainsOfTheEngineThatItRuns()
    {
        using var folder = new TempFolder();
        Tool.Run(
            "scan --model hubbard --size 1 --beta 0.1 --vary interaction=2 --threads 2 --samples 1e6 --out",
            folder.PathOf("scan")).AssertStatus();
        string[] stored = File.ReadAllLines(
            Path.Combine(Directory.GetDirectories(folder.PathOf("scan/points")).Single(), "parameters.toml"));
        Assert.Contains("engine = \"time-slice\"", stored);
        Assert.Contains("chains = 8", stored);
    }

    [Theory]
    [InlineData("--size 8")]
    [InlineData("--size 4 --flux 1")]
    [InlineData("--size 4 --projection 2")]
    public void WhatItLacksIsRefused(string point)
    {
        var refusal = Assert.Throws<InvalidInputException>(
            () => Simulation.Plan(HubbardOptions.ModelOf(point), InLanes));
        Assert.EndsWith("use the time-slice engine.", refusal.Message);
    }

    private static void AssertSameChain(string point, SamplingOptions options)
    {
        HubbardModel model = HubbardOptions.ModelOf(point);
        RunResult expected = Simulation.Run(model, options with { Engine = Engine.TimeSlice });
        RunResult actual = Simulation.Run(model, options);
        double tolerance = model.Interaction == 0 ? 1e-11 : 1e-6;
        Assert.All(
            expected.Observables, pair => Assert.Equal(pair.Value.Mean, actual.Observables[pair.Key].Mean, tolerance));
        foreach ((string name, var vector) in expected.Vectors)
            Assert.Equal(vector.Means, actual.Vectors[name].Means, (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-5);
        Assert.InRange(actual.Drift, 1e-17, Experiment.DriftLimit);
    }
}
