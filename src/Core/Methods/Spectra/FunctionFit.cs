using FastHS.MonteCarlo;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace FastHS.Spectra;

/// <summary>From one function of τ to its spectrum, with the resamplings and the numbers read from them.</summary>
internal static class FunctionFit
{
    // Of many times, some lie three errors above 0 by chance.
    private const double LeastSignal = 5;

    public static bool HasSignal(ElementGroup function) =>
        function.Means[0] + function.Means[^1] > LeastSignal * Math.Max(function.Errors[0], function.Errors[^1])
        && function.Means.Concat(function.Errors).All(double.IsFinite);

    public static SpectralFunction Of(ElementGroup function, ImaginaryTime time, FrequencyGrid grid, int resamples)
    {
        double total = function.Means[0] + function.Means[^1];
        (double expected, double error) =
            time.Exchange == Exchange.Fermion ? (total, 0) : (function.Means[0], function.Errors[0]);
        if (!HasSignal(function))
        {
            double[] none = [.. grid.Values.Select(_ => double.NaN)];
            return new(none) { ExpectedWeight = expected, ExpectedWeightError = error };
        }

        var points = new FitPoints(function, time);
        var fit = new MaximumEntropy(
            points.Transform * grid.Kernel, points.Transform * Vector<double>.Build.Dense(function.Means), points.Count,
            total);

        // Without noise, the errors are those that bring χ² down to its points, as far as the grid explains them: the
        // kernel's second derivative is at most β².
        double ofGrid = Math.Pow(time.Beta * grid.Step, 2) / 8 / FitPoints.Precision;
        double scale = points.HasNoise ? 1 : Math.Max(1, Math.Min(fit.Chi2 / points.Count, ofGrid * ofGrid));

        // One seed for all, so that a spectrum does not depend on which others are asked for.
        var random = new Random(1);
        double[] values = grid.SpectrumOf(fit.Weights);
        double[][] others = [.. Enumerable.Range(0, points.HasNoise ? resamples : 0)
            .Select(_ => grid.SpectrumOf(fit.WeightsAfter(points.Resample(random))))];
        Peaks peaks = new(values, grid);
        Peaks[] ofOthers = [.. others.Select(other => new Peaks(other, grid))];
        double[] Quantile(double share) =>
            others is [] ? values : [.. values.Select((_, k) => others.Select(other => other[k]).Quantile(share))];
        int edge = values.Length / 50;
        return new(values)
        {
            Low = Quantile(0.16),
            High = Quantile(0.84),

            // Of two peaks that are nearly as high, the spread is that of one.
            Peak = new(peaks.Highest, ofOthers.Select(other => other.NearestTo(peaks.Highest)).StandardDeviation()),
            Gap = new(peaks.Gap, ofOthers.Select(other => other.Gap).StandardDeviation()),
            Weight = values.Sum() * grid.Step,
            ExpectedWeight = expected,
            ExpectedWeightError = error,
            Chi2 = fit.Chi2 / scale,
            Points = (int)Math.Max(1, Math.Round(points.Count)),
            Alpha = fit.Alpha / scale,
            IsAveraged = points.IsAveraged,
            Precision = points.HasNoise ? null : FitPoints.Precision * Math.Sqrt(scale),
            IsCutOff = Math.Max(fit.Weights[..edge].Sum(), fit.Weights[^edge..].Sum()) > 0.01 * fit.Weights.Sum(),
        };
    }
}
