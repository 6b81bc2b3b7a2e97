using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Where the columns of a strip lie: element j of line k is at Start + k·Line + j·Step.</summary>
internal readonly unsafe struct Lines(double* start, nint step, nint line)
{
    public double* Start { get; } = start;

    public nint Step { get; } = step;

    public nint Line { get; } = line;
}

/// <summary>
/// exp(τ·A), for the adjacency matrix A of a ring of L sites: the hopping step along one axis. It acts on strips of
/// <see cref="Rows"/> rows, with one column for each site.
/// </summary>
/// <remarks>
/// The matrix is E[i,j] = c(i − j), with c(r) = (1/L) Σ_k exp(τ ε_k) cos(kr). It commutes with the reflection
/// j → j̄ = L − 1 − j, which halves the products: with p = a_j + a_j̄ and m = a_j − a_j̄ over half the ring,
///     b_i = P·p + M·m,    b_ī = P·p − M·m,    P, M = (E[i,j] ± E[i,j̄])/2.
/// Rings of 4 and 8 sites fit in the registers, and use the half turn j → j + L/2 in the same way.
/// </remarks>
internal sealed unsafe class Ring<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int length, half;
    private readonly AlignedBuffer<double> coefficients;

    public Ring(int length, double tau)
        : this([.. Enumerable.Range(0, length).Select(r => Element(length, tau, r))])
    {
    }

    /// <summary>Any other matrix c(i − j), for an even c.</summary>
    public Ring(double[] c)
    {
        length = c.Length;
        half = (length + 1) / 2;
        OfEight = length == 8 ? new(c) : null;
        double[] table = length switch
        {
            4 => [(c[0] + c[2]) / 2, c[1], (c[0] - c[2]) / 2],
            8 => [],
            _ => [.. ReflectedTable(c)],
        };
        coefficients = new AlignedBuffer<double>(table.Length);
        table.CopyTo(coefficients.Span);
    }

    /// <summary>The rows of a strip: two registers, or one where that fills a row group.</summary>
    public static int Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Count < Matrix.RowGroup ? 2 * TLanes.Count : TLanes.Count;
    }

    /// <summary>The kernel of a ring of that length.</summary>
    public RingOfEight<TLanes>? OfEight { get; }

    private static bool TwoRegisters => TLanes.Count < Matrix.RowGroup;

    /// <summary>Multiplies each of <paramref name="lines"/> rings. Source and target must not overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(in Lines source, in Lines target, int lines)
    {
        if (length == 4)
            MultiplyFour(source, target, lines);
        else if (length == 8)
            MultiplyEight(source, target, lines);
        else
            MultiplyAny(source, target, lines);
    }

    public void Dispose() => coefficients.Dispose();

    private static double Element(int length, double tau, int distance)
    {
        // A ring of 2 sites has one bond, and a ring of 1 has none.
        int neighbours = Math.Min(2, length - 1);
        double sum = 0;
        for (int k = 0; k < length; k++)
        {
            double energy = neighbours * double.CosPi(2.0 * k / length);
            sum += Math.Exp(tau * energy) * double.CosPi(2.0 * (k * distance % length) / length);
        }

        return sum / length;
    }

    /// <summary>P and M for two outputs at a time, in the order that <see cref="MultiplyAny"/> reads them.</summary>
    private IEnumerable<double> ReflectedTable(double[] c)
    {
        for (int first = 0; first < half; first += 2)
        {
            for (int j = 0; j < half; j++)
            {
                int mirror = length - 1 - j;
                foreach (int i in new[] { first, Math.Min(first + 1, half - 1) })
                {
                    // The middle site of an odd ring is its own mirror image, so p counts it twice.
                    double direct = c[Math.Abs(i - j)], reflected = c[Math.Abs(i - mirror)];
                    yield return (direct + reflected) / (j == mirror ? 4 : 2);
                    yield return (direct - reflected) / 2;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MultiplyFour(in Lines source, in Lines target, int lines)
    {
        double* c = coefficients.Pointer;
        TLanes even0 = c[0], even1 = c[1], odd0 = c[2];
        nint s = source.Step, t = target.Step, sourceLine = source.Line, targetLine = target.Line;
        for (double* a = source.Start, b = target.Start; lines > 0; lines--, a += sourceLine, b += targetLine)
        {
            MultiplyFour(a, s, b, t, even0, even1, odd0);
            if (TwoRegisters)
                MultiplyFour(a + TLanes.Count, s, b + TLanes.Count, t, even0, even1, odd0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyFour(double* a, nint s, double* b, nint t, TLanes even0, TLanes even1, TLanes odd0)
    {
        Butterfly(a, 2 * s, out TLanes p0, out TLanes m0);
        Butterfly(a + s, 2 * s, out TLanes p1, out TLanes m1);
        TLanes sum0 = TLanes.MultiplyAdd(p1, even1, p0 * even0), sum1 = TLanes.MultiplyAdd(p0, even1, p1 * even0);
        *(TLanes*)b = TLanes.MultiplyAdd(m0, odd0, sum0);
        *(TLanes*)(b + t) = TLanes.MultiplyAdd(m1, odd0, sum1);
        *(TLanes*)(b + 2 * t) = TLanes.MultiplyAdd(m0, -odd0, sum0);
        *(TLanes*)(b + 3 * t) = TLanes.MultiplyAdd(m1, -odd0, sum1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MultiplyEight(in Lines source, in Lines target, int lines)
    {
        OfEight!.Multiply(source.Start, source, target.Start, target, lines);
        if (TwoRegisters)
            OfEight.Multiply(source.Start + TLanes.Count, source, target.Start + TLanes.Count, target, lines);
    }

    [MethodImpl(Hot)]
    private void MultiplyAny(in Lines source, in Lines target, int lines)
    {
        nint s = source.Step, t = target.Step, last = length - 1, count = half;
        double* a = source.Start, b = target.Start;
        int together = TwoRegisters ? 1 : 2;
        for (; lines > 0; lines -= together, a += together * source.Line, b += together * target.Line)
        {
            // Two registers share each coefficient: those of a column, or else of two lines. An odd line is both.
            nint from = TwoRegisters ? TLanes.Count : lines > 1 ? source.Line : 0;
            nint to = TwoRegisters ? TLanes.Count : lines > 1 ? target.Line : 0;
            double* c = coefficients.Pointer;
            for (nint first = 0; first < count; first += 2)
            {
                Pair even0 = default, odd0 = default, even1 = default, odd1 = default;
                for (double* low = a, high = a + last * s; low <= high; low += s, high -= s, c += 4)
                {
                    Pair.Butterfly(low, high, from, out Pair p, out Pair m);
                    even0.Add(p, c[0]);
                    odd0.Add(m, c[1]);
                    even1.Add(p, c[2]);
                    odd1.Add(m, c[3]);
                }

                nint second = Math.Min(first + 1, count - 1);
                Pair.Recombine(b + first * t, b + (last - first) * t, to, even0, odd0);
                Pair.Recombine(b + second * t, b + (last - second) * t, to, even1, odd1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Butterfly(double* a, nint offset, out TLanes sum, out TLanes difference)
    {
        TLanes x = *(TLanes*)a, y = *(TLanes*)(a + offset);
        sum = x + y;
        difference = x - y;
    }

    /// <summary>Two registers that get the same arithmetic.</summary>
    private struct Pair
    {
        private TLanes top, bottom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Butterfly(double* low, double* high, nint apart, out Pair sum, out Pair difference)
        {
            TLanes x = *(TLanes*)low, y = *(TLanes*)high;
            sum.top = x + y;
            difference.top = x - y;
            x = *(TLanes*)(low + apart);
            y = *(TLanes*)(high + apart);
            sum.bottom = x + y;
            difference.bottom = x - y;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Recombine(double* low, double* high, nint apart, in Pair even, in Pair odd)
        {
            *(TLanes*)low = even.top + odd.top;
            *(TLanes*)high = even.top - odd.top;
            *(TLanes*)(low + apart) = even.bottom + odd.bottom;
            *(TLanes*)(high + apart) = even.bottom - odd.bottom;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Pair x, TLanes factor)
        {
            top = TLanes.MultiplyAdd(x.top, factor, top);
            bottom = TLanes.MultiplyAdd(x.bottom, factor, bottom);
        }
    }
}
