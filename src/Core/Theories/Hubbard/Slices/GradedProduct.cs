using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// A long product of slices as A = L·2^E·S⁻¹. The diagonal of integers E holds all the scales, which may lie far
/// outside the range of a double. L and S are well conditioned, and det S = ±1.
/// </summary>
internal sealed unsafe class GradedProduct<T> : IDisposable
    where T : unmanaged, INumberBase<T>
{
    // A product of two such scales is still a normal double.
    private const int SmallestExponent = -450;

    public GradedProduct(int order)
    {
        L = new SliceMatrix<T>(order);
        S = new SliceMatrix<T>(order);
        Exponents = new int[order];
        L.SetIdentity();
        S.SetIdentity();
    }

    public SliceMatrix<T> L { get; private set; }

    public SliceMatrix<T> S { get; private set; }

    public int[] Exponents { get; }

    public bool IsIdentity { get; set; } = true;

    /// <summary>det S.</summary>
    public int Sign { get; set; } = 1;

    /// <summary>2^exponent, held above a floor that is negligible beside 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PowerOfTwo(int exponent) =>
        BitConverter.Int64BitsToDouble((long)(Math.Clamp(exponent, SmallestExponent, 1023) + 1023) << 52);

    /// <summary>The same for whole numbers in lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes PowerOfTwo<TLanes>(TLanes exponents)
        where TLanes : unmanaged, ILanes<TLanes> =>
        (TLanes.MaxNative(-TLanes.MaxNative(-exponents, -1023.0), SmallestExponent) + ((1L << 52) + 1023)) << 52;

    /// <summary>
    /// Splits the scales so that A = X·Y⁻¹, where X = L·<paramref name="small"/> and Y = S·<paramref name="inverse"/>
    /// have no large elements. Returns −log₂|det Y|.
    /// </summary>
    public long Split(double* small, double* inverse)
    {
        long large = 0;
        for (int j = 0; j < Exponents.Length; j++)
        {
            int above = Math.Max(Exponents[j], 0);
            small[j] = PowerOfTwo(Exponents[j] - above);
            inverse[j] = PowerOfTwo(-above);
            large += above;
        }

        return large;
    }

    /// <summary>Becomes A⁻¹ = S·2^−E·L⁻¹. Whoever calls it restores det S = ±1.</summary>
    public void Invert()
    {
        (L, S) = (S, L);
        foreach (ref int exponent in Exponents.AsSpan())
            exponent = -exponent;
    }

    public void Dispose()
    {
        L.Dispose();
        S.Dispose();
    }
}
