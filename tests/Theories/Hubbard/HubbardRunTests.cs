using System.Text.RegularExpressions;
using FastHS.Runner;

namespace FastHS.Tests.Theories;

/// <summary>The Hubbard model as a job: its bits, its memory, its stability and its messages.</summary>
public class HubbardRunTests
{
    private const string Small = "run --model hubbard --size 3x2 --mu -0.5 --beta 2 --measure correlators --warmup 20 "
        + "--chains 4 --threads 1 --json";

    private static readonly string[] Everything =
        ["correlators", "susceptibility", "structure-factors", "pairing", "dynamics"];

    [Theory]
    [InlineData("--size 4 --interaction 8 --beta 3")]
    [InlineData("--size 3 --interaction 6 --mu -1 --beta 3")]
    [InlineData("--size 8x6 --interaction -4 --mu 0.4 --beta 3")]
    [InlineData("--size 8 --beta 2")]
    [InlineData("--size 3 --interaction 6 --mu -1 --beta 8")]
    [InlineData("--size 5x2 --interaction -6 --mu 0.4 --beta 8 --dtau 0")]
    [InlineData("--lattice bilayer --size 5x3 --boundary open --beta 1")]
    [InlineData("--size 3 --flux 1 --interaction 6 --mu -1 --beta 6")]
    public void NumbersDependOnNeitherWidthNorThreadsNorPauses(string point)
    {
        HubbardModel model = HubbardOptions.ModelOf(point);
        var options = new SamplingOptions { Chains = 2, Samples = 40, Warmup = 20, Threads = 2, Measure = Everything };
        RunResult expected = Simulation.Run(model, options);
        foreach (int lanes in new[] { 2, 4, 8 })
        {
            Experiment experiment = Simulation.Plan(model, options with { Lanes = lanes });
            Chain[] chains = experiment.CreateChains();
            using ISampler sampler = experiment.CreateSampler(1);
            foreach (long goal in new[] { 1, 2, 15, 16, 17, 23, 32, 40 })
            {
                foreach (Chain chain in chains)
                    sampler.Advance([chain], goal, default);
            }

            RunResult actual = experiment.Summarize(chains);
            Assert.Equal(expected.Observables, actual.Observables);
            Assert.All(expected.Vectors, pair => Assert.Equal(pair.Value.Means, actual.Vectors[pair.Key].Means));
            Assert.Equal(expected.Drift, actual.Drift);
        }
    }

    [Theory]
    [InlineData("--size 18 --mu -0.5 --beta 1.2", "managed-4")]
    [InlineData("--size 18 --mu -0.5 --beta 1.2", "openblas")]
    [InlineData("--size 18 --beta 1.2", "mkl")]
    [InlineData("--lattice honeycomb --size 10 --twist 0.3,0 --beta 0.6", "managed-8")]
    [InlineData("--size 16 --projection 0.6", "managed-2")]
    public void AChainGetsTheSameBitsWithAnyCrew(string point, string backend)
    {
        Lapack lapack = Numerics.Backends.Get(backend);
        var options = new SamplingOptions { Chains = 1, Warmup = 0, Lapack = lapack.Name, Lanes = lapack.Lanes };
        Experiment experiment = Simulation.Plan(HubbardOptions.ModelOf(point), options);
        RunResult RunWith(int threads)
        {
            Chain[] chains = experiment.CreateChains();
            using var crew = new Crew(threads);
            using ISampler sampler = experiment.CreateSampler(1);
            sampler.Advance(chains, 3, default);
            return experiment.Summarize(chains);
        }

        RunResult alone = RunWith(1), helped = RunWith(3);
        Assert.Equal(alone.Observables, helped.Observables);
        Assert.Equal(alone.Drift, helped.Drift);
    }

    [Theory]
    [InlineData("--size 3x2 --beta 2")]
    [InlineData("--size 3x2 --beta 6")]
    [InlineData($"--size 5x1 --twist 1 --beta 6 --operator charge:{HubbardOptions.Ring},spin:{HubbardOptions.Ring}")]
    [InlineData("--size 3x2 --projection 2 --particles 4")]
    public void SweepsAllocateNothing(string point)
    {
        bool isThermal = point.Contains("--beta", StringComparison.Ordinal);
        HubbardModel model = HubbardOptions.ModelOf($"{point} --interaction 6{(isThermal ? " --mu -1" : "")}");
        Experiment experiment = Simulation.Plan(
            model, new() { Warmup = 32, Chains = 1, Measure = isThermal ? Everything : ["green", "spin-tau"] });
        using var sweeper = ((OneStepExperiment)experiment).CreateSweeper<Lanes4>();
        sweeper.Random[0] = RandomState.For(1, 0);
        var state = new Lanes1[experiment.Layout.StateLength];
        var values = new Lanes1[experiment.Layout.SeriesNames.Count];
        sweeper.Start(state);
        long before = 0;
        for (int sweep = 0; sweep < 500; sweep++)
        {
            if (sweep == 1)
                before = GC.GetAllocatedBytesForCurrentThread();
            sweeper.Sweep(state, new SweepClock(sweep, IsWarmup: sweep < 100), values);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ASweepThatDriftsIsRepeatedAndMakesTheSameChain()
    {
        var model = new HubbardModel(new Lattice(4, 4), 12, beta: 6.4);
        (Lanes1[] careful, _) = SweepFrom(interval: 1);
        (Lanes1[] repeated, double drift) = SweepFrom(interval: 64);
        Assert.Equal(careful, repeated);
        Assert.InRange(drift, 1e-14, StabilityControl.Limit);

        (Lanes1[] Field, double Drift) SweepFrom(int interval)
        {
            Experiment experiment = Simulation.Plan(model, new());
            using var sweeper = ((OneStepExperiment)experiment).CreateSweeper<Lanes4>();
            sweeper.Random[0] = RandomState.For(1, 0);
            var state = new Lanes1[experiment.Layout.StateLength];
            sweeper.Start(state);
            int fieldLength = model.Sites * model.Slices;
            state[fieldLength] = interval;
            for (int sweep = 0; sweep < 6; sweep++)
                sweeper.Sweep(state, new SweepClock(sweep, false), new Lanes1[experiment.Layout.SeriesNames.Count]);
            return (state[..fieldLength], sweeper.Refresh(state)[0]);
        }
    }

    // The drifts are the worst in 16 sweeps of 8×8 at U = 4. Two blocks would repeat every sweep.
    [Fact]
    public void ALargeLatticeDropsABlockThatItCanSpare()
    {
        var system = new SliceSystem(new(new(UnitCell.Square(), 8, 8)), 40, 0.1, 0.65, 0);
        var control = new StabilityControl(system);
        Assert.Equal(4, control.Blocks(system));
        for (int sweep = 0; sweep < 400; sweep++)
        {
            double drift = control.Blocks(system) switch { 4 => 5e-9, 3 => 2e-7, _ => 1e-4 };
            control.Record(system, new SweepClock(sweep, true), drift, Math.Min(drift, StabilityControl.Limit));
            Assert.InRange(control.Blocks(system), 3, sweep < 300 ? 4 : 3);
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(16)]
    public void TheIntervalFollowsTheDrift(int size)
    {
        var system = new SliceSystem(new(new(UnitCell.Square(), size, size)), 400, 0.1, 0.65, 0);
        foreach (double growth in new[] { 0.5, 1, 4 })
        {
            var control = new StabilityControl(system);
            double drift = 0;
            for (int sweep = 0; sweep < 400; sweep++)
            {
                drift = 1e-15 * Math.Exp(growth * system.Slices / control.Blocks(system));
                control.Record(system, new SweepClock(sweep, true), drift, Math.Min(drift, StabilityControl.Limit));
            }

            Assert.InRange(drift, 1e-9, StabilityControl.Limit);
        }
    }

    [Fact]
    public void StrongCouplingAtLowTemperatureIsStable()
    {
        ToolResult run = Tool.Run(
            "run --model hubbard --size 4 --interaction 16 --beta 40 --dtau 0.05 "
            + "--samples 20 --warmup 20 --chains 1 --json");
        Assert.InRange((double)run.AssertStatus().Json["performance"]["drift"], 1e-14, Experiment.DriftLimit);
    }

    [Fact]
    public void TheStepThatAnUnstableRunAdvisesIsStable()
    {
        const string Command = "run --model hubbard --size 4 --beta 20 --interaction 16 --samples 8 --warmup 16 --json";
        string advice = Tool.Run($"{Command} --chains 1 --dtau 5").AssertStatus(ExitStatus.BadInput).Error;
        string dtau = Regex.Match(advice, @"such as ([0-9.]+),").Groups[1].Value;
        ToolResult run = Tool.Run($"{Command} --chains 1 --dtau {dtau}").AssertStatus();
        Assert.InRange((double)run.Json["performance"]["drift"], 0, Experiment.DriftLimit);
    }

    // Without its bridge such a field is often at a zero of the weight. This chain drifted by 0.3.
    [Fact(Explicit = true)]
    [Trait("Kind", "Long")]
    public void ABridgeOverAZeroLeavesNoDrift()
    {
        var model = new HubbardModel(new Lattice(2, 2), 8, beta: 8, dtau: 0.2);
        RunResult result = Simulation.Run(model, new() { Samples = 20_000, Warmup = 100, Chains = 1, Revision = 1 });
        Assert.InRange(result.Drift, 0, Experiment.DriftLimit);
    }

    [Theory]
    [InlineData("--dtau 0.1")]
    [InlineData("--dtau 0")]
    public void ARunResumesAndMergesToTheSameBits(string step)
    {
        using var folder = new TempFolder();
        string command = $"{Small} {step}";
        ToolResult whole = Tool.Run($"{command} --samples 200").AssertStatus();
        string extended = folder.PathOf("extended"), sharded = folder.PathOf("sharded");
        Tool.Run($"{command} --samples 52 --out", extended).AssertStatus();
        foreach (string shard in new[] { "0/2", "1/2" })
            Tool.Run($"{command} --samples 200 --shard {shard} --out", sharded).AssertStatus();
        ToolResult[] others = [Tool.Run("resume --samples 200 --json", extended), Tool.Run("merge --json", sharded)];
        foreach (ToolResult other in others)
        {
            Assert.Equal(whole.Numbers, other.AssertStatus().Numbers);
            Assert.Equal(whole.Json["correlations"].ToJsonString(), other.Json["correlations"].ToJsonString());
        }
    }

    [Theory]
    [InlineData("--size 2x1 --interaction 8", true)]
    [InlineData("--size 4 --interaction 2", false)]
    public void InRevision2GreensFunctionWarnsWhereItRestsOnRareFields(string point, bool warns) => Assert.Equal(
        warns,
        Tool.Run($"run --model hubbard {point} --beta 4 --samples 4000 --chains 4 --measure green --revision 2 --json")
            .Warnings("green").Contains("heavy-tail"));

    // The many-body trace gives a density of 1.4405, between the sectors of two and of three particles.
    [Fact(Explicit = true)]
    [Trait("Kind", "Long")]
    public void InRevision1AParticleNumberThatCannotChangeWarns()
    {
        const string Command = "run --model hubbard --size 2x1 --interaction 12 --mu 5.5 --beta 10 --samples 4000 "
            + "--warmup 256 --revision 1 --json";
        Assert.Contains("fixed-number", Tool.Run($"{Command} --chains 1").Out, StringComparison.Ordinal);

        ToolResult spread = Tool.Run($"{Command} --chains 4");
        Assert.NotEmpty(spread.Warnings("density"));
        Assert.Equal(1.4405, spread.Observable("density").Mean, 4 * spread.Observable("density").Error);
    }

    [Fact]
    public void AGreensFunctionThatNoSweepHasMeasuredAsksForMoreSamples()
    {
        var model = new HubbardModel(new Lattice(2, 1), 4, beta: 0.2);
        Experiment experiment = Simulation.Plan(model, new() { Chains = 1, Warmup = 0, Measure = ["green"] });
        Chain chain = experiment.CreateChain(0);
        foreach ((int index, string name) in experiment.Layout.SeriesNames.Index())
            chain.Series[index] = SeriesAccumulator.Of(name.StartsWith('g') || name == "time_weight" ? [0, 0] : [1, 2]);
        Warning warning = Assert.Single(experiment.Summarize([chain]).Warnings, found => found.Observable == "green");
        Assert.Contains("--samples", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ASmallSignWarns()
    {
        ToolResult run = Tool.Run(
            "run --model hubbard --size 4 --interaction 8 --mu -2.5 --beta 8 "
            + "--samples 300 --warmup 50 --chains 1 --json");
        Assert.Contains("sign-problem", run.Warnings("sign"));
    }

    [Theory]
    [InlineData("--beta 4.03", "not a multiple of dtau", "--beta 4,")]
    [InlineData("--beta 0.01", "not a multiple of dtau", "--dtau 0.01 ")]
    [InlineData("--beta -1", "beta", "positive")]
    [InlineData("--beta 4 --dtau -0.1", "dtau", "positive")]
    [InlineData("--temperature 0", "temperature", "above 0")]
    [InlineData("--temperature 0.5 --beta 4", "--temperature", "one of the two")]
    [InlineData("--slices 20 --dtau 0.1", "--slices", "one of the two")]
    [InlineData("--slices 20 --dtau 0", "--slices", "one of the two")]
    [InlineData("--slices 2.5", "--slices", "whole number")]
    [InlineData("--dtau 0 --finest-dtau 0", "finest time step", "positive")]
    [InlineData("--dtau 0 --finest-dtau 2", "finest step of 2", "0.1875 or less")]
    [InlineData("--dtau 0 --save-fields 5", "no one field", "finite --dtau")]
    [InlineData("--dtau 0 --revision 1", "--revision 3", "--dtau 0")]
    [InlineData("--revision 4", "no revision 4", "latest is 3")]
    [InlineData("--beta 1e9", "time slices", "limit")]
    [InlineData("--beta 4 --interaction 1e9", "too long", "dtau")]
    [InlineData("--beta 4 --size 256", "GB", "memory")]
    [InlineData("--beta 4 --field gaussian", "he2", "--field")]
    [InlineData("--beta 4 --engine tree", "time-slice", "engine")]
    [InlineData("--beta 4 --mass 1", "mass", "hubbard")]
    [InlineData("--beta 4 --measure pion", "pion", "green")]
    [InlineData("--beta 4 --bilinears 0:1", "bilinears", "correlations")]
    [InlineData("--beta 20 --dtau 5 --size 4 --interaction 16 --threads 1", "cannot be made stable", "--dtau")]
    public void BadInputGetsAdvice(string flags, string first, string second) =>
        Tool.Run($"run --model hubbard {flags}").AssertBadInput(first, second);

    [Theory]
    [InlineData("exact")]
    [InlineData("reweight")]
    public void MethodsThatNeedAMatrixAreRefused(string command) =>
        Tool.Run($"{command} --model hubbard --size 2 --beta 1").AssertBadInput("hubbard");
}
