using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The layout of a <see cref="SliceMatrix{T}"/>.</summary>
internal static class SliceMatrix
{
    /// <summary>The length that a vector over the sites needs, for kernels that read whole registers.</summary>
    public static int Padded(int order) => (order + Matrix.RowGroup - 1) & -Matrix.RowGroup;

    /// <summary>Those of a real matrix.</summary>
    public static double Bytes(int order) => 8.0 * Matrix.Stride(order) * Padded(order);
}

/// <summary>
/// An N×N matrix over the sites of one time slice. Rows and columns are both padded to whole row groups, so that it
/// can be transposed in blocks. Nothing in the padding reaches the N×N part.
/// </summary>
internal sealed unsafe class SliceMatrix<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private readonly Matrix<T> storage;

    public SliceMatrix(int order)
    {
        storage = new Matrix<T>(order, SliceMatrix.Padded(order));
        View = storage.View.ColumnRange(0, order);
    }

    public MatrixView<T> View { get; }

    public ref T this[int row, int column] => ref *View.At(row, column);

    public T* Column(int column) => View.At(0, column);

    public void Clear() => storage.Clear();

    public void CopyFrom(SliceMatrix<T> source) => storage.CopyFrom(source.storage);

    public void SetIdentity()
    {
        Clear();
        for (int i = 0; i < View.Rows; i++)
            this[i, i] = T.One;
    }

    /// <summary>Becomes Aᵀ.</summary>
    public void SetTransposed(SliceMatrix<T> a) => SetTransposed(a, null, null);

    /// <inheritdoc cref="SetTransposed{TLanes}"/>
    public void SetTransposed(SliceMatrix<T> a, double* rowScale, double* columnScale)
    {
        if (Simd.Lanes == 8)
            SetTransposed<Lanes8>(a, rowScale, columnScale);
        else if (Simd.Lanes == 4)
            SetTransposed<Lanes4>(a, rowScale, columnScale);
        else
            SetTransposed<Lanes2>(a, rowScale, columnScale);
    }

    /// <summary>Becomes (R·A·C)ᵀ, for diagonal matrices R and C of padded length. A null R means neither.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetTransposed<TLanes>(SliceMatrix<T> a, double* rowScale, double* columnScale)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        if (Scalar.IsComplex<T>())
            TransposeSingly(a, rowScale, columnScale);
        else
            new Transposition<TLanes>(a.View.Reals, View.Reals, rowScale, columnScale).Run();
    }

    public void Dispose() => storage.Dispose();

    // A complex number fills a small register by itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransposeSingly(SliceMatrix<T> a, double* rowScale, double* columnScale)
    {
        for (int j = 0; j < View.Rows; j++)
        {
            Vector128<double>* source = (Vector128<double>*)a.Column(j), target = (Vector128<double>*)View.At(j, 0);
            for (int i = 0; i < View.Rows; i++, target += View.Stride)
                *target = rowScale == null ? source[i] : source[i] * (rowScale[i] * columnScale[j]);
        }
    }
}
