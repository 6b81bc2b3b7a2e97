using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Follows the decisions in a real H of 10, 12, 14 or 16 sites. All of H follows in place and without a branch, so
/// nothing has to catch up. Two sites go in one pass, since the stores set its pace.
/// </summary>
internal static unsafe class WholeGroup<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // The padded rows of such a matrix, and its stride.
    private const int Rows = 2 * Matrix.RowGroup, Stride = 3 * Matrix.RowGroup;

    public static bool Fits(int sites) => Matrix.Stride(sites) == Stride && sites <= Rows && sites % 2 == 0;

    /// <summary>Follows the decision at site x, and returns the next element of the diagonal.</summary>
    /// <param name="h">H. It gets the updates of two sites only once the next decision is under way.</param>
    /// <param name="x">The site.</param>
    /// <param name="count">All sites.</param>
    /// <param name="factor">Δ/r if it flips, and else 0.</param>
    /// <param name="factors">Room for those of all sites.</param>
    [MethodImpl(Inline)]
    public static double Follow(double* h, nint x, nint count, double factor, double* factors)
    {
        double* own = h + x * Stride, before = own - Stride, after = own + Stride;
        factors[x] = factor;
        if ((x & 1) == 0)
        {
            if (x > 0)
                Update(h, x - 1, count, factors);
            return Less(after[x + 1], factor, own[x + 1] * after[x]);
        }

        if (x + 1 == count)
        {
            Update(h, x, count, factors);
            return 0;
        }

        double earlier = factors[x - 1], diagonal = Less(after[x + 1], earlier * before[x + 1], after[x - 1]);
        double below = Less(own[x + 1], earlier * own[x - 1], before[x + 1]);
        return Less(diagonal, factor, below * Less(after[x], earlier * before[x], after[x - 1]));
    }

    // A method of its own, since the compiler inlines only so much into the loop of the decisions.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Update(double* h, nint x, nint count, double* factors)
    {
        // With two lanes a column takes two passes. The rows x − 1 and x are read throughout, and change last.
        nint last = TLanes.Count == 2 ? x & Matrix.RowGroup : 0;
        if (TLanes.Count == 8)
            Update<Two>(h, 0, x, count, factors[x - 1], factors[x]);
        if (TLanes.Count == 2)
            Update<Four>(h, Matrix.RowGroup - last, x, count, factors[x - 1], factors[x]);
        if (TLanes.Count < 8)
            Update<Four>(h, last, x, count, factors[x - 1], factors[x]);
    }

    // The two updates take p·(H[x − 1,j] − δ) + q·(H[x,j] − δ) from column j. The later columns are needed first.
    [MethodImpl(Inline)]
    private static void Update<TRows>(double* h, nint top, nint x, nint count, double earlier, double factor)
        where TRows : struct, ICount
    {
        double* own = h + x * Stride, before = own - Stride, end = h + count * Stride;
        TwoColumns<TLanes, TRows> pair = new((TLanes*)(before + top), (TLanes*)(own + top));
        pair.Combine(earlier, factor, earlier * own[x - 1], earlier * before[x]);
        for (double* column = own + Stride; column < end; column += Stride)
            pair.SubtractFrom((TLanes*)(column + top), column[x - 1], column[x]);
        for (double* column = h; column < before; column += Stride)
            pair.SubtractFrom((TLanes*)(column + top), column[x - 1], column[x]);
        pair.SubtractFrom((TLanes*)(before + top), before[x - 1] - 1, before[x]);
        pair.SubtractFrom((TLanes*)(own + top), own[x - 1], own[x] - 1);
    }

    [MethodImpl(Inline)]
    private static double Less(double x, double a, double b) => double.MultiplyAddEstimate(-a, b, x);
}
