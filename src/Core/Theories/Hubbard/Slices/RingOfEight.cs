using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// A <see cref="Ring{TLanes}"/> of 8 sites, in the registers. The sums p of opposite sites are a periodic ring of 4,
/// and the differences m an antiperiodic one.
/// </summary>
/// <param name="c">The element at each distance.</param>
internal sealed unsafe class RingOfEight<TLanes>(double[] c)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly double even0 = (c[0] + c[4]) / 2, even1 = (c[1] + c[3]) / 2, even2 = c[2];
    private readonly double odd0 = (c[0] - c[4]) / 2, odd1 = (c[1] - c[3]) / 2;

    /// <summary>Multiplies one register of rows of each line.</summary>
    [MethodImpl(Hot)]
    public void Multiply(double* a, in Lines source, double* b, in Lines target, int lines)
    {
        var ring = new Registers(this);
        nint s = source.Step, t = target.Step, across = 4 * s, sourceLine = source.Line, targetLine = target.Line;
        for (; lines > 0; lines--, a += sourceLine, b += targetLine)
        {
            double* far = a + across;
            ring.Store(
                *(TLanes*)a, *(TLanes*)(a + s), *(TLanes*)(a + 2 * s), *(TLanes*)(a + 3 * s),
                *(TLanes*)far, *(TLanes*)(far + s), *(TLanes*)(far + 2 * s), *(TLanes*)(far + 3 * s), b, t);
        }
    }

    /// <summary>
    /// Takes each column of 64 elements as a square of eight registers, transposes it, and multiplies along what were
    /// its lanes. Twice, that is the product from the left on 8×8 sites.
    /// </summary>
    [MethodImpl(Hot)]
    public void TurnAndMultiply(double* column, nint stride, int columns)
    {
        var ring = new Registers(this);
        for (; columns > 0; columns--, column += stride)
        {
            var a = (TLanes*)column;
            TLanes a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4], a5 = a[5], a6 = a[6], a7 = a[7];
            Transposition<TLanes>.TransposeFour(ref a0, ref a1, ref a2, ref a3);
            Transposition<TLanes>.TransposeFour(ref a4, ref a5, ref a6, ref a7);
            TLanes.Exchange<Four>(ref a0, ref a4);
            TLanes.Exchange<Four>(ref a1, ref a5);
            TLanes.Exchange<Four>(ref a2, ref a6);
            TLanes.Exchange<Four>(ref a3, ref a7);
            ring.Store(a0, a1, a2, a3, a4, a5, a6, a7, column, TLanes.Count);
        }
    }

    [method: MethodImpl(Inline)]
    private readonly struct Registers(RingOfEight<TLanes> ring)
    {
        private readonly TLanes even0 = ring.even0, even1 = ring.even1, even2 = ring.even2;
        private readonly TLanes odd0 = ring.odd0, odd1 = ring.odd1;

        [MethodImpl(Inline)]
        public void Store(
            TLanes a0, TLanes a1, TLanes a2, TLanes a3, TLanes a4, TLanes a5, TLanes a6, TLanes a7, double* b, nint t)
        {
            TLanes p0 = a0 + a4, m0 = a0 - a4, p1 = a1 + a5, m1 = a1 - a5;
            TLanes p2 = a2 + a6, m2 = a2 - a6, p3 = a3 + a7, m3 = a3 - a7;
            TLanes beside = (p1 + p3) * even1;
            StorePair(b, 4 * t, p0, p2, beside, m0, m1 - m3);
            StorePair(b + 2 * t, 4 * t, p2, p0, beside, m2, m1 + m3);
            beside = (p0 + p2) * even1;
            StorePair(b + t, 4 * t, p1, p3, beside, m1, m2 + m0);
            StorePair(b + 3 * t, 4 * t, p3, p1, beside, m3, m2 - m0);
        }

        [MethodImpl(Inline)]
        private void StorePair(double* b, nint opposite, TLanes p, TLanes farP, TLanes beside, TLanes m, TLanes nearMs)
        {
            TLanes even = TLanes.MultiplyAdd(p, even0, TLanes.MultiplyAdd(farP, even2, beside));
            TLanes odd = TLanes.MultiplyAdd(nearMs, odd1, m * odd0);
            *(TLanes*)b = even + odd;
            *(TLanes*)(b + opposite) = even - odd;
        }
    }
}
