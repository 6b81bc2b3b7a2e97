using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The stable products of one spin, for one chain in each lane.</summary>
/// <remarks>
/// A product is kept as A = X·Y⁻¹, where the columns of X stacked on Y are orthonormal. That needs no scales, and its
/// rounding is that of a tiny hop between the two ends of the product. As in <see cref="Stabilizer{TLanes, T}"/>,
///     O = X'ᵀX + Y'ᵀY,    det(1 + C·A) = det O / (det Y · det Y'),    H = X·O⁻¹·X'ᵀ.
/// With O = Q·R, that is H = (X·R⁻¹)·(X'·Q)ᵀ. It leaves the sign of det O unknown.
/// </remarks>
internal sealed unsafe class LaneStabilizer<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly SliceSystem system;
    private readonly int sign;
    private readonly LaneField<TLanes> field;
    private readonly Hopping<TLanes, double> hopping;
    private readonly ProductStack<Basis> earlier, later;
    private readonly GramSchmidt<TLanes> gramSchmidt;
    private readonly LaneMatrix<TLanes> overlap, right;

    /// <param name="system">The slices.</param>
    /// <param name="sign">That with which the field acts on this spin.</param>
    /// <param name="field">The field.</param>
    /// <param name="hopping">exp(−ΔτT).</param>
    public LaneStabilizer(SliceSystem system, int sign, LaneField<TLanes> field, Hopping<TLanes, double> hopping)
    {
        (this.system, this.sign, this.field, this.hopping) = (system, sign, field, hopping);
        earlier = new(system, later: false, () => new(system.Sites), Extend);
        later = new(system, later: true, () => new(system.Sites), Extend);
        gramSchmidt = new(system.Sites);
        (overlap, right) = (new(system.Sites, squares: 2), new(system.Sites));
    }

    /// <summary>The bridge of each lane.</summary>
    public Bridge[] Bridges { get; } = new Bridge[TLanes.Count];

    public void Reset(int blocks)
    {
        earlier.Reset(blocks);
        later.Reset(blocks);
    }

    public void Forget(int block)
    {
        earlier.Forget(block);
        later.Forget(block);
    }

    /// <summary>Computes H at a boundary, and returns log |det(1 + C·A)|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TLanes Solve(int boundary, LaneMatrix<TLanes> density)
    {
        (Basis a, Basis c) = (earlier.At(boundary), later.At(boundary));
        (int n, nint stride) = (density.Padded, density.Stride);
        TLanes* o = overlap.At(0, 0), x = overlap.At(0, n), ofLater = c.Rows.At(0, 0);
        LaneProduct<TLanes>.SetTransposed(o, a.Rows.At(0, 0), ofLater, stride, n, n, 2 * n);
        new Span<TLanes>(a.Rows.At(0, 0), (int)stride * n).CopyTo(new(x, (int)stride * n));
        TLanes logDeterminant = gramSchmidt.Apply(overlap, isTriangle: false);
        overlap.Transpose(square: 1);
        LaneProduct<TLanes>.Set(right.At(0, 0), o, ofLater, stride, n, n, n);
        LaneProduct<TLanes>.Set(density.At(0, 0), x, right.At(0, 0), stride, n, n, n);
        return logDeterminant - a.LogDeterminant - c.LogDeterminant;
    }

    public void Dispose()
    {
        IDisposable[] owned = [earlier, later, gramSchmidt, overlap, right];
        Array.ForEach(owned, part => part.Dispose());
    }

    // Xᵀ ← Xᵀ·Bᵀ for the slices in rising order, or Xᵀ·B in falling order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(Extension block, Basis from, Basis to)
    {
        LaneMatrix<TLanes> rows = to.Rows;
        rows.CopyFrom(from.Rows);
        double factor = Math.Exp(system.LogFactor(1));
        for (int step = 0; step < block.End - block.First; step++)
        {
            int slice = block.IsDownwards ? block.End - 1 - step : block.First + step;
            field.Choose(slice, factor);
            if (block.IsDownwards)
            {
                hopping.MultiplyRight(rows.Reals, transposed: false);
                rows.ScaleColumns(field.Diagonal(sign));
                CrossBridges(rows, slice, upwards: false);
            }
            else
            {
                CrossBridges(rows, slice, upwards: true);
                rows.ScaleColumns(field.Diagonal(sign));
                hopping.MultiplyRight(rows.Reals, transposed: true);
            }
        }

        to.LogDeterminant = from.LogDeterminant - gramSchmidt.Apply(rows, isTriangle: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CrossBridges(LaneMatrix<TLanes> rows, int slice, bool upwards)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            ref readonly Bridge bridge = ref Bridges[lane];
            if (!bridge.IsAt(slice))
                continue;
            (int source, int target) = upwards ? (bridge.Column, bridge.Row) : (bridge.Row, bridge.Column);
            for (int i = 0; i < rows.Order; i++)
                rows.At(i, target, lane) += bridge.Strength * rows.At(i, source, lane);
        }
    }

    /// <summary>One product, at first that of no slices.</summary>
    private sealed class Basis : IDisposable
    {
        public Basis(int order)
        {
            Rows = new(order, squares: 2);
            for (int i = 0; i < order; i++)
                *Rows.At(i, i) = *Rows.At(i, Rows.Padded + i) = 1.0;
        }

        /// <summary>Xᵀ beside Yᵀ, which is a lower triangle.</summary>
        public LaneMatrix<TLanes> Rows { get; }

        /// <summary>log det Y.</summary>
        public TLanes LogDeterminant { get; set; }

        public void Dispose() => Rows.Dispose();
    }
}
