using FastHS.Tests.Theories;

namespace FastHS.Tests.Fermions;

/// <summary>
/// Every pairing of field, update and engine against values from independent programs and closed forms.
/// </summary>
public class ReferenceValueTests
{
    public static MatrixTheoryData<Engine, Update, bool> Pairings { get; } =
        new([Engine.Tree, Engine.Dense, Engine.Refactor], [Update.HeatBath, Update.Metropolis], [false, true]);

    public static MatrixTheoryData<Update, bool> Rules { get; } =
        new([Update.HeatBath, Update.Metropolis], [false, true]);

    public static TheoryData<int> SampledRows { get; } = [.. Enumerable.Range(0, Reference.GrossNeveuSampled.Length)];

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(Rules))]
    public void UntwistedRowsOnTheTree(Update update, bool gaussian) =>
        MeetUntwistedRows(Engine.Tree, update, gaussian);

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(Rules))]
    public void UntwistedRowsOnTheDenseEngines(Update update, bool gaussian)
    {
        MeetUntwistedRows(Engine.Dense, update, gaussian);
        MeetUntwistedRows(Engine.Refactor, update, gaussian);
    }

    private static void MeetUntwistedRows(Engine engine, Update update, bool gaussian)
    {
        foreach (ExactRow row in Reference.GrossNeveuExact.Where(row => row.Model.Twist == 0))
        {
            // At m = −2 the chain tunnels between two phases, with τ_int of 14 to 54. Such rows are left to the tree,
            // whose chain the other engines follow step for step, as the next test shows.
            bool slow = row.Model.Masses[0] == -2;

            // With distinct masses at 3×2, a state of weight 0.1% must be seen often.
            bool rare = row.Model.GroupMasses.Count > 1;
            if (slow && engine != Engine.Tree)
                continue;
            long samples = engine switch
            {
                Engine.Refactor => update == Update.Metropolis && !gaussian ? 4_500 : 3_000,
                _ when slow => 1_000_000,
                _ when rare => 200_000,
                _ => engine == Engine.Tree ? 40_000 : 10_000,
            };
            RunResult result = Run(row.Model, gaussian ? Field.Gaussian : null, update, engine, samples);
            Reference.AssertAgrees(row.Q, result.Q);
            Reference.AssertAgrees(row.Condensate, result.Condensate);
            Reference.AssertAgrees(row.Model.Coupling * row.Condensate, result.Observables["field"]);
            Assert.True(result.Q.Error < 0.02 * row.Q, $"{result.Q} is too coarse to test anything");
            Assert.InRange(result.Drift, 0, 1e-8);
        }
    }

    [Theory]
    [InlineData(Update.HeatBath)]
    [InlineData(Update.Metropolis)]
    public void EnginesThatVisitSitesInOrderMakeTheSameChain(Update update)
    {
        var model = new GrossNeveuModel(new Lattice(4, 4), -2, 1);
        Estimate Q(Engine engine) =>
            Simulation.Run(
                model, new SamplingOptions { Update = update, Engine = engine, Chains = 1, Samples = 2000 }).Q;
        double expected = Q(Engine.Refactor).Mean;
        Assert.Equal(expected, Q(Engine.Dense).Mean, 1e-10);
        Assert.Equal(expected, Q(Engine.Tree).Mean, 1e-10);
    }

    [Theory]
    [MemberData(nameof(Pairings))]
    public void RowsOfTheToyTable(Engine engine, Update update, bool gaussian)
    {
        foreach (ToyRow row in Reference.ToyExact)
        {
            RunResult result = Run(row.Model, gaussian ? Field.Gaussian : row.Field, update, engine, 20_000);
            // E[(m + σ)⁴] = m⁴ + 6m² + 3, and the condensate is the derivative of its logarithm.
            double m = row.Model.Masses[0], condensate = (4 * m * m * m + 12 * m) * row.Q;
            Reference.AssertAgrees(row.Q, result.Q);
            Reference.AssertAgrees(condensate, result.Condensate);
            Reference.AssertAgrees(condensate, result.Observables["field"]);
        }
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [InlineData(Update.HeatBath)]
    [InlineData(Update.Metropolis)]
    public void ThePlainToyEstimatorHasItsExactMeanAndDeviationOnceTheRarestRootIsCommon(Update update)
    {
        const long Samples = 8_000_000;
        foreach (ToyRow row in Reference.ToyExact.Where(row => row.RootProbability * Samples > 500))
        {
            RunResult result = Run(row.Model, row.Field, update, Engine.Tree, Samples);
            Reference.AssertAgrees(row.Q, result.Observables["Q_plain"]);
            // The visits to the rarest root set the error of the deviation.
            Assert.Equal(1, result.Series["Q_plain"].Deviation / row.PlainDeviation, 4 * 0.5 / Math.Sqrt(
                row.RootProbability * Samples));
        }
    }

    [Fact]
    public void PlainEstimatorsMeetTheExactValuesFarFromAZero()
    {
        foreach (ExactRow row in Reference.GrossNeveuExact.Where(row => row.Model.Masses[0] > 1))
        {
            RunResult result = Run(row.Model, null, Update.HeatBath, Engine.Auto, 200_000);
            Reference.AssertAgrees(row.Q, result.Observables["Q_plain"]);
            Reference.AssertAgrees(row.Condensate, result.Observables["condensate_plain"]);
        }
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [MemberData(nameof(SampledRows))]
    public void RowsOfTheSampledTable(int index)
    {
        SampledRow row = Reference.GrossNeveuSampled[index];
        RunResult result = Run(row.Model, null, Update.HeatBath, Engine.Tree, 4_000_000 / row.Model.Sites);
        Reference.AssertAgrees(row.Q.Mean, result.Q, row.Q.Error);
        Reference.AssertAgrees(row.Condensate.Mean, result.Condensate, row.Condensate.Error);
        Assert.InRange(result.Q.Error, 0, 0.005 * row.Q.Mean);
    }

    [Theory]
    [MemberData(nameof(Pairings))]
    public void WithoutCouplingTheResultIsTheMomentumSpaceOne(Engine engine, Update update, bool gaussian)
    {
        foreach (Lattice lattice in "1x1 2x1 1x2 2x2 5x3 2x7 7x5".Split(' ').Select(Lattice.Parse))
        {
            // The field has no effect, so there is nothing to warm up.
            var model = new GrossNeveuModel(lattice, [-0.7, 0.4], 0);
            RunResult result = Run(model, gaussian ? Field.Gaussian : null, update, engine, 200, warmup: 4);
            double first = FreeFermions.Solve(lattice, -0.7).Gamma, second = FreeFermions.Solve(lattice, 0.4).Gamma;
            foreach (string suffix in (string[])["", "_plain"])
            {
                Assert.Equal(Math.Pow(first * second, 2), result.Observables["Q" + suffix].Mean, 1e-12);
                Assert.Equal(2 * (first + second), result.Observables["condensate" + suffix].Mean, 1e-12);
            }

            Assert.Empty(result.Warnings);
        }
    }

    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [InlineData(new[] { 0.3 }, 2)]
    [InlineData(new[] { -1.0, 1.0, 0.2 }, 1)]
    [InlineData(new[] { -3.0, -2, -1, 1, 2, 3.5 }, 1.5)]
    public void TheGaussianHeatBathDrawsTheExactLaw(double[] masses, double coupling)
    {
        RunResult result = Run(new ToyModel(masses, coupling), Field.Gaussian, Update.HeatBath, Engine.Tree, 1_000_000);
        double Moment(int power) => Enumerable.Range(-1500, 3001).Select(i => i * 0.01 * Math.Sqrt(coupling))
            .Sum(sigma => Math.Exp(-sigma * sigma / (2 * coupling)) * Math.Pow(sigma, power)
                * masses.Aggregate(1.0, (p, m) => p * Math.Pow(m + sigma, 2)));
        Estimate field = result.Observables["field"];
        Reference.AssertAgrees(Moment(1) / Moment(0), field);
        double second = Moment(2) / Moment(0),
            error = Math.Sqrt((Moment(4) / Moment(0) - second * second) / result.Samples);
        Reference.AssertAgrees(
            second, new Estimate(Math.Pow(result.Series["field"].Deviation, 2) + field.Mean * field.Mean, error));
    }

    [Theory]
    [InlineData(63, 1.0, 1.0)]
    [InlineData(12, -1.5, 1e6)]
    [InlineData(2, 1e9, 1e-9)]
    [InlineData(1, -1.5, 4.0)]
    public void ExtremeParametersKeepTheIdentityOfFieldAndCondensate(int flavors, double mass, double coupling)
    {
        RunResult result = Run(
            new GrossNeveuModel(new Lattice(5, 4), mass, coupling, flavors), null, Update.HeatBath, Engine.Auto, 4000);
        Reference.AssertAgrees(
            coupling * result.Condensate.Mean, result.Observables["field"], coupling * result.Condensate.Error);
        Assert.InRange(result.Q.Mean, double.Epsilon, 1 / Math.Pow(coupling, flavors));
    }

    private static RunResult Run(Model model, Field field, Update update, Engine engine, long samples, int warmup = 400)
    {
        // A pilot of eight chains would cost the slow engines more than their one chain does.
        return Simulation.Run(model, new SamplingOptions
        {
            Field = field,
            Update = update,
            Engine = engine,
            Samples = samples,
            Lapack = "managed",
            Chains = engine == Engine.Tree ? 8 : 1,
            Warmup = engine == Engine.Tree ? null : warmup,
        });
    }
}
