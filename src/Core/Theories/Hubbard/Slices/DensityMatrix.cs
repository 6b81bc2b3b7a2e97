using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// One spin's H = 1 − G at equal times, H[i,j] = ⟨c†_j c_i⟩, with delayed updates.
/// </summary>
/// <remarks>
/// Multiplying the slice's factor at site x by 1 + Δ multiplies the determinant by r = 1 + Δ·H[x,x], and
///     H ← H − u·wᵀ,    u = H[·,x],    w = (Δ/r)·(H[x,·] − e_x).
/// </remarks>
internal sealed unsafe class DensityMatrix<TLanes, T>(int order) : DelayedMatrix<TLanes, T>(order)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // As near to a zero of the determinant as rounding can tell.
    private const double SmallestRatio = 1e-16;

    private const int SmallOrder = 256;

    /// <summary>The sites that are being decided.</summary>
    public SiteGroup<TLanes, T> Group { get; } = new();

    private static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Packed<TLanes, T>.Count;
    }

    /// <summary>Fills <see cref="Group"/> with the present H on some sites, from a multiple of its size.</summary>
    [MethodImpl(Hot)]
    public void Open(int first, int count)
    {
        var block = new MatrixView<T>(Group.Elements, count, count, SiteGroup<TLanes, T>.Size);
        for (int j = 0; j < count; j++)
            Columns<TLanes, T>.Copy(Matrix.Column(first + j) + first, block.At(0, j), count, 1.0);
        if (Pending > 0)
        {
            Product<TLanes, T>.SubtractTransposed(
                block, Us.View.Block(first, 0, count, Pending), Ws.View.Block(first, 0, count, Pending));
        }
    }

    /// <summary>Makes the updates at some sites of the group that starts at <paramref name="first"/>.</summary>
    [MethodImpl(Hot)]
    public void Update(int first, ReadOnlySpan<int> changed)
    {
        nint stride = Matrix.View.Stride, rows = Order;
        T* h = Matrix.Column(0), u = Us.View.Pointer, w = Ws.View.Pointer, next = w + Pending * stride;
        foreach (int x in changed)
        {
            // The columns are padded too.
            T* row = h + first + x;
            for (T* to = next; to < next + rows; to += 4, row += 4 * stride)
            {
                to[0] = row[0];
                to[1] = row[stride];
                to[2] = row[2 * stride];
                to[3] = row[3 * stride];
            }

            next[first + x] -= T.One;
            next += stride;
        }

        foreach (int x in changed)
        {
            nint site = first + x, i = 0;
            T* column = h + site * stride;
            T factor = Group.Factors[x];
            for (; i + 3 * Count < rows; i += 4 * Count)
                Append<Four>(column + i, u + i, w + i, site - i, stride, factor);
            for (; i < rows; i += Count)
                Append<One>(column + i, u + i, w + i, site - i, stride, factor);
            Pending++;
        }

        // Each update must take in those that wait, which outweighs a longer product while H is in the second cache.
        if (Pending >= (Order <= SmallOrder ? Delay / 2 : Delay))
            Flush();
    }

    /// <summary>Makes the update at one site, with the factor Δ/r.</summary>
    public void Update(int site, T factor)
    {
        Group.Factors[0] = factor;
        Update(site, [0]);
    }

    /// <summary>
    /// Multiplies the product of all slices by a bridge's factor from the right, while no update waits. Returns the
    /// ratio of the determinants, r = 1 + ε·H[j,i]. The update is u = H[·,i], w = (ε/r)·(H[j,·] − e_j).
    /// </summary>
    public T Insert(in Bridge bridge)
    {
        T ratio = T.One + bridge.Strength * Matrix[bridge.Column, bridge.Row];
        if (ratio.Modulus < SmallestRatio)
            ratio = T.One * Math.CopySign(SmallestRatio, ratio.RealPart);
        T factor = bridge.Strength / ratio;
        T* u = Us.View.Pointer, w = Ws.View.Pointer;
        for (int k = 0; k < Order; k++)
        {
            u[k] = Matrix[k, bridge.Row];
            w[k] = factor * (Matrix[bridge.Column, k] - (k == bridge.Column ? T.One : T.Zero));
        }

        Pending = 1;
        Flush();
        return ratio;
    }

    /// <summary>H ← E·H·E⁻¹ for a bridge's factor E.</summary>
    public void Conjugate(in Bridge bridge)
    {
        int i = bridge.Row, j = bridge.Column;
        double inverse = bridge.Inverse.Strength;
        for (int k = 0; k < Order; k++)
            Matrix[i, k] += bridge.Strength * Matrix[j, k];
        for (int k = 0; k < Order; k++)
            Matrix[k, j] += inverse * Matrix[k, i];
    }

    public override void Dispose()
    {
        base.Dispose();
        Group.Dispose();
    }

    /// <summary>A few registers of the next u and w. The site lies at that offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append<TRows>(T* column, T* u, T* w, nint site, nint stride, T factor)
        where TRows : struct, ICount
    {
        Chunk<TLanes, T, TRows> down = default, across = default;
        for (int k = Pending; k > 0; k--, u += stride, w += stride)
        {
            down.Add((TLanes*)u, w[site]);
            across.Add((TLanes*)w, u[site]);
        }

        Finish(0, down.V0, across.V0, column, u, w, factor);
        if (TRows.Value == 1)
            return;
        Finish(1, down.V1, across.V1, column, u, w, factor);
        Finish(2, down.V2, across.V2, column, u, w, factor);
        Finish(3, down.V3, across.V3, column, u, w, factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(int at, TLanes down, TLanes across, T* column, T* u, T* w, T factor)
    {
        ((TLanes*)u)[at] = ((TLanes*)column)[at] - down;
        ((TLanes*)w)[at] = Packed<TLanes, T>.Times(((TLanes*)w)[at] - across, factor);
    }
}
