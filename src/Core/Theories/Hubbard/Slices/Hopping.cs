using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The exact hopping step E = exp(−τT). It multiplies strips of a few rows, which stay in the cache.</summary>
/// <remarks>
/// On a periodic Lx×Ly rectangle E is the Kronecker product of two rings, so a product with an N×N matrix costs
/// O(N²(Lx + Ly)). <see cref="FourByFour{TLanes}"/> and <see cref="EvenHopping{TLanes}"/> have kernels of their
/// own, and any other T is a <see cref="StagedHopping{TLanes, T}"/>.
/// </remarks>
internal sealed unsafe class Hopping<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly int lx, ly, termsPerElement;
    private readonly Ring<TLanes>? alongX, alongY;
    private readonly StagedHopping<TLanes, T>? staged;
    private readonly EvenHopping<TLanes>? even;
    private readonly FourByFour<TLanes> fourByFour;
    private readonly bool isFourByFour;

    // Three strips for each thread of a crew.
    private readonly AlignedBuffer<double> work;
    private readonly nint stripLength;

    public Hopping(Cluster cluster, double tau)
    {
        stripLength = Ring<TLanes>.Rows * SliceMatrix.Padded(cluster.Sites);
        work = new(3 * (int)stripLength * Crew.MaxThreads);
        termsPerElement = HoppingStage.TermsPerElement(cluster);
        if (cluster.Rectangle is { } rectangle)
        {
            (lx, ly) = (rectangle.Space, rectangle.Time);
            (fourByFour, isFourByFour) = (new(tau), lx == 4 && ly == 4);
            if (!isFourByFour)
                (alongX, alongY) = (new(lx, tau), new(ly, tau));
        }
        else if (EvenHopping<TLanes>.Fits(cluster.Hopping))
        {
            even = new(cluster.Hopping, tau);
        }
        else
        {
            staged = new(HoppingStage.Of(cluster, tau), cluster.Sites);
        }
    }

    /// <summary>The rows of a strip.</summary>
    public static int Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Ring<TLanes>.Rows * sizeof(double) / sizeof(T);
    }

    /// <summary>The multiply-adds of a product with a matrix.</summary>
    public long CostOf(in MatrixView<T> a) => (long)a.Rows * a.Columns * termsPerElement;

    /// <summary>A ← A·E, or A·Eᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyRight(in MatrixView<T> a, bool transposed)
    {
        if (isFourByFour)
            fourByFour.Multiply((double*)a.Pointer, a.Stride, a.Rows);
        else
            Crew.Split(new Strips(this, a, transposed), a.Rows, Rows, CostOf(a));
    }

    /// <summary>A ← E·R·A·C if it <paramref name="scalesFirst"/>, and else R·E·A·C, for diagonal R and C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyLeft(
        SliceMatrix<T> a, double* rowScale, double* columnScale, bool scalesFirst, SliceMatrix<T> scratch)
    {
        if (isFourByFour && TLanes.Count >= 4)
        {
            fourByFour.MultiplyLeft((double*)a.View.Pointer, a.View.Stride, rowScale, columnScale, scalesFirst);
            return;
        }

        if (TLanes.Count == 8 && lx == 8 && ly == 8)
        {
            MultiplySquares(a.View.Reals, rowScale, columnScale, scalesFirst);
            return;
        }

        // E·A = (Aᵀ·Eᵀ)ᵀ. One of the transpositions scales, and the second finds rows and columns exchanged.
        if (!Scalar.IsComplex<T>())
        {
            var panels = new Panels(this, a.View.Reals, rowScale, columnScale, scalesFirst);
            Crew.Split(panels, a.View.Columns, Matrix.RowGroup, CostOf(a.View));
            return;
        }

        scratch.SetTransposed<TLanes>(a, scalesFirst ? rowScale : null, columnScale);
        MultiplyRight(scratch.View, transposed: true);
        a.SetTransposed<TLanes>(scratch, scalesFirst ? null : columnScale, rowScale);
    }

    /// <summary>A ← A·E or A·Eᵀ for one strip, in the work space of one part of a crew's task.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyStrip(T* strip, nint stride, bool transposed, int part = 0)
    {
        if (isFourByFour)
        {
            fourByFour.Multiply((double*)strip, stride, Rows);
            return;
        }

        double* halfway = work.Pointer + 3 * part * stripLength;
        if (staged is not null)
        {
            staged.MultiplyStrip(strip, stride, transposed, (T*)halfway);
            return;
        }

        if (even is not null)
        {
            even.MultiplyStrip((double*)strip, stride, halfway);
            return;
        }

        nint rows = Ring<TLanes>.Rows;
        alongX!.Multiply(new((double*)strip, stride, lx * stride), new(halfway, rows, lx * rows), ly);
        alongY!.Multiply(new(halfway, lx * rows, rows), new((double*)strip, lx * stride, stride), lx);
    }

    public void Dispose()
    {
        alongX?.Dispose();
        alongY?.Dispose();
        staged?.Dispose();
        even?.Dispose();
        work.Dispose();
    }

    // A column of 8×8 sites is eight registers, so it needs no strip. It rounds as the panels do.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplySquares(in MatrixView<double> a, double* rowScale, double* columnScale, bool scalesFirst)
    {
        for (int first = 0; first < a.Columns; first += Rows)
        {
            MatrixView<double> panel = a.ColumnRange(first, Rows);
            if (scalesFirst)
                Columns<TLanes, double>.Scale(rowScale, panel, columnScale + first);
            alongX!.OfEight!.TurnAndMultiply(panel.Pointer, panel.Stride, Rows);
            alongY!.OfEight!.TurnAndMultiply(panel.Pointer, panel.Stride, Rows);
            if (!scalesFirst)
                Columns<TLanes, double>.Scale(rowScale, panel, columnScale + first);
        }
    }

    private readonly struct Strips(Hopping<TLanes, T> hopping, MatrixView<T> a, bool transposed) : IRangeWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int first, int end, int part)
        {
            for (int row = first; row < end; row += Rows)
                hopping.MultiplyStrip(a.Pointer + row, a.Stride, transposed, part);
        }
    }

    /// <summary>Multiplies from the left. A few columns at a time become a strip, and never leave the cache.</summary>
    private readonly struct Panels(
        Hopping<TLanes, T> hopping, MatrixView<double> a, double* rowScale, double* columnScale, bool scalesFirst)
        : IRangeWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int first, int end, int part)
        {
            double* third = hopping.work.Pointer + (3 * part + 2) * hopping.stripLength;
            var strip = new MatrixView<double>(third, Rows, a.Rows, Rows);
            for (int column = first; column < end; column += Rows)
            {
                var panel = new MatrixView<double>(a.At(0, column), a.Rows, Rows, a.Stride);
                double* scales = columnScale + column;
                new Transposition<TLanes>(panel, strip, scalesFirst ? rowScale : null, scales).Run(0, a.Rows, part);
                hopping.MultiplyStrip((T*)third, Rows, transposed: true, part);
                new Transposition<TLanes>(strip, panel, scalesFirst ? null : scales, rowScale).Run(0, Rows, part);
            }
        }
    }
}
