using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// A matrix over the sites with updates A ← A − u·wᵀ. Their vectors wait in two thin matrices, and are folded into A by
/// one product.
/// </summary>
internal unsafe class DelayedMatrix<TLanes, T>(int order) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Updates are folded in once this many wait.</summary>
    protected const int Delay = 16;

    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const int MostWaiting = Delay + SiteGroup<TLanes, T>.Size;

    /// <summary>A, without the updates since the last <see cref="Flush"/>.</summary>
    public SliceMatrix<T> Matrix { get; } = new(order);

    protected int Order { get; } = order;

    protected Matrix<T> Us { get; } = new(order, MostWaiting);

    protected Matrix<T> Ws { get; } = new(order, MostWaiting);

    protected int Pending { get; set; }

    /// <summary>A ← A − factor·u·wᵀ, for columns of padded length.</summary>
    [MethodImpl(Hot)]
    public void Subtract(T* u, T* w, T factor)
    {
        TLanes* left = (TLanes*)Us.View.At(0, Pending), right = (TLanes*)Ws.View.At(0, Pending);
        for (int i = 0; i * Packed<TLanes, T>.Count < Order; i++)
            (left[i], right[i]) = (((TLanes*)u)[i], Packed<TLanes, T>.Times(((TLanes*)w)[i], factor));
        if (++Pending >= Delay)
            Flush();
    }

    /// <summary>A[·,x], with the updates that wait.</summary>
    [MethodImpl(Hot)]
    public void GetColumn(int site, T* column) =>
        SubtractWaiting(Matrix.Column(site), Us.View.Pointer, Ws.View.Pointer + site, column);

    /// <summary>A[x,·] as a column, with the updates that wait.</summary>
    [MethodImpl(Hot)]
    public void GetRow(int site, T* column)
    {
        for (int j = 0; j < Order; j++)
            column[j] = Matrix[site, j];
        SubtractWaiting(column, Ws.View.Pointer, Us.View.Pointer + site, column);
    }

    public void Flush()
    {
        Product<TLanes, T>.SubtractTransposed(
            Matrix.View, Us.View.ColumnRange(0, Pending), Ws.View.ColumnRange(0, Pending));
        Pending = 0;
    }

    public virtual void Dispose()
    {
        Matrix.Dispose();
        Us.Dispose();
        Ws.Dispose();
    }

    /// <summary>target ← source − Σ_k x[·,k]·y[k] over the updates that wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractWaiting(T* source, T* x, T* y, T* target)
    {
        nint stride = Us.View.Stride, end = Pending * stride;
        for (nint i = 0; i < Order; i += Packed<TLanes, T>.Count)
        {
            TLanes sum = 0.0;
            for (nint k = 0; k < end; k += stride)
                sum = Packed<TLanes, T>.MultiplyAdd(*(TLanes*)(x + k + i), y[k], sum);
            *(TLanes*)(target + i) = *(TLanes*)(source + i) - sum;
        }
    }
}
