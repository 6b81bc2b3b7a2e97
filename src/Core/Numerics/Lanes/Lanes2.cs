using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastHS.Numerics;

/// <summary>128-bit lanes: Arm NEON or SSE.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector128<double> v = value;

    public static int Count => 2;

    public static bool IsComplex => false;

    public static Lanes2 One
    {
        [MethodImpl(Inline)]
        get => 1.0;
    }

    public double this[int lane] => v[lane];

    [MethodImpl(Inline)]
    public static implicit operator Lanes2(double value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator -(Lanes2 a) => new(-a.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator &(Lanes2 a, Lanes2 b) => new(a.v & b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator |(Lanes2 a, Lanes2 b) => new(a.v | b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator ^(Lanes2 a, Lanes2 b) => new(a.v ^ b.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator ~(Lanes2 a) => new(~a.v);

    [MethodImpl(Inline)]
    public static Lanes2 operator <<(Lanes2 a, int bits) => new((a.v.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 operator >>>(Lanes2 a, int bits) => new((a.v.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 AddBits(Lanes2 a, Lanes2 b) => new((a.v.AsUInt64() + b.v.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes2 MultiplySubtract(Lanes2 a, Lanes2 b, Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes2 Reciprocal(Lanes2 a) => 1.0 / a;

    [MethodImpl(Inline)]
    public static Lanes2 Sqrt(Lanes2 a) => new(Vector128.Sqrt(a.v));

    [MethodImpl(Inline)]
    public static Lanes2 Abs(Lanes2 a) => new(Vector128.Abs(a.v));

    [MethodImpl(Inline)]
    public static Lanes2 MaxNative(Lanes2 a, Lanes2 b) => new(Vector128.MaxNative(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes2 LessThan(Lanes2 a, Lanes2 b) => new(Vector128.LessThan(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes2 Equal(Lanes2 a, Lanes2 b) => new(Vector128.Equals(a.v, b.v));

    [MethodImpl(Inline)]
    public static Lanes2 Select(Lanes2 mask, Lanes2 whereSet, Lanes2 whereClear) =>
        new(Vector128.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Inline)]
    public static bool Any(Lanes2 mask) => mask.v.ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public static double Sum(Lanes2 a) => Vector128.Sum(a.v);

    [MethodImpl(Inline)]
    public static Lanes2 SwapPairs(Lanes2 a) => new(Vector128.Shuffle(a.v, Vector128.Create(1L, 0)));

    [MethodImpl(Inline)]
    public static Lanes2 Permute<TMask>(Lanes2 a)
        where TMask : struct, ICount =>
        new(Vector128.Shuffle(a.v, Vector128<long>.Indices ^ Vector128.Create((long)TMask.Value)));

    [MethodImpl(Inline)]
    public static void Exchange<TDistance>(ref Lanes2 a, ref Lanes2 b)
        where TDistance : struct, ICount
    {
        Vector128<double> x = a.v, y = b.v;
        a = new(x.WithElement(1, y[0]));
        b = new(y.WithElement(0, x[1]));
    }
}
