using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastHS.Numerics;

/// <summary>256-bit lanes: AVX2.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector256<double> v = value;

    public static int Count => 4;

    public static bool IsComplex => false;

    public static Lanes4 One
    {
        [MethodImpl(Inline)]
        get => 1.0;
    }

    public double this[int lane] => v[lane];

    [MethodImpl(Inline)]
    public static implicit operator Lanes4(double value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator -(Lanes4 a) => new(-a.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator &(Lanes4 a, Lanes4 b) => new(a.v & b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator |(Lanes4 a, Lanes4 b) => new(a.v | b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator ^(Lanes4 a, Lanes4 b) => new(a.v ^ b.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator ~(Lanes4 a) => new(~a.v);

    [MethodImpl(Inline)]
    public static Lanes4 operator <<(Lanes4 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 operator >>>(Lanes4 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 AddBits(Lanes4 a, Lanes4 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes4 MultiplySubtract(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Vector256.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes4 Reciprocal(Lanes4 a) => 1.0 / a;

    [MethodImpl(Inline)]
    public static Lanes4 Sqrt(Lanes4 a) => new(Vector256.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Lanes4 Abs(Lanes4 a) => new(Vector256.Abs(a.v));

    [MethodImpl(Inline)]
    public static Lanes4 MaxNative(Lanes4 a, Lanes4 b) => new(Vector256.MaxNative(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 LessThan(Lanes4 a, Lanes4 b) => new(Vector256.LessThan(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 Equal(Lanes4 a, Lanes4 b) => new(Vector256.Equals(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes4 Select(Lanes4 mask, Lanes4 whereSet, Lanes4 whereClear) =>
        new(Vector256.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Inline)]
    public static bool Any(Lanes4 mask) => mask.v.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static double Sum(Lanes4 a) => Vector256.Sum(a.v);

    [MethodImpl(Inline)]
    public static Lanes4 SwapPairs(Lanes4 a) => new(Vector256.Shuffle(a.v, Vector256.Create(1L, 0, 3, 2)));

    [MethodImpl(Inline)]
    public static Lanes4 Permute<TMask>(Lanes4 a)
        where TMask : struct, ICount =>
        new(Vector256.Shuffle(a.v, Vector256<long>.Indices ^ Vector256.Create((long)TMask.Value)));

    [MethodImpl(Inline)]
    public static void Exchange<TDistance>(ref Lanes4 a, ref Lanes4 b)
        where TDistance : struct, ICount
    {
        Vector256<double> x = a.v, y = b.v;
        if (TDistance.Value == 1)
        {
            a = new(Avx.IsSupported ? Avx.UnpackLow(x, y) : Vector256.Create(x[0], y[0], x[2], y[2]));
            b = new(Avx.IsSupported ? Avx.UnpackHigh(x, y) : Vector256.Create(x[1], y[1], x[3], y[3]));
            return;
        }

        a = new(Vector256.Create(x.GetLower(), y.GetLower()));
        b = new(Avx.IsSupported ? Avx.Permute2x128(x, y, 0x31) : Vector256.Create(x.GetUpper(), y.GetUpper()));
    }
}
