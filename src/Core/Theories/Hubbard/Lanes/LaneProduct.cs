using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The products of <see cref="LaneMatrix{TLanes}"/> blocks, whose rows and columns are whole tiles. Each element
/// adds its terms in order, so the number of registers does not change the rounding.
/// </summary>
internal static unsafe class LaneProduct<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    public const int Tile = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>C ← A·B, where all three have one stride.</summary>
    public static void Set(TLanes* c, TLanes* a, TLanes* b, nint stride, int rows, int columns, int depth) =>
        Multiply<Stored>(c, a, b, stride, 1, stride, rows, columns, depth);

    /// <summary>C ← A·Bᵀ.</summary>
    public static void SetTransposed(TLanes* c, TLanes* a, TLanes* b, nint stride, int rows, int columns, int depth) =>
        Multiply<Stored>(c, a, b, stride, stride, 1, rows, columns, depth);

    /// <summary>C ← C − A·B.</summary>
    public static void Subtract(TLanes* c, TLanes* a, TLanes* b, nint stride, int rows, int columns, int depth) =>
        Multiply<Subtracted>(c, a, b, stride, 1, stride, rows, columns, depth);

    /// <summary>C ← C − A·Bᵀ.</summary>
    public static void SubtractTransposed(
        TLanes* c, TLanes* a, TLanes* b, nint stride, int rows, int columns, int depth) =>
        Multiply<Subtracted>(c, a, b, stride, stride, 1, rows, columns, depth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Multiply<TEnd>(
        TLanes* c, TLanes* a, TLanes* b, nint stride, nint down, nint across, int rows, int columns, int depth)
        where TEnd : struct
    {
        // Sixteen registers hold half a tile.
        int width = Simd.HasManyRegisters ? Tile : Tile / 2;
        nint step = stride * sizeof(TLanes), next = down * sizeof(TLanes), beside = across * sizeof(TLanes);
        for (; columns > 0; columns -= width, c += width * stride, b += width * across)
        {
            for (nint i = 0; i < rows; i += Tile)
            {
                byte* target = (byte*)(c + i), x = (byte*)(a + i), y = (byte*)b;
                LaneColumn<TLanes> s0 = default, s1 = default, s2 = default, s3 = default;
                for (int k = depth; k > 0; k--, x += step, y += next)
                {
                    LaneColumn<TLanes> column = new((TLanes*)x);
                    s0.Add(column, *(TLanes*)y);
                    s1.Add(column, *(TLanes*)(y + beside));
                    if (!Simd.HasManyRegisters)
                        continue;
                    s2.Add(column, *(TLanes*)(y + 2 * beside));
                    s3.Add(column, *(TLanes*)(y + 3 * beside));
                }

                Write<TEnd>(s0, target);
                Write<TEnd>(s1, target + step);
                if (!Simd.HasManyRegisters)
                    continue;
                Write<TEnd>(s2, target + 2 * step);
                Write<TEnd>(s3, target + 3 * step);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Write<TEnd>(in LaneColumn<TLanes> sum, byte* target)
    {
        if (typeof(TEnd) == typeof(Stored))
            sum.Store((TLanes*)target);
        else
            new LaneColumn<TLanes>((TLanes*)target).Less(sum).Store((TLanes*)target);
    }

    private struct Stored;

    private struct Subtracted;
}
