using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The hopping step of the periodic 4×4 lattice, which stays in the registers. That lattice is a cube of four
/// dimensions, so the step is a product of cosh τ·(1 + tanh τ·X) over four commuting exchanges X of neighbours.
/// </summary>
internal readonly unsafe struct Hypercube<TLanes>(double tau)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly double tanh = Math.Tanh(tau), norm = Math.Pow(Math.Cosh(tau), 4);

    /// <summary>Multiplies some rows of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Multiply(double* a, nint stride, nint rows)
    {
        TLanes t = tanh, c = norm;
        for (double* end = a + rows; a < end; a += TLanes.Count)
        {
            Row r0 = new(a, stride, t, c), r1 = new(a + 4 * stride, stride, t, c);
            Row.Mix(ref r0, ref r1, t);
            Row r2 = new(a + 8 * stride, stride, t, c), r3 = new(a + 12 * stride, stride, t, c);
            Row.Mix(ref r2, ref r3, t);
            Row.Mix(ref r1, ref r2, t);
            r1.Store(a + 4 * stride, stride);
            r2.Store(a + 8 * stride, stride);
            Row.Mix(ref r3, ref r0, t);
            r0.Store(a, stride);
            r3.Store(a + 12 * stride, stride);
        }
    }

    /// <summary>
    /// A ← E·R·A·C, or R·E·A·C, for diagonal R and C. Along a column the exchanges flip the bits 1, 3, 4 and 12 of a
    /// site's index. It needs at least four lanes, and rounds as <see cref="Multiply"/> does on the transpose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void MultiplyLeft(double* a, nint stride, double* rowScale, double* columnScale, bool scalesFirst)
    {
        TLanes t = tanh, c = norm;
        var rows = Column.At((TLanes*)rowScale);
        for (double* end = columnScale + 16; columnScale < end; columnScale++, a += stride)
        {
            Column column = Column.At((TLanes*)a), scales = rows.Times(*columnScale);
            column = (scalesFirst ? column.Times(scales) : column).Times(c);
            column = column.Mixed<One>(t).Mixed<Three>(t).MixedAlongY(t);
            (scalesFirst ? column : column.Times(scales)).Store((TLanes*)a);
        }
    }

    [MethodImpl(Inline)]
    private static void Mix(ref TLanes a, ref TLanes b, TLanes t)
    {
        TLanes first = a;
        a = TLanes.MultiplyAdd(b, t, a);
        b = TLanes.MultiplyAdd(first, t, b);
    }

    /// <summary>The columns of four sites along x.</summary>
    private struct Row
    {
        private TLanes v0, v1, v2, v3;

        /// <summary>Reads them, and makes the step along x.</summary>
        [MethodImpl(Inline)]
        public Row(double* a, nint stride, TLanes t, TLanes c)
        {
            v0 = *(TLanes*)a * c;
            v1 = *(TLanes*)(a + stride) * c;
            v2 = *(TLanes*)(a + 2 * stride) * c;
            v3 = *(TLanes*)(a + 3 * stride) * c;
            Hypercube<TLanes>.Mix(ref v0, ref v1, t);
            Hypercube<TLanes>.Mix(ref v2, ref v3, t);
            Hypercube<TLanes>.Mix(ref v1, ref v2, t);
            Hypercube<TLanes>.Mix(ref v3, ref v0, t);
        }

        [MethodImpl(Inline)]
        public static void Mix(ref Row a, ref Row b, TLanes t)
        {
            Hypercube<TLanes>.Mix(ref a.v0, ref b.v0, t);
            Hypercube<TLanes>.Mix(ref a.v1, ref b.v1, t);
            Hypercube<TLanes>.Mix(ref a.v2, ref b.v2, t);
            Hypercube<TLanes>.Mix(ref a.v3, ref b.v3, t);
        }

        [MethodImpl(Inline)]
        public readonly void Store(double* a, nint stride)
        {
            *(TLanes*)a = v0;
            *(TLanes*)(a + stride) = v1;
            *(TLanes*)(a + 2 * stride) = v2;
            *(TLanes*)(a + 3 * stride) = v3;
        }
    }

    /// <summary>A whole column, in four registers or in the first two.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct Column(TLanes v0, TLanes v1, TLanes v2, TLanes v3)
    {
        private readonly TLanes v0 = v0, v1 = v1, v2 = v2, v3 = v3;

        [MethodImpl(Inline)]
        public static Column At(TLanes* a) =>
            new(a[0], a[1], TLanes.Count == 4 ? a[2] : default, TLanes.Count == 4 ? a[3] : default);

        [MethodImpl(Inline)]
        public Column Times(TLanes c) => new(v0 * c, v1 * c, v2 * c, v3 * c);

        [MethodImpl(Inline)]
        public Column Times(in Column c) => new(v0 * c.v0, v1 * c.v1, v2 * c.v2, v3 * c.v3);

        [MethodImpl(Inline)]
        public Column Mixed<TBits>(TLanes t)
            where TBits : struct, ICount => Plus(
            t, TLanes.Permute<TBits>(v0), TLanes.Permute<TBits>(v1), TLanes.Permute<TBits>(v2),
            TLanes.Permute<TBits>(v3));

        [MethodImpl(Inline)]
        public Column MixedAlongY(TLanes t)
        {
            Column half = TLanes.Count == 4 ? Plus(t, v1, v0, v3, v2) : Mixed<Four>(t);
            return TLanes.Count == 4
                ? half.Plus(t, half.v3, half.v2, half.v1, half.v0)
                : half.Plus(t, TLanes.Permute<Four>(half.v1), TLanes.Permute<Four>(half.v0), default, default);
        }

        [MethodImpl(Inline)]
        public void Store(TLanes* a)
        {
            a[0] = v0;
            a[1] = v1;
            if (TLanes.Count == 4)
            {
                a[2] = v2;
                a[3] = v3;
            }
        }

        [MethodImpl(Inline)]
        private Column Plus(TLanes t, TLanes w0, TLanes w1, TLanes w2, TLanes w3) => new(
            TLanes.MultiplyAdd(w0, t, v0), TLanes.MultiplyAdd(w1, t, v1), TLanes.MultiplyAdd(w2, t, v2),
            TLanes.MultiplyAdd(w3, t, v3));
    }
}
