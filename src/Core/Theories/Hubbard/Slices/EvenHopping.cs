using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The hopping step on a torus that is 8 sites wide, for a real T that is even along both axes, as with t′. A Hartley
/// transform along x, which stays in the registers, leaves a <see cref="Ring{TLanes}"/> along y for each wave number.
/// </summary>
internal sealed unsafe class EvenHopping<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int Width = 8;

    private readonly int height;
    private readonly Ring<TLanes>[] rings;

    public EvenHopping(HoppingMatrix t, double tau)
    {
        height = t.Order / Width;
        Complex[] exponential = t.Exponential(tau, t.Centre);
        double Element(int k, int y) => Enumerable.Range(0, Width)
            .Average(x => exponential[x + Width * y].Real * double.CosPi(2.0 * k * x / Width));
        Ring<TLanes> RingOf(int k) => new([.. Enumerable.Range(0, height).Select(y => Element(k, y))]);
        rings = [.. Enumerable.Range(0, Width / 2 + 1).Select(RingOf)];
    }

    public static bool Fits(HoppingMatrix t) => t.IsReal && t.Order % Width == 0
        && AxisWaves.IsEvenRing(t, 1, Width) && AxisWaves.IsEvenRing(t, Width, t.Order / Width);

    /// <summary>The operations for each element: three in each transform, and those of a ring.</summary>
    public static int TermsPerElement(HoppingMatrix t) => 6 + (t.Order / Width + 2) / 2;

    /// <summary>A ← A·E, for a strip. The work space holds two strips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyStrip(double* strip, nint stride, double* work)
    {
        nint rows = Ring<TLanes>.Rows, line = Width * rows;
        double* hopped = work + height * line;
        Transform(new(strip, stride, Width * stride), new(work, rows, line));

        // The waves k and −k have the same ring.
        for (int k = 0; k < rings.Length; k++)
        {
            nint apart = (Width - 2 * k) * rows;
            rings[k].Multiply(
                new(work + k * rows, line, apart), new(hopped + k * rows, line, apart), k is 0 or Width / 2 ? 1 : 2);
        }

        Transform(new(hopped, rows, line), new(strip, stride, Width * stride));
    }

    public void Dispose() => Array.ForEach(rings, ring => ring.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (TLanes Sum, TLanes Difference) Butterfly(TLanes a, TLanes b) => (a + b, a - b);

    /// <summary>b_k = Σ_x a_x·(cos + sin)(2πkx/8) on each line. Twice, it multiplies by 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Transform(in Lines source, in Lines target)
    {
        TLanes root = Math.Sqrt(2), negativeRoot = -Math.Sqrt(2);
        nint s = source.Step / TLanes.Count, t = target.Step / TLanes.Count;
        for (int row = 0; row < Ring<TLanes>.Rows; row += TLanes.Count)
        {
            double* from = source.Start + row, to = target.Start + row;
            for (int y = height; y > 0; y--, from += source.Line, to += target.Line)
            {
                TLanes* a = (TLanes*)from, b = (TLanes*)to;
                (TLanes p0, TLanes m0) = Butterfly(a[0], a[4 * s]);
                (TLanes p1, TLanes m1) = Butterfly(a[s], a[5 * s]);
                (TLanes p2, TLanes m2) = Butterfly(a[2 * s], a[6 * s]);
                (TLanes p3, TLanes m3) = Butterfly(a[3 * s], a[7 * s]);
                (b[0], b[4 * t]) = Butterfly(p0 + p2, p1 + p3);
                (b[2 * t], b[6 * t]) = Butterfly(p0 - p2, p1 - p3);
                (TLanes sum, TLanes difference) = Butterfly(m0, m2);
                b[t] = TLanes.MultiplyAdd(m1, root, sum);
                b[5 * t] = TLanes.MultiplyAdd(m1, negativeRoot, sum);
                b[3 * t] = TLanes.MultiplyAdd(m3, root, difference);
                b[7 * t] = TLanes.MultiplyAdd(m3, negativeRoot, difference);
            }
        }
    }
}
