using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The exact hopping step E = exp(−τT). It multiplies strips of a few rows, which stay in the cache.</summary>
/// <remarks>
/// On a periodic Lx×Ly rectangle E is the Kronecker product of two rings, so a product with an N×N matrix costs
/// O(N²(Lx + Ly)). 4×4 is a <see cref="Hypercube{TLanes}"/>, and any other T a <see cref="StagedHopping{TLanes, T}"/>.
/// </remarks>
internal sealed unsafe class Hopping<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly int lx, ly, termsPerElement;
    private readonly Ring<TLanes>? alongX, alongY;
    private readonly StagedHopping<TLanes, T>? staged;
    private readonly Hypercube<TLanes> cube;
    private readonly bool isCube;

    // Three strips for each thread of a crew.
    private readonly AlignedBuffer<double> work;
    private readonly nint workLength;

    public Hopping(Cluster cluster, double tau)
    {
        workLength = 3 * Ring<TLanes>.Rows * SliceMatrix.Padded(cluster.Sites);
        work = new((int)workLength * Crew.MaxThreads);
        termsPerElement = HoppingStage.TermsPerElement(cluster);
        if (cluster.Rectangle is { } rectangle)
        {
            (lx, ly) = (rectangle.Space, rectangle.Time);
            (alongX, alongY) = (new(lx, tau), new(ly, tau));
            (cube, isCube) = (new(tau), lx == 4 && ly == 4);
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
    public void MultiplyRight(SliceMatrix<T> a, bool transposed)
    {
        if (isCube)
            cube.Multiply((double*)a.View.Pointer, a.View.Stride, a.View.Rows);
        else
            Crew.Split(new Strips(this, a, transposed), a.View.Rows, Rows, CostOf(a.View));
    }

    /// <summary>A ← E·R·A·C if it <paramref name="scalesFirst"/>, and else R·E·A·C, for diagonal R and C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyLeft(
        SliceMatrix<T> a, double* rowScale, double* columnScale, bool scalesFirst, SliceMatrix<T> scratch)
    {
        if (isCube && TLanes.Count >= 4)
        {
            cube.MultiplyLeft((double*)a.View.Pointer, a.View.Stride, rowScale, columnScale, scalesFirst);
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
        MultiplyRight(scratch, transposed: true);
        a.SetTransposed<TLanes>(scratch, scalesFirst ? null : columnScale, rowScale);
    }

    /// <summary>A ← A·E or A·Eᵀ for one strip, in the work space of one part of a crew's task.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MultiplyStrip(T* strip, nint stride, bool transposed, int part = 0)
    {
        if (isCube)
        {
            cube.Multiply((double*)strip, stride, Rows);
            return;
        }

        double* halfway = work.Pointer + part * workLength;
        if (staged is not null)
        {
            staged.MultiplyStrip(strip, stride, transposed, (T*)halfway);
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
        work.Dispose();
    }

    private readonly struct Strips(Hopping<TLanes, T> hopping, SliceMatrix<T> a, bool transposed) : IRangeWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int first, int end, int part)
        {
            for (int row = first; row < end; row += Rows)
                hopping.MultiplyStrip(a.View.Pointer + row, a.View.Stride, transposed, part);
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
            double* third = hopping.work.Pointer + (3 * part + 2) * (hopping.workLength / 3);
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
