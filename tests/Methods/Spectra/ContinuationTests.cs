using System.Text.RegularExpressions;
using FastHS.Reports;
using FastHS.Spectra;
using static FastHS.Tests.Methods.Spectra.SyntheticRun;

namespace FastHS.Tests.Methods.Spectra;

public class ContinuationTests
{
    private static readonly SpectrumOptions Quick = new() { Resamples = 0, Threads = 1 };

    private static readonly SyntheticRun TwoBands =
        new(Exchange.Fermion, [.. Peak(-2, 0.5, 0.3), .. Peak(1, 0.3, 0.7)]);

    [Fact]
    public void TwoBandsComeBackWithTheirWeights()
    {
        SpectrumResult result = Continuation.Run(TwoBands.Sample(1), Quick);
        (VectorSpectra vector, SpectralFunction spectrum) = (result.Vectors["C"], result.Vectors["C"].Spectra[0]);
        Assert.Empty(result.Warnings);
        Assert.Equal(1, spectrum.Peak.Value, 0.1);
        Assert.Equal(0.3, Integral(vector, omega => omega < -0.5 ? 1 : 0), 0.02);
        Assert.Equal(1, spectrum.Weight, 1e-4);

        // G(β) = 1 − G(0) is no point of its own.
        Assert.Equal(TwoBands.Times - 1, spectrum.Points);
    }

    // The atomic limit has lines at ±U/2.
    [Fact]
    public void TwoLinesStayApart()
    {
        VectorSpectra vector = Of(new(Exchange.Fermion, [(-3, 0.5), (3, 0.5)]), seed: 2);
        Assert.Equal(3, vector.Spectra[0].Gap.Value, 0.05);
        Assert.Equal(0.5, Integral(vector, omega => Math.Abs(omega + 3) < 0.5 ? 1 : 0), 0.01);
        Assert.Equal(0.5, Integral(vector, omega => Math.Abs(omega - 3) < 0.5 ? 1 : 0), 0.01);
    }

    [Fact]
    public void AnEvenBosonObeysDetailedBalance()
    {
        (double Omega, double Weight)[] emitted = Peak(0.8, 0.15, 2);
        var absorbed = emitted.Select(one => (-one.Omega, one.Weight * Math.Exp(-3 * one.Omega)));
        var run = new SyntheticRun(Exchange.EvenBoson, [.. emitted, .. absorbed]) { Beta = 3 };
        VectorSpectra vector = Of(run, seed: 3);
        Assert.Equal(0.8, vector.Spectra[0].Peak.Value, 0.08);
        Assert.Equal(2, Integral(vector, omega => omega > 0 ? 1 : 0), 0.03);
        Assert.Equal(run.Exact[0], vector.Spectra[0].Weight, 0.01);
        Assert.Equal(16, vector.Spectra[0].Points);
    }

    [Fact]
    public void ABosonHasItsOwnWeightAtNegativeFrequencies()
    {
        VectorSpectra vector = Of(new(Exchange.Boson, [(2, 1.5), (-1, 0.4 * Math.Exp(-6))]), seed: 4);
        Assert.Equal(2, vector.Spectra[0].Peak.Value, 0.05);
        Assert.Equal(1.5, vector.Spectra[0].ExpectedWeight, 0.01);
        Assert.Equal(0.4, Integral(vector, omega => omega < 0 ? Math.Exp(-6 * omega) : 0), 0.01);
    }

    // Its noise is the same at all times, so that the covariance has the rank 1.
    [Fact]
    public void AConservedSumHasAllItsWeightAtZero()
    {
        VectorSpectra vector = Of(new(Exchange.EvenBoson, [(0, 0.7)]) { Range = 1e300 }, seed: 5);
        Assert.Equal(1, vector.Spectra[0].Points);
        Assert.Equal(0.7, Integral(vector, omega => Math.Abs(omega) < 0.05 ? 1 : 0), 0.005);
    }

    [Fact]
    public void AFunctionBelowItsErrorFloorHasNoSpectrum()
    {
        var run = new SyntheticRun(Exchange.EvenBoson, [(0, 1e-4)]) { Floor = 1e-4 };
        SpectrumResult result = Continuation.Run(run.Sample(6), Quick);
        Assert.All(result.Vectors["C"].Spectra[0].Values, value => Assert.Equal(double.NaN, value));
        Assert.Contains(result.Notes, note => note.Code == "no-signal");
    }

    // Bins that ignored the autocorrelation would make χ² four times larger, and the spread half as large.
    [Fact]
    public void Chi2AndTheSpreadHoldWithAutocorrelation()
    {
        var run = new SyntheticRun(Exchange.Fermion, Peak(0.8, 0.4, 1)) { Memory = 0.6, Times = 13, Beta = 3 };
        SpectralFunction[] fits = [.. Enumerable.Range(10, 24).Select(seed =>
            Of(run, seed, Quick with { Resamples = 8, Frequencies = 101, OmegaMax = 5 }).Spectra[0])];
        Assert.InRange(fits.Average(fit => fit.Chi2 / fit.Points), 0.6, 1.3);
        double mean = fits.Average(fit => fit.Peak.Value);
        double scatter = Math.Sqrt(fits.Average(fit => Math.Pow(fit.Peak.Value - mean, 2)));
        Assert.InRange(fits.Average(fit => fit.Peak.Spread) / scatter, 0.6, 1.6);
    }

    [Fact]
    public void FewBinsAverageTheTimesAndTooFewAreRefused()
    {
        SpectrumResult result = Continuation.Run((TwoBands with { Samples = 256, Times = 121 }).Sample(7), Quick);
        Assert.Contains(result.Notes, note => note.Code == "averaged-times");
        Assert.InRange(result.Vectors["C"].Spectra[0].Points, 16, 64);
        Assert.Equal(1, result.Vectors["C"].Spectra[0].Peak.Value, 0.15);

        RunResult brief = (TwoBands with { Samples = 40 }).Sample(7);
        string message = Assert.Throws<InvalidInputException>(() => Continuation.Run(brief)).Message;
        Assert.Matches("^Too few bins for the covariance of C.* needs 64.*resume FOLDER --samples", message);
    }

    [Fact]
    public void ARangeThatMissesABandWarns()
    {
        SpectrumResult result = Continuation.Run(TwoBands.Sample(8), Quick with { OmegaMax = 1.5 });
        Assert.Equal(["poor-fit", "narrow-range"], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void TheWarningsOfTheRunAreRepeated()
    {
        Warning own = new("heavy-tail", "C", "a"), whole = new("slow-sector", null, "b");
        RunResult run = TwoBands.Sample(9) with { Warnings = [own, new("heavy-tail", "energy", "c"), whole] };
        Assert.Equal([own, whole], Continuation.Run(run, Quick).Warnings);
    }

    [Fact]
    public void TheRunsReportPlotsASingleFunctionAgainstTau()
    {
        string page = new HtmlPage("").Vector(TwoBands.Sample(1).Vectors["C"], []).ToString();
        Assert.Equal(2, Regex.Count(page, ">tau</text>"));
        Assert.Contains("The log axis leaves out what lies within two errors", page, StringComparison.Ordinal);
    }

    /// <summary>The figures of docs/spectra.md, on seeds that chose no constant. Too slow for CI.</summary>
    [Fact(Explicit = true)]
    public void RandomSpectraComeBack()
    {
        List<double> misplaced = [], shifts = [], inSpreads = [];
        int withFalsePeak = 0;
        foreach (int seed in Enumerable.Range(5000, 200))
        {
            var random = new Random(seed);
            double[] shares = [.. Enumerable.Range(0, 1 + random.Next(3)).Select(_ => 0.3 + random.NextDouble())];
            (double Centre, double Width, double Weight)[] peaks = [.. shares.Select(
                share => (8 * random.NextDouble() - 4, 0.15 + 0.85 * random.NextDouble(), share / shares.Sum()))];
            var run = new SyntheticRun(
                Exchange.Fermion, [.. peaks.SelectMany(peak => Peak(peak.Centre, peak.Width, peak.Weight))])
            {
                Beta = 4 + 4 * (seed % 2),
                Times = 41 + 40 * (seed % 2),
                Samples = 4096,
                Noise = Math.Pow(10, 1.5 * random.NextDouble() - 2),
                Memory = seed % 3 == 0 ? 0.7 : 0,
            };
            VectorSpectra vector = Of(run, seed, new());
            (IReadOnlyList<double> omega, SpectralFunction found) = (vector.Frequencies, vector.Spectra[0]);
            double[] truth = [.. omega.Select(at => peaks.Sum(
                peak => peak.Weight * MathNet.Numerics.Distributions.Normal.PDF(peak.Centre, peak.Width, at)))];
            double[] Tops(IReadOnlyList<double> values) => [.. omega.Where((_, k) => k > 0 && k < omega.Count - 1
                && values[k] > Math.Max(values[k - 1], values[k + 1]) && values[k] > 0.1 * values.Max())];
            misplaced.Add(1 - truth.Zip(found.Values, Math.Min).Sum() * (omega[1] - omega[0]));
            shifts.Add(Tops(truth).Min(top => Math.Abs(top - found.Peak.Value)));
            inSpreads.Add(shifts[^1] / found.Peak.Spread);
            withFalsePeak += Tops(found.Values).Length > Tops(truth).Length ? 1 : 0;
        }

        static double Rank(List<double> values, int percent) => values.Order().ElementAt(values.Count * percent / 100);
        foreach (List<double> values in new[] { misplaced, shifts, inSpreads })
            Console.WriteLine($"median {Rank(values, 50):F3}, nine in ten below {Rank(values, 90):F3}");
        Console.WriteLine($"{withFalsePeak} with a false peak");
        Assert.InRange(Rank(misplaced, 50), 0, 0.1);
        Assert.InRange(Rank(shifts, 50), 0, 0.15);
    }

    private static VectorSpectra Of(SyntheticRun run, int seed, SpectrumOptions options = null) =>
        Continuation.Run(run.Sample(seed), options ?? Quick).Vectors["C"];

    private static double Integral(VectorSpectra vector, Func<double, double> factor) =>
        vector.Frequencies.Zip(vector.Spectra[0].Values, (omega, value) => factor(omega) * value).Sum()
        * (vector.Frequencies[1] - vector.Frequencies[0]);
}
