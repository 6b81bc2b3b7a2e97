using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace FastHS.Tests.Theories;

/// <summary>The functions of τ and their sums, against exact values and identities.</summary>
public class DynamicsTests
{
    private static readonly string[][] Rows =
    [
        .. File.ReadLines(Repository.PathOf("tests/reference/hubbard_dynamics.csv"))
            .Skip(1).Select(row => row.Split(',')),
    ];

    public static TheoryData<string> Rings => [.. Rows.Select(OptionsOf).Distinct()];

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(Rings))]
    public void EveryFunctionMeetsItsRing(string options)
    {
        RunResult result = Run(options, new() { Samples = 16_000, Measure = ["dynamics"] });
        Assert.DoesNotContain(result.Warnings, warning => warning.Code is "heavy-tail" or "rare-sector");
        Assert.All(Rows.Where(row => OptionsOf(row) == options), row =>
        {
            int n = int.Parse(row[7], CultureInfo.InvariantCulture);
            Estimate found = result.EstimateOf($"{row[6]}[tau={row[8]},kx={2 * n}pi/{row[0]}]");
            double exact = double.Parse(row[9], CultureInfo.InvariantCulture);
            Reference.AssertAgrees(exact, found);

            // Two-body functions below the last term are only bounded.
            Assert.InRange(found.Error, 0, 0.4 * exact + (row[6] == "green" ? 0 : 5e-4));
        });
    }

    /// <summary>The plain estimator gives about half of this G, and warns.</summary>
    [Fact]
    public void GreensFunctionHasASmallRelativeErrorAtStrongCoupling()
    {
        const string Point = "--size 2x1 --interaction 8 --beta 4";
        SamplingOptions options = new() { Samples = 8000, Measure = ["green"] };
        RunResult bounded = Run(Point, options), plain = Run(Point, options with { Estimator = Estimator.Plain });
        Reference.AssertAgrees(0.0008500526657, bounded.EstimateOf("local_green[tau=2]"));
        Assert.InRange(bounded.EstimateOf("local_green[tau=2]").Error, 0, 0.1 * 0.00085);
        Assert.DoesNotContain(bounded.Warnings, warning => warning.Observable is "green" or "local_green");
        Assert.Contains(plain.Warnings, warning => warning is { Code: "heavy-tail", Observable: "green" });
    }

    /// <summary>With no hopping, G(β/2) = 1/(2·cosh(βU/4)), which is 10⁻¹³ here.</summary>
    [Fact]
    public void ASingleSiteKeepsThatErrorFarBelowAnySample()
    {
        RunResult result = Run("--size 1x1 --interaction 12 --beta 10", new() { Samples = 1500, Measure = ["green"] });
        Estimate found = result.EstimateOf("local_green[tau=5]");
        Reference.AssertAgrees(0.5 / Math.Cosh(30), found);
        Assert.InRange(found.Error, 0, 0.3 * 0.5 / Math.Cosh(30));
    }

    [Theory]
    [InlineData("--interaction 8 --beta 4", true)]
    [InlineData("--interaction 1 --beta 2", false)]
    public void FewRoundTripsWarnWhereTheyMatter(string point, bool warns) => Assert.Equal(
        warns,
        Run($"--size 4x1 {point}", new() { Samples = 100, Measure = ["green"] })
            .Warnings.Any(warning => warning is { Code: "rare-sector", Observable: "local_green" }));

    [Fact]
    public void SoDoManyChainsThatMeasureBeforeTheirWiresAreReady()
    {
        RunResult result = Simulation.Run(
            new HubbardModel(new Lattice(2, 1), 8, beta: 4),
            new() { Chains = 64, Warmup = 4, Samples = 6400, Measure = ["green"] });
        Assert.InRange(result.Vectors["green"].RoundTrips.Value, 20, long.MaxValue);
        Assert.Contains(
            result.Warnings, warning => warning.Message.Contains("--warmup of 64", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(4, 3, -0.4)]
    [InlineData(3, 4, 0.7)]
    public void FreeFermionsHaveTheirBubbles(int lx, int ly, double mu)
    {
        const double Beta = 6, Dtau = 0.25;
        RunResult result = Simulation.Run(
            new HubbardModel(new Lattice(lx, ly), 0, Beta, mu, Dtau),
            new() { Samples = 4, Warmup = 0, Chains = 1, Measure = ["dynamics"] });
        (double X, double Y)[] momenta =
        [
            .. from x in Enumerable.Range(0, lx)
               from y in Enumerable.Range(0, ly)
               select (Math.Tau * x / lx, Math.Tau * y / ly),
        ];
        double G(double x, double y, double tau)
        {
            double energy = -2 * (Math.Cos(x) + Math.Cos(y)) - mu;
            return Math.Exp(-tau * energy) / (1 + Math.Exp(-Beta * energy));
        }

        double Bubble(string name, double tau, double x, double y) => momenta.Average(k => name switch
        {
            "pair_tau" => G(k.X, k.Y, tau) * G(x - k.X, y - k.Y, tau),
            "current_tau" =>
                8 * Math.Pow(Math.Sin(k.X + x / 2), 2) * G(k.X + x, k.Y + y, tau) * G(k.X, k.Y, Beta - tau),
            _ => 2 * G(k.X + x, k.Y + y, tau) * G(k.X, k.Y, Beta - tau),
        });
        foreach (string name in new[] { "spin_tau", "charge_tau", "pair_tau", "current_tau" })
        {
            VectorEstimate vector = result.Vectors[name];
            for (int k = 0; k < vector.Means.Count; k++)
            {
                double[] at = [.. vector.Coordinates.Select(axis => axis.Values[k])];
                Assert.Equal(Bubble(name, at[0], at[1], at[2]), vector.Means[k], vector.Errors[k]);
                Assert.InRange(vector.Errors[k], 0, 1e-8);
            }
        }

        Assert.Equal(result.EstimateOf("spin_tau[tau=1,kx=0,ky=0]"), result.EstimateOf("spin_tau[tau=5,kx=0,ky=0]"));
        Assert.Equal(
            G(Math.Tau / lx, Math.Tau / ly, 1), result.EstimateOf($"green[tau=1,kx=2pi/{lx},ky=-2pi/{ly}]").Mean, 1e-9);
        double kinetic = momenta.Average(k => 4 * Math.Cos(k.X) * G(k.X, k.Y, Beta));
        double response = Dtau * Enumerable.Range(0, 24).Sum(t => Bubble("current_tau", t * Dtau, 0, Math.Tau / ly));
        Estimate stiffness = result.Observables["superfluid_density"];
        Assert.Equal((kinetic - response) / 4, stiffness.Mean, stiffness.Error);
        Assert.Empty(result.Warnings);
    }

    /// <summary>A field along its own q is a gauge transformation, so the two responses cancel as Δτ → 0.</summary>
    [Fact(Explicit = true)]
    [Trait("Kind", "Long")]
    public void TheLongitudinalResponseIsTheDiamagneticTerm()
    {
        RunResult result = Run(
            "--size 4x2 --interaction -3 --mu -0.5 --beta 2 --dtau 0",
            new() { Samples = 6000, Measure = ["current-tau"] });
        Estimate kinetic = result.Observables["diamagnetic_term"];
        Estimate response = result.EstimateOf("current_susceptibility_q[kx=pi/2,ky=0]");
        Reference.AssertAgrees(kinetic.Mean, response, kinetic.Error);
        Assert.InRange(response.Error, 0, 0.03 * kinetic.Mean);
    }

    /// <summary>
    /// An edge makes the density uneven, and a flux drives currents along it. Their static parts would grow with β.
    /// What is left in the cold is |⟨a|A_q|b⟩|²·Δτ·coth(Δτ·|ε_a − ε_b|/2)/N, summed over a and b across μ.
    /// </summary>
    [Fact]
    public void StaticDensitiesAndCurrentsAreNoResponse()
    {
        HubbardModel model = HubbardOptions.ModelOf(
            "--size 4x3 --boundary periodic,open --flux 0.6 --interaction 0 --mu -1.9 --beta 96 --dtau 0.5");
        RunResult result = Simulation.Run(
            model, new() { Samples = 2, Warmup = 0, Chains = 1, Measure = ["charge-tau", "current-tau"] });
        var t = CreateMatrix.Dense<Complex>(12, 12, (i, j) => model.Cluster.Hopping[i, j]);
        var levels = t.Evd(Symmetricity.Hermitian);
        double Response(Func<int, int, Complex> element)
        {
            var wave = CreateMatrix.Dense<Complex>(
                12, 12, (i, j) => element(i, j) * Complex.FromPolarCoordinates(1, Math.Tau * (j / 4) / 3));
            var turned = levels.EigenVectors.ConjugateTranspose() * wave * levels.EigenVectors;
            double Level(int k) => levels.EigenValues[k].Real + 1.9;
            return turned.EnumerateIndexed().Where(at => Level(at.Item1) * Level(at.Item2) < 0)
                .Sum(at => Math.Pow(at.Item3.Magnitude, 2) / Math.Tanh(Math.Abs(Level(at.Item1) - Level(at.Item2)) / 4))
                / 24;
        }

        double ofCharge = Response((i, j) => i == j ? 1 : 0);
        double ofCurrent = Response((i, j) => i / 4 != j / 4 ? 0 : (i - j + 4) % 4 == 1 ? t[i, j] : -t[i, j]);
        Assert.Equal(ofCharge, result.EstimateOf("charge_susceptibility_q[kx=0,ky=2pi/3]").Mean, 1e-4);
        Assert.Equal(ofCurrent, result.EstimateOf("current_susceptibility_q[kx=0,ky=2pi/3]").Mean, 1e-4);
        Assert.Equal(
            (result.Observables["diamagnetic_term"].Mean - ofCurrent) / 4,
            result.Observables["superfluid_density"].Mean, 1e-4);
    }

    [Fact]
    public void AllFunctionsLeaveOutACurrentThatCannotBe()
    {
        JsonNode run = Tool.Run(
            "run --model hubbard --size 1x2 --beta 1 --samples 8 --warmup 0 --measure dynamics --json").Json;
        Assert.NotNull(run["correlations"]["pair_tau"]);
        Assert.Contains(run["notes"].AsArray(), note => (string)note["code"] == "no-current");
    }

    [Theory]
    [InlineData($"--hopping {HubbardOptions.Ring} --measure current-tau", "positions", "--operator")]
    [InlineData("--size 1x4 --measure current-tau", "along x", "no bond")]
    public void BadInputGetsAdvice(string flags, string first, string second) =>
        Tool.Run("run --model hubbard", HubbardOptions.Words(flags)).AssertBadInput(first, second);

    /// <summary>These are so many series that 32 MB would hold only 64 bins.</summary>
    [Fact]
    public void ALargeRunHasRoomForACovarianceAndNoMore()
    {
        var model = new HubbardModel(new Lattice(16, 16), 4, beta: 20);
        Experiment Plan(long samples) =>
            Simulation.Plan(model, new() { Chains = 1, Warmup = 0, Samples = samples, Measure = ["dynamics"] });
        Experiment run = Plan(1 << 20);
        Assert.Equal(1024, run.CapacityOf(run.Vectors[0].Series[0]));
        double needed = MemoryNeed.OfChains(run, chains: 1);
        Assert.InRange(MemoryNeed.OfChains(Plan(1L << 40), chains: 1) / needed, 1, 1.3);
        Assert.Throws<InvalidInputException>(() => MemoryNeed.Require(run, chains: 1, available: needed));
    }

    [Fact]
    public void AChainSaysWhyItHasNoSuperfluidDensity()
    {
        JsonNode run = Tool.Run(
            "run --model hubbard --size 4x1 --beta 1 --samples 8 --warmup 0 --measure current-tau --json").Json;
        Assert.Null(run["observables"]["superfluid_density"]);
        Assert.Contains(run["notes"].AsArray(), note => (string)note["code"] == "no-transverse-momentum");
    }

    private static string OptionsOf(string[] row) =>
        $"--size {row[0]}x{row[1]} --interaction {row[2]} --mu {row[3]} --beta {row[4]}";

    private static RunResult Run(string point, SamplingOptions options) =>
        Simulation.Run(HubbardOptions.ModelOf(point), options with { Chains = 2, Warmup = 128, Threads = 1 });
}
