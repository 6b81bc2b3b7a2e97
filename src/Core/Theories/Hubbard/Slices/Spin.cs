using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>What the engine follows of one spin: its density matrix, and the products that rebuild it.</summary>
internal sealed unsafe class Spin<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly SliceSystem system;
    private readonly HirschField field;
    private readonly Hopping<TLanes, T> hopping;
    private readonly SliceMatrix<T> keptDensity;

    public Spin(
        int sign, SliceSystem system, HirschField field, Hopping<TLanes, T> hopping,
        Func<Spin<TLanes, T>, SpinProducts<TLanes, T>> createProducts)
    {
        Sign = sign;
        this.system = system;
        this.field = field;
        this.hopping = hopping;
        Density = new DensityMatrix<TLanes, T>(system.Sites);
        Strands = [new(system.Sites, sign, Density), new(system.Sites, sign, Density)];
        keptDensity = new SliceMatrix<T>(system.Sites);
        Products = createProducts(this);
    }

    /// <summary>+1 or −1: the sign with which the field acts.</summary>
    public int Sign { get; }

    public Bridge Bridge { get; set; }

    public DensityMatrix<TLanes, T> Density { get; }

    /// <summary>Two, since one matrix may stand for both spins.</summary>
    public Strand<TLanes, T>[] Strands { get; }

    /// <summary>Null unless functions of τ are measured.</summary>
    public Propagators<TLanes, T>? Propagators { get; set; }

    public SpinProducts<TLanes, T> Products { get; }

    /// <summary>Multiplies a transposed product by its next block.</summary>
    public void Multiply(in MatrixView<T> a, Extension block) => Crew.Split(
        new Strips(this, a, block), a.Rows, Hopping<TLanes, T>.Rows, hopping.CostOf(a) * (block.End - block.First));

    /// <summary>
    /// A ← A·Bᵀ for each of the slices from <paramref name="first"/> to before <paramref name="end"/>, in rising order.
    /// <see cref="SliceSystem.LogFactor"/> is left out.
    /// </summary>
    public void MultiplyUpwards(in MatrixView<T> a, int first, int end) =>
        Multiply(a, new(first, end, IsDownwards: false, Count: 0, IsLast: false));

    /// <summary>
    /// Makes a flip with the factor Δ/r in H and the propagators, where it waits for <see cref="Flush"/>.
    /// </summary>
    public void Flip(int site, T factor)
    {
        Propagators?.Flip(site, factor, Density);
        Density.Update(site, factor);
    }

    public void Flush()
    {
        Density.Flush();
        Propagators?.Flush();
    }

    /// <summary>Keeps all that is followed, while no update waits, for <see cref="Recall"/>.</summary>
    public void Remember()
    {
        keptDensity.CopyFrom(Density.Matrix);
        foreach (Strand<TLanes, T> strand in Strands)
            strand.Remember();
        Propagators?.Remember();
    }

    public void Recall()
    {
        Density.Matrix.CopyFrom(keptDensity);
        foreach (Strand<TLanes, T> strand in Strands)
            strand.Recall();
        Propagators?.Recall();
    }

    public void Dispose()
    {
        IDisposable?[] owned = [keptDensity, Density, .. Strands, Propagators, Products];
        Array.ForEach(owned, part => part?.Dispose());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ascend(in MatrixView<T> a, int first, int end, int part)
    {
        Bridge bridge = Bridge;
        for (T* strip = a.Pointer; strip < a.Pointer + a.Rows; strip += Hopping<TLanes, T>.Rows)
        {
            for (int slice = first; slice < end; slice++)
            {
                if (bridge.IsAt(slice))
                    AddColumn(strip + bridge.Column * a.Stride, strip + bridge.Row * a.Stride, bridge.Strength);
                Scale((double*)strip, a.Reals.Stride, slice);
                hopping.MultiplyStrip(strip, a.Stride, transposed: true, part);
            }
        }
    }

    // A ← A·B for each of the slices, in falling order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(in MatrixView<T> a, int first, int end, int part)
    {
        Bridge bridge = Bridge;
        for (T* strip = a.Pointer; strip < a.Pointer + a.Rows; strip += Hopping<TLanes, T>.Rows)
        {
            for (int slice = end - 1; slice >= first; slice--)
            {
                hopping.MultiplyStrip(strip, a.Stride, transposed: false, part);
                Scale((double*)strip, a.Reals.Stride, slice);
                if (bridge.IsAt(slice))
                    AddColumn(strip + bridge.Row * a.Stride, strip + bridge.Column * a.Stride, bridge.Strength);
            }
        }
    }

    private static void AddColumn(T* source, T* target, double factor)
    {
        for (int i = 0; i < Hopping<TLanes, T>.Rows; i++)
            target[i] += factor * source[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scale(double* strip, nint stride, int slice)
    {
        double* diagonal = field.Diagonal(slice, Sign);
        for (double* end = diagonal + system.Sites; diagonal < end; diagonal++, strip += stride)
        {
            TLanes factor = *diagonal;
            ((TLanes*)strip)[0] *= factor;
            if (Ring<TLanes>.Rows > TLanes.Count)
                ((TLanes*)strip)[1] *= factor;
        }
    }

    private readonly struct Strips(Spin<TLanes, T> spin, MatrixView<T> a, Extension block) : IRangeWork
    {
        public void Run(int first, int end, int part)
        {
            if (block.IsDownwards)
                spin.Descend(a.RowRange(first, end - first), block.First, block.End, part);
            else
                spin.Ascend(a.RowRange(first, end - first), block.First, block.End, part);
        }
    }
}
