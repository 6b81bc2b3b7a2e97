namespace FastHS.Numerics;

/// <summary>
/// A register of doubles. Kernels are written once against this and compiled for each width.
/// Every operation but <see cref="Sum"/> and the shuffles acts lane by lane and rounds alike at every width.
/// A mask has all bits of a lane set, or none.
/// </summary>
internal interface ILanes<T> : IEntry<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    double this[int lane] { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator ~(T a);

    /// <summary>Shifts each lane's 64 bits.</summary>
    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);

    /// <summary>Adds the lanes as 64-bit integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a·b, fused where the processor can.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    static abstract T Reciprocal(T a);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    /// <summary>The larger, in one instruction. With a NaN or two zeros it depends on the processor.</summary>
    static abstract T MaxNative(T a, T b);

    /// <summary>The mask a &lt; b; clear where either is NaN.</summary>
    static abstract T LessThan(T a, T b);

    /// <summary>The mask a = b; clear where either is NaN.</summary>
    static abstract T Equal(T a, T b);

    static abstract T Select(T mask, T whereSet, T whereClear);

    static abstract bool Any(T mask);

    static abstract double Sum(T a);

    /// <summary>Exchanges neighbouring lanes: the real and imaginary parts of packed complex numbers.</summary>
    static abstract T SwapPairs(T a);

    /// <summary>Lane i gets lane i xor mask, for a mask below <see cref="Count"/>.</summary>
    static abstract T Permute<TMask>(T a)
        where TMask : struct, ICount;

    /// <summary>
    /// A step of a transposition: exchanges lane i + d of a with lane i of b, wherever i lacks the bit d.
    /// </summary>
    static abstract void Exchange<TDistance>(ref T a, ref T b)
        where TDistance : struct, ICount;
}
