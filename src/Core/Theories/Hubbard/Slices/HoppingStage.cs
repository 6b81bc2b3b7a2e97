using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>A small dense matrix that takes some evenly spaced columns of a strip to as many others.</summary>
/// <param name="Source">The first column that it reads.</param>
/// <param name="Target">The first that it writes.</param>
/// <param name="Order">Their number.</param>
/// <param name="Matrix">Its elements, row by row. Lines may share them.</param>
internal sealed record HoppingLine(int Source, int Target, int Order, Complex[] Matrix);

/// <summary>
/// A sparse factor of exp(−τT), less the centre of its band, whose lines read and write every column once.
/// </summary>
/// <remarks>
/// A T that is a sum over the axes, as with any boundaries of a rectangle, has a stage for each axis. One that is the
/// same along a periodic axis has three, by <see cref="AxisWaves"/>. Any other is one dense stage, which costs O(N³).
/// </remarks>
/// <param name="SourceStep">The distance between the columns that a line reads.</param>
/// <param name="TargetStep">That between those that it writes.</param>
/// <param name="Lines">The lines.</param>
internal sealed record HoppingStage(int SourceStep, int TargetStep, HoppingLine[] Lines)
{
    public static HoppingStage[] Of(Cluster cluster, double tau)
    {
        HoppingMatrix t = cluster.Hopping;
        if (WavesOf(cluster) is { } waves)
            return waves.Stages(t.Exponential(tau, t.Centre));

        List<HoppingStage> stages = [];
        int step = 1;
        foreach (HoppingMatrix factor in t.Factors)
        {
            // The exponential comes column by column, and is Hermitian.
            Complex[] matrix = Array.ConvertAll(factor.Exponential(tau, step == 1 ? t.Centre : 0), Complex.Conjugate);
            IEnumerable<int> starts = Enumerable.Range(0, t.Order).Where(site => site / step % factor.Order == 0);
            stages.Add(new(step, step, [.. starts.Select(site => new HoppingLine(site, site, factor.Order, matrix))]));
            step *= factor.Order;
        }

        return [.. stages];
    }

    /// <summary>The multiply-adds of a hopping step, for each element of the matrix that it acts on.</summary>
    public static int TermsPerElement(Cluster cluster) => cluster.Rectangle is { } rectangle
        ? (rectangle.Space + rectangle.Time + 4) / 2
        : EvenHopping<Lanes2>.Fits(cluster.Hopping) ? EvenHopping<Lanes2>.TermsPerElement(cluster.Hopping)
        : WavesOf(cluster)?.TermsPerElement ?? TermsOfFactors(cluster);

    // Each further stage also passes through memory once more.
    private static AxisWaves? WavesOf(Cluster cluster) =>
        AxisWaves.Of(cluster) is { } waves && waves.TermsPerElement < 0.8 * TermsOfFactors(cluster) ? waves : null;

    private static int TermsOfFactors(Cluster cluster) => cluster.Hopping.Factors.Sum(factor => factor.Order);
}
