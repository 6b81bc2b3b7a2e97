using FastHS.Fits;
using MathNet.Numerics.Distributions;

namespace FastHS.Tests.Methods;

/// <summary>Fits of generated correlators, whose noise is shared between times and between sweeps.</summary>
public class CorrelatorFitTests
{
    private const int Period = 24;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // The last row has so few bins that its covariance is noisy.
    [Theory]
    [InlineData(EnergyForm.Cosh, 1, false, false, 1000)]
    [InlineData(EnergyForm.Cosh, 2, true, false, 1000)]
    [InlineData(EnergyForm.Sinh, 2, false, false, 1000)]
    [InlineData(EnergyForm.Exponential, 1, true, true, 1000)]
    [InlineData(EnergyForm.Exponential, 1, false, false, 45)]
    public void ErrorsCoverTheTruth(EnergyForm form, int states, bool constant, bool uncorrelated, int samples)
    {
        const int Seeds = 60;
        double Truth(int t) => State(form, 0.3, t) + (states - 1) * 2 * State(form, 0.9, t) + (constant ? 0.02 : 0);
        FitOptions options = new()
        {
            From = 1,
            To = 11,
            States = states,
            Constant = constant,
            Uncorrelated = uncorrelated,
            Resamples = 100,
        };
        RangeFit[] fits = [.. Enumerable.Range(0, Seeds).Select(
            seed => Alone(Generated(form, Truth, seed, samples, memory: samples > 100 ? 0.6 : 0), options))];

        // An rms of 60 pulls has an error of 0.09, and the mean of 60 uniform numbers one of 0.037.
        AssertCovers(0.3, fit => fit.Energies[0]);
        AssertCovers(1, fit => fit.Amplitudes[0]);
        if (states == 2)
            AssertCovers(0.9, fit => fit.Energies[1]);
        if (constant)
            AssertCovers(0.02, fit => fit.Constant);
        Assert.Equal(0.5, fits.Average(fit => fit.Probability), 4 * 0.037);
        Assert.All(fits, fit => Assert.Equal(11 - 2 * states - (constant ? 1 : 0), fit.DegreesOfFreedom));

        void AssertCovers(double truth, Func<RangeFit, Estimate> read) => Assert.Equal(
            1, Math.Sqrt(fits.Select(read).Average(one => Math.Pow((one.Mean - truth) / one.Error, 2))), 3 * 0.09);
    }

    // The logarithm of each sample is a random walk in time, as a correlator's is. The plain minimum of χ² lies below
    // such data, and gives too high an energy.
    [Fact]
    public void SkewedNoiseOverALongRangeLeavesNoBias()
    {
        const int Seeds = 60, Samples = 600;
        const double Step = 0.25;
        double PullOf(int seed)
        {
            var random = new Random(seed);
            double[][] series = [.. Enumerable.Range(0, Period).Select(_ => new double[Samples])];
            for (int sample = 0; sample < Samples; sample++)
            {
                double log = 0;
                for (int t = 0; t < Period; t++)
                    series[t][sample] = Math.Exp(log += Normal.Sample(random, -0.3 - Step * Step / 2, Step));
            }

            FitOptions options = new() { From = 0, To = Period - 1, Resamples = 100 };
            Estimate energy = Alone(ResultOf(EnergyForm.Exponential, series), options).Value;
            return (energy.Mean - 0.3) / energy.Error;
        }

        Assert.Equal(0, Enumerable.Range(0, Seeds).Average(PullOf), 4 / Math.Sqrt(Seeds));
    }

    // It falls from both ends, and is higher at the far one.
    [Theory]
    [InlineData(1.0, null, false, 0.8)]
    [InlineData(null, 4.0, false, 0.8)]
    [InlineData(17.0, null, true, 1.2)]
    [InlineData(null, 22.0, true, 1.2)]
    public void AnOpenRangeFollowsTheSlopeAtItsGivenEnd(double? from, double? to, bool backward, double energy)
    {
        RunResult run = Generated(EnergyForm.Exponential, t => Math.Exp(-0.8 * t) + 4 * Math.Exp(-1.2 * (Period - t)));
        FitResult result = CorrelatorFit.Run(run, new() { From = from, To = to, Resamples = 100 }, Token);
        Assert.Equal(backward, result.Backward);
        Assert.Equal(energy, result.Fit.Value.Mean, 0.1);
    }

    [Fact]
    public void ARangeThatNobodyChoseMustShowThatItIsLevel()
    {
        RunResult run = Generated(EnergyForm.Cosh, t => Math.Pow(1 + Math.Min(t, Period - t), -3));
        Assert.NotEmpty(CorrelatorFit.Run(run, new() { To = 3 }, Token).Warnings);
        RunResult level = Generated(EnergyForm.Cosh, t => State(EnergyForm.Cosh, 0.3, t));
        Assert.Equal("no-plateau", CorrelatorFit.Run(level, new() { From = 10 }, Token).Warnings.Single().Code);
        Assert.Empty(CorrelatorFit.Run(level, new() { From = 10, To = 12 }, Token).Warnings);
    }

    [Fact]
    public void ChiSquaredIsThatOfThePlainFormula()
    {
        RunResult run = Generated(EnergyForm.Exponential, t => Math.Exp(-0.3 * t), seed: 1, samples: 4000, memory: 0);
        RangeFit fit = CorrelatorFit.Run(run, new() { From = 2, To = 7 }, Token).Fit;
        int[] times = [2, 3, 4, 5, 6, 7];
        var inverse = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build
            .DenseOfRowArrays(run.Vectors["C"].Covariance(times)).Inverse();
        double Chi2(double energy, double amplitude)
        {
            double[] rest = [.. times.Select(t => run.Vectors["C"].Means[t] - amplitude * Math.Exp(-energy * t))];
            return inverse.EnumerateIndexed().Sum(entry => rest[entry.Item1] * entry.Item3 * rest[entry.Item2]);
        }

        (Estimate energy, double amplitude) = (fit.Energies[0], fit.Amplitudes[0].Mean);
        Assert.Equal(Chi2(energy.Mean, amplitude), fit.Chi2, 0.15 * fit.Chi2);
        Assert.True(Chi2(energy.Mean + energy.Error, amplitude) > Chi2(energy.Mean, amplitude) + 0.8);
        Assert.True(Chi2(energy.Mean - energy.Error, amplitude) > Chi2(energy.Mean, amplitude) + 0.8);
    }

    [Fact]
    public void ATinyCorrelatorThatAlternatesFromTheFarEndIsFitted()
    {
        static double Truth(int t) => 1e-200 * Math.Pow(-1, t) * Math.Exp(-2 * (Period - t));
        RunResult run = Generated(EnergyForm.Exponential, Truth);
        FitResult result = CorrelatorFit.Run(run, new() { From = 12, To = 20 }, Token);
        Assert.True(result.Backward && result.Alternating);
        Reference.AssertAgrees(2, result.Fit.Energies[0]);
        Assert.Equal(1, result.Fit.At(15) / Truth(15), 0.01);
        Assert.Equal(23, result.Starts[0].Start);
    }

    [Fact]
    public void ARangeAcrossTheMiddleIsFolded()
    {
        RunResult run = Generated(EnergyForm.Cosh, t => State(EnergyForm.Cosh, 0.3, t));
        FitResult across = CorrelatorFit.Run(run, new() { From = 8, To = 18 }, Token);
        Assert.Equal(CorrelatorFit.Run(run, new() { From = 6, To = 12 }, Token).Fit.Value, across.Fit.Value);
        Assert.Contains(across.Notes, note => note.Code == "folded");
    }

    [Theory]
    [InlineData(1.0, 1, 1, "poor-fit")]
    [InlineData(1.0, 1, 2, "")]
    [InlineData(0.0, 1, 2, "unresolved-state")]
    [InlineData(0.0, 1, 1, "")]
    public void AFormThatDoesNotSuitIsWarnedOf(double excited, int from, int states, string code)
    {
        RunResult run = Generated(EnergyForm.Exponential, t => Math.Exp(-0.3 * t) + excited * Math.Exp(-0.9 * t));
        FitResult result = CorrelatorFit.Run(run, new() { From = from, To = 20, States = states }, Token);
        Assert.Equal(code, result.Warnings.Select(warning => warning.Code).LastOrDefault(""));
    }

    [Fact]
    public void NoiseAloneIsWarnedOf()
    {
        RunResult run = Generated(EnergyForm.Exponential, _ => 0, floor: 1);
        Assert.Contains(CorrelatorFit.Run(run, new() { From = 2, To = 9 }, Token).Warnings,
            warning => warning.Code == "unresolved-state");
    }

    [Fact]
    public void TooFewBinsForACovarianceAreRefused()
    {
        RunResult run = Generated(EnergyForm.Exponential, t => Math.Exp(-0.3 * t), samples: 30);
        FitOptions options = new() { From = 1, To = 20 };
        var refusal = Assert.Throws<InvalidInputException>(() => CorrelatorFit.Run(run, options, Token));
        Assert.Contains("--uncorrelated", refusal.Message, StringComparison.Ordinal);
        Reference.AssertAgrees(0.3, CorrelatorFit.Run(run, options with { Uncorrelated = true }, Token).Fit.Value);
    }

    // Without the fits from other starts.
    private static RangeFit Alone(RunResult run, FitOptions options)
    {
        var window = new FitWindow(Curve.Of(run, null), options);
        return new RangeFitter(window.Shape, window.Times, new(window.Values, options.Resamples), !options.Uncorrelated)
            .From(window.Start.Value);
    }

    private static double State(EnergyForm form, double energy, int t) => Math.Exp(-energy * t)
        + form switch { EnergyForm.Cosh => 1, EnergyForm.Sinh => -1, _ => 0 } * Math.Exp(-energy * (Period - t));

    /// <summary>Relative noise of 2%, in which neighbouring times have the correlation 0.9.</summary>
    private static RunResult Generated(
        EnergyForm form, Func<int, double> truth, int seed = 0, int samples = 1000, double memory = 0.6,
        double floor = 0)
    {
        var random = new Random(seed);
        double[][] series = [.. Enumerable.Range(0, Period).Select(_ => new double[samples])];
        double[] noise = new double[Period];
        for (int sample = -20; sample < samples; sample++)
        {
            double fresh = Normal.Sample(random, 0, 1);
            for (int t = 0; t < Period; t++)
            {
                fresh = 0.9 * fresh + Normal.Sample(random, 0, Math.Sqrt(1 - 0.81));
                noise[t] = memory * noise[t] + Math.Sqrt(1 - memory * memory) * fresh;
                series[t][Math.Max(0, sample)] = truth(t) + (0.02 * Math.Abs(truth(t)) + floor) * noise[t];
            }
        }

        return ResultOf(form, series);
    }

    private static RunResult ResultOf(EnergyForm form, double[][] series)
    {
        SeriesAccumulator[][] chains = [.. series.Select(values => new[] { SeriesAccumulator.Of(values) })];
        VectorObservable declaration =
            new("C", VectorGroup.Correlators, [.. Enumerable.Range(0, Period)]) { Energy = form };
        var source = new VectorSeries(declaration, index => chains[index]);
        (double Error, double TauInt)[] analyses = [.. declaration.Series.Select(t => source.Element(t).Analyze())];
        var vector = new VectorEstimate(declaration, source)
        {
            Means = [.. series.Select(values => values.Average())],
            Errors = [.. analyses.Select(one => one.Error)],
            TauInts = [.. analyses.Select(one => one.TauInt)],
        };
        return new(new(), new Dictionary<string, Estimate>(), [])
        {
            Samples = series[0].Length,
            Vectors = new Dictionary<string, VectorEstimate> { ["C"] = vector },
        };
    }
}
