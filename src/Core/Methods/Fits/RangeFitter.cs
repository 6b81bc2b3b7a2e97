using FastHS.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace FastHS.Fits;

/// <summary>Fits the points from any one to the last, with errors from the same bootstrap samples.</summary>
/// <param name="shape">What is fitted.</param>
/// <param name="times">The times, from the source outwards.</param>
/// <param name="data">The values there.</param>
/// <param name="isCorrelated">Whether χ² has the correlations.</param>
internal sealed class RangeFitter(FitShape shape, double[] times, Resamples data, bool isCorrelated)
{
    // A covariance from fewer blocks is mostly noise.
    private const int BlocksPerPoint = 3, LeastBlocks = 16;

    // Rounding swamps a direction of the correlation matrix that has less of a variance.
    private const double Singular = 1e-12;

    private readonly Matrix<double> correlations =
        Matrix<double>.Build.Dense(times.Length, times.Length, data.Correlation);

    public int BlocksNeeded(int first) =>
        Math.Max(LeastBlocks, isCorrelated ? BlocksPerPoint * (times.Length - first) : 0);

    /// <summary>The fit from a point on; null if the covariance has too few blocks, or no inverse.</summary>
    public RangeFit? From(int first)
    {
        if (data.Blocks < BlocksNeeded(first) || Whitening(first) is not { } whitening)
            return null;

        // Correlators reach 1e-200, and the weights of the points are their inverses.
        double scale = data.Errors[first];
        var squares = new LeastSquares(shape, times[first..], whitening);
        double[] means = [.. data.Means[first..].Select(mean => mean / scale)], whitened = squares.Whitened(means);
        double[] NoiseOf(double[] deviations) =>
            squares.Whitened([.. deviations.Zip(data.Errors, (size, error) => size * error / scale).Skip(first)]);

        Solution least = squares.Search(whitened);
        var own = SelfWeighting.Of(
            Enumerable.Range(0, isCorrelated ? data.Blocks : 0).Select(block => NoiseOf(data.Block(block))),
            squares.Tangents(least));
        double[] fair = Sum(whitened, own.Shift);
        double[][] noises = Array.ConvertAll(data.Deviations, NoiseOf);
        Solution best = squares.Follow(least, fair);
        Solution[] samples = Array.ConvertAll(noises, noise => squares.Follow(best, Sum(fair, noise)));

        // The data do not say whether noise is a sum or a factor, so the errors cover both. A number that no sample
        // moves is not held by the data.
        bool[] isClear = [.. data.Means.Zip(data.Errors, (mean, error) => Math.Abs(mean) > 2 * error).Skip(first)];
        Solution other = isCorrelated && shape.States > 0 ? squares.OfLogarithms(best, means, isClear) : best;
        Estimate Of(Func<Solution, double> read) => new(read(best), Spread(samples.Select(read)) is > 0 and var spread
            ? double.Hypot(own.Widening * spread, read(other) - read(best))
            : double.NaN);
        Estimate[] OfStates(Func<Solution, double[]> read) => [.. read(best).Select((value, state) =>
            state > 0 && squares.IsAtBound(best) ? new(value, double.NaN) : Of(one => read(one)[state]))];
        int dof = whitened.Length - shape.Parameters;
        return new(shape)
        {
            From = times[first..].Min(),
            To = times[first..].Max(),
            Energies = OfStates(one => one.Energies),
            Amplitudes = OfStates(one => [.. squares.Amplitudes(one).Select(amplitude => scale * amplitude)]),
            Constant = shape.HasConstant ? Of(one => scale * one.Sizes[^1]) : null,
            Chi2 = least.Chi2,
            DegreesOfFreedom = dof,
            Probability = dof == 0 ? double.NaN
                : isCorrelated ? Hotelling(least.Chi2, dof)
                : ShareAbove(squares, least, whitened, noises),
            Resampled = Array.ConvertAll(samples, one => shape.States > 0 ? one.Place[0] : scale * one.Sizes[0]),
        };
    }

    /// <summary>Half the middle 68%, which a few fits that run astray do not move.</summary>
    public static double Spread(IEnumerable<double> samples)
    {
        double[] sorted = [.. samples.Order()];
        return (SortedArrayStatistics.Quantile(sorted, 0.8413) - SortedArrayStatistics.Quantile(sorted, 0.1587)) / 2;
    }

    private static double[] Sum(double[] values, double[] changes) => [.. values.Zip(changes, (a, b) => a + b)];

    // A χ² without correlations follows no table. So the noise of each sample is put on the fitted function.
    private static double ShareAbove(LeastSquares squares, Solution best, double[] whitened, double[][] noises) =>
        noises.Average(noise => squares.Follow(best, [.. noise.Select(
            (change, i) => whitened[i] - best.Residuals[i] + change)]).Chi2 >= best.Chi2 ? 1.0 : 0);

    // With a covariance from n blocks, χ² follows Hotelling's T².
    private double Hotelling(double chi2, int dof) =>
        SpecialFunctions.BetaRegularized((data.Blocks - dof) / 2.0, dof / 2.0, data.Blocks / (data.Blocks + chi2));

    private double[][]? Whitening(int first)
    {
        int size = times.Length - first;
        Matrix<double> inverse = Matrix<double>.Build.DenseIdentity(size);
        if (isCorrelated)
        {
            Matrix<double> part = correlations.SubMatrix(first, size, first, size);
            if (part.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) < Singular)
                return null;
            inverse = part.Cholesky().Factor.Inverse();
        }

        double[] Row(int i) =>
            [.. Enumerable.Range(0, i + 1).Select(j => inverse[i, j] * (data.Errors[first] / data.Errors[first + j]))];
        return [.. Enumerable.Range(0, size).Select(Row)];
    }
}
