using FastHS.MonteCarlo;
using MathNet.Numerics.Distributions;

namespace FastHS.Fits;

/// <summary>
/// The correlations and bootstrap samples of some values. Both come from blocks of bins, scaled to the errors of the
/// Γ-method, which have the autocorrelation between the blocks too.
/// </summary>
internal sealed class Resamples
{
    private const int BlocksPerPoint = 10;

    // Values without noise still need an error to be weighed by.
    private const double Rounding = 1e-10;

    private readonly double[][] directions;
    private readonly double[] noiseShares;

    /// <param name="values">The values, with finite errors.</param>
    /// <param name="count">The samples to draw. They are the same in every call.</param>
    public Resamples(Linearized[] values, int count)
    {
        (double Error, double TauInt)[] analyses = [.. values.Select(one => (one with { Rounding = 0 }).Analyze())];

        // Differences between times may be slower than the values, so the blocks are twice as long as those need.
        int blockSize =
            VectorSeries.BlockSize(values[0], 2 * analyses.Max(one => one.TauInt), BlocksPerPoint * values.Length);
        directions = [.. values.Select(value => value.Direction(blockSize))];

        // One factor serves all values. Their own would be noisy, and spoil the correlations that are near 1.
        double[] ofBlocks = [.. values.Select(value => value.BlockError(blockSize))];
        double factor = analyses.Zip(ofBlocks, (whole, part) => whole.Error / part)
            .Where(double.IsFinite).DefaultIfEmpty(1).Average();
        IEnumerable<double> floors = values.Select(value => double.Hypot(value.Rounding, Rounding * value.Value));
        Means = [.. values.Select(value => value.Value)];
        Errors = [.. ofBlocks.Zip(floors, (part, floor) => Math.Max(double.Hypot(factor * part, floor), 1e-300))];
        noiseShares = [.. ofBlocks.Zip(Errors, (part, error) => Math.Min(1, factor * part / error))];
        var random = new Random(1);
        Deviations = [.. Enumerable.Range(0, count).Select(_ => Draw(random))];
    }

    public double[] Means { get; }

    public double[] Errors { get; }

    public int Blocks => directions[0].Length;

    /// <summary>For each sample and value, its distance from the mean in errors.</summary>
    public double[][] Deviations { get; }

    /// <summary>What one block adds to each mean, in errors.</summary>
    public double[] Block(int block) =>
        [.. directions.Zip(noiseShares, (direction, share) => share * direction[block])];

    public double Correlation(int i, int j) =>
        i == j ? 1 : noiseShares[i] * noiseShares[j] * Linearized.Dot(directions[i], directions[j]);

    private double[] Draw(Random random)
    {
        double[] extraCopies = new double[Blocks];
        Array.Fill(extraCopies, -1);
        for (int block = 0; block < Blocks; block++)
            extraCopies[random.Next(Blocks)]++;
        return [.. directions.Zip(noiseShares, (direction, share) => share * Linearized.Dot(direction, extraCopies)
            + Math.Sqrt(1 - share * share) * Normal.Sample(random, 0, 1))];
    }
}
