using System.Text.Json.Nodes;
using FastHS.Runner;

namespace FastHS.Tests.Theories;

/// <summary>The ways to give a time step, the note on its error, and the extrapolation to none.</summary>
public sealed class TimeStepTests : IDisposable
{
    private const string Tiny = "--model hubbard --size 2 --warmup 32 --chains 2";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The exact values come from the spectrum of H, with no time step.
    [Theory]
    [InlineData(4, 0, 3, 0.08113011711, -0.7698706577)]
    [InlineData(8, 0, 4, 0.02877480875, -0.4995107224)]
    [InlineData(12, 0, 2, 0.009838113145, -0.2422062085)]
    [InlineData(-6, -0.5, 3, 0.1898279711, -0.4304942059)]
    public void TheLimitMeetsTheSpectrum(double u, double mu, double beta, double pairs, double kinetic)
    {
        var model = new HubbardModel(new Lattice(2, 2), u, beta, mu, dtau: 0);
        RunResult result = Simulation.Run(model, new() { Samples = 12_000, Chains = 2, Warmup = 256, Threads = 1 });
        Reference.AssertAgrees(pairs, result.Observables["double_occupancy"]);
        Reference.AssertAgrees(kinetic, result.Observables["kinetic_energy"]);
        Reference.AssertAgrees(kinetic + u * pairs, result.Observables["energy"]);
        Assert.InRange(result.Observables["double_occupancy"].Error, 0, 0.04 * pairs);
        Assert.InRange(result.Drift, 0, Experiment.DriftLimit);
    }

    [Fact(Explicit = true)]
    [Trait("Kind", "Long")]
    public void VectorsAreExtrapolatedOnTheTimesThatTheStepsShare()
    {
        // With this bound the finest step alone would miss, and a step of 0.001 is as good as none.
        var model = new HubbardModel(new Lattice(2, 1), 4, beta: 1, mu: 0.5, dtau: 0);
        var options = new SamplingOptions { Samples = 200_000, Chains = 2, Warmup = 256 };
        RunResult result = Simulation.Run(model, options with { FinestDtau = 0.125, Measure = ["correlators"] });
        var exact = new ManyBodyTrace(new HubbardModel(model.Lattice, 4, beta: 1, mu: 0.5, dtau: 0.001));
        Assert.Equal([0, 0.5, 1], result.Vectors["green"].Coordinates[0].Values.Distinct());
        var finest = new ManyBodyTrace(new HubbardModel(model.Lattice, 4, beta: 1, mu: 0.5, dtau: 0.125));
        double worstOfFinest = 0;
        foreach (VectorEstimate vector in result.Vectors.Values.Where(vector => vector.Name != "local_green"))
        {
            for (int k = 0; k < vector.Means.Count; k++)
            {
                double[] at = [.. vector.Coordinates.Select(coordinate => coordinate.Values[k])];
                double ValueIn(ManyBodyTrace trace, int slices) => vector.Name == "green"
                    ? trace.Green(at[1], at[2], (int)Math.Round(at[0] * slices))
                    : trace.Correlation(vector.Name, (int)at[1], (int)at[2]);
                double expected = ValueIn(exact, 1000);
                Reference.AssertAgrees(expected, new Estimate(vector.Means[k], vector.Errors[k]));
                worstOfFinest = Math.Max(worstOfFinest, Math.Abs(ValueIn(finest, 8) - expected) / vector.Errors[k]);
            }
        }

        Assert.InRange(worstOfFinest, 4, double.MaxValue);
    }

    /// <summary>Exact values at the three steps leave only the extrapolation's own error.</summary>
    [Theory]
    [InlineData(3, 0, 2)]
    [InlineData(6, 1, 3)]
    [InlineData(10, 0, 4)]
    [InlineData(16, 0, 1)]
    [InlineData(-8, -0.4, 2)]
    public void TheRemainderCoversWhatTheParabolaLeaves(double u, double mu, double beta)
    {
        var model = new HubbardModel(new Lattice(3, 1), u, beta, mu, dtau: 0);
        double PairsAt(SlicedModel step) =>
            new ManyBodyTrace(new(model.Lattice, u, beta, mu, step.Dtau)).Correlation("pair", 0, 0);
        double Parabola(double[] values) => values.Zip(TimeStepLadder.Parabola, (value, w) => value * w).Sum();
        double[] values = [.. model.Ladder.Steps.Select(PairsAt)];
        double truth = Parabola([.. new TimeStepLadder(model, model.Sliced.System.Dtau / 4).Steps.Select(PairsAt)]);
        double remainder = model.Ladder.Remainder(values);
        Assert.InRange(Math.Abs(Parabola(values) - truth), 0, 2 * remainder);
        Assert.InRange(remainder, 0, 1e-3 * truth);
    }

    [Fact]
    public void TheErrorIsThatOfTheThreeIndependentSteps()
    {
        ToolResult run = Tool.Run($"run {Tiny} --beta 2 --dtau 0 --samples 1e4 --json --out", folder.PathOf("run"));
        JsonArray steps = run.AssertStatus().Json["time_steps"].AsArray();
        Assert.Equal([0.0625, 0.125, 0.25], steps.Select(step => (double)step["dtau"]));
        double[] Terms(string key) =>
            [.. steps.Zip([64, -20, 1], (step, w) => w / 45.0 * (double)step["observables"]["energy"][key])];
        Estimate energy = run.Observable("energy");
        Assert.Equal(Terms("mean").Sum(), energy.Mean, 1e-12);
        Assert.Equal(1, Terms("error").Aggregate(double.Hypot) / energy.Error, 0.1);
        Assert.Equal(new Estimate(1, 0), run.Observable("density"));
        Assert.Empty(run.Json["warnings"].AsArray());
        Assert.Equal("extrapolation", (string)Assert.Single(run.Json["notes"].AsArray())["code"]);
        Assert.Contains("parabola", File.ReadAllText(folder.PathOf("run/report.html")), StringComparison.Ordinal);
        Tool.Run("export", folder.PathOf("run")).AssertStatus();
    }

    [Fact]
    public void StepsThatAreTooCoarseWarnAndEndARunWithATarget()
    {
        ToolResult run =
            Tool.Run($"run {Tiny} --interaction 8 --beta 2 --dtau 0 --finest-dtau 0.125 --target-error 1e-4 --json");
        Assert.Equal("in-doubt", (string)run.AssertStatus(ExitStatus.Stopped).Json["status"]);
        Assert.Contains("coarse-steps", run.Warnings("double_occupancy"));
        Assert.Contains("does not hold", (string)run.Json["notes"][0]["message"], StringComparison.Ordinal);
    }

    [Fact]
    public void ATargetIsMetAndASmallOneGetsFinerSteps()
    {
        ToolResult run = Tool.Run($"run {Tiny} --beta 1 --dtau 0 --target energy --target-error 0.05 --json");
        Estimate energy = run.AssertStatus().Observable("energy");
        Assert.InRange(energy.Error, 0, 0.05 * Math.Abs(energy.Mean));
        Assert.Equal(0.0625, (double)run.Json["parameters"]["finest-dtau"]);

        var model = new HubbardModel(new Lattice(2, 2), 4, beta: 1, dtau: 0);
        Assert.InRange(Simulation.Plan(model, new() { TargetError = 1e-5 }).Options.FinestDtau.Value, 0.02, 0.035);
    }

    [Theory]
    [InlineData("--interaction 8 --beta 1", "about 8%")]
    [InlineData("--interaction -4 --beta 1 --dtau 0.05", "about 1%")]
    [InlineData("--interaction -4 --mu -1 --beta 20", "up to 40%")] // The exact density moves by 36%.
    [InlineData("--interaction 0 --beta 1", "adds no error")]
    public void AFiniteStepGetsANoteAndNoWarning(string flags, string size)
    {
        ToolResult run = Tool.Run($"run {Tiny} {flags} --samples 100 --out", folder.PathOf("run")).AssertStatus();
        JsonNode results = JsonNode.Parse(File.ReadAllText(folder.PathOf("run/results.json")));
        JsonNode note = Assert.Single(results["notes"].AsArray());
        Assert.Equal("time-step", (string)note["code"]);
        Assert.DoesNotContain("time-step", results["warnings"].ToJsonString(), StringComparison.Ordinal);
        string[] places = [(string)note["message"], run.Out, File.ReadAllText(folder.PathOf("run/report.html"))];
        Assert.All(places, text => Assert.Contains(size, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--temperature 0.5", "--beta 2")]
    [InlineData("--beta 2 --slices 16", "--beta 2 --dtau 0.125")]
    [InlineData("--temperature 0.8", "--beta 1.25 --slices 13")]
    [InlineData("--temperature 0.8 --dtau 0", "--beta 1.25 --dtau 0")]
    public void TemperatureAndSlicesStandInForBetaAndDtau(string flags, string same)
    {
        string run = folder.PathOf("run");
        Tool.Run($"run {Tiny} {flags} --samples 20 --out", run).AssertStatus();
        string expected = Tool.Run($"run {Tiny} {same} --samples 40 --json").Numbers;
        Assert.Equal(expected, Tool.Run("resume --samples 40 --json", run).Numbers);
        Assert.Equal(expected, Tool.Run("run --json", Path.Combine(run, "parameters.toml")).Numbers);
    }

    [Fact]
    public void AFlagReplacesItsAlternativeInAFile()
    {
        string file = folder.PathOf("run.toml");
        File.WriteAllText(file, "temperature = 0.5\ndtau = 0.1\n");
        JsonNode used = Tool.Run($"run {Tiny} --beta 1 --slices 4 --samples 8 --json", file).Json["parameters"];
        Assert.Equal((1, 0.25), ((double)used["beta"], (double)used["dtau"]));

        JsonNode scan = Tool.Run($"scan {Tiny} --vary beta=1 --vary slices=5 --samples 8 --json", file).Json;
        Assert.Equal(0.2, (double)scan["points"][0]["parameters"]["dtau"]);
    }

    [Fact]
    public void TheFinestStepOfAFileDoesNotBlockAFiniteOne()
    {
        ToolResult run = Tool.Run($"run {Tiny} --beta 1 --finest-dtau 0.05 --samples 8").AssertStatus();
        Assert.Contains("--finest-dtau has no effect", run.Out, StringComparison.Ordinal);
        Tool.Run("run --finest-dtau 0.05").AssertBadInput("--finest-dtau", "hubbard");
        Tool.Run("run --revision 1").AssertBadInput("--revision", "gross-neveu");
    }

    [Fact]
    public void AScanShowsEachDifferentNote()
    {
        string table = Tool.Run($"scan {Tiny} --beta 1 --vary interaction=0,12 --samples 8").AssertStatus().Out;
        Assert.Matches("At interaction = 0. .* adds no error", table);
        Assert.Matches("At interaction = 12. .* about 10%", table);
    }

    [Fact]
    public void AScanVariesTheTemperatureWithAndWithoutAStep()
    {
        string command = $"scan {Tiny} --vary temperature=1,0.7 --vary dtau=0 --samples 100 --out";
        ToolResult scan = Tool.Run(command, folder.PathOf("scan")).AssertStatus();
        Assert.Contains("note [extrapolation]", scan.Out, StringComparison.Ordinal);
        JsonArray points =
            Tool.Run("resume --samples 200 --json", folder.PathOf("scan")).AssertStatus().Json["points"].AsArray();
        Assert.Equal([1 / 0.7, 1], points.Select(point => (double)point["parameters"]["beta"]));
        Assert.All(points, point => Assert.Equal(3, point["time_steps"].AsArray().Count));
    }
}
