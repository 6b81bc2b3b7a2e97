using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Slices times n orbitals, as R·M. Only the span of the N×n matrix R and det M matter, so no scales are kept. R is the
/// unit matrix in n of its rows, the pivots, and so is well conditioned.
/// </summary>
internal sealed unsafe class SlaterProduct<TLanes, T>(int sites, int count) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Matrix<T> columns = new(sites, count), rows = new(count, sites), triangles = new(count, count);
    private readonly int[] order = new int[sites];

    /// <summary>R.</summary>
    public MatrixView<T> Columns => columns.View;

    /// <summary>Rᵀ.</summary>
    public MatrixView<T> Rows => rows.View;

    public ReadOnlySpan<int> Pivots => order.AsSpan(0, count);

    /// <summary>det M.</summary>
    public LogDeterminant Determinant { get; private set; } = new(0, 1);

    /// <summary>The product of a square's diagonal, after a factorisation.</summary>
    public static LogDeterminant DiagonalOf(in MatrixView<T> lu)
    {
        (T mantissa, long exponent) = (T.One, 0);
        for (int j = 0; j < lu.Columns; j++)
        {
            mantissa *= *lu.At(j, j);
            if (!double.IsNormal(Scalar.Size(mantissa)))
                return LogDeterminant.Zero;
            int own = Math.ILogB(Scalar.Size(mantissa));
            (mantissa, exponent) = (mantissa * Math.ScaleB(1, -own), exponent + own);
        }

        double size = mantissa.Modulus;
        return new(Math.Log(size) + exponent * Math.Log(2), Scalar.ToComplex(mantissa / size));
    }

    /// <summary>Takes the R of another, for the caller to multiply <see cref="Rows"/> by Bᵀ from the right.</summary>
    public void CopyFrom(SlaterProduct<TLanes, T> other)
    {
        rows.CopyFrom(other.rows);
        Determinant = other.Determinant;
    }

    /// <summary>Brings <see cref="Rows"/> to its form: with P·A = L·U, and L₁ the top of L, R = A·(L₁·U)⁻¹.</summary>
    /// <param name="lu">An N×n work space.</param>
    /// <param name="pivots">One for n numbers.</param>
    [MethodImpl(Hot)]
    public void Normalise(in MatrixView<T> lu, int* pivots)
    {
        Transpose(Rows, lu);
        RecursiveLu<TLanes, T>.Factor(lu, pivots);
        Determinant *= DiagonalOf(lu);
        for (int i = 0; i < sites; i++)
            order[i] = i;
        for (int j = 0; j < count; j++)
        {
            (order[j], order[pivots[j] - 1]) = (order[pivots[j] - 1], order[j]);
            lu.Column(j)[..count].CopyTo(triangles.View.Column(j));
        }

        // The rows below the top, from the start of their row group.
        int below = count & -Matrix.RowGroup;
        if (count > 0 && count < sites)
            Columns<TLanes, T>.DivideByTriangle(lu.RowRange(below, sites - below), triangles.View, upper: false);
        columns.Clear();
        for (int j = 0; j < count; j++)
        {
            T* source = lu.At(0, j), target = Columns.At(0, j);
            target[order[j]] = T.One;
            for (int i = count; i < sites; i++)
                target[order[i]] = source[i];
        }

        Transpose(Columns, Rows);
    }

    /// <summary>Z ← Z·(L₁·U)⁻¹: what the last <see cref="Normalise"/> did to the columns.</summary>
    public void Repeat(in MatrixView<T> z)
    {
        Columns<TLanes, T>.DivideByTriangle(z, triangles.View, upper: true);
        Columns<TLanes, T>.DivideByTriangle(z, triangles.View, upper: false);
    }

    public void Dispose()
    {
        columns.Dispose();
        rows.Dispose();
        triangles.Dispose();
    }

    [MethodImpl(Hot)]
    private static void Transpose(in MatrixView<T> a, in MatrixView<T> result)
    {
        for (int j = 0; j < result.Columns; j++)
        {
            T* source = a.At(j, 0), target = result.At(0, j);
            for (T* end = target + result.Rows; target < end; target++, source += a.Stride)
                *target = *source;
        }
    }
}
