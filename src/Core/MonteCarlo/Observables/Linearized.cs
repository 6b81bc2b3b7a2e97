using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>
/// A function of means, with its first-order response to each bin of each chain. Sums of these carry every correlation
/// between their terms.
/// </summary>
/// <param name="Value">The function at the means.</param>
/// <param name="Deltas">For each chain and finished bin, Σ ∂f/∂⟨a⟩ · (a − ⟨a⟩).</param>
/// <param name="BinnedShare">The share of all samples that lie in finished bins.</param>
internal sealed record Linearized(double Value, double[][] Deltas, double BinnedShare)
{
    /// <summary>
    /// An error that the scatter of the samples does not show, such as the rounding that all of them share. NaN where
    /// no error exists.
    /// </summary>
    public double Rounding { get; init; }

    public static Linearized Of(IReadOnlyList<SeriesAccumulator> chains, long binSize)
    {
        var all = Moments.Of(chains);
        double[][] deltas = [.. chains.Select(chain => chain.BinMeans(binSize, all, 1))];
        return new(all.Mean, deltas, (double)deltas.Sum(bins => (long)bins.Length) * binSize / all.Count);
    }

    /// <summary>A function of other functions, given its value and its derivative in each.</summary>
    public static Linearized Function(double value, params ReadOnlySpan<(double Derivative, Linearized Term)> terms)
    {
        Linearized first = terms[0].Term;
        double[][] deltas = [.. first.Deltas.Select(bins => new double[bins.Length])];
        double rounding = 0;
        foreach ((double derivative, Linearized term) in terms)
        {
            rounding += term.Rounding != 0 ? Math.Abs(derivative) * term.Rounding : 0;
            for (int chain = 0; chain < deltas.Length; chain++)
            {
                double[] sum = deltas[chain], part = term.Deltas[chain];
                for (int bin = 0; bin < sum.Length; bin++)
                    sum[bin] += derivative * part[bin];
            }
        }

        return first with { Value = value, Deltas = deltas, Rounding = rounding };
    }

    /// <summary>The sums of blocks of bins, scaled to a norm of 1. Their inner products are correlations.</summary>
    public double[] Direction(int blockSize)
    {
        double[] blocks = BlockSums(blockSize, Unit());
        double norm = Math.Sqrt(Dot(blocks, blocks));
        return Array.ConvertAll(blocks, block => norm > 0 ? block / norm : 0);
    }

    /// <summary>The error, if such blocks were independent.</summary>
    public double BlockError(int blockSize)
    {
        double unit = Unit();
        double[] blocks = BlockSums(blockSize, unit);
        return unit * Math.Sqrt(Dot(blocks, blocks) * BinnedShare) / Deltas.Sum(chain => (long)chain.Length);
    }

    public static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    public Linearized Over(Linearized denominator)
    {
        double ratio = Value / denominator.Value;
        return Function(ratio, (1 / denominator.Value, this), (-ratio / denominator.Value, denominator));
    }

    /// <summary>(this + sign·other)/2.</summary>
    public Linearized MeanWith(Linearized other, int sign) =>
        Function((Value + sign * other.Value) / 2, (0.5, this), (0.5 * sign, other));

    /// <summary>The standard error with the rounding, and τ_int in bins.</summary>
    public (double Error, double TauInt) Analyze()
    {
        double unit = Unit();
        long bins = Deltas.Sum(chain => (long)chain.Length);
        if (bins < 2 || !double.IsFinite(Value) || !double.IsFinite(unit))
            return (double.NaN, 0.5);

        double[][] scaled = [.. Deltas.Select(chain => Array.ConvertAll(chain, delta => delta / unit))];
        GammaMethod gamma = GammaMethod.Of(scaled, GammaMethod.DefaultS);
        return (double.Hypot(gamma.Error * unit * Math.Sqrt(BinnedShare), Rounding), gamma.TauInt);
    }

    /// <summary>A series for each chain that has this value as its mean, and this error.</summary>
    public double[][] Bins() => [.. Deltas.Select(chain => Array.ConvertAll(chain, delta => Value + delta))];

    private double[] BlockSums(int blockSize, double unit) =>
        [.. Deltas.SelectMany(bins => bins.Chunk(blockSize), (_, block) => Fluctuations.Sum(block) / unit)];

    // Correlators reach 1e-200, whose squares underflow.
    private double Unit()
    {
        double largest = 0;
        foreach (double[] chain in Deltas)
        {
            foreach (double delta in chain)
                largest = Math.Max(largest, Math.Abs(delta));
        }

        return largest == 0 ? 1 : largest;
    }
}
