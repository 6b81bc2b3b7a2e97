using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastHS.Numerics;

/// <summary>A single lane, so that engines with one chain share the code of the vectorised ones.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes1(double value) : ILanes<Lanes1>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly double v = value;

    public static int Count => 1;

    public static bool IsComplex => false;

    public static Lanes1 One
    {
        [MethodImpl(Inline)]
        get => 1.0;
    }

    public double this[int lane] => v;

    // Bits are handled in a vector register, which spares the trip to the integer registers and back.
    private Vector128<double> Wide
    {
        [MethodImpl(Inline)]
        get => Vector128.CreateScalarUnsafe(v);
    }

    [MethodImpl(Inline)]
    public static implicit operator Lanes1(double value) => new(value);

    [MethodImpl(Inline)]
    public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a.v + b.v);

    [MethodImpl(Inline)]
    public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a.v - b.v);

    [MethodImpl(Inline)]
    public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a.v * b.v);

    [MethodImpl(Inline)]
    public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a.v / b.v);

    [MethodImpl(Inline)]
    public static Lanes1 operator -(Lanes1 a) => new(-a.v);

    [MethodImpl(Inline)]
    public static Lanes1 operator &(Lanes1 a, Lanes1 b) => Low(a.Wide & b.Wide);

    [MethodImpl(Inline)]
    public static Lanes1 operator |(Lanes1 a, Lanes1 b) => Low(a.Wide | b.Wide);

    [MethodImpl(Inline)]
    public static Lanes1 operator ^(Lanes1 a, Lanes1 b) => Low(a.Wide ^ b.Wide);

    [MethodImpl(Inline)]
    public static Lanes1 operator ~(Lanes1 a) => Low(~a.Wide);

    [MethodImpl(Inline)]
    public static Lanes1 operator <<(Lanes1 a, int bits) => Low((a.Wide.AsUInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes1 operator >>>(Lanes1 a, int bits) => Low((a.Wide.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes1 AddBits(Lanes1 a, Lanes1 b) => Low((a.Wide.AsUInt64() + b.Wide.AsUInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => double.MultiplyAddEstimate(a.v, b.v, c.v);

    [MethodImpl(Inline)]
    public static Lanes1 MultiplySubtract(Lanes1 a, Lanes1 b, Lanes1 c) =>
        new(double.MultiplyAddEstimate(-a.v, b.v, c.v));

    [MethodImpl(Inline)]
    public static Lanes1 Reciprocal(Lanes1 a) => 1.0 / a;

    [MethodImpl(Inline)]
    public static Lanes1 Sqrt(Lanes1 a) => Math.Sqrt(a.v);

    [MethodImpl(Inline)]
    public static Lanes1 Abs(Lanes1 a) => Math.Abs(a.v);

    [MethodImpl(Inline)]
    public static Lanes1 MaxNative(Lanes1 a, Lanes1 b) => double.MaxNative(a.v, b.v);

    [MethodImpl(Inline)]
    public static Lanes1 LessThan(Lanes1 a, Lanes1 b) => Low(Vector128.LessThan(a.Wide, b.Wide));

    [MethodImpl(Inline)]
    public static Lanes1 Equal(Lanes1 a, Lanes1 b) => Low(Vector128.Equals(a.Wide, b.Wide));

    [MethodImpl(Inline)]
    public static Lanes1 Select(Lanes1 mask, Lanes1 whereSet, Lanes1 whereClear) =>
        Low(Vector128.ConditionalSelect(mask.Wide, whereSet.Wide, whereClear.Wide));

    [MethodImpl(Inline)]
    public static bool Any(Lanes1 mask) => double.IsNegative(mask.v);

    [MethodImpl(Inline)]
    public static double Sum(Lanes1 a) => a.v;

    [MethodImpl(Inline)]
    public static Lanes1 SwapPairs(Lanes1 a) => throw new NotSupportedException("One lane holds no pair.");

    [MethodImpl(Inline)]
    private static Lanes1 Low(Vector128<double> wide) => new(wide.ToScalar());

    [MethodImpl(Inline)]
    public static Lanes1 Permute<TMask>(Lanes1 a)
        where TMask : struct, ICount => a;

    [MethodImpl(Inline)]
    public static void Exchange<TDistance>(ref Lanes1 a, ref Lanes1 b)
        where TDistance : struct, ICount => throw new NotSupportedException("One lane has nothing to exchange.");
}
