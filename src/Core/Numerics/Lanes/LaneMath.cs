using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastHS.Numerics;

/// <summary>
/// Elementary functions on lanes, good to a few units in the last place. The runtime's own differ between widths and
/// platforms, which would make a chain depend on where it runs.
/// </summary>
internal static class LaneMath
{
    private const double Ln2High = 0.6931471803691238, Ln2Low = 1.9082149292705877e-10;
    private const double TwoTo52 = 1L << 52;

    /// <summary>A reference to one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane<T>(ref T lanes, int lane)
        where T : unmanaged, ILanes<T> => ref MemoryMarshal.Cast<T, double>(new Span<T>(ref lanes))[lane];

    /// <summary>The larger of two; <paramref name="a"/> where either is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max<T>(T a, T b)
        where T : unmanaged, ILanes<T> => T.Select(T.LessThan(a, b), b, a);

    /// <summary>The largest lane, where none is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest<T>(T lanes)
        where T : unmanaged, ILanes<T>
    {
        if (T.Count > 4)
            lanes = LargerOfPairs<T, Four>(lanes);
        if (T.Count > 2)
            lanes = LargerOfPairs<T, Two>(lanes);
        return T.Count > 1 ? LargerOfPairs<T, One>(lanes)[0] : lanes[0];
    }

    /// <summary>
    /// The power of two that scales a finite x &gt; 0 into [1, 2): a change of scale without a division or a rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T InversePowerOfTwo<T>(T x)
        where T : unmanaged, ILanes<T> => T.AddBits(~x & double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>⌊log₂ x⌋ of a normal x &gt; 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exponent<T>(T x)
        where T : unmanaged, ILanes<T> => ((x >>> 52) | TwoTo52) - (TwoTo52 + 1023);

    /// <summary>x^n for n ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Power<T>(T x, int n)
        where T : unmanaged, ILanes<T>
    {
        T result = (n & 1) == 0 ? 1.0 : x;
        while ((n >>= 1) != 0)
        {
            x *= x;
            if ((n & 1) != 0)
                result *= x;
        }

        return result;
    }

    /// <summary>The natural logarithm of a finite x ≥ 0; −∞ at 0 and for subnormal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // x = 2^e·m with m in [√½, √2), and log m = 2 atanh((m − 1)/(m + 1)).
        T exponent = Exponent(x);
        T mantissa = ((x << 12) >>> 12) | 1.0;
        T large = T.LessThan(Math.Sqrt(2), mantissa);
        mantissa = T.Select(large, mantissa * 0.5, mantissa);
        exponent += large & 1.0;
        T z = (mantissa - 1.0) / (mantissa + 1.0), y = z * z, y2 = y * y, y4 = y2 * y2;
        T series = Cubic(y, y2, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9);
        series = T.MultiplyAdd(Cubic(y, y2, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17), y4, series);
        series = T.MultiplyAdd(T.MultiplyAdd(y, 1.0 / 21, 1.0 / 19), y4 * y4, series);
        T log = T.MultiplyAdd(
            exponent, Ln2High, T.MultiplyAdd((z + z) * y, series, T.MultiplyAdd(exponent, Ln2Low, z + z)));
        return T.Select(T.LessThan(x, 2.2250738585072014e-308), double.NegativeInfinity, log);
    }

    /// <summary>e^x; 0 below −708, +∞ above 709, and NaN for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // Adding 1.5·2^52 rounds x/ln 2 to an integer n, and leaves n + 1023 in the low bits.
        const double Rounder = 1.5 * TwoTo52 + 1023;
        T biased = T.MultiplyAdd(x, 1.4426950408889634, Rounder), n = biased - Rounder;
        T r = T.MultiplyAdd(n, -Ln2Low, T.MultiplyAdd(n, -Ln2High, x)), r2 = r * r, r4 = r2 * r2;
        T series = Cubic(r, r2, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800);
        series = T.MultiplyAdd(series, r4, Cubic(r, r2, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880));
        series = T.MultiplyAdd(series, r4, Cubic(r, r2, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120));
        T power = biased << 52, result = T.MultiplyAdd(T.MultiplyAdd(series, r2, r), power, power);
        return T.Select(T.LessThan(709.0, x), double.PositiveInfinity, result & ~T.LessThan(x, -708.0));
    }

    /// <summary>cos(πx) for x in [0, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T CosPi<T>(T x)
        where T : unmanaged, ILanes<T> => InlineCosPi(x);

    /// <summary>The same without a call. That slows a large kernel: the compiler inlines only so much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T InlineCosPi<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // The sine of a = π(½ − x).
        T a = ((T)0.5 - x) * Math.PI, y = a * a, y2 = y * y, y4 = y2 * y2;
        T series = T.MultiplyAdd(y, 1.0 / 51090942171709440000d, -1.0 / 121645100408832000);
        series = T.MultiplyAdd(
            series, y4, Cubic(y, y2, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000));
        series = T.MultiplyAdd(series, y4, Cubic(y, y2, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880));
        return T.MultiplyAdd(a * y, series, a);
    }

    // c0 + c1·x + c2·x² + c3·x³ in Estrin's form: a site waits for these series, so their depth counts for more than
    // their length.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic<T>(T x, T square, double c0, double c1, double c2, double c3)
        where T : unmanaged, ILanes<T> => T.MultiplyAdd(T.MultiplyAdd(x, c3, c2), square, T.MultiplyAdd(x, c1, c0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LargerOfPairs<T, TDistance>(T lanes)
        where T : unmanaged, ILanes<T>
        where TDistance : struct, ICount
    {
        T others = lanes;
        T.Exchange<TDistance>(ref lanes, ref others);
        return T.MaxNative(lanes, others);
    }
}
