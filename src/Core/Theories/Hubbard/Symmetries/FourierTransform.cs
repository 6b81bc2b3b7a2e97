using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Re(u†·A·u), averaged over the plane waves u of each of several groups, at a cost of O(N²) for them all. It assumes
/// no symmetry of A: the elements are first summed over all cells that lie the same way apart.
/// </summary>
internal sealed class FourierTransform : Projection
{
    private readonly int orbitals, cells;

    // The sites that share their slowest coordinate.
    private readonly int layer;

    // For each cell R and site i in turn: the site that i becomes if R is the origin.
    private readonly int[] differences;

    // What every wave is multiplied by on each site: the twist and the pattern. Empty where all are 1.
    private readonly Complex[] common;

    // For each group, the factor of the sum for the orbitals (a, b) and a difference Δ, at (b·cells + Δ)·orbitals + a.
    private readonly Complex[][] factors;

    // Their real parts, padded to whole registers.
    private readonly double[][] cosines;

    /// <param name="waves">The waves of a box.</param>
    /// <param name="groups">Those to average over, for each value.</param>
    /// <param name="pattern">A sign for each site, which every wave is multiplied by.</param>
    public FourierTransform(PlaneWaves waves, IReadOnlyList<PlaneWave[]> groups, IReadOnlyList<int>? pattern = null)
        : base(groups.Count)
    {
        Box box = waves.Box;
        (orbitals, cells) = (box.Orbitals, box.Cells);
        layer = box.Sites / (int)box.Extents.Components.LastOrDefault(extent => extent > 1, 1);
        Triple[] places = [.. Enumerable.Range(0, cells).Select(box.CellAt)];
        differences =
        [
            .. from origin in places
               from site in Enumerable.Range(0, box.Sites)
               select box.IndexOf(places[site / orbitals] - origin) * orbitals + site % orbitals,
        ];
        common = [.. Enumerable.Range(0, box.Sites).Select(i => waves.OfTwist(box.CellOf(i)) * (pattern?[i] ?? 1))];
        common = common.All(factor => factor == 1) ? [] : common;
        factors = [.. groups.Select(FactorsOf)];
        double[] padding = new double[-SumCount & (Vector256<double>.Count - 1)];
        cosines = [.. factors.Select(own => own.Select(factor => factor.Real).Concat(padding).ToArray())];

        Complex[] FactorsOf(PlaneWave[] group)
        {
            var sums = new Complex[SumCount];
            foreach (PlaneWave wave in group)
            {
                Complex[] own = [.. Enumerable.Range(0, orbitals).Select(orbital => waves.InCell(wave, orbital))];
                for (int k = 0; k < sums.Length; k++)
                {
                    Complex left = own[k % orbitals] * waves.AcrossCells(wave.Index, places[k / orbitals % cells]);
                    sums[k] += Complex.Conjugate(left) * own[k / orbitals / cells] / (group.Length * box.Sites);
                }
            }

            return sums;
        }
    }

    public override int WorkLength => SumCount + orbitals * cells + 1;

    private int SumCount => orbitals * orbitals * cells;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply<T>(
        in MatrixView<T> a, Complex weight, bool transposed, Span<Complex> work, Span<double> values)
    {
        if (!Scalar.IsComplex<T>() && common.Length == 0 && weight.Imaginary == 0)
        {
            ApplyToReals(a.Reals, weight.Real, MemoryMarshal.Cast<Complex, double>(work), values);
            return;
        }

        // Re(u†·Aᵀ·u) = Re(u†·conj(A)·u).
        weight = transposed ? Complex.Conjugate(weight) : weight;
        Span<T> folded = MemoryMarshal.Cast<Complex, T>(work[SumCount..])[..a.Rows];
        work = work[..SumCount];
        work.Clear();
        bool folds = common.Length == 0;
        for (int j = 0; j < (folds ? layer : a.Columns); j++)
            Gather(folds ? Fold(a, j, folded) : a.Column(j), j, transposed, work[(j % orbitals * a.Rows)..]);
        foreach (ref Complex sum in work)
            sum = Complex.Conjugate(weight * sum);
        for (int group = 0; group < factors.Length; group++)
            values[group] = Dot(factors[group], work);
    }

    /// <summary>The same with no phase anywhere, where A and its transpose give one result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyToReals(in MatrixView<double> a, double weight, Span<double> work, Span<double> values)
    {
        Span<double> sums = work[..cosines[0].Length], folded = work[^a.Rows..];
        sums.Clear();
        for (int j = 0; j < layer; j++)
        {
            (int cell, int orbital) = orbitals == 1 ? (j, 0) : Math.DivRem(j, orbitals);
            ReadOnlySpan<int> places = differences.AsSpan(cell * folded.Length, folded.Length);
            Span<double> own = sums[(orbital * folded.Length)..];
            Fold(a, j, folded);
            for (int i = 0; i < places.Length; i++)
                own[places[i]] += folded[i];
        }

        ReadOnlySpan<Vector256<double>> y = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        for (int group = 0; group < cosines.Length; group++)
            values[group] = weight * Dot(MemoryMarshal.Cast<double, Vector256<double>>(cosines[group].AsSpan()), y);
    }

    /// <summary>Re Σ a·conj(b), in partial sums that are the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        ReadOnlySpan<Vector256<double>> x = MemoryMarshal.Cast<Complex, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> y = MemoryMarshal.Cast<Complex, Vector256<double>>(b);
        return Dot(x, y) + (a.Length % 2 == 0 ? 0 : (a[^1] * Complex.Conjugate(b[^1])).Real);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<Vector256<double>> x, ReadOnlySpan<Vector256<double>> y)
    {
        Vector256<double> sums = default;
        for (int k = 0; k < x.Length; k++)
            sums += x[k] * y[k];
        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }

    /// <summary>
    /// The sum of a column of the first layer and its like in all others, each turned back to the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Span<T> Fold<T>(in MatrixView<T> a, int j, Span<T> folded)
        where T : unmanaged, INumberBase<T>
    {
        // Counted in doubles. A register that straddles two layers would straddle the end of some column.
        nint each = sizeof(T) / sizeof(double), length = each * a.Rows, step = each * layer, next = step * a.Stride;
        Span<double> sums = MemoryMarshal.Cast<T, double>(folded);
        for (nint i = 0, end = step; i < length; end += i == end ? step : 0)
        {
            bool isWhole = i + Vector256<double>.Count <= end;
            Vector256<double> sum = default;
            var column = (double*)a.At(0, j);
            for (nint row = i; row < length; row += step, column += next)
                sum += isWhole ? Vector256.Load(column + row) : Vector256.CreateScalar(column[row]);
            for (nint row = i - end + step; row < i; row += step, column += next)
                sum += isWhole ? Vector256.Load(column + row) : Vector256.CreateScalar(column[row]);
            if (isWhole)
                sum.CopyTo(sums[(int)i..]);
            else
                sums[(int)i] = sum[0];
            i += isWhole ? Vector256<double>.Count : 1;
        }

        return folded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather<T>(ReadOnlySpan<T> column, int j, bool conjugates, Span<Complex> sums)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<int> places = differences.AsSpan(j / orbitals * column.Length, column.Length);
        for (int i = 0; i < places.Length; i++)
        {
            Complex z = Scalar.ToComplex(conjugates ? column[i].Conjugate : column[i]);
            sums[places[i]] += common.Length == 0 ? z : z * Complex.Conjugate(common[i]) * common[j];
        }
    }
}
