using System.Globalization;

namespace FastHS.Tests.Theories;

/// <summary>The Hubbard model against independent values.</summary>
public class HubbardValueTests
{
    private static readonly string[] ExactColumns =
        ["density", "double_occupancy", "kinetic_energy", "structure_factor"];

    public static TheoryData<string> ExactRows => [.. Rows("hubbard_exact.csv")];

    public static TheoryData<string> StrongRows => [.. Rows("hubbard_strong.csv")];

    [Theory]
    [MemberData(nameof(ExactRows))]
    public void MeetsTheManyBodyTrace(string row)
    {
        string[] cells = row.Split(',');
        HubbardModel model = ModelOf(cells);
        RunResult result = Run(model, new() { Samples = Math.Min(12_000, 600_000 / model.Slices) });
        double[] exact = [.. ((int[])[6, 7, 10, 9]).Select(column => Number(cells[column]))];
        for (int k = 0; k < exact.Length; k++)
            Reference.AssertAgrees(exact[k], result.Observables[ExactColumns[k]], expectedError: 1e-10);
        Reference.AssertAgrees(exact[2] + model.Interaction * exact[1], result.Observables["energy"], 1e-10);
        Assert.InRange(result.Observables["structure_factor"].Error, 0, 0.06);
        Assert.InRange(result.Drift, 0, Experiment.DriftLimit);
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(StrongRows))]
    public void MeetsTenSitesAtStrongCoupling(string row)
    {
        string[] cells = row.Split(',');
        HubbardModel model = ModelOf([.. cells[..3], "0", .. cells[3..]]);
        RunResult result = Run(model, new() { Samples = 6000, Chains = 2 });
        foreach ((string name, string exact) in ExactColumns[1..].Zip(cells[5..]))
        {
            Reference.AssertAgrees(Number(exact), result.Observables[name]);
            Assert.InRange(result.Observables[name].Error, 0, Math.Abs(Number(exact)) / 12);
        }
    }

    // The other programs measure K beside the interaction's factor, as revision 1 does.
    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [InlineData(4, 16_000)]
    [InlineData(8, 800)]
    public void MeetsOtherPrograms(int size, long samples)
    {
        string[][] rows =
            [.. Rows("hubbard_sampled.csv").Select(row => row.Split(',')).Where(c => Number(c[0]) == size)];
        RunResult result = Run(ModelOf(rows[0]), new() { Samples = samples, Chains = 1, Revision = 1 });
        Assert.All(rows, c => Reference.AssertAgrees(Number(c[7]), result.Observables[c[6]], Number(c[8])));
    }

    [Theory]
    [InlineData("2x2", 4, 0, Estimator.Bounded, Update.HeatBath)]
    [InlineData("4x1", -6, 0, Estimator.Bounded, Update.Metropolis)]
    [InlineData("1x3", 6, 1.5, Estimator.Bounded, Update.HeatBath)]
    [InlineData("3x1", -4, -0.5, Estimator.Bounded, Update.HeatBath)]
    [InlineData("3x1", 3, 0, Estimator.Plain, Update.Metropolis)]
    public void CorrelationsMeetTheManyBodyTrace(string size, double u, double mu, Estimator estimator, Update update)
    {
        var model = new HubbardModel(Lattice.Parse(size), u, beta: 1.75, mu, dtau: 0.25);
        var exact = new ManyBodyTrace(model);
        RunResult result =
            Run(model, new() { Samples = 20_000, Measure = ["correlators"], Estimator = estimator, Update = update });
        Assert.Equal(["charge", "green", "local_green", "pair", "spin"], result.Vectors.Keys.Order());
        foreach (VectorEstimate vector in result.Vectors.Values.Where(vector => vector.Name != "local_green"))
        {
            for (int k = 0; k < vector.Means.Count; k++)
            {
                double[] at = [.. vector.Coordinates.Select(coordinate => coordinate.Values[k])];
                double expected = vector.Name == "green"
                    ? exact.Green(at[1], at[2], (int)Math.Round(at[0] / model.Dtau))
                    : exact.Correlation(vector.Name, (int)at[1], (int)at[2]);
                Reference.AssertAgrees(expected, new Estimate(vector.Means[k], vector.Errors[k]));
                Assert.InRange(vector.Errors[k], 0, 0.03);
            }
        }

        Reference.AssertAgrees(exact.Correlation("pair", 0, 0), result.Observables["double_occupancy"]);
    }

    [Theory]
    [InlineData(6, 6, 0)]
    [InlineData(5, 4, -0.7)]
    public void FreeFermionsHaveTheirGreenFunctionAtEveryMomentum(int lx, int ly, double mu)
    {
        const double Beta = 12;
        var model = new HubbardModel(new Lattice(lx, ly), 0, Beta, mu, dtau: 0.25);
        VectorEstimate green = Run(model, new() { Samples = 4, Warmup = 0, Measure = ["green"] }).Vectors["green"];
        for (int k = 0; k < green.Means.Count; k++)
        {
            double[] at = [.. green.Coordinates.Select(coordinate => coordinate.Values[k])];
            double energy = -2 * (Math.Cos(at[1]) + Math.Cos(at[2])) - mu;
            Assert.Equal(Math.Exp(-at[0] * energy) / (1 + Math.Exp(-Beta * energy)), green.Means[k], 1e-7);
        }
    }

    [Fact]
    public void AgreesWithTheSameModelGivenAsACustomOne()
    {
        const int Sites = 2, Slices = 4, Order = 2 * Sites * Slices;
        const double U = 4, Dtau = 0.25;
        var matrix = new double[Order * Order];
        for (int column = 0; column < Order; column++)
        {
            // Index 2·(slice·Sites + site) + spin; the hopping of two sites is cosh and sinh.
            int next = (column + 2 * Sites) % Order;
            double step = (next > column ? -1 : 1) * Math.Exp(-Dtau * U / 2);
            matrix[column * Order + column] = 1;
            matrix[next * Order + column] = step * Math.Cosh(Dtau);
            matrix[(next ^ 2) * Order + column] = step * Math.Sinh(Dtau);
        }

        double coupling = 1 - Math.Exp(-Dtau * U);
        var custom = new CustomModel(matrix, [1.0, 0, 0, -1], coupling, flavors: 1);
        Estimate q = Run(custom, new() { Samples = 20_000, Field = Field.Hermite(2) }).Observables["Q"];
        var model = new HubbardModel(new Lattice(Sites, 1), U, Slices * Dtau, dtau: Dtau);
        Estimate pairs = Run(model, new() { Samples = 40_000 }).Observables["double_occupancy"];
        Reference.AssertAgrees((1 - coupling) * q.Mean, pairs, (1 - coupling) * q.Error);
    }

    [Fact]
    public void TheFieldsThatUsersSeeCarryTheRightWeight()
    {
        // Summing two fields of one slice inserts tanh²λ·m_i·m_j. The sign varies here, and bridges weigh nothing.
        var model = new HubbardModel(new Lattice(3, 1), 8, beta: 2.5, mu: 2.5, dtau: 0.5);
        var neighbours = new UserObservable("neighbours", s => s[0] * s[1]);
        RunResult result = Run(model, new() { Samples = 40_000, Observables = [neighbours] });
        double moments = new ManyBodyTrace(model).Correlation("spin", 1, 0);
        double expected = Math.Pow(Math.Tanh(model.Sliced.System.Lambda), 2) * moments;
        Reference.AssertAgrees(expected, result.Observables["neighbours"]);
        Assert.InRange(result.Observables["neighbours"].Error, 0, Math.Abs(expected) / 8);
    }

    [Fact]
    public void AChainThatStartsInTheWrongSectorLeavesIt()
    {
        // Both moments start parallel, and single flips never turn one over.
        var model = new HubbardModel(new Lattice(2, 1), 16, beta: 4, dtau: 0.05);
        RunResult result = Run(model, new() { Samples = 10_000, Chains = 1, Start = FieldStart.Parse("10") });
        Reference.AssertAgrees(-0.1142106405, result.Observables["kinetic_energy"]);
        Assert.InRange(result.Observables["kinetic_energy"].Error, 1e-3, 0.025);
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [InlineData("--size 4x2 --interaction 8", "structure_factor")]
    [InlineData("--size 4x2 --interaction -8", "pair")]
    [InlineData("--lattice honeycomb --size 2 --interaction 8", "structure_factor")]
    [InlineData("--lattice kagome --size 3x1 --disorder 1 --interaction -8", "pair")]
    public void TheBridgeBoundsWhatHasAHeavyTailWithoutIt(string point, string name)
    {
        HubbardModel model = HubbardOptions.ModelOf($"{point} --beta 5 --dtau 0.125");
        Assert.InRange(LargestOverMean(Estimator.Plain), 30, double.MaxValue);
        Assert.InRange(LargestOverMean(Estimator.Bounded), 1, 15);

        double LargestOverMean(Estimator estimator)
        {
            Experiment experiment = Simulation.Plan(model, new() { Estimator = estimator, Measure = ["correlations"] });
            using var sweeper = ((OneStepExperiment)experiment).CreateSweeper<Lanes4>();
            sweeper.Random[0] = RandomState.For(1, 0);
            var state = new Lanes1[experiment.Layout.StateLength];
            var values = new Lanes1[experiment.Layout.SeriesNames.Count];
            sweeper.Start(state);
            int[] series = [.. Enumerable.Range(0, values.Length)
                .Where(k => experiment.Layout.SeriesNames[k].StartsWith(name, StringComparison.Ordinal))];
            double[] samples = [.. Enumerable.Range(0, 8000).Select(sweep =>
            {
                sweeper.Sweep(state, new SweepClock(sweep, IsWarmup: sweep < 200), values);
                return Math.Abs(series.Sum(k => values[k][0]));
            })];
            return samples[200..].Max() / samples[200..].Average();
        }
    }

    private static RunResult Run(Model model, SamplingOptions options) => Simulation.Run(
        model, options with { Threads = 1, Chains = options.Chains ?? 4, Warmup = options.Warmup ?? 128 });

    private static IEnumerable<string> Rows(string file) =>
        File.ReadLines(Repository.PathOf($"tests/reference/{file}")).Skip(1);

    private static HubbardModel ModelOf(string[] cells) => new(
        Lattice.Parse($"{cells[0]}x{cells[1]}"),
        Number(cells[2]),
        beta: Number(cells[4]),
        mu: Number(cells[3]),
        dtau: Number(cells[5]));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
