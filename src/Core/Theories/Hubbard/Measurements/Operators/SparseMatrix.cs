using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// An operator's matrix A, which multiplies a dense one at a cost of O(N) for each element that is not 0.
/// </summary>
internal sealed unsafe class SparseMatrix<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int order;

    // Where each column's terms end.
    private readonly int[] ends;

    public SparseMatrix(int order, IEnumerable<MatrixEntry> entries)
        : this(order, entries.Select(entry => new Term(entry.Row, entry.Column, Scalar.From<T>(entry.Value))))
    {
    }

    private SparseMatrix(int order, IEnumerable<Term> terms)
    {
        this.order = order;
        Terms = [.. terms.OrderBy(term => term.Column)];
        ends = new int[order];
        for (int column = 0, k = 0; column < order; ends[column++] = k)
        {
            while (k < Terms.Length && Terms[k].Column == column)
                k++;
        }
    }

    /// <summary>Column by column.</summary>
    public Term[] Terms { get; }

    /// <summary>
    /// With real numbers, the real and the imaginary part count as two operators, whose squares add up.
    /// </summary>
    public static SparseMatrix<TLanes, T>[] PartsOf(SquareMatrix a)
    {
        IEnumerable<MatrixEntry> imaginary = a.Entries.Select(entry => entry with { Value = entry.Value.Imaginary });
        return Scalar.IsComplex<T>() || a.IsReal
            ? [new(a.Order, a.Entries)]
            : [new(a.Order, a.Entries), new(a.Order, imaginary)];
    }

    public SparseMatrix<TLanes, T> Conjugate() =>
        new(order, Terms.Select(term => term with { Value = term.Value.Conjugate }));

    public SparseMatrix<TLanes, T> Adjoint() =>
        new(order, Terms.Select(term => new Term(term.Column, term.Row, term.Value.Conjugate)));

    /// <summary>Makes the product B·A, and returns it.</summary>
    public SliceMatrix<T> Multiply(SliceMatrix<T> b, SliceMatrix<T> product)
    {
        Run<Stores>(b, product, product, 0);
        return product;
    }

    /// <summary>sum[i,j] ← sum[i,j] + factor·C[i,j]·(B·A)[i,j].</summary>
    public void AddEach(SliceMatrix<T> c, SliceMatrix<T> b, double factor, SliceMatrix<T> sum) =>
        Run<Adds>(b, c, sum, factor);

    /// <summary>Σ C[i,j]·(B·A)[i,j]. Each row is summed in its own lane of the work space's first column.</summary>
    public T Dot(SliceMatrix<T> c, SliceMatrix<T> b, SliceMatrix<T> work)
    {
        new Span<T>(work.Column(0), SliceMatrix.Padded(order)).Clear();
        Run<Sums>(b, c, work, 1);
        T total = T.Zero;
        foreach (T sum in work.View.Column(0))
            total += sum;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish<TUse>(TLanes product, T* other, T* target, int at, TLanes factor)
    {
        TLanes* result = (TLanes*)target + at;
        *result = typeof(TUse) == typeof(Stores)
            ? product
            : TLanes.MultiplyAdd(Packed<TLanes, T>.Each(product, ((TLanes*)other)[at]), factor, *result);
    }

    [MethodImpl(Hot)]
    private void Run<TUse>(SliceMatrix<T> b, SliceMatrix<T> c, SliceMatrix<T> result, TLanes factor)
        where TUse : struct
    {
        nint i = 0, count = Packed<TLanes, T>.Count;
        for (; i + 3 * count < order; i += 4 * count)
            RunRows<TUse, Four>(b.Column(0) + i, c.Column(0) + i, result.Column(0) + i, b.View.Stride, factor);
        for (; i < order; i += count)
            RunRows<TUse, One>(b.Column(0) + i, c.Column(0) + i, result.Column(0) + i, b.View.Stride, factor);
    }

    /// <summary>One register of rows, or four, through all columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunRows<TUse, TRows>(T* b, T* c, T* result, nint stride, TLanes factor)
        where TUse : struct
        where TRows : struct, ICount
    {
        (Term[] terms, int k) = (Terms, 0);
        foreach (int end in ends)
        {
            Chunk<TLanes, T, TRows> sum = default;
            for (; k < end; k++)
                sum.Add((TLanes*)(b + terms[k].Row * stride), terms[k].Value);
            Finish<TUse>(sum.V0, c, result, 0, factor);
            if (TRows.Value > 1)
            {
                Finish<TUse>(sum.V1, c, result, 1, factor);
                Finish<TUse>(sum.V2, c, result, 2, factor);
                Finish<TUse>(sum.V3, c, result, 3, factor);
            }

            c += stride;
            result += typeof(TUse) == typeof(Sums) ? 0 : stride;
        }
    }

    public readonly record struct Term(int Row, int Column, T Value);

    private struct Stores;

    private struct Adds;

    private struct Sums;
}
