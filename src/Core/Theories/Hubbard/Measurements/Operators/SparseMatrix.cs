using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>An operator's matrix A, which multiplies a dense one at a cost of O(N) for each element that is not 0.</summary>
internal sealed unsafe class SparseMatrix<TLanes, T>(IEnumerable<MatrixEntry> entries)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    public Term[] Terms { get; } =
        [.. entries.Select(entry => new Term(entry.Row, entry.Column, Scalar.From<T>(entry.Value)))];

    /// <summary>With real numbers, the real and the imaginary part count as two operators, whose squares add up.</summary>
    public static SparseMatrix<TLanes, T>[] PartsOf(SquareMatrix a) => Scalar.IsComplex<T>() || a.IsReal
        ? [new(a.Entries)]
        : [new(a.Entries), new(a.Entries.Select(entry => entry with { Value = entry.Value.Imaginary }))];

    /// <summary>Makes the product B·A, with A transposed or conjugated or both, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SliceMatrix<T> Multiply(SliceMatrix<T> b, bool transposed, bool conjugate, SliceMatrix<T> product)
    {
        product.Clear();
        int rows = b.View.Rows;
        foreach ((int i, int j, T value) in Terms)
        {
            Columns<TLanes, T>.Add(
                b.Column(transposed ? j : i), product.Column(transposed ? i : j), rows, conjugate ? value.Conjugate : value);
        }

        return product;
    }

    public readonly record struct Term(int Row, int Column, T Value);
}
