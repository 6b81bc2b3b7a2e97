using System.Numerics;
using FastHS.Models;

namespace FastHS.Theories;

/// <summary>
/// The waves Q along an axis on which T is periodic. E = Q·B·Q†, where B has a small block for each wave number, so a
/// product with an N×N matrix costs O(N²·(L + N/L)). A real T keeps to cosines and sines. Those of one wave number
/// share a block, unless T is even along the axis.
/// </summary>
internal sealed class AxisWaves
{
    // The axis is one digit of a site's index. The other digits count the places across it.
    private readonly int step, length, places;
    private readonly bool isReal, hasPairs;

    private AxisWaves(HoppingMatrix t, int step, int length)
    {
        (this.step, this.length, places, isReal) = (step, length, t.Order / length, t.IsReal);
        hasPairs = isReal && !Keeps(t, x => (length - x) % length);
    }

    public int TermsPerElement => 2 * length + Blocks().Sum(block => block.Count * block.Count) * places / length;

    /// <summary>Those of the axis that saves the most, or null if T is periodic along none.</summary>
    public static AxisWaves? Of(Cluster cluster)
    {
        List<AxisWaves> axes = [];
        int step = 1;
        foreach ((_, int extent) in cluster.Axes().Reverse())
        {
            axes.Add(new(cluster.Hopping, step, extent));
            step *= extent;
        }

        return axes.Where(axis => axis.Keeps(cluster.Hopping, x => (x + 1) % axis.length))
            .MinBy(axis => axis.TermsPerElement);
    }

    /// <summary>Whether T is kept by a shift and by a reflection along an axis.</summary>
    public static bool IsEvenRing(HoppingMatrix t, int step, int length)
    {
        var axis = new AxisWaves(t, step, length);
        return axis.Keeps(t, x => (x + 1) % length) && axis.Keeps(t, x => (length - x) % length);
    }

    /// <param name="exponential">E, column by column.</param>
    public HoppingStage[] Stages(Complex[] exponential)
    {
        // Between the stages, the column of wave k and place r is k·places + r.
        Complex[] waves = Table(length, Wave), back = Table(length, (k, x) => Complex.Conjugate(Wave(x, k)));
        IEnumerable<int> all = Enumerable.Range(0, places);
        HoppingLine LineOf((int First, int Count) block)
        {
            int start = block.First * places, order = block.Count * places;
            return new(start, start, order, Table(order, (i, j) => Between(start + i, start + j)));
        }

        // E depends only on the difference along the axis, so its columns at x = 0 tell all. A sine vanishes there,
        // but ⟨sin|E|sin⟩ = ⟨cos|E|cos⟩ and ⟨cos|E|sin⟩ = −⟨sin|E|cos⟩.
        Complex Between(int row, int column)
        {
            (int k, int other) = (row / places, column / places);
            bool isSine = isReal && other % 2 == 0 && other > 0;
            int source = isSine ? other - 1 : other, target = !isSine ? k : k == other ? k - 1 : k + 1;
            Complex sum = 0;
            for (int x = 0; x < length; x++)
            {
                Complex element = exponential[Site(column % places, 0) * places * length + Site(row % places, x)];
                sum += back[target * length + x] * element;
            }

            return (isSine && k != other ? -sum : sum) / waves[source];
        }

        return
        [
            new(step, places, [.. all.Select(place => new HoppingLine(Site(place, 0), place, length, waves))]),
            new(1, 1, [.. Blocks().Select(LineOf)]),
            new(places, step, [.. all.Select(place => new HoppingLine(place, Site(place, 0), length, back))]),
        ];
    }

    private static Complex[] Table(int order, Func<int, int, Complex> element) =>
        [.. Enumerable.Range(0, order * order).Select(k => element(k / order, k % order))];

    private int Site(int place, int x) => (place / step * length + x) * step + place % step;

    // The real waves are 1, then a cosine and a sine for each wave number, and (−1)^x if the length is even.
    private Complex Wave(int x, int k)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * ((isReal ? (k + 1) / 2 : k) * x % length) / length);
        return (!isReal ? new Complex(cos, sin) : IsAlone(k) ? cos : Math.Sqrt(2) * (k % 2 == 1 ? cos : sin))
            / Math.Sqrt(length);
    }

    private bool IsAlone(int k) => k == 0 || (k == length - 1 && length % 2 == 0);

    private IEnumerable<(int First, int Count)> Blocks() => Enumerable.Range(0, length)
        .Where(k => !hasPairs || k == 0 || k % 2 == 1)
        .Select(k => (k, hasPairs && !IsAlone(k) ? 2 : 1));

    private bool Keeps(HoppingMatrix t, Func<int, int> map)
    {
        int Moved(int site) => site + (map(site / step % length) - site / step % length) * step;
        bool IsKept(MatrixEntry entry) => t[Moved(entry.Row), Moved(entry.Column)] == entry.Value;
        return t.Entries.All(IsKept);
    }
}
