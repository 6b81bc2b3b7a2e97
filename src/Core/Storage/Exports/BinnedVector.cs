using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Storage;

/// <summary>Elements with their bins: one function of τ, or the whole of any other vector.</summary>
internal sealed class BinnedPart(ElementGroup elements, int bins)
{
    public ElementGroup Elements => elements;

    /// <summary>Elements × bins, less the means.</summary>
    public double[][] Deviations { get; } = elements.Deviations(bins);

    /// <summary>Whether the elements read the same from both ends in every bin, as a symmetry can make them.</summary>
    public bool IsMirrored
    {
        get
        {
            double rounding = 1e-10 * elements.Means.Max(Math.Abs);
            return Enumerable.Range(0, bins).Select(Bin)
                .All(bin => bin.Select((value, i) => Math.Abs(value - bin[^(i + 1)])).Max() <= rounding);
        }
    }

    public double[] Bin(int bin) => [.. elements.Means.Select((mean, i) => mean + Deviations[i][bin])];

    /// <summary>That of the means, from these bins, with the part of each error that no bin shows.</summary>
    public double[][] Covariance()
    {
        double[][] covariance = ElementGroup.CovarianceOf(Deviations);
        for (int i = 0; i < elements.Count; i++)
            covariance[i][i] += elements.Floors[i] * elements.Floors[i];
        return covariance;
    }
}

/// <summary>A vector in the bins of an export.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Coordinates">Where each function lies, or for any other vector each element.</param>
/// <param name="Parts">Its functions of τ, or the one part that is all of it.</param>
/// <param name="Time">Set for functions of τ.</param>
internal sealed record BinnedVector(
    string Name, IReadOnlyList<Coordinate> Coordinates, BinnedPart[] Parts, ImaginaryTime? Time)
{
    public bool HasCovariance { get; init; }

    /// <summary>The elements of each part.</summary>
    public int Size => Parts[0].Elements.Count;
}
