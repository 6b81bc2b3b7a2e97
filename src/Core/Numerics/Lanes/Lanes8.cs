using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastHS.Numerics;

/// <summary>512-bit lanes: AVX-512.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> v = value;

    public static int Count => 8;

    public static bool IsComplex => false;

    public static Lanes8 One
    {
        [MethodImpl(Inline)]
        get => 1.0;
    }

    public double this[int lane] => v[lane];

    [MethodImpl(Inline)]
    public static implicit operator Lanes8(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator -(Lanes8 a) => new(-a.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator &(Lanes8 a, Lanes8 b) => new(a.v & b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator |(Lanes8 a, Lanes8 b) => new(a.v | b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator ^(Lanes8 a, Lanes8 b) => new(a.v ^ b.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator ~(Lanes8 a) => new(~a.v);

    [MethodImpl(Inline)]
    public static Lanes8 operator <<(Lanes8 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 operator >>>(Lanes8 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 AddBits(Lanes8 a, Lanes8 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes8 MultiplySubtract(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Vector512.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes8 Reciprocal(Lanes8 a) => 1.0 / a;

    [MethodImpl(Inline)]
    public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Lanes8 Abs(Lanes8 a) => new(Vector512.Abs(a.v));

    [MethodImpl(Inline)]
    public static Lanes8 MaxNative(Lanes8 a, Lanes8 b) => new(Vector512.MaxNative(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 LessThan(Lanes8 a, Lanes8 b) => new(Vector512.LessThan(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 Equal(Lanes8 a, Lanes8 b) => new(Vector512.Equals(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes8 Select(Lanes8 mask, Lanes8 whereSet, Lanes8 whereClear) =>
        new(Vector512.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Inline)]
    public static bool Any(Lanes8 mask) => mask.v.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static double Sum(Lanes8 a) => Vector512.Sum(a.v);

    [MethodImpl(Inline)]
    public static Lanes8 SwapPairs(Lanes8 a) => new(Vector512.Shuffle(a.v, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6)));

    [MethodImpl(Inline)]
    public static Lanes8 Permute<TMask>(Lanes8 a)
        where TMask : struct, ICount =>
        new(Vector512.Shuffle(a.v, Vector512<long>.Indices ^ Vector512.Create((long)TMask.Value)));

    [MethodImpl(Inline)]
    public static void Exchange<TDistance>(ref Lanes8 a, ref Lanes8 b)
        where TDistance : struct, ICount
    {
        Vector512<double> x = a.v, y = b.v;
        if (Avx512F.IsSupported && TDistance.Value != 2)
        {
            a = new(TDistance.Value == 1 ? Avx512F.UnpackLow(x, y) : Avx512F.Shuffle4x128(x, y, 0x44));
            b = new(TDistance.Value == 1 ? Avx512F.UnpackHigh(x, y) : Avx512F.Shuffle4x128(x, y, 0xEE));
            return;
        }

        Vector512<long> low = TDistance.Value == 1 ? Vector512.Create(0L, 8, 2, 10, 4, 12, 6, 14)
            : TDistance.Value == 2 ? Vector512.Create(0L, 1, 8, 9, 4, 5, 12, 13)
            : Vector512.Create(0L, 1, 2, 3, 8, 9, 10, 11);
        a = new(Pick(x, y, low));
        b = new(Pick(x, y, low + Vector512.Create((long)TDistance.Value)));
    }

    // Lanes of x and y, which are counted as one list. A shuffle gives 0 for an index out of its range.
    [MethodImpl(Inline)]
    private static Vector512<double> Pick(Vector512<double> x, Vector512<double> y, Vector512<long> lanes) =>
        Avx512F.IsSupported
            ? Avx512F.PermuteVar8x64x2(x, lanes, y)
            : Vector512.Shuffle(x, lanes) | Vector512.Shuffle(y, lanes - Vector512.Create(8L));
}
