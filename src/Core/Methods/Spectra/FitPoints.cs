using FastHS.MonteCarlo;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace FastHS.Spectra;

/// <summary>A function of τ as a fit takes it: combinations of its times whose errors are independent and 1.</summary>
internal sealed class FitPoints
{
    /// <summary>With fewer bins for each point, the small eigenvalues of a covariance are mostly chance.</summary>
    public const int BinsPerPoint = 4;

    /// <summary>The error that every point has at least, as a share of the function's size.</summary>
    public const double Precision = 1e-6;

    /// <summary>A kernel tells far fewer apart.</summary>
    public const int MostPoints = 100;

    private const int LeastPoints = 16, MostBins = 1000;

    // Exact relations between the times leave a covariance singular, so this share of each error counts as its own.
    private const double Ridge = 1e-3;

    private readonly Matrix<double>? deviations;

    /// <param name="function">A function that has its <see cref="BinsNeeded"/>.</param>
    /// <param name="time">Its times.</param>
    public FitPoints(ElementGroup function, ImaginaryTime time)
    {
        double least = Precision * SizeOf(function);
        bool isExact = IsExact(function);
        int bins = Math.Min(function.IndependentBins, MostBins);
        Matrix<double> windows = TimeWindows.Of(time, isExact ? MostPoints : Math.Min(MostPoints, bins / BinsPerPoint));
        IsAveraged = windows.RowCount < TimeWindows.Distinct(time);
        Matrix<double> noise = Matrix<double>.Build.Dense(windows.RowCount, windows.RowCount);
        if (!isExact)
        {
            deviations = windows * DeviationsOf(function, bins);
            noise = Matrix<double>.Build.DenseOfRowArrays(ElementGroup.CovarianceOf(deviations.ToRowArrays()));
        }

        Vector<double> floors = windows * Vector<double>.Build.Dense(function.Floors);
        Matrix<double> covariance = noise + Matrix<double>.Build.DenseDiagonal(windows.RowCount,
            windows.RowCount, i => Ridge * Ridge * noise[i, i] + floors[i] * floors[i] + least * least);
        Matrix<double> whitening = covariance.Cholesky().Factor.Inverse();
        Count = isExact ? windows.RowCount : (whitening * noise).TransposeAndMultiply(whitening).Trace();

        // Hartlap's factor: the inverse of an estimated covariance is too large.
        if (!isExact)
            whitening *= Math.Sqrt((bins - Count - 2) / (bins - 1));
        Transform = whitening * windows;
        deviations = deviations is null ? null : whitening * deviations;
    }

    /// <summary>From the times to the points.</summary>
    public Matrix<double> Transform { get; }

    /// <summary>The points that have noise of their own, which is the χ² that the true spectrum should have.</summary>
    public double Count { get; }

    /// <summary>Whether neighbouring times had to be averaged.</summary>
    public bool IsAveraged { get; }

    public bool HasNoise => deviations is not null;

    /// <summary>
    /// The independent bins that the covariance of a function needs. A few bins can agree by chance, so only a function
    /// that declares its rounding needs none.
    /// </summary>
    public static int BinsNeeded(ElementGroup function, ImaginaryTime time) =>
        IsExact(function) && function.Floors.Max() is > 0 and var floor && floor < Precision * SizeOf(function)
            ? 0
            : BinsPerPoint * Math.Min(LeastPoints, TimeWindows.Distinct(time));

    /// <summary>How the points move in a bootstrap sample of the bins.</summary>
    public Vector<double> Resample(Random random)
    {
        int bins = deviations!.ColumnCount;
        Vector<double> shares = Vector<double>.Build.Dense(bins);
        for (int draw = 0; draw < bins; draw++)
            shares[random.Next(bins)] += 1.0 / bins;
        return deviations * shares;
    }

    /// <summary>Whether the bins differ only by rounding, as at U = 0.</summary>
    private static bool IsExact(ElementGroup function) =>
        function.Noise.All(noise => noise <= Precision * SizeOf(function));

    private static double SizeOf(ElementGroup function) => function.Means.Max(Math.Abs);

    // Short bins miss a part of the autocorrelation, which the Γ-method has. One factor makes that good. A factor for
    // each time would turn the large eigenvectors into the small ones, and so break the relations between the times.
    private static Matrix<double> DeviationsOf(ElementGroup function, int bins)
    {
        double[][] rows = function.Deviations(bins);
        double factor = rows.Select((row, i) => function.Noise[i] * Math.Sqrt(bins / row.Variance()))
            .Where(double.IsFinite).Median();
        return Matrix<double>.Build.DenseOfRowArrays(rows) * (factor > 1 ? factor : 1);
    }
}
