using System.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The means of a density or a current in some waves. Their squares are the part of its function of τ that never
/// decays, which is no response and would grow with β in a susceptibility.
/// </summary>
internal sealed class StaticParts
{
    private const double Rounding = 1e-12;

    // The real and imaginary parts of all waves, scaled so that the squares of their means add up for each place.
    private readonly List<double[]> patterns = [];
    private readonly List<int[]> ofPlaces = [];

    /// <param name="places">Where the function is measured.</param>
    /// <param name="count">How many of them, from the first, can have a mean.</param>
    /// <param name="first">The index of the first mean among the values of the measurement.</param>
    public StaticParts(Places places, int count, int first)
    {
        foreach (Complex[][] waves in Enumerable.Range(0, count).Select(places.WavesAt))
        {
            double scale = 1 / Math.Sqrt(waves.Length * waves[0].Length);
            double[][] parts =
            [
                .. from wave in waves
                   from part in new[] { wave.Select(z => scale * z.Real), wave.Select(z => scale * z.Imaginary) }
                   where part.Any(value => Math.Abs(value) > Rounding)
                   select part.ToArray(),
            ];
            ofPlaces.Add([.. Enumerable.Range(first + patterns.Count, parts.Length)]);
            patterns.AddRange(parts);
        }
    }

    /// <summary>The means.</summary>
    public int Count => patterns.Count;

    /// <summary>The indices of those of each place that has any.</summary>
    public IReadOnlyList<int[]> OfPlaces => ofPlaces;

    /// <summary>Writes the means, which are the last values, from that of each site.</summary>
    public void Write(ReadOnlySpan<double> onSites, Span<double> values)
    {
        values = values[^Count..];
        for (int k = 0; k < values.Length; k++)
        {
            (double[] pattern, double sum) = (patterns[k], 0);
            for (int site = 0; site < pattern.Length; site++)
                sum += pattern[site] * onSites[site];
            values[k] = sum;
        }
    }
}
