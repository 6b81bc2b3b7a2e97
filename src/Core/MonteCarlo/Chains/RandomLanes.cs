using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastHS.Numerics;
using FastHS.Storage;

namespace FastHS.MonteCarlo;

/// <summary>The position of one chain's random stream.</summary>
internal readonly record struct RandomState(ulong S0, ulong S1, ulong S2, ulong S3)
{
    /// <summary>The start of a stream: a hash of seed and chain, so that no two pairs share or overlap one.</summary>
    public static RandomState For(ulong seed, long chain)
    {
        byte[] key = new byte[16];
        BinaryPrimitives.WriteUInt64LittleEndian(key, seed);
        BinaryPrimitives.WriteInt64LittleEndian(key.AsSpan(8), chain);
        return MemoryMarshal.Read<RandomState>(Sha256.Of(key));
    }
}

/// <summary>
/// One xoshiro256++ stream (Blackman and Vigna) per lane. A lane's numbers do not depend on its neighbours or on the
/// width.
/// </summary>
internal struct RandomLanes<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const ulong OneBits = 0x3FF0_0000_0000_0000;
    private const double BelowOne = 1 - 1.0 / (1L << 53);

    private TLanes s0, s1, s2, s3;

    public RandomState this[int lane]
    {
        get => new(Word(ref s0, lane), Word(ref s1, lane), Word(ref s2, lane), Word(ref s3, lane));
        set => (Word(ref s0, lane), Word(ref s1, lane), Word(ref s2, lane), Word(ref s3, lane)) =
            (value.S0, value.S1, value.S2, value.S3);
    }

    /// <summary>Uniform in (0, 1), never 0 or 1, on a grid of 2⁻⁵².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Uniform()
    {
        TLanes a = s0, b = s1, c = s2 ^ a, d = s3 ^ b;
        TLanes sum = TLanes.AddBits(a, s3);
        TLanes bits = TLanes.AddBits((sum << 23) | (sum >>> 41), a);
        s0 = a ^ d;
        s1 = b ^ c;
        s2 = c ^ (b << 17);
        s3 = (d << 45) | (d >>> 19);
        return ((bits >>> 12) | 1.0) - BelowOne;
    }

    /// <summary>The next numbers of a single stream. Its integer registers are twice as quick as one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(int lane, Span<double> uniforms)
    {
        ulong a = Word(ref s0, lane), b = Word(ref s1, lane), c = Word(ref s2, lane), d = Word(ref s3, lane);
        foreach (ref double uniform in uniforms)
        {
            ulong bits = ulong.RotateLeft(a + d, 23) + a, shifted = b << 17;
            c ^= a;
            d ^= b;
            a ^= d;
            b ^= c;
            c ^= shifted;
            d = ulong.RotateLeft(d, 45);
            uniform = BitConverter.UInt64BitsToDouble((bits >> 12) | OneBits) - BelowOne;
        }

        this[lane] = new(a, b, c, d);
    }

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public TLanes Normal() => NormalOf(Uniform(), Uniform());

    /// <summary>The same from two uniform numbers, for a kernel that keeps the stream in its registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes NormalOf(TLanes first, TLanes second) =>
        TLanes.Sqrt(LaneMath.Log(first) * -2.0) * LaneMath.InlineCosPi(second);

    /// <summary>
    /// Takes the lanes of <paramref name="mask"/> back to an earlier position, so that a neighbour's retries cost them
    /// nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Rewind(TLanes mask, in RandomLanes<TLanes> earlier) => InlineRewind(mask, earlier);

    /// <summary>The same without a call, for a small kernel that keeps the stream in its registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void InlineRewind(TLanes mask, in RandomLanes<TLanes> earlier)
    {
        s0 = TLanes.Select(mask, earlier.s0, s0);
        s1 = TLanes.Select(mask, earlier.s1, s1);
        s2 = TLanes.Select(mask, earlier.s2, s2);
        s3 = TLanes.Select(mask, earlier.s3, s3);
    }

    private static ref ulong Word(ref TLanes lanes, int lane) =>
        ref MemoryMarshal.Cast<TLanes, ulong>(new Span<TLanes>(ref lanes))[lane];
}
