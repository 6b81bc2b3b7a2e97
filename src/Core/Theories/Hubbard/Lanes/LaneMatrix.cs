using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// A real column-major matrix whose elements are registers, with one chain in each lane. Its rows and columns are
/// padded with 0 to whole tiles.
/// </summary>
internal sealed unsafe class LaneMatrix<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly AlignedBuffer<TLanes> buffer;

    /// <param name="order">The rows.</param>
    /// <param name="squares">How many square matrices of that order stand side by side.</param>
    public LaneMatrix(int order, int squares = 1)
    {
        (Order, Padded) = (order, (order + LaneProduct<TLanes>.Tile - 1) & -LaneProduct<TLanes>.Tile);

        // With an odd number of tiles the elements of a row do not compete for one cache set.
        Stride = Padded | LaneProduct<TLanes>.Tile;
        buffer = new((int)Stride * Padded * squares);
    }

    public int Order { get; }

    public int Padded { get; }

    public nint Stride { get; }

    /// <summary>The first square with the lanes as further rows, as a product from the right sees it.</summary>
    public MatrixView<double> Reals =>
        new((double*)buffer.Pointer, Padded * TLanes.Count, Order, Stride * TLanes.Count);

    [MethodImpl(Inline)]
    public TLanes* At(nint row, nint column) => buffer.Pointer + row + column * Stride;

    [MethodImpl(Inline)]
    public ref double At(nint row, nint column, int lane) => ref ((double*)At(row, column))[lane];

    public void CopyFrom(LaneMatrix<TLanes> source) => source.buffer.Span.CopyTo(buffer.Span);

    /// <summary>A ← A·D, for a diagonal D.</summary>
    [MethodImpl(Hot)]
    public void ScaleColumns(TLanes* scales)
    {
        for (nint j = 0; j < Order; j++)
        {
            TLanes scale = scales[j];
            for (TLanes* x = At(0, j), end = x + Padded; x < end; x += 4)
                new LaneColumn<TLanes>(x).Times(scale).Store(x);
        }
    }

    /// <summary>A ← Aᵀ, for one of the squares.</summary>
    [MethodImpl(Hot)]
    public void Transpose(int square = 0)
    {
        nint stride = Stride;
        TLanes* corner = At(0, square * Padded);
        for (nint left = Order - 1; left > 0; left--, corner += stride + 1)
        {
            TLanes* beside = corner + stride;
            for (TLanes* below = corner + 1; below <= corner + left; below++, beside += stride)
                (*below, *beside) = (*beside, *below);
        }
    }

    /// <summary>A ← (D·A·D⁻¹)ᵀ, for a diagonal D.</summary>
    [MethodImpl(Hot)]
    public void ConjugateAndTranspose(TLanes* scales, TLanes* inverses)
    {
        nint stride = Stride, order = Order;
        for (nint j = 0; j < order; j++)
        {
            TLanes scale = scales[j], inverse = inverses[j];
            TLanes* column = At(0, j), beside = column + stride + j;
            for (nint i = j + 1; i < order; i++, beside += stride)
                (column[i], *beside) = (*beside * (scale * inverses[i]), column[i] * (scales[i] * inverse));
        }
    }

    /// <summary>Writes one chain's matrix.</summary>
    [MethodImpl(Hot)]
    public void Export(int lane, in MatrixView<double> target)
    {
        for (int j = 0; j < Order; j++)
        {
            double* from = (double*)At(0, j) + lane;
            for (double* to = target.At(0, j), end = to + Padded; to < end; to += 4, from += 4 * TLanes.Count)
            {
                (to[0], to[1]) = (from[0], from[TLanes.Count]);
                (to[2], to[3]) = (from[2 * TLanes.Count], from[3 * TLanes.Count]);
            }
        }
    }

    [MethodImpl(Hot)]
    public void Import(int lane, in MatrixView<double> source)
    {
        for (int j = 0; j < Order; j++)
        {
            for (int i = 0; i < Order; i++)
                At(i, j, lane) = *source.At(i, j);
        }
    }

    public void Dispose() => buffer.Dispose();
}
