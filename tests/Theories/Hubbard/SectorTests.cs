namespace FastHS.Tests.Theories;

/// <summary>The number of particles and the total S_z: the worms that change them, and the warnings.</summary>
public class SectorTests
{
    /// <summary>No other update runs, so any flaw in a worm's balance shows in full.</summary>
    [Theory(Explicit = true)]
    [Trait("Kind", "Long")]
    [InlineData("--size 2x1 --interaction 8")]
    [InlineData("--size 3x1 --interaction -6 --mu -0.7")]
    [InlineData("--size 3x1 --interaction 8 --mu 1.5")]
    [InlineData("--size 3x1 --interaction 8 --mu 1.5 --twist 1.5")]
    public void WormsAloneSampleTheWeight(string point)
    {
        HubbardModel model = HubbardOptions.ModelOf($"{point} --beta 2 --dtau 0.5");
        Assert.InRange(model.Sliced.System.ReservedBlocks, 3, model.Slices);
        if (model.Cluster.Hopping.IsReal)
            AssertWormsSampleTheWeight<double>(model);
        else
            AssertWormsSampleTheWeight<System.Numerics.Complex>(model);
    }

    private static void AssertWormsSampleTheWeight<T>(HubbardModel model)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        using var engine = new TimeSliceEngine<Lanes4, T>(model.Sliced.System, model.Sliced.Relation, Lapack.Managed);
        double[] field = new double[model.Sites * model.Slices];
        Func<double>[] moments =
        [
            () => field.Sum(), () => Math.Pow(field.Sum(), 2), () => field[0] * field[1],
            () => field[0] * field[model.Sites], () => field[0] * field[^model.Sites], () => field[^1] * field[^2],
        ];

        double total = 0;
        double[] sums = new double[moments.Length];
        for (int bits = 0; bits < 1 << field.Length; bits++)
        {
            for (int i = 0; i < field.Length; i++)
                field[i] = 2 * (bits >> i & 1) - 1;
            engine.Field.Load(field);
            engine.Restart(model.Slices, atTop: false);
            double log = engine.Determinant.LogMagnitude;
            double lambda = model.Sliced.System.Lambda;
            double weight = Math.Exp(model.Sliced.Spins == 2 ? log : 2 * log - lambda * field.Sum());
            total += weight;
            for (int k = 0; k < sums.Length; k++)
                sums[k] += weight * moments[k]();
        }

        var worm = new Worm<Lanes4, T>(engine);
        var random = new RandomLanes<Lanes1> { [0] = RandomState.For(1, 0) };
        double[][] series = [.. moments.Select(_ => new double[30_000])];
        for (int sample = 0; sample < series[0].Length; sample++)
        {
            worm.Run(4, ref random);
            engine.Field.Save(field);
            for (int k = 0; k < sums.Length; k++)
                series[k][sample] = moments[k]();
        }

        for (int k = 0; k < sums.Length; k++)
            Reference.AssertAgrees(sums[k] / total, SeriesAnalysis.Of(series[k].AsSpan(100)).Estimate);
        Assert.InRange(SeriesAnalysis.Of(series[2]).Estimate.Error, 0, 0.02);
    }

    // Each density is the many-body trace's, and lies between two numbers of particles. Flips keep the first of them.
    [Theory]
    [InlineData("--size 2 --interaction -4 --mu -0.15 --beta 40", 0.7594579302, 0.05)]
    [InlineData("--size 2 --interaction -4 --mu -1 --beta 20 --start hot", 0.01390632372, 0.01)]
    [InlineData("--size 2x1 --interaction 12 --mu 5.5 --beta 10", 1.440469228, 0.02)]
    public void OneColdChainFindsTheDensity(string point, double exact, double largestError)
    {
        Estimate density = Tool.Run($"run --model hubbard {point} --samples 2000 --warmup 100 --chains 1 --json")
            .Observable("density");
        Reference.AssertAgrees(exact, density);
        Assert.InRange(density.Error, 0, largestError);
    }

    // Three particles have a weight of 2e-4, which moves the density by many times its noise.
    [Fact]
    public void ANumberThatIsHardlyEverMetWarnsWithABoundThatHolds()
    {
        var model = new HubbardModel(new Lattice(2, 2), 8, beta: 4, mu: -0.7);
        RunResult result = Simulation.Run(model, new() { Samples = 4000, Chains = 8, Warmup = 256, Seed = 10 });
        Warning warning = Assert.Single(result.Warnings, found => found.Code == "fixed-number");
        Assert.False(result.CanTrust("density"));
        Assert.Contains("off by 2e-3", warning.Message, StringComparison.Ordinal);
        Assert.Equal(0.9999422861, result.Observables["density"].Mean, 2e-3);
    }

    // The exact double occupancy is 6.1e-6, from rare pairs. This seed finds an eighth of it, with a small error.
    [Fact]
    public void ADiluteGasThatNeverHoldsAPairWarns() => Assert.Contains(
        "fixed-number",
        Tool.Run("run --model hubbard --size 2 --interaction -2 --mu -2 --beta 7.5 --samples 2000 --chains 2 --seed 2 "
            + "--json").Warnings(null));

    [Fact]
    public void ARunWithATargetGoesOnUntilItsNumberHasChangedEnough()
    {
        ToolResult run = Tool.Run("run --model hubbard --size 2x1 --interaction -4 --mu -0.25 --beta 16 --dtau 0.2 "
            + "--target-error 0.5 --chains 2 --warmup 128 --json");
        Assert.Empty(run.AssertStatus().Json["warnings"].AsArray());
        Assert.InRange((long)run.Json["performance"]["samples"], 2 * 8 * 1024, long.MaxValue);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(150, true)]
    public void ASlowSectorWarnsWhateverTheObservablesShow(int stay, bool warns)
    {
        var model = new HubbardModel(new Lattice(2, 2), 4, beta: 1);
        Experiment experiment = Simulation.Plan(model, new() { Chains = 1, Warmup = 100 });
        Chain chain = experiment.CreateChain(0);
        var random = new Random(1);
        foreach ((int index, string name) in experiment.Layout.SeriesNames.Index())
        {
            IEnumerable<double> values = name == "sector"
                ? Enumerable.Range(0, 3000 / stay).SelectMany(_ => Enumerable.Repeat((double)random.Next(2), stay))
                : Enumerable.Range(0, 3000).Select(_ => 10 + random.NextDouble());
            chain.Series[index] = SeriesAccumulator.Of([.. values]);
        }

        Assert.Equal(warns ? ["slow-sector"] : [], experiment.Summarize([chain]).Warnings.Select(found => found.Code));
    }
}
