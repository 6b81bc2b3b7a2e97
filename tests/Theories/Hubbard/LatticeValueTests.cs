using System.Globalization;
using System.Numerics;
using FastHS.Tests.Calibration;

namespace FastHS.Tests.Theories;

/// <summary>Interacting fermions on other lattices than the rectangle, against independent values.</summary>
public class LatticeValueTests
{
    public static TheoryData<string> FiniteSteps => [.. Lines("hubbard_clusters.csv").Where(row => !IsLimit(row))];

    public static TheoryData<string> Limits => [.. Lines("hubbard_clusters.csv").Where(IsLimit)];

    public static TheoryData<string> Lattices =>
        [.. Lines("hubbard_lattices.txt").Select(line => line.Split(" | ")[0])];

    public static TheoryData<string> LatticesInTime =>
        [.. Lines("hubbard_dynamics.txt").Select(line => line.Split(" | ")[0])];

    public static TheoryData<string> PeerPoints => [.. Lines("hubbard_peer.txt").Select(line => line.Split(" | ")[0])];

    [Theory]
    [MemberData(nameof(FiniteSteps))]
    public void MeetsAClusterAtItsStep(string row)
    {
        string[] cells = row.Split(',');
        ToolResult run = Run(
            $"--hopping tests/reference/{cells[0]} --interaction {cells[1]} --mu {cells[2]} --beta {cells[3]} "
            + $"--dtau {cells[4]} --measure susceptibility --samples {(IsLimit(row) ? 24_000 : 12_000)}");
        string[] names =
            ["density", "double_occupancy", "kinetic_energy", "energy", "compressibility", "spin_susceptibility"];
        foreach ((string name, string cell) in names.Zip(cells[5..]))
        {
            double exact = double.Parse(cell, CultureInfo.InvariantCulture);
            Reference.AssertAgrees(exact, run.Observable(name));
            Assert.InRange(run.Observable(name).Error, 0, Math.Abs(exact) / 8);
        }
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(Limits))]
    public void MeetsAClusterWithNoStep(string row) => MeetsAClusterAtItsStep(row);

    /// <summary>Only the leader of each class is compared, so a symmetry that T lacks would show.</summary>
    [Theory]
    [MemberData(nameof(Lattices))]
    public void EveryObservableMeetsTheSpectrum(string options) =>
        AssertTruths("hubbard_lattices.txt", options, "--beta 2 --samples 10000", largestError: 0.03);

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(LatticesInTime))]
    public void EveryFunctionOfTimeMeetsTheSpectrum(string options) =>
        AssertTruths("hubbard_dynamics.txt", options, "--beta 2 --samples 8000", largestError: 0.15);

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(PeerPoints))]
    public void MeetsAnotherProgram(string options) =>
        AssertTruths("hubbard_peer.txt", options, "--samples 4000", largestError: 0.06);

    /// <summary>
    /// The means rest on sectors that these runs never meet, so their noise is a hundredth of their miss.
    /// </summary>
    [Theory]
    [InlineData(4, "compressibility", "charge_q[0]", 1.17843e-06)]
    [InlineData(-4, "compressibility", "charge_q[0]", 0.019099)]
    [InlineData(-4, "spin_susceptibility", "spin_q[0]", 1.17843e-06)]
    public void AnErrorCoversWhatAGapHides(double u, string name, string element, double exact)
    {
        SamplingOptions options = new() { Samples = 2000, Warmup = 128, Chains = 4, Threads = 1 };
        RunResult result = Simulation.Run(
            new HubbardModel(new Lattice(2, 1), u, beta: 9),
            options with { Measure = ["susceptibility", "structure-factors"] });
        Reference.AssertAgrees(exact, result.Observables[name]);
        Reference.AssertAgrees(exact / 9, result.EstimateOf(element));
        Assert.InRange(result.Observables[name].Error, 0, u < 0 && name == "compressibility" ? 0.2 : 0.003);
    }

    [Fact]
    public void SoDoesThatOfTheChargeOfOneLayer()
    {
        // Two copies of the attractive pair of sites above.
        ToolResult run = Run(
            "--lattice bilayer --size 2x1 --t-perp 0 --interaction -4 --beta 9 --samples 1000 "
            + "--measure structure-factors --target charge_q[kx=0,kz=pi]");
        Reference.AssertAgrees(0.019099 / 9, run.Observable("charge_q[kx=0,kz=pi]"));
        Assert.InRange(run.Observable("charge_q[kx=0,kz=pi]").Error, 0, 0.03);
    }

    /// <summary>A random gauge makes T complex, so this also sets the complex engine against the real one.</summary>
    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [InlineData(4, 0)]
    [InlineData(4, -0.8)]
    [InlineData(-4, -0.3)]
    public void AGaugeTransformationChangesNothing(double u, double mu)
    {
        var lattice = new HubbardLattice(UnitCell.Honeycomb(), 2);
        var random = new Random(1);
        Complex[] gauge =
            [.. Enumerable.Range(0, 8).Select(_ => Complex.FromPolarCoordinates(1, 7 * random.NextDouble()))];
        var turned = new Complex[8, 8];
        foreach ((int from, int to, Complex element, _) in new HubbardModel(lattice, u, 2).Graph.Links)
        {
            turned[to, from] = gauge[to] * element * Complex.Conjugate(gauge[from]);
            turned[from, to] = Complex.Conjugate(turned[to, from]);
        }

        SamplingOptions options =
            new() { Samples = 6000, Chains = 4, Threads = 1, Measure = ["susceptibility", "correlations"] };
        RunResult real = Simulation.Run(new HubbardModel(lattice, u, 2, mu, 0.125), options);
        RunResult complex = Simulation.Run(
            new HubbardModel(lattice.WithHopping(turned), u, 2, mu, 0.125), options with { Seed = 2 });
        Assert.Empty(complex.Warnings);
        foreach ((string name, Estimate expected) in real.Observables)
            Reference.AssertAgrees(expected.Mean, complex.Observables[name], expected.Error);
        (VectorEstimate one, VectorEstimate other) = (real.Vectors["spin"], complex.Vectors["spin"]);
        Assert.Equal(one.Coordinates[^1].Values, other.Coordinates[^1].Values);
        for (int k = 0; k < one.Means.Count; k++)
            Reference.AssertAgrees(one.Means[k], new(other.Means[k], other.Errors[k]), one.Errors[k]);
    }

    /// <summary>
    /// In the cold the terms of a sum move together, so adding their errors in quadrature is too hopeful.
    /// </summary>
    [Fact]
    public void SumsAgreeWithTheirTermsButHaveTheirOwnErrors()
    {
        var model = new HubbardModel(new Lattice(4, 4), -4, beta: 3, mu: -0.3, dtau: 0.125);
        RunResult result = Simulation.Run(model, new()
        {
            Samples = 1500,
            Chains = 2,
            Threads = 1,
            Measure = ["correlations", "susceptibility", "structure-factors", "pairing"],
        });
        double Sum(string name, Func<double, double, double> term, Func<VectorEstimate, IReadOnlyList<double>> of) =>
            of(result.Vectors[name]).Zip(result.Vectors[name].Coordinates[^1].Values, term).Sum();
        double Total(string name) => Sum(name, (mean, count) => mean * count, vector => vector.Means);
        double Mean(string name) => result.EstimateOf(name).Mean;
        Assert.Equal(Total("pair"), Mean("pair_s"), 1e-10);
        Assert.Equal(Mean("pair_q[kx=0,ky=0]"), Mean("pair_s"), 1e-10);
        Assert.Equal(Total("spin_q") / 16, Mean("spin[0]"), 1e-10);
        Assert.Equal(3 * Total("spin"), Mean("spin_susceptibility"), 1e-10);
        Assert.Equal(Mean("spin_q[kx=pi,ky=pi]"), Mean("structure_factor"), 1e-10);
        Assert.Equal(1 - Mean("spin_q[kx=pi,ky=pi/2]") / Mean("structure_factor"), Mean("correlation_ratio"), 1e-10);
        Assert.Equal(3 * Mean("charge_q[0]"), Mean("compressibility"), 1e-10);
        Estimate compressibility = result.Observables["compressibility"];
        Assert.Equal(1, 3 * result.EstimateOf("charge_q[0]").Error / compressibility.Error, 0.2);
        double byHand = Math.Sqrt(Sum("pair", (error, count) => Math.Pow(error * count, 2), vector => vector.Errors));
        Assert.InRange(result.Observables["pair_s"].Error / byHand, 1.3, 3);
    }

    /// <summary>
    /// The order of the honeycomb is channel 1 at k = 0, and that of the triangular lattice lies at K.
    /// </summary>
    [Theory]
    [InlineData("honeycomb", "kx=0,ky=0,channel=1", "kx=2.094,ky=1.209,channel=1")]
    [InlineData("triangular", "kx=4.189,ky=0", "kx=2.094,ky=1.209")]
    public void TheCorrelationRatioStandsAtTheLatticesOwnOrder(string name, string peak, string beside)
    {
        UnitCell cell = name == "honeycomb" ? UnitCell.Honeycomb() : UnitCell.Triangular();
        RunResult result = Simulation.Run(
            new HubbardModel(new HubbardLattice(cell, 3), 4, beta: 1),
            new() { Samples = 64, Warmup = 16, Chains = 1, Measure = ["structure-factors"] });
        double ratio = 1 - result.EstimateOf($"spin_q[{beside}]").Mean / result.EstimateOf($"spin_q[{peak}]").Mean;
        Assert.Equal(ratio, result.Observables["correlation_ratio"].Mean, name == "honeycomb" ? 1e-10 : 0.01);
    }

    private static bool IsLimit(string row) => row.Split(',')[4] == "0";

    private static IEnumerable<string> Lines(string file) =>
        File.ReadLines(Repository.PathOf($"tests/reference/{file}")).Skip(1).Where(line => line[0] != '#');

    private static ToolResult Run(string options) =>
        Tool.Run("run --model hubbard --chains 4 --warmup 128 --threads 1 --json", HubbardOptions.Words(options));

    private static void AssertTruths(string file, string options, string more, double largestError)
    {
        System.Text.Json.Nodes.JsonNode run = Run($"{options} {more}").Json;
        string values = Lines(file).Single(line => line.StartsWith($"{options} | ", StringComparison.Ordinal));
        Assert.All(values.Split(" | ")[1].Split(' ').Select(Truth.Parse), truth =>
        {
            // The table has eight digits, and some values have no noise.
            (double mean, double error) = (truth.Read(run, "mean"), truth.Read(run, "error"));
            Reference.AssertAgrees(truth.Value, new(mean, error), Math.Max(truth.Error, 1e-8));
            Assert.InRange(error, 0, largestError);
        });
    }
}
