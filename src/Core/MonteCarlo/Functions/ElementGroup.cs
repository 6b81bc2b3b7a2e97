using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>Elements that are taken together, in bins of any number and with their covariance.</summary>
internal sealed class ElementGroup
{
    private readonly Linearized[] series;

    private ElementGroup(Linearized[] series, double[] errors, IEnumerable<double> tauInts)
    {
        this.series = series;
        Means = Array.ConvertAll(series, element => element.Value);
        Errors = errors;

        // An element that a symmetry fixes has only rounding, whose autocorrelation means nothing.
        TauInt = tauInts.Where((_, i) => double.Hypot(1e-10 * Means[i], series[i].Rounding) < (1 - 1e-6) * errors[i])
            .DefaultIfEmpty().Max();
    }

    public int Count => series.Length;

    public double[] Means { get; }

    public double[] Errors { get; }

    /// <summary>The part of each error that the scatter of the bins gives.</summary>
    public double[] Noise =>
        field ??= Array.ConvertAll(series, element => (element with { Rounding = 0 }).Analyze().Error);

    /// <summary>The rest of each error: rounding, a missed visit, or the remainder of an extrapolation.</summary>
    public double[] Floors => field ??= [.. Errors.Zip(Noise, (error, noise) =>
        error > noise * (1 + 1e-12) ? error * Math.Sqrt(1 - Math.Pow(noise / error, 2)) : 0)];

    /// <summary>The elements, each with its whole error.</summary>
    public Linearized[] WithFloors => [.. series.Zip(Floors, (element, floor) => element with { Rounding = floor })];

    /// <summary>The longest autocorrelation time, in the bins that the run kept.</summary>
    public double TauInt { get; }

    /// <summary>The bins that the run kept, in all chains.</summary>
    public int StoredBins => series[0].Deltas.Sum(chain => chain.Length);

    /// <summary>The most bins that are nearly independent. Each is 4τ long.</summary>
    public int IndependentBins => (int)(StoredBins / Math.Max(1, Math.Round(4 * TauInt - 1)));

    public static ElementGroup Of(VectorEstimate vector) => Of(vector, 0, vector.Means.Count);

    public static ElementGroup Of(VectorEstimate vector, int first, int count) =>
        Of(vector, [.. Enumerable.Range(first, count)]);

    public static ElementGroup Of(VectorEstimate vector, int[] elements) => new(
        [.. elements.Select(vector.Series.Element)],
        [.. elements.Select(element => vector.Errors[element])], elements.Select(element => vector.TauInts[element]));

    /// <summary>Σ weight·group, element by element. Floors add up as if they all had one sign.</summary>
    public static ElementGroup Sum(IEnumerable<(double Weight, ElementGroup Group)> terms)
    {
        Linearized?[]? sums = null;
        foreach ((double weight, ElementGroup group) in terms)
        {
            sums ??= new Linearized?[group.Count];
            foreach ((int i, Linearized term) in group.WithFloors.Index())
            {
                sums[i] = sums[i] is { } sum
                    ? Linearized.Function(sum.Value + weight * term.Value, (1, sum), (weight, term))
                    : Linearized.Function(weight * term.Value, (weight, term));
            }
        }

        Linearized[] series = [.. sums!.OfType<Linearized>()];
        (double Error, double TauInt)[] analyses = Array.ConvertAll(series, element => element.Analyze());
        return new(series, [.. analyses.Select(one => one.Error)], analyses.Select(one => one.TauInt));
    }

    /// <summary>Advice for a run that has too few bins. A full chain keeps at least 32.</summary>
    public static string HowToKeepMore(int stored, long samples, int wanted) => samples < 2L * stored + 2
        ? Invariant($"Extend it with fasths resume FOLDER --samples {4L * wanted}")
        : Invariant($"A longer run keeps longer bins and not more, so start one with --chains {wanted / 32 + 1}");

    /// <summary>The covariance of the means, from <see cref="Deviations"/>, and without the floors.</summary>
    public static double[][] CovarianceOf(double[][] deviations)
    {
        double pairs = deviations[0].Length * (deviations[0].Length - 1.0);
        return [.. deviations.Select(row => Array.ConvertAll(deviations, other => Linearized.Dot(row, other) / pairs))];
    }

    /// <summary>
    /// For each element, what so many bins differ from its mean by. The chains lie end to end and nothing is left out,
    /// so a bin may hold one stored bin more than another. Each is divided by the mean length and not by its own,
    /// which keeps both the mean and its variance.
    /// </summary>
    public double[][] Deviations(int bins)
    {
        int stored = StoredBins;
        return Array.ConvertAll(series, element =>
        {
            double[] deltas = [.. element.Deltas.SelectMany(chain => chain)], sums = new double[bins];
            double centre = deltas.Average();
            for (int i = 0; i < stored; i++)
                sums[(long)i * bins / stored] += (deltas[i] - centre) * bins / stored;
            return sums;
        });
    }
}
