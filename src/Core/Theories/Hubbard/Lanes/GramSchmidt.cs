using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Makes the rows of a <see cref="LaneMatrix{TLanes}"/> of two squares orthonormal, by the modified Gram-Schmidt
/// method in tiles of rows. It needs no pivots, which would differ between the lanes.
/// </summary>
internal sealed unsafe class GramSchmidt<TLanes>(int order) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int Tile = LaneProduct<TLanes>.Tile;

    private readonly LaneMatrix<TLanes> overlaps = new(order);

    /// <summary>
    /// A ← T⁻¹·A for a lower triangle T, and returns log det T. If the second square <paramref name="isTriangle"/>, a
    /// lower one, both squares count in the lengths. Otherwise only the first does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TLanes Apply(LaneMatrix<TLanes> a, bool isTriangle)
    {
        LogProduct<TLanes> determinant = new();
        int padded = a.Padded;
        for (int first = 0; first < padded; first += Tile)
        {
            int changed = padded + (isTriangle ? first + Tile : padded), counted = isTriangle ? changed : padded;
            TLanes* tile = a.At(first, 0);
            determinant.Multiply(Normalise<One>(tile, a.Stride, counted, changed));
            if (first + 1 < order)
                determinant.Multiply(Normalise<Two>(tile, a.Stride, counted, changed));
            if (first + 2 < order)
                determinant.Multiply(Normalise<Three>(tile, a.Stride, counted, changed));
            if (first + 3 < order)
                determinant.Multiply(Normalise<Four>(tile, a.Stride, counted, changed));

            int later = padded - first - Tile;
            LaneProduct<TLanes>.SetTransposed(overlaps.At(0, 0), tile + Tile, tile, a.Stride, later, Tile, counted);
            LaneProduct<TLanes>.Subtract(tile + Tile, overlaps.At(0, 0), tile, a.Stride, later, changed, Tile);
        }

        return determinant.Log;
    }

    public void Dispose() => overlaps.Dispose();

    /// <summary>Takes one row of a tile out of the rows after it, and returns the length that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TLanes Normalise<TRow>(TLanes* tile, nint stride, int counted, int changed)
        where TRow : struct, ICount
    {
        int after = Tile - TRow.Value;
        TLanes* row = tile + TRow.Value - 1;
        TLanes square = 0.0, with1 = 0.0, with2 = 0.0, with3 = 0.0;
        for (TLanes* x = row, end = row + counted * stride; x < end; x += stride)
        {
            square = TLanes.MultiplyAdd(x[0], x[0], square);
            with1 = after > 0 ? TLanes.MultiplyAdd(x[0], x[1], with1) : with1;
            with2 = after > 1 ? TLanes.MultiplyAdd(x[0], x[2], with2) : with2;
            with3 = after > 2 ? TLanes.MultiplyAdd(x[0], x[3], with3) : with3;
        }

        TLanes length = TLanes.Sqrt(square), inverse = 1 / square, scale = length * inverse;
        (with1, with2, with3) = (-with1 * inverse, -with2 * inverse, -with3 * inverse);
        for (TLanes* x = row, end = row + changed * stride; x < end; x += stride)
        {
            TLanes own = x[0];
            x[0] = own * scale;
            if (after > 0)
                x[1] = TLanes.MultiplyAdd(own, with1, x[1]);
            if (after > 1)
                x[2] = TLanes.MultiplyAdd(own, with2, x[2]);
            if (after > 2)
                x[3] = TLanes.MultiplyAdd(own, with3, x[3]);
        }

        return length;
    }
}
