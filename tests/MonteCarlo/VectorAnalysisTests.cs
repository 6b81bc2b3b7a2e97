using MathNet.Numerics.Distributions;

namespace FastHS.Tests.MonteCarlo;

public class VectorAnalysisTests
{
    private const int Period = 16, Chains = 4, Samples = 2000;

    [Theory]
    [InlineData(EnergyForm.Exponential, false)]
    [InlineData(EnergyForm.Exponential, true)]
    [InlineData(EnergyForm.Cosh, false)]
    public void FittedEnergiesCoverTheTruthDespiteAnExcitedState(EnergyForm form, bool backward)
    {
        double squares = 0;
        const int Seeds = 24;
        for (int seed = 0; seed < Seeds; seed++)
        {
            double[] truth = [.. Enumerable.Range(0, Period).Select(t => Shape(backward ? Period - 1 - t : t))];
            VectorObservable declaration = Correlator("C", 0) with { Energy = form };
            FittedEnergy energy = VectorAnalysis.Of(declaration, Noisy(truth, seed)).Estimate.Energy!;
            Assert.Equal(backward, energy.Backward);
            Assert.InRange(energy.DegreesOfFreedom, 2, Period);
            Assert.InRange(energy.Error, 1e-5, 0.05 * 0.4);
            squares += Math.Pow((energy.Mean - 0.4) / energy.Error, 2);
        }

        Assert.InRange(Math.Sqrt(squares / Seeds), 0.5, 1.45);

        double Shape(int t) => form == EnergyForm.Cosh
            ? Math.Cosh(0.4 * (t - Period / 2)) + 1e-4 * Math.Cosh(1.5 * (t - Period / 2))
            : Math.Pow(-1, t) * (Math.Exp(-0.4 * t) + Math.Exp(-1.9 * t));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(13)]
    public void ASinhHasItsEnergyWhereverItKeepsItsSign(int period)
    {
        for (int t = 1; t + 1 < period; t++)
        {
            double early = Math.Sinh(0.3 * (period / 2.0 - t)), late = Math.Sinh(0.3 * (period / 2.0 - t - 1));
            Linearized With(double first) => EffectiveEnergy.Between(
                new(first, [[0.01 * first]], 1), new(late, [[0]], 1), EnergyForm.Sinh, t, period);
            Linearized energy = With(early);
            if (early * late <= 0)
            {
                Assert.Null(energy);
                continue;
            }

            Assert.Equal(0.3, energy.Value, 1e-12);
            Assert.Equal((With(early * (1 + 1e-7)).Value - 0.3) * 1e5, energy.Deltas[0][0], 1e-6);
        }
    }

    // The effective energies go on falling until t = 7, and level off at 1.8165(47) on 2×32.
    [Fact]
    public void AShortRangeThatStillFallsCoversWhatIsToCome()
    {
        var model = new SchwingerModel(new Lattice(2, 12), beta: 4, mass: 0.2);
        RunResult result = Simulation.Run(model, new() { Measure = ["pion"], Samples = 6000, Chains = 8 });
        FittedEnergy energy = result.Vectors["pion"].Energy;
        Reference.AssertAgrees(1.8165, new(energy.Mean, energy.Error), 0.0047);
    }

    [Fact]
    public void ErrorsOfRatiosAgreeWithTheScalarAnalysis()
    {
        Func<int, IReadOnlyList<SeriesAccumulator>> series = Noisy([.. Enumerable.Repeat(2.0, Period + 1)], 1);
        VectorAnalysis analysis = VectorAnalysis.Of(Correlator("C", 0) with { Denominator = Period }, series);
        Estimate scalar = SeriesSummary.OfRatio(series(3), series(Period)).Estimate;
        Assert.Equal(scalar.Mean, analysis.Estimate.Means[3], 1e-12);
        Assert.InRange(analysis.Estimate.Errors[3] / scalar.Error, 0.85, 1.15);
        Assert.Equal(Math.Pow(analysis.Estimate.Errors[3], 2), analysis.Estimate.Covariance()[3][3], 1e-15);
        Assert.Empty(analysis.Warnings);
    }

    [Fact]
    public void TheCovarianceShowsTheSharedNoise()
    {
        double[][] covariance = VectorAnalysis.Of(Correlator("C", 0), Noisy([.. Enumerable.Repeat(1.0, Period)], 2))
            .Estimate.Covariance([2, 9]);
        Assert.Equal(0.5, covariance[0][1] / Math.Sqrt(covariance[0][0] * covariance[1][1]), 0.12);
    }

    [Fact]
    public void ABindingEnergyLosesTheNoiseThatBothEnergiesShare()
    {
        var random = new Random(5);
        double[] energies = [.. Enumerable.Range(0, Samples).Select(_ => Normal.Sample(random, 0, 0.002))];
        SeriesAccumulator[][] series = [.. Enumerable.Range(0, 2 * Period).Select(Series)];
        VectorObservable[] declarations =
            [Correlator("C1", 0), Correlator("C2", Period) with { Constituents = ("C1", 2) }];
        VectorEstimate pair = VectorAnalysis.Of(declarations, index => series[index])[1].Estimate;
        Assert.Equal(-0.1, pair.BindingEnergy!.Mean, 4 * pair.BindingEnergy.Error);
        Assert.True(pair.BindingEnergy.Error < pair.Energy!.Error / 3);

        SeriesAccumulator[] Series(int index)
        {
            int particles = 1 + index / Period, t = index % Period;
            double decay = Math.Exp(-(particles == 1 ? 0.5 : 0.9) * t);
            return [SeriesAccumulator.Of([.. energies.Select(
                shift => decay * (1 - particles * shift * t + Normal.Sample(random, 0, 0.001)))])];
        }
    }

    [Fact]
    public void TheEndWithTheBetterPlateauIsFitted()
    {
        // The larger end belongs to many heavy states, and slopes all the way.
        double[] truth = [.. Enumerable.Range(0, Period).Select(
            t => Math.Exp(-0.4 * t) + 2 * Math.Exp(-4 * Math.Pow(Period - 1 - t, 0.8)))];
        FittedEnergy energy = VectorAnalysis.Of(Correlator("C", 0), Noisy(truth, 4)).Estimate.Energy!;
        Assert.False(energy.Backward);
        Assert.Equal(0.4, energy.Mean, 4 * energy.Error);
    }

    [Fact]
    public void NoiseHasNoEnergy() =>
        Assert.Null(VectorAnalysis.Of(Correlator("C", 0), Noisy(new double[Period], 3, floor: 1)).Estimate.Energy);

    [Fact]
    public void AFaultOfEveryElementGivesOneWarning()
    {
        var random = new Random(7);
        SeriesAccumulator[][] series = [.. Enumerable.Range(0, Period).Select(_ => new[]
        {
            SeriesAccumulator.Of([.. Enumerable.Range(0, 5000).Select(_ => Math.Pow(random.NextDouble(), -1.2))]),
        })];
        Warning warning = Assert.Single(VectorAnalysis.Of(Correlator("C", 0), index => series[index]).Warnings);
        Assert.Equal(("heavy-tail", "C"), (warning.Code, warning.Observable));
    }

    private static VectorObservable Correlator(string name, int first) =>
        new(name, VectorGroup.Correlators, [.. Enumerable.Range(first, Period)]) { Energy = EnergyForm.Exponential };

    /// <summary>Binned chains with τ = 4.5: 5% of noise in each element, and as much that all share.</summary>
    private static Func<int, IReadOnlyList<SeriesAccumulator>> Noisy(double[] truth, int seed, double floor = 0)
    {
        var random = new Random(seed);
        double[][] shared = [.. Enumerable.Range(0, Chains).Select(_ => Noise())];
        SeriesAccumulator[][] series = [.. truth.Select(value => shared.Select(common =>
        {
            var accumulator = new SeriesAccumulator(256);
            accumulator.Add([.. Noise().Zip(common, (own, all) => value + (floor + value) * 0.05 * (own + all))]);
            return accumulator;
        }).ToArray())];
        return index => series[index];

        double[] Noise()
        {
            double[] noise = new double[Samples];
            Normal.Samples(random, noise, 0, 1);
            for (int i = 1; i < noise.Length; i++)
                noise[i] = 0.8 * noise[i - 1] + 0.6 * noise[i];
            return noise;
        }
    }
}
