using System.Runtime.CompilerServices;

namespace FastHS.Numerics;

/// <summary>
/// The innermost kernel of C ← C − A·B: up to 3 registers of rows by 8 columns of C, summed in registers. Each element
/// adds its terms in order of k, so neither the tile's shape nor the vector width changes a bit of the result.
/// </summary>
internal static unsafe class ProductTile<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Strides count doubles. B[k, j] is at b + k·bDown + j·bAcross.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Subtract<TRows, TColumns>(
        double* c, nint cStride, double* a, nint aStride, double* b, nint bDown, nint bAcross, int depth)
        where TRows : struct, ICount
        where TColumns : struct, ICount =>
        Multiply<TRows, TColumns, Subtracted>(c, cStride, a, aStride, b, bDown, bAcross, depth);

    /// <summary>C ← A·B, where the rows of B follow each other without gaps.</summary>
    [MethodImpl(Inline)]
    public static void Set<TRows, TColumns>(double* c, nint cStride, double* a, nint aStride, double* b, int depth)
        where TRows : struct, ICount
        where TColumns : struct, ICount
    {
        int doubles = sizeof(T) / sizeof(double);
        Multiply<TRows, TColumns, Stored>(c, cStride, a, aStride, b, TColumns.Value * doubles, doubles, depth);
    }

    [MethodImpl(Inline)]
    private static void Multiply<TRows, TColumns, TEnd>(
        double* c, nint cStride, double* a, nint aStride, double* b, nint bDown, nint bAcross, int depth)
        where TRows : struct, ICount
        where TColumns : struct, ICount
        where TEnd : struct
    {
        Strip<TRows> s0 = default, s1 = default, s2 = default, s3 = default;
        Strip<TRows> s4 = default, s5 = default, s6 = default, s7 = default;
        nint across2 = 2 * bAcross, across3 = 3 * bAcross;
        for (double* b4 = b + 4 * bAcross; depth > 0; depth--, a += aStride, b += bDown, b4 += bDown)
        {
            var x = new Strip<TRows>((TLanes*)a);
            s0.Add(x, b[0]);
            if (TColumns.Value > 1)
                s1.Add(x, b[bAcross]);
            if (TColumns.Value > 2)
            {
                s2.Add(x, b[across2]);
                s3.Add(x, b[across3]);
            }

            if (TColumns.Value > 4)
            {
                s4.Add(x, b4[0]);
                s5.Add(x, b4[bAcross]);
            }

            if (TColumns.Value > 6)
            {
                s6.Add(x, b4[across2]);
                s7.Add(x, b4[across3]);
            }

            if (typeof(T) == typeof(double))
                continue;

            // x·b = x·Re b + (i·x)·Im b. Complex tiles have at most 4 columns.
            x.TimesI();
            s0.Add(x, b[1]);
            if (TColumns.Value > 1)
                s1.Add(x, b[bAcross + 1]);
            if (TColumns.Value > 2)
            {
                s2.Add(x, b[across2 + 1]);
                s3.Add(x, b[across3 + 1]);
            }
        }

        s0.Write<TEnd>(c);
        if (TColumns.Value > 1)
            s1.Write<TEnd>(c + cStride);
        if (TColumns.Value > 2)
        {
            s2.Write<TEnd>(c + 2 * cStride);
            s3.Write<TEnd>(c + 3 * cStride);
        }

        if (TColumns.Value > 4)
        {
            s4.Write<TEnd>(c + 4 * cStride);
            s5.Write<TEnd>(c + 5 * cStride);
        }

        if (TColumns.Value > 6)
        {
            s6.Write<TEnd>(c + 6 * cStride);
            s7.Write<TEnd>(c + 7 * cStride);
        }
    }

    /// <summary>One column of a tile.</summary>
    [method: MethodImpl(Inline)]
    private struct Strip<TRows>(TLanes* source)
        where TRows : struct, ICount
    {
        private TLanes v0 = source[0];
        private TLanes v1 = TRows.Value > 1 ? source[1] : default;
        private TLanes v2 = TRows.Value > 2 ? source[2] : default;

        [MethodImpl(Inline)]
        public void Add(in Strip<TRows> x, TLanes factor)
        {
            v0 = TLanes.MultiplyAdd(x.v0, factor, v0);
            if (TRows.Value > 1)
                v1 = TLanes.MultiplyAdd(x.v1, factor, v1);
            if (TRows.Value > 2)
                v2 = TLanes.MultiplyAdd(x.v2, factor, v2);
        }

        [MethodImpl(Inline)]
        public void TimesI()
        {
            v0 = Scalar.TimesI(v0);
            if (TRows.Value > 1)
                v1 = Scalar.TimesI(v1);
            if (TRows.Value > 2)
                v2 = Scalar.TimesI(v2);
        }

        [MethodImpl(Inline)]
        public readonly void Write<TEnd>(double* column)
            where TEnd : struct
        {
            var target = (TLanes*)column;
            target[0] = typeof(TEnd) == typeof(Stored) ? v0 : target[0] - v0;
            if (TRows.Value > 1)
                target[1] = typeof(TEnd) == typeof(Stored) ? v1 : target[1] - v1;
            if (TRows.Value > 2)
                target[2] = typeof(TEnd) == typeof(Stored) ? v2 : target[2] - v2;
        }
    }

    private struct Subtracted;

    private struct Stored;
}
