using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// LU factorisation with partial pivoting of a matrix so small that exchanging its rows, and searching for pivots with
/// branches, would take most of the time. The rows stay in place until the end: a row that has served as a pivot is
/// exactly 0 in all later columns. Two columns are eliminated in each pass, which halves the stores.
/// </summary>
internal sealed unsafe class SmallLu<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The largest order at which this beats a blocked factorisation.</summary>
    public const int LargestOrder = 100;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // The lowest bits of a modulus make way for the number of its row, so that one maximum finds both.
    private const long RowBits = 127;

    private readonly AlignedBuffer<long> rowNumbers = new((int)RowBits + 1);
    private readonly AlignedBuffer<int> permutations = new(2 * LargestOrder);
    private readonly SliceMatrix<double> work;

    public SmallLu(int order)
    {
        work = new SliceMatrix<double>(order);
        for (int i = 0; i < order; i++)
            rowNumbers.Span[i] = i;
    }

    /// <summary>Pᵀ·L of the last factorisation, with its ones and zeros.</summary>
    public SliceMatrix<double> Lower => work;

    /// <summary>PA = LU in place, with the factors and pivots laid out as in LAPACK.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(SliceMatrix<double> a, int* pivots)
    {
        FactorApart(a, pivots);
        int* rows = permutations.Pointer;
        for (int j = 0, order = a.View.Rows; j < order; j++)
        {
            double* source = work.Column(j), target = a.Column(j);
            for (nint i = j + 1; i < order; i++)
                target[i] = source[rows[i]];
        }
    }

    /// <summary>The same, but L is only in <see cref="Lower"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FactorApart(SliceMatrix<double> a, int* pivots)
    {
        int* rows = permutations.Pointer, places = rows + LargestOrder;
        for (int i = 0; i < a.View.Rows; i++)
            rows[i] = places[i] = i;
        work.CopyFrom(a);
        Eliminate(a.View, new(rows, places, pivots));
    }

    public void Dispose()
    {
        rowNumbers.Dispose();
        permutations.Dispose();
        work.Dispose();
    }

    /// <summary>Takes some registers of two columns of L from the later columns.</summary>
    [MethodImpl(Inline)]
    private static void Subtract<TRows>(double* column, double* upper, nint stride, nint columns)
        where TRows : struct, ICount
    {
        TwoColumns<TLanes, TRows> pair = new((TLanes*)column, (TLanes*)(column + stride));
        for (column += 2 * stride; columns > 0; columns--, column += stride, upper += stride)
            pair.SubtractFrom((TLanes*)column, upper[0], upper[1]);
    }

    // Leaves L in the work space, and U in its place.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Eliminate(in MatrixView<double> u, Exchanges exchanges)
    {
        nint order = u.Rows, stride = u.Stride;
        double* column = work.Column(0), upper = u.Pointer;
        for (nint left = order; left > 0; left -= 2, column += 2 * stride, upper += 2 * stride + 2)
        {
            nint row = Pivot(column, order, upper);
            exchanges.Add(order - left, row);
            if (left == 1)
                return;
            double* next = column + stride;
            TLanes factor = upper[stride] = next[row];
            for (nint i = 0; i < order; i += TLanes.Count)
                *(TLanes*)(next + i) = TLanes.MultiplySubtract(*(TLanes*)(column + i), factor, *(TLanes*)(next + i));
            nint second = Pivot(next, order, upper + stride + 1);
            exchanges.Add(order - left + 1, second);

            // The second row of U rounds as the registers will, so that it leaves exactly 0.
            double between = column[second];
            double* later = next + stride, rest = upper + 2 * stride;
            for (nint k = 0; k < (left - 2) * stride; k += stride)
            {
                rest[k] = later[k + row];
                rest[k + 1] = Lanes1.MultiplySubtract(between, later[k + row], later[k + second])[0];
            }

            nint done = 0;
            for (; done + 3 * TLanes.Count < order; done += 4 * TLanes.Count)
                Subtract<Four>(column + done, rest, stride, left - 2);
            for (; done + TLanes.Count < order; done += 2 * TLanes.Count)
                Subtract<Two>(column + done, rest, stride, left - 2);
            if (done < order)
                Subtract<One>(column + done, rest, stride, left - 2);
        }
    }

    /// <summary>Finds a column's pivot, divides by it, and returns its row.</summary>
    [MethodImpl(Inline)]
    private int Pivot(double* column, nint order, double* diagonal)
    {
        TLanes modulusBits = BitConverter.Int64BitsToDouble(long.MaxValue & ~RowBits), largest = 0.0;
        long* numbers = rowNumbers.Pointer;
        for (nint i = 0; i < order; i += TLanes.Count)
            largest = TLanes.MaxNative((*(TLanes*)(column + i) & modulusBits) | *(TLanes*)(numbers + i), largest);
        int row = (int)(BitConverter.DoubleToInt64Bits(LaneMath.Largest(largest)) & RowBits);

        // The pivot must become exactly 1.
        TLanes pivot = *diagonal = column[row], reciprocal = 1 / column[row];
        for (var x = (TLanes*)column; x < column + order; x++)
            *x = TLanes.Select(TLanes.Equal(*x, pivot), 1.0, *x * reciprocal);
        return row;
    }

    /// <summary>The row at each place, the place of each row, and the exchanges that LAPACK would have made.</summary>
    private readonly struct Exchanges(int* rows, int* places, int* pivots)
    {
        [MethodImpl(Inline)]
        public void Add(nint step, nint row)
        {
            int place = places[row], other = rows[step];
            pivots[step] = place + 1;
            rows[place] = other;
            places[other] = place;
            rows[step] = (int)row;
        }
    }
}
