using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using FastHS.Tests.Calibration;

namespace FastHS.Tests.Theories;

/// <summary>Ground states against exact and published values, and the checks of the projection's length.</summary>
public class GroundStateValueTests
{
    public static TheoryData<string> Exact => [.. Lines("hubbard_ground.csv").Skip(1)];

    public static TheoryData<string> AtTheirSteps =>
        [.. Lines("hubbard_ground.txt").Select(line => line.Split(" | ")[0])];

    public static TheoryData<string> Published4 => [.. Lines("hubbard_published.csv").Where(row => row[0] == '4')];

    public static TheoryData<string> Published8 => [.. Lines("hubbard_published.csv").Where(row => row[0] == '8')];

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(Exact))]
    public void MeetsAnExactGroundState(string row)
    {
        string[] cells = row.Split(',');
        ToolResult run = Run(
            $"--size {cells[0]}x{cells[1]} --interaction {cells[2]} --particles {cells[3]} --projection auto --dtau 0 "
            + "--samples 6000");
        Reference.AssertAgrees(Number(cells[4]), run.Observable("energy"));
        Reference.AssertAgrees(Number(cells[5]), run.Observable("double_occupancy"));
        Assert.InRange(run.Observable("energy").Error, 0, 0.006);
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(Published4))]
    public void MeetsAPublishedEnergy(string row) => AssertPublished(row, sites: 16, error: 0.0015);

    /// <summary>These take half an hour, so no script runs them.</summary>
    [Theory(Explicit = true)]
    [MemberData(nameof(Published8))]
    public void MeetsAPublishedEnergyOn8x8(string row) => AssertPublished(row, sites: 64, error: 0.0005);

    /// <summary>One matrix and two, both signs of U, a complex T, and ground states that have a spin.</summary>
    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(AtTheirSteps))]
    public void MeetsTheTransferMatrix(string options)
    {
        JsonNode run = Run($"{options} --projection 6 --samples 4000 --warmup 64").Json;
        string values = Lines("hubbard_ground.txt").Single(line => line.Split(" | ")[0] == options).Split(" | ")[1];
        Assert.All(values.Split(' ').Select(Truth.Parse), truth =>
        {
            (double mean, double error) = (truth.Read(run, "mean"), truth.Read(run, "error"));
            Reference.AssertAgrees(truth.Value, new(mean, error));
            Assert.InRange(error, 0, truth.Name.EndsWith("_energy", StringComparison.Ordinal) ? 0.5 : 0.1);
        });
    }

    [Fact]
    public void MeetsTheRingOfSix() => MeetsTheTransferMatrix(Lines("hubbard_ground.txt").First().Split(" | ")[0]);

    /// <summary>The levels of the ring of 6 are −2, −1, −1, 1, 1 and 2.</summary>
    [Fact]
    public void FreeFermionsHaveTheirLevelsAsGaps()
    {
        ToolResult run = Run(
            "--size 6x1 --interaction 0 --particles 2 --projection auto --dtau 0.25 --samples 16 --warmup 0 "
            + "--measure green,spin-tau,structure-factors");
        Assert.Equal(-4.0 / 6, run.Observable("energy").Mean, 1e-10);
        (string, double)[] energies = [("particle", -1), ("hole", 2), ("charge_gap", 1), ("spin_gap", 1)];
        foreach ((string name, double energy) in energies)
            Assert.Equal(energy, (double)run.Json["correlators"][name]["energy"]["mean"], 1e-7);
        Assert.Empty(run.Json["warnings"].AsArray());
    }

    [Theory]
    [InlineData("--size 4 --interaction 6", 1)]
    [InlineData("--lattice honeycomb --size 3 --interaction 4", 1)]
    [InlineData("--size 3 --boundary open --interaction 4", 1)]
    [InlineData("--size 4 --interaction 4 --particles 9,7", 1)]
    [InlineData("--size 4 --interaction -4 --particles 14", 0.875)]
    public void AnOpenShellHasNoSignWhereASymmetryForbidsIt(string options, double density)
    {
        ToolResult run = Run($"{options} --projection 2 --samples 40 --warmup 8");
        Assert.Equal(1, run.Observable("sign").Mean, 1e-9);
        Assert.Equal(density, run.Observable("density").Mean, 1e-12);
    }

    [Theory]
    [InlineData("--size 3 --interaction -4 --particles 6 --projection 2", "asymmetry|still changes")]
    [InlineData("--size 6x1 --interaction 2 --projection 1 --dtau 0.05", "still changes")]
    [InlineData("--size 6x1 --projection 0.5", "needs 32 slices")]
    [InlineData("--size 6x1 --interaction 1 --particles 4 --projection 12 --dtau 0.25", "asymmetry.*1 or 3 particles")]
    [InlineData("--size 3 --particles 6 --projection 2", "degenerate")]
    public void AShortProjectionWarns(string options, string pattern)
    {
        JsonArray warnings = Run($"{options} --samples 3000 --warmup 64").Json["warnings"].AsArray();
        JsonNode warning = Assert.Single(warnings, one => (string)one["code"] == "short-projection");
        Assert.Null(warning["observable"]);
        Assert.Matches(pattern, (string)warning["message"]);
    }

    /// <summary>So few samples show no decay, but 8N/|U| is 18.</summary>
    [Fact]
    public void AnOpenShellNeedsALongProjectionWhateverItsSamplesShow() => Assert.Contains(
        Run("--size 3 --particles 6 --projection 2 --samples 8 --warmup 16").Json["warnings"].AsArray(),
        warning => ((string)warning["message"]).Contains("--projection 18 or more", StringComparison.Ordinal));

    /// <summary>The third particle may have either of two momenta. The other ring has one ground state.</summary>
    [Theory]
    [InlineData("--particles 3", true)]
    [InlineData("--particles 2", false)]
    public void ADegenerateGroundStateIsNamed(string particles, bool isDegenerate)
    {
        JsonNode run = Run($"--size 5x1 --interaction 1 {particles} --projection 6 --dtau 0.2 --samples 2000").Json;
        Assert.Equal(
            isDegenerate, run["notes"].AsArray().Any(note => (string)note["code"] == "degenerate-ground-state"));
        Assert.DoesNotContain(run["warnings"].AsArray(), warning => (string)warning["code"] == "short-projection");
    }

    /// <summary>A small twist closes the shell, but the sea then has another momentum than the ground state.</summary>
    [Theory]
    [InlineData("--size 6x1 --twist 0.05 --interaction -1 --particles 4", -1.15745)]
    [InlineData("--size 6x1 --twist 0.16 --interaction 1 --particles 4", -0.92453)]
    public void ANearlyOpenShellWarnsAndFindsTheLowerState(string options, double exact)
    {
        ToolResult run = Run($"{options} --projection 8 --dtau 0.2 --samples 1000 --warmup 32");
        Assert.Contains(run.Json["warnings"].AsArray(), warning => (string)warning["code"] == "short-projection");
        Reference.AssertAgrees(exact, run.Observable("energy"), expectedError: 0.002);
    }

    /// <summary>The pair is lowest on the impurity, but starts on the ring, and takes for ever to get there.</summary>
    [Fact]
    public void ATrappedPairSplitsTheChains()
    {
        var hopping = new Complex[7, 7];
        for (int i = 0; i < 6; i++)
            hopping[i, (i + 1) % 6] = hopping[(i + 1) % 6, i] = -1;
        (hopping[6, 6], hopping[0, 6], hopping[6, 0]) = (-1.3, -0.05, -0.05);
        RunResult result = Simulation.Run(
            new HubbardModel(new HubbardLattice(hopping), -4, new GroundState { Projection = 12, Particles = (1, 1) }),
            new() { Samples = 800, Chains = 4, Warmup = 64 });
        Assert.False(result.CanTrust("energy"));
        Assert.Contains(result.Warnings, warning => warning.Code == "chains-disagree");
    }

    [Fact]
    public void PartsThatNoHopJoinsWarn() => Assert.Contains(
        Run("--lattice bilayer --size 2x1 --t-perp 0 --particles 2 --projection 2 --samples 16 --warmup 0")
            .Json["warnings"].AsArray(),
        warning => (string)warning["code"] == "separate-parts");

    [Fact]
    public void UnequalSpinsHaveNoVertexParts()
    {
        JsonNode run =
            Run("--size 6x1 --interaction 0 --particles 3,1 --projection 1 --measure pairing --samples 8").Json;
        Assert.Equal(1.0 / 6, (double)run["observables"]["pair_s"]["mean"], 1e-9);
        Assert.Null(run["observables"]["pair_s_vertex"]);
    }

    [Fact]
    public void AHopelessSignNamesTheClosedShells()
    {
        JsonNode run = Run("--size 4x2 --interaction 6 --particles 6 --projection 10 --dtau 0.2 --samples 300").Json;
        string message =
            (string)run["warnings"].AsArray().First(one => (string)one["code"] == "sign-problem")["message"];
        Assert.Contains("1 or 4 particles of a spin", message, StringComparison.Ordinal);
    }

    private static void AssertPublished(string row, int sites, double error)
    {
        string[] cells = row.Replace("\"periodic,open\"", "periodic;open", StringComparison.Ordinal).Split(',');
        double energy = Number(cells[4]) / sites;
        string target = (0.9 * error / -energy).ToString("G2", CultureInfo.InvariantCulture);
        ToolResult run = Run(
            $"--size {cells[0]} --boundary {cells[1].Replace(';', ',')} --interaction {cells[2]} "
            + $"--particles {cells[3]} --projection auto --dtau 0 --target energy --target-error {target}");
        Reference.AssertAgrees(energy, run.Observable("energy"), Number(cells[5]) / sites);
        Assert.InRange(run.Observable("energy").Error, 0, error);
    }

    private static ToolResult Run(string options) =>
        Tool.Run("run --model hubbard --chains 2 --json", HubbardOptions.Words(options)).AssertStatus();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Lines(string file) =>
        File.ReadLines(Repository.PathOf($"tests/reference/{file}")).Where(line => line is [not '#', ..]);
}
