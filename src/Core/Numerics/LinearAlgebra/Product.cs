using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;

namespace FastHS.Numerics;

/// <summary>
/// Matrix products, cut into cache blocks and register tiles. Nothing is packed: the padded columns of a
/// <see cref="Matrix{T}"/> are already aligned and free of cache conflicts, and a copy would cost the thin products of
/// an update more than it saves.
/// </summary>
internal static unsafe class Product<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // A block of A, at most 256 kB, stays in the second-level cache while it passes over the columns of C.
    private const int DepthBlock = 64, RowBlockBytes = 3840;

    private static int Doubles => sizeof(T) / sizeof(double);

    /// <summary>C ← C − A·B.</summary>
    public static void Subtract(in MatrixView<T> c, in MatrixView<T> a, in MatrixView<T> b) =>
        Shared(c, a, b.Pointer, 1, b.Stride);

    /// <summary>C ← C − A·Bᵀ. With <paramref name="lower"/>, elements above the diagonal may be left out.</summary>
    public static void SubtractTransposed(
        in MatrixView<T> c, in MatrixView<T> a, in MatrixView<T> b, bool lower = false)
    {
        if (lower)
            Blocks(c, a, b.Pointer, b.Stride, 1, lower: true);
        else
            Shared(c, a, b.Pointer, b.Stride, 1);
    }

    /// <summary>Multiplies a column, and its padding, by a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(T* column, int rows, T factor)
    {
        Complex z = Scalar.ToComplex(factor);
        TLanes real = z.Real, imaginary = z.Imaginary;
        for (var x = (TLanes*)column; x < column + rows; x++)
            *x = Scalar.IsComplex<T>() ? TLanes.MultiplyAdd(Scalar.TimesI(*x), imaginary, *x * real) : *x * real;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Shared(in MatrixView<T> c, in MatrixView<T> a, T* b, nint bDown, nint bAcross)
    {
        long cost = (long)c.Rows * c.Columns * a.Columns;
        if (cost < Crew.LeastShared)
            Blocks(c, a, b, bDown, bAcross, lower: false);
        else
            Crew.Split(new ColumnsOfC(c, a, b, bDown, bAcross), c.Columns, Matrix.RowGroup, cost);
    }

    [MethodImpl(Hot)]
    private static void Blocks(in MatrixView<T> c, in MatrixView<T> a, T* b, nint bDown, nint bAcross, bool lower)
    {
        // Only processors with 32 registers can hold a tile of 8 columns.
        bool wide = (TLanes.Count == 8 || AdvSimd.IsSupported) && !Scalar.IsComplex<T>();
        int rowBlock = RowBlockBytes / sizeof(T);
        for (int k = 0; k < a.Columns; k += DepthBlock)
        {
            int depth = Math.Min(DepthBlock, a.Columns - k);
            for (int top = 0; top < c.Rows; top += rowBlock)
            {
                int bottom = Math.Min(top + rowBlock, c.Rows);
                int columns = lower ? Math.Min(bottom, c.Columns) : c.Columns;
                for (int j = 0; j < columns;)
                {
                    int i = lower ? Math.Max(top, j & -Matrix.RowGroup) : top;
                    var strip = new Strip(
                        c.At(i, j), c.Stride, a.At(i, k), a.Stride, b + k * bDown + j * bAcross, bDown, bAcross);
                    j += (columns - j) switch
                    {
                        >= 8 when wide => strip.Subtract<Eight>(bottom - i, depth),
                        >= 4 => strip.Subtract<Four>(bottom - i, depth),
                        >= 2 => strip.Subtract<Two>(bottom - i, depth),
                        _ => strip.Subtract<One>(bottom - i, depth),
                    };
                }
            }
        }
    }

    private readonly struct ColumnsOfC(MatrixView<T> c, MatrixView<T> a, T* b, nint bDown, nint bAcross) : IRangeWork
    {
        public void Run(int first, int end, int part) =>
            Blocks(c.ColumnRange(first, end - first), a, b + first * bAcross, bDown, bAcross, lower: false);
    }

    /// <summary>A few columns of C, with the parts of A and B that they need.</summary>
    private readonly struct Strip(T* c, nint cStride, T* a, nint aStride, T* b, nint bDown, nint bAcross)
    {
        /// <summary>Returns the number of columns done.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Subtract<TColumns>(int rows, int depth)
            where TColumns : struct, ICount
        {
            int registers = (int)((uint)(rows * Doubles + TLanes.Count - 1) / (uint)TLanes.Count), done = 0;
            for (; registers - done >= 3 && registers - done != 4; done += 3)
                Tile<Three, TColumns>(done, depth);
            for (; registers - done >= 2; done += 2)
                Tile<Two, TColumns>(done, depth);
            if (done < registers)
                Tile<One, TColumns>(done, depth);
            return TColumns.Value;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Tile<TRows, TColumns>(int register, int depth)
            where TRows : struct, ICount
            where TColumns : struct, ICount => ProductTile<TLanes, T>.Subtract<TRows, TColumns>(
                (double*)((TLanes*)c + register), cStride * Doubles, (double*)((TLanes*)a + register),
                aStride * Doubles,
                (double*)b, bDown * Doubles, bAcross * Doubles, depth);
    }
}
