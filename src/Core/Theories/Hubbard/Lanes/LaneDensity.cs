using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// A <see cref="DensityMatrix{TLanes, T}"/> for one chain in each lane. Every site makes an update, with the factor 0
/// in the lanes where it does not flip.
/// </summary>
internal sealed unsafe class LaneDensity<TLanes>(int order) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int Delay = 4;

    private readonly LaneMatrix<TLanes> us = new(order), ws = new(order);

    /// <summary>H, without the updates that wait. None does after the last site of a slice.</summary>
    public LaneMatrix<TLanes> Matrix { get; } = new(order);

    /// <summary>H[x,x], after the updates of the sites before x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Diagonal(int x)
    {
        TLanes element = *Matrix.At(x, x);
        for (int k = 0; k < (x & (Delay - 1)); k++)
            element = TLanes.MultiplySubtract(*us.At(x, k), *ws.At(x, k), element);
        return element;
    }

    /// <summary>H ← H − u·wᵀ, with u = H[·,x] and w = factor·(H[x,·] − e_x). The sites come in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(int x, TLanes factor)
    {
        // An argument would pass through the stack, unaligned.
        *ws.At(0, x & (Delay - 1)) = factor;
        Append(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Append(int x)
    {
        int waiting = x & (Delay - 1), padded = Matrix.Padded;
        nint stride = Matrix.Stride;
        TLanes* column = Matrix.At(0, x), row = Matrix.At(x, 0), u = us.At(0, 0), w = ws.At(0, 0);
        if (waiting == 0)
            Append<One>(column, row, u, w, x, padded, stride);
        else if (waiting == 1)
            Append<Two>(column, row, u, w, x, padded, stride);
        else if (waiting == 2)
            Append<Three>(column, row, u, w, x, padded, stride);
        else
            Append<Four>(column, row, u, w, x, padded, stride);
        if (waiting == Delay - 1 || x == order - 1)
            LaneProduct<TLanes>.SubtractTransposed(Matrix.At(0, 0), u, w, stride, padded, padded, waiting + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Append<TUpdate>(
        TLanes* column, TLanes* row, TLanes* u, TLanes* w, nint x, nint rows, nint stride)
        where TUpdate : struct, ICount
    {
        TLanes* u1 = u + stride, u2 = u1 + stride, nextU = u + (TUpdate.Value - 1) * stride;
        TLanes* w1 = w + stride, w2 = w1 + stride, nextW = w + (TUpdate.Value - 1) * stride;
        TLanes factor = *nextW, a0 = -w[x], a1 = -w1[x], a2 = -w2[x], b0 = -u[x], b1 = -u1[x], b2 = -u2[x];
        for (nint i = 0; i < rows; i++, row += stride)
        {
            TLanes down = column[i], across = *row;
            if (TUpdate.Value > 1)
                (down, across) = (TLanes.MultiplyAdd(u[i], a0, down), TLanes.MultiplyAdd(w[i], b0, across));
            if (TUpdate.Value > 2)
                (down, across) = (TLanes.MultiplyAdd(u1[i], a1, down), TLanes.MultiplyAdd(w1[i], b1, across));
            if (TUpdate.Value > 3)
                (down, across) = (TLanes.MultiplyAdd(u2[i], a2, down), TLanes.MultiplyAdd(w2[i], b2, across));
            nextU[i] = down;
            nextW[i] = across * factor;
        }

        nextW[x] -= factor;
    }

    public void Dispose()
    {
        Matrix.Dispose();
        us.Dispose();
        ws.Dispose();
    }
}
