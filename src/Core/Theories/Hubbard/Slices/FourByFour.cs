using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The hopping step of the periodic 4×4 lattice, which stays in the registers.</summary>
/// <remarks>
/// A ring of four changes only the sums p of opposite sites. Each site gains ½(cosh 2τ − 1) times its own p, and
/// ½ sinh 2τ times the other. Most of that is additions, for which many processors have units beside the multipliers.
/// </remarks>
internal readonly unsafe struct FourByFour<TLanes>(double tau)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly double ofOwn = Math.Sinh(tau) * Math.Sinh(tau), ofOther = Math.Sinh(2 * tau) / 2;

    /// <summary>Multiplies some rows of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Multiply(double* a, nint stride, nint rows)
    {
        TLanes own = ofOwn, other = ofOther;
        nint line = 4 * stride;
        for (double* end = a + rows; a < end; a += TLanes.Count)
        {
            Line r0 = new(a, stride), r1 = new(a + line, stride);
            Line r2 = new(a + 2 * line, stride), r3 = new(a + 3 * line, stride);
            Hop(ref r0.V0, ref r0.V1, ref r0.V2, ref r0.V3, own, other);
            Hop(ref r1.V0, ref r1.V1, ref r1.V2, ref r1.V3, own, other);
            Hop(ref r2.V0, ref r2.V1, ref r2.V2, ref r2.V3, own, other);
            Hop(ref r3.V0, ref r3.V1, ref r3.V2, ref r3.V3, own, other);
            HopAndStore(new(r0.V0, r1.V0, r2.V0, r3.V0), a, line, own, other);
            HopAndStore(new(r0.V1, r1.V1, r2.V1, r3.V1), a + stride, line, own, other);
            HopAndStore(new(r0.V2, r1.V2, r2.V2, r3.V2), a + 2 * stride, line, own, other);
            HopAndStore(new(r0.V3, r1.V3, r2.V3, r3.V3), a + 3 * stride, line, own, other);
        }
    }

    /// <summary>
    /// A ← E·R·A·C, or R·E·A·C, for diagonal R and C. A column takes four registers, or the first two. It needs at
    /// least four lanes, and rounds as <see cref="Multiply"/> does on the transpose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void MultiplyLeft(double* a, nint stride, double* rowScale, double* columnScale, bool scalesFirst)
    {
        TLanes own = ofOwn, other = ofOther;
        Line rows = ColumnAt(rowScale);
        for (double* end = columnScale + 16; columnScale < end; columnScale++, a += stride)
        {
            TLanes scale = *columnScale;
            Line scales = rows.Times(new(scale, scale, scale, scale)), v = ColumnAt(a);
            v = scalesFirst ? v.Times(scales) : v;
            v.V0 = AlongX(v.V0, own, other);
            v.V1 = AlongX(v.V1, own, other);
            if (TLanes.Count == 4)
            {
                v.V2 = AlongX(v.V2, own, other);
                v.V3 = AlongX(v.V3, own, other);
                Hop(ref v.V0, ref v.V1, ref v.V2, ref v.V3, own, other);
            }
            else
            {
                TLanes p = v.V0 + v.V1, gain = Gain(p, TLanes.Permute<Four>(p), own, other);
                v = new(v.V0 + gain, v.V1 + gain, default, default);
            }

            v = scalesFirst ? v : v.Times(scales);
            ((TLanes*)a)[0] = v.V0;
            ((TLanes*)a)[1] = v.V1;
            if (TLanes.Count == 4)
            {
                ((TLanes*)a)[2] = v.V2;
                ((TLanes*)a)[3] = v.V3;
            }
        }
    }

    [MethodImpl(Inline)]
    private static Line ColumnAt(double* a) => TLanes.Count == 4
        ? new(a, 4)
        : new(((TLanes*)a)[0], ((TLanes*)a)[1], default, default);

    [MethodImpl(Inline)]
    private static TLanes Gain(TLanes p, TLanes otherP, TLanes own, TLanes other) =>
        TLanes.MultiplyAdd(otherP, other, p * own);

    [MethodImpl(Inline)]
    private static TLanes AlongX(TLanes v, TLanes own, TLanes other)
    {
        TLanes p = v + TLanes.Permute<Two>(v);
        return v + Gain(p, TLanes.Permute<One>(p), own, other);
    }

    [MethodImpl(Inline)]
    private static void Hop(ref TLanes v0, ref TLanes v1, ref TLanes v2, ref TLanes v3, TLanes own, TLanes other)
    {
        TLanes even = v0 + v2, odd = v1 + v3;
        TLanes evenGain = Gain(even, odd, own, other), oddGain = Gain(odd, even, own, other);
        v0 += evenGain;
        v1 += oddGain;
        v2 += evenGain;
        v3 += oddGain;
    }

    [MethodImpl(Inline)]
    private static void HopAndStore(Line v, double* a, nint step, TLanes own, TLanes other)
    {
        Hop(ref v.V0, ref v.V1, ref v.V2, ref v.V3, own, other);
        *(TLanes*)a = v.V0;
        *(TLanes*)(a + step) = v.V1;
        *(TLanes*)(a + 2 * step) = v.V2;
        *(TLanes*)(a + 3 * step) = v.V3;
    }

    /// <summary>The registers of four sites along an axis.</summary>
    [method: MethodImpl(Inline)]
    private struct Line(TLanes v0, TLanes v1, TLanes v2, TLanes v3)
    {
        public TLanes V0 = v0, V1 = v1, V2 = v2, V3 = v3;

        [MethodImpl(Inline)]
        public Line(double* a, nint step)
            : this(*(TLanes*)a, *(TLanes*)(a + step), *(TLanes*)(a + 2 * step), *(TLanes*)(a + 3 * step))
        {
        }

        [MethodImpl(Inline)]
        public readonly Line Times(in Line x) => new(V0 * x.V0, V1 * x.V1, V2 * x.V2, V3 * x.V3);
    }
}
