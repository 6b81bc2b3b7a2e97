using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Operations that combine whole columns of a matrix, and so need no shuffle between lanes.</summary>
internal static unsafe class Columns<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const int Leaf = 4;

    /// <summary>target ← factor·source, with the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(T* source, T* target, int rows, TLanes factor)
    {
        for (nint i = 0; i < rows; i += Packed<TLanes, T>.Count)
            *(TLanes*)(target + i) = *(TLanes*)(source + i) * factor;
    }

    /// <summary>The same for all columns of <paramref name="source"/>.</summary>
    public static void Copy(in MatrixView<T> source, in MatrixView<T> target, double factor)
    {
        for (int j = 0; j < source.Columns; j++)
            Copy(source.At(0, j), target.At(0, j), source.Rows, factor);
    }

    /// <summary>target ← target + factor·source, with the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(T* source, T* target, int rows, T factor)
    {
        for (nint i = 0; i < rows; i += Packed<TLanes, T>.Count)
        {
            var sum = (TLanes*)(target + i);
            *sum = Packed<TLanes, T>.MultiplyAdd(*(TLanes*)(source + i), factor, *sum);
        }
    }

    /// <summary>C[i,j] ← A[i,j]·B[i,j].</summary>
    [MethodImpl(Hot)]
    public static void MultiplyEach(in MatrixView<T> a, in MatrixView<T> b, in MatrixView<T> c)
    {
        for (int j = 0; j < c.Columns; j++)
        {
            TLanes* x = (TLanes*)a.At(0, j), y = (TLanes*)b.At(0, j), product = (TLanes*)c.At(0, j);
            for (int i = 0; i * Packed<TLanes, T>.Count < c.Rows; i++)
                product[i] = Packed<TLanes, T>.Each(x[i], y[i]);
        }
    }

    /// <summary>
    /// Σ A[i,j]·B[i,j]·s_i·s_j. Each row is summed in its own lane, so the width does not change the rounding.
    /// </summary>
    [MethodImpl(Hot)]
    public static T Dot(in MatrixView<T> a, in MatrixView<T> b, double* factors, T* rowSums)
    {
        nint stride = a.Stride, count = a.Rows;
        for (nint i = 0; i < count; i += Packed<TLanes, T>.Count)
        {
            TLanes sum = 0.0;
            T* x = a.Pointer + i, y = b.Pointer + i;
            for (nint j = 0; j < count; j++, x += stride, y += stride)
                sum += Packed<TLanes, T>.Each(*(TLanes*)x, *(TLanes*)y) * factors[j];
            *(TLanes*)(rowSums + i) = sum;
        }

        T total = T.Zero;
        for (nint i = 0; i < count; i++)
            total += factors[i] * rowSums[i];
        return total;
    }

    /// <summary>B ← A·D for a diagonal D. The two matrices may be the same.</summary>
    [MethodImpl(Hot)]
    public static void Scale(in MatrixView<T> a, double* diagonal, in MatrixView<T> b)
    {
        for (int j = 0; j < a.Columns; j++)
            Copy(a.At(0, j), b.At(0, j), a.Rows, diagonal[j]);
    }

    /// <summary>A ← R·A·C, for diagonal R and C. The rows must fill pairs of registers.</summary>
    [MethodImpl(Hot)]
    public static void Scale(double* rowScale, in MatrixView<double> a, double* columnScale)
    {
        nint stride = a.Stride, columns = a.Columns;
        for (int i = 0; i < a.Rows; i += 2 * TLanes.Count)
        {
            TLanes top = *(TLanes*)(rowScale + i), bottom = *(TLanes*)(rowScale + i + TLanes.Count);
            double* x = a.Pointer + i;
            for (nint j = 0; j < columns; j++, x += stride)
            {
                TLanes scale = columnScale[j];
                ((TLanes*)x)[0] *= top * scale;
                ((TLanes*)x)[1] *= bottom * scale;
            }
        }
    }

    /// <summary>Z ← Z·A⁻¹, from the factors PA = LU.</summary>
    [MethodImpl(Hot)]
    public static void Divide(in MatrixView<T> z, in MatrixView<T> lu, int* pivots)
    {
        DivideByTriangle(z, lu, upper: true);
        DivideByTriangle(z, lu, upper: false);
        for (int j = z.Columns - 1; j >= 0; j--)
        {
            T* a = z.At(0, j), b = z.At(0, pivots[j] - 1);
            for (nint i = 0; a != b && i < z.Rows; i += Packed<TLanes, T>.Count)
                (*(TLanes*)(a + i), *(TLanes*)(b + i)) = (*(TLanes*)(b + i), *(TLanes*)(a + i));
        }
    }

    /// <summary>
    /// Z ← Z·U⁻¹ for the upper triangle of <paramref name="lu"/>, or Z ← Z·L⁻¹ for its unit lower triangle. Halving
    /// the triangle makes nearly all the work matrix products.
    /// </summary>
    [MethodImpl(Hot)]
    public static void DivideByTriangle(in MatrixView<T> z, in MatrixView<T> lu, bool upper) =>
        Crew.Split(new Division(z, lu, upper), z.Rows, Matrix.RowGroup, (long)z.Rows * z.Columns * z.Columns / 2);

    [MethodImpl(Hot)]
    private static void DivideRows(in MatrixView<T> z, in MatrixView<T> lu, bool upper)
    {
        int n = z.Columns;
        bool isLeaf = n == Leaf && !Scalar.IsComplex<T>();
        if (isLeaf)
            DivideByLeaf(z.Reals, lu.Reals, upper);
        else if (n == 1 && upper)
            Product<TLanes, T>.Scale(z.Pointer, z.Rows, T.One / *lu.Pointer);
        if (isLeaf || n == 1)
            return;

        int half = n <= Leaf ? 1 : (n / 2 + Leaf - 1) & -Leaf;
        int first = upper ? 0 : half, firstCount = upper ? half : n - half;
        int second = half - first, secondCount = n - firstCount;
        MatrixView<T> solved = z.ColumnRange(first, firstCount), rest = z.ColumnRange(second, secondCount);
        DivideRows(solved, lu.Block(first, first, firstCount, firstCount), upper);
        Product<TLanes, T>.Subtract(rest, solved, lu.Block(first, second, firstCount, secondCount));
        DivideRows(rest, lu.Block(second, second, secondCount, secondCount), upper);
    }

    // A lower triangle is an upper one with the indices counted from the end.
    [MethodImpl(Hot)]
    private static void DivideByLeaf(in MatrixView<double> z, in MatrixView<double> lu, bool upper)
    {
        int start = upper ? 0 : Leaf - 1;
        nint down = upper ? 1 : -1, across = down * lu.Stride, step = down * z.Stride;
        double* t0 = lu.At(start, start), t1 = t0 + across, t2 = t1 + across, t3 = t2 + across;
        TLanes t01 = -t1[0], t02 = -t2[0], t03 = -t3[0], t12 = -t2[down], t13 = -t3[down], t23 = -t3[2 * down];
        TLanes d0 = upper ? 1 / t0[0] : 1, d1 = upper ? 1 / t1[1] : 1;
        TLanes d2 = upper ? 1 / t2[2] : 1, d3 = upper ? 1 / t3[3] : 1;
        for (double* x = z.At(0, start), end = x + z.Rows; x < end; x += TLanes.Count)
        {
            TLanes* x0 = (TLanes*)x, x1 = (TLanes*)(x + step);
            TLanes* x2 = (TLanes*)(x + 2 * step), x3 = (TLanes*)(x + 3 * step);
            TLanes z0 = *x0 * d0;
            TLanes z1 = TLanes.MultiplyAdd(z0, t01, *x1) * d1;
            TLanes z2 = TLanes.MultiplyAdd(z1, t12, TLanes.MultiplyAdd(z0, t02, *x2)) * d2;
            TLanes z3 = TLanes.MultiplyAdd(z1, t13, TLanes.MultiplyAdd(z0, t03, *x3));
            *x0 = z0;
            *x1 = z1;
            *x2 = z2;
            *x3 = TLanes.MultiplyAdd(z2, t23, z3) * d3;
        }
    }

    private readonly struct Division(MatrixView<T> z, MatrixView<T> lu, bool upper) : IRangeWork
    {
        public void Run(int first, int end, int part) => DivideRows(z.RowRange(first, end - first), lu, upper);
    }
}
