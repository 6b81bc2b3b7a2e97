using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The stable algebra of <see cref="GradedProduct{T}"/>s, and its work space. Every step is an LU factorisation with
/// partial pivoting or a matrix product.
/// </summary>
/// <remarks>
/// With the earlier slices as A = X·Y⁻¹, and the later ones as Cᵀ = X'·Y'⁻¹,
///     1 + C·A = Y'⁻ᵀ·O·Y⁻¹,    O = X'ᵀX + Y'ᵀY,
/// and O mixes no large scale with a small one. So
///     det(1 + C·A) = det O / (det Y · det Y'),    1 − G(τ,τ) = X·O⁻¹·X'ᵀ,    G(τ,0) = X·O⁻¹·Y'ᵀ,
///     −G(0,τ) = Y·O⁻¹·X'ᵀ,    G(0,0) = Y·O⁻¹·Y'ᵀ.
/// </remarks>
internal sealed unsafe class Stabilizer<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int order;
    private readonly Lapack lapack;
    private readonly SmallLu<TLanes>? smallLu;
    private readonly SliceMatrix<T> lu, first, second;
    private readonly GradedProduct<T> halfway;
    private readonly AlignedBuffer<double> vectors;
    private readonly double* ones, norms, powers, earlierSmall, earlierInverse, laterSmall, laterInverse;
    private readonly AlignedBuffer<int> pivots;
    private readonly int[] columns, rows;
    private readonly long[] sizes;

    public Stabilizer(int order, Lapack lapack)
    {
        this.order = order;
        this.lapack = lapack;
        smallLu = order <= SmallLu<TLanes>.LargestOrder && !Scalar.IsComplex<T>() ? new SmallLu<TLanes>(order) : null;
        lu = new SliceMatrix<T>(order);
        first = new SliceMatrix<T>(order);
        second = new SliceMatrix<T>(order);
        halfway = new GradedProduct<T>(order);
        int padded = SliceMatrix.Padded(order);
        vectors = new AlignedBuffer<double>(9 * padded);
        vectors.Span[..padded].Fill(1);
        ones = vectors.Pointer;
        norms = ones + padded;
        powers = norms + 2 * padded;
        earlierSmall = powers + 2 * padded;
        earlierInverse = earlierSmall + padded;
        laterSmall = earlierInverse + padded;
        laterInverse = laterSmall + padded;
        pivots = new AlignedBuffer<int>(order);
        columns = new int[order];
        rows = new int[order];
        sizes = new long[order];
    }

    /// <summary>Lᵀ, for the caller to multiply by Bᵀ from the right before <see cref="Extend"/>.</summary>
    public SliceMatrix<T> Begin(GradedProduct<T> a)
    {
        first.SetTransposed(a.L);
        return first;
    }

    /// <summary>Makes <paramref name="result"/> 2^<paramref name="shift"/>·B·A.</summary>
    /// <remarks>
    /// Sort the columns of B·L·2^E by size, and factorise: B·L·Π = Pᵀ·L̃·U. Then T[i,j] = 2^(E_j − E_i)·U[i,j]/U[i,i]
    /// is a unit triangle with no large element, and B·A = (Pᵀ·L̃)·diag(U[i,i]·2^E_i)·(S·Π·T⁻¹)⁻¹.
    /// </remarks>
    [MethodImpl(Hot)]
    public void Extend(GradedProduct<T> a, double shift, GradedProduct<T> result)
    {
        result.IsIdentity = false;
        result.Sign = a.Sign * SortColumns(a.Exponents);
        second.SetTransposed(first);
        int[] exponents = result.Exponents;
        int whole = (int)Math.Floor(shift);
        TLanes fraction = double.Exp2(shift - whole);
        for (int j = 0; j < order; j++)
        {
            Columns<TLanes, T>.Copy(second.Column(columns[j]), lu.Column(j), order, fraction);
            Columns<TLanes, T>.Copy(a.S.Column(columns[j]), result.S.Column(j), order, 1.0);
            exponents[j] = a.Exponents[columns[j]] + whole;
            rows[j] = j;
        }

        if (smallLu is null)
            lapack.Factor(lu.View, pivots.Pointer);
        else
            smallLu.FactorApart((SliceMatrix<double>)(object)lu, pivots.Pointer);
        for (int i = 0; i < order; i++)
        {
            int other = pivots.Pointer[i] - 1;
            (rows[i], rows[other]) = (rows[other], rows[i]);
        }

        SeparateScales(result);
        Columns<TLanes, T>.DivideByTriangle(result.S.View, lu.View, upper: true);
    }

    /// <summary>The same as <see cref="Extend"/>, with a factor S that is as well conditioned as L.</summary>
    /// <remarks>
    /// S gathers one triangle in each extension, so its condition number grows with their count, and without bound.
    /// The inverse S·2^−E·L⁻¹ has the same form as A. Extending that by B = 1 factorises S and passes its triangle to
    /// L, which the next extension factorises in turn.
    /// </remarks>
    [MethodImpl(Hot)]
    public void ExtendAndRenew(GradedProduct<T> a, double shift, GradedProduct<T> result)
    {
        Extend(a, shift, halfway);
        halfway.Invert();
        Begin(halfway);
        Extend(halfway, 0, result);
        result.Invert();

        // S is now a unit triangle with exchanged rows, times a mantissa in each column.
        result.Sign = 1;
        for (int j = 0; j < order; j++)
        {
            T scale = T.One / result.S[rows[j], j];
            Product<TLanes, T>.Scale(result.S.Column(j), order, scale);
            Product<TLanes, T>.Scale(result.L.Column(j), order, scale);
            result.Sign *= pivots.Pointer[j] == j + 1 ? 1 : -1;
        }
    }

    /// <summary>Factorises O, and returns det(1 + C·A).</summary>
    [MethodImpl(Hot)]
    public LogDeterminant Join(GradedProduct<T> earlier, GradedProduct<T> later)
    {
        long large = earlier.Split(earlierSmall, earlierInverse) + later.Split(laterSmall, laterInverse);

        // The products subtract, so this is −O. The last product of a solution restores the sign.
        if (later.IsIdentity)
            SetNegatedSum(earlier, earlierSmall, earlierInverse, lu);
        else if (earlier.IsIdentity)
            lu.SetTransposed(SetNegatedSum(later, laterSmall, laterInverse, first));
        else
            SetNegatedOverlap(earlier, later);
        Factor();

        T mantissas = T.One * (earlier.Sign * later.Sign);
        for (int i = 0; i < order; i++)
        {
            mantissas *= pivots.Pointer[i] == i + 1 ? -lu[i, i] : lu[i, i];
            int exponent = Exponent(mantissas);
            mantissas *= Unscale(exponent);
            large += exponent;
        }

        double size = mantissas.Modulus;
        return double.IsNormal(size)
            ? new LogDeterminant(Math.Log(size) + large * Math.Log(2), Scalar.ToComplex(mantissas / size))
            : LogDeterminant.Zero;
    }

    /// <summary>After <see cref="Join"/>: 1 − G(τ,τ), or G(τ,0) if <paramref name="displaced"/>.</summary>
    public void Solve(GradedProduct<T> earlier, GradedProduct<T> later, bool displaced, SliceMatrix<T> result)
    {
        DivideByOverlap(earlier.L, earlierSmall);
        MultiplyByLater(later, displaced, result);
    }

    /// <summary>
    /// Straight after <see cref="Solve"/>, whose quotient it shares: the propagators that are followed.
    /// </summary>
    public void SolvePropagators(GradedProduct<T> earlier, GradedProduct<T> later, Propagators<TLanes, T> result)
    {
        if (result.Has(Followed.Particle))
        {
            Columns<TLanes, T>.Scale(first.View, laterInverse, second.View);
            result.Particle.Clear();
            lapack.SubtractProduct(result.Particle.View, later.S.View, second.View);
        }

        if (!result.Has(Followed.Hole))
            return;
        DivideByOverlap(earlier.S, earlierInverse);
        MultiplyByLater(later, toOrigin: false, result.Hole);
        if (result.Has(Followed.Densities))
            MultiplyByLater(later, toOrigin: true, result.Origin);
    }

    /// <summary>
    /// After <see cref="Join"/>, and up to a sign: a column of G(τ,0), or for a hole a row of G(0,τ) = −Y·O⁻¹·X'ᵀ.
    /// </summary>
    public ReadOnlySpan<T> SolveStrand(GradedProduct<T> earlier, GradedProduct<T> later, bool isHole, int source)
    {
        MatrixView<T> result = second.View.ColumnRange(0, 1);
        T* x = first.Column(0);
        if (isHole)
        {
            // A row is the first of a group of rows, the others of which are 0.
            MatrixView<T> row = second.View.RowRange(0, Math.Min(order, Matrix.RowGroup));
            for (int j = 0; j < order; j++)
            {
                row.Column(j).Clear();
                row[0, j] = earlier.S[source, j] * earlierInverse[j];
            }

            Columns<TLanes, T>.Divide(row, lu.View, pivots.Pointer);
            for (int j = 0; j < order; j++)
                x[j] = row[0, j] * laterSmall[j];
        }
        else
        {
            for (int j = 0; j < order; j++)
                result[j, 0] = later.S[source, j] * laterInverse[j];
            lapack.Solve(lu.View, pivots.Pointer, result);
            for (int j = 0; j < order; j++)
                x[j] = result[j, 0] * earlierSmall[j];
        }

        result.Column(0).Clear();
        Product<TLanes, T>.Subtract(result, (isHole ? later : earlier).L.View, first.View.ColumnRange(0, 1));
        return result.Column(0);
    }

    public void Dispose()
    {
        smallLu?.Dispose();
        halfway.Dispose();
        lu.Dispose();
        first.Dispose();
        second.Dispose();
        vectors.Dispose();
        pivots.Dispose();
    }

    // Zero, infinity and NaN get exponents that keep them what they are.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Exponent(T x) =>
        Math.Clamp((int)((BitConverter.DoubleToInt64Bits(Size(x)) >> 52) & 0x7FF) - 1023, -1022, 1022);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Size(T x) => Scalar.IsComplex<T>() ? Scalar.Size(x) : x.RealPart;

    private static double Unscale(int exponent) => BitConverter.Int64BitsToDouble((long)(1023 - exponent) << 52);

    /// <summary>Keeps −X·O⁻¹ or −Y·O⁻¹.</summary>
    [MethodImpl(Hot)]
    private void DivideByOverlap(SliceMatrix<T> factor, double* scales)
    {
        Columns<TLanes, T>.Scale(factor.View, scales, first.View);
        Columns<TLanes, T>.Divide(first.View, lu.View, pivots.Pointer);
    }

    /// <summary>That quotient times −X'ᵀ, or −Y'ᵀ.</summary>
    [MethodImpl(Hot)]
    private void MultiplyByLater(GradedProduct<T> later, bool toOrigin, SliceMatrix<T> result)
    {
        if (later.IsIdentity)
        {
            for (int j = 0; j < order; j++)
                Columns<TLanes, T>.Copy(first.Column(j), result.Column(j), order, -1.0);
            return;
        }

        Columns<TLanes, T>.Scale(first.View, toOrigin ? laterInverse : laterSmall, second.View);
        result.Clear();
        lapack.SubtractProduct(result.View, second.View, toOrigin ? later.S.View : later.L.View);
    }

    private void Factor()
    {
        if (smallLu is null)
            lapack.Factor(lu.View, pivots.Pointer);
        else
            smallLu.Factor((SliceMatrix<double>)(object)lu, pivots.Pointer);
    }

    [MethodImpl(Hot)]
    private void SetNegatedOverlap(GradedProduct<T> earlier, GradedProduct<T> later)
    {
        lu.Clear();
        first.SetTransposed<TLanes>(later.L, ones, laterSmall);
        second.SetTransposed<TLanes>(earlier.L, ones, earlierSmall);
        lapack.SubtractProduct(lu.View, first.View, second.View);
        first.SetTransposed<TLanes>(later.S, ones, laterInverse);
        second.SetTransposed<TLanes>(earlier.S, ones, earlierInverse);
        lapack.SubtractProduct(lu.View, first.View, second.View);
    }

    /// <summary>−(X + Y): the overlap at an end of the time axis, where the other product is 1.</summary>
    [MethodImpl(Hot)]
    private SliceMatrix<T> SetNegatedSum(GradedProduct<T> a, double* small, double* inverse, SliceMatrix<T> result)
    {
        for (int j = 0; j < order; j++)
        {
            TLanes* x = (TLanes*)a.L.Column(j), y = (TLanes*)a.S.Column(j), sum = (TLanes*)result.Column(j);
            TLanes xScale = -small[j], yScale = -inverse[j];
            for (int i = 0; i * Packed<TLanes, T>.Count < order; i++)
                sum[i] = TLanes.MultiplyAdd(x[i], xScale, y[i] * yScale);
        }

        return result;
    }

    /// <summary>Orders the columns of B·L·2^E by falling norm, and returns the sign of that permutation.</summary>
    [MethodImpl(Hot)]
    private int SortColumns(int[] exponents)
    {
        MatrixView<double> parts = first.View.Reals;
        nint stride = parts.Stride;
        for (int i = 0; i < parts.Rows; i += TLanes.Count)
        {
            TLanes sum = 0.0;
            for (double* x = parts.Pointer + i, end = x + order * stride; x < end; x += stride)
                sum = TLanes.MultiplyAdd(*(TLanes*)x, *(TLanes*)x, sum);
            *(TLanes*)(norms + i) = sum;
        }

        // The high bits of a double are nearly its logarithm. The last extension left the columns nearly in order.
        int sign = 1;
        for (int j = 0; j < order; j++)
        {
            double norm = Scalar.IsComplex<T>() ? norms[2 * j] + norms[2 * j + 1] : norms[j];
            long size = (BitConverter.DoubleToInt64Bits(norm) >> 32) + ((long)exponents[j] << 21);
            int place = j;
            for (; place > 0 && sizes[place - 1] < size; place--, sign = -sign)
            {
                sizes[place] = sizes[place - 1];
                columns[place] = columns[place - 1];
            }

            sizes[place] = size;
            columns[place] = j;
        }

        return sign;
    }

    /// <summary>Takes L and E from the factors, and leaves T in place of U.</summary>
    [MethodImpl(Hot)]
    private void SeparateScales(GradedProduct<T> result)
    {
        int[] exponents = result.Exponents;
        var reciprocals = (T*)norms;
        for (int j = 0; j < order; j++)
        {
            T pivot = lu.Column(j)[j];
            TakeLowerColumn(j, pivot * Unscale(Exponent(pivot)), result.L.Column(j));
            reciprocals[j] = T.One / pivot;
            ((T*)powers)[j] = Scalar.From<T>(new(exponents[j], exponents[j]));
            exponents[j] += Exponent(pivot);
        }

        for (int j = 0; j < order; j++)
        {
            TLanes* column = (TLanes*)lu.Column(j);
            TLanes own = *(double*)((T*)powers + j);
            for (int i = 0; i * Packed<TLanes, T>.Count < j; i++)
            {
                TLanes scale = GradedProduct<T>.PowerOfTwo(own - ((TLanes*)powers)[i]);
                column[i] = Packed<TLanes, T>.Each(column[i], ((TLanes*)reciprocals)[i] * scale);
            }

            ((T*)column)[j] = T.One;
        }
    }

    /// <summary>A column of Pᵀ·L̃, times a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeLowerColumn(int j, T factor, T* target)
    {
        if (smallLu is not null)
        {
            Columns<TLanes, T>.Copy((T*)smallLu.Lower.Column(j), target, order, factor.RealPart);
            return;
        }

        T* column = lu.Column(j);
        new Span<T>(target, order).Clear();
        target[rows[j]] = factor;
        for (int i = j + 1; i < rows.Length; i++)
            target[rows[i]] = column[i] * factor;
    }
}
