using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The square products of a finite temperature, where the weight is det(1 + B_{M−1}⋯B_0).</summary>
internal sealed class ThermalProducts<TLanes, T> : SpinProducts<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    // S loses a digit or less in each extension, so it need not be factorised in all.
    private const int ExtensionsPerRenewal = 4;

    private readonly SliceSystem system;
    private readonly Spin<TLanes, T> spin;
    private readonly Stabilizer<TLanes, T> stabilizer;
    private readonly ProductStack<GradedProduct<T>> earlier, later;
    private int blocks;

    /// <param name="system">The slices.</param>
    /// <param name="spin">Whose products they are.</param>
    /// <param name="stabilizer">The work space, which the spins share.</param>
    public ThermalProducts(SliceSystem system, Spin<TLanes, T> spin, Stabilizer<TLanes, T> stabilizer)
    {
        (this.system, this.spin, this.stabilizer) = (system, spin, stabilizer);
        earlier = new(system, later: false, () => new(system.Sites), Extend);
        later = new(system, later: true, () => new(system.Sites), Extend);
    }

    public override void Reset(int blockCount)
    {
        blocks = blockCount;
        earlier.Reset(blocks);
        later.Reset(blocks);
    }

    public override void Forget(int block)
    {
        earlier.Forget(block);
        later.Forget(block);
    }

    public override LogDeterminant Solve(int boundary, SliceMatrix<T> density, Propagators<TLanes, T>? propagators)
    {
        LogDeterminant determinant = Join(boundary);
        stabilizer.Solve(earlier.At(boundary), later.At(boundary), displaced: false, density);
        if (propagators is not null)
            stabilizer.SolvePropagators(earlier.At(boundary), later.At(boundary), propagators);
        return determinant;
    }

    public override ReadOnlySpan<T> SolveStrand(int boundary, bool isHole, int source) =>
        stabilizer.SolveStrand(earlier.At(boundary), later.At(boundary), isHole, source);

    /// <inheritdoc cref="TimeSliceEngine{TLanes, T}.Try"/>
    public LogDeterminant Try(bool fromLaterEnd)
    {
        ProductStack<GradedProduct<T>> used = fromLaterEnd ? later : earlier;
        used.Reset(blocks);
        LogDeterminant determinant = Join(fromLaterEnd ? 0 : blocks);
        used.Reset(blocks);
        return determinant;
    }

    /// <summary>G(τ,0) at a boundary.</summary>
    public void SolveDisplaced(int boundary, SliceMatrix<T> result)
    {
        Join(boundary);
        stabilizer.Solve(earlier.At(boundary), later.At(boundary), displaced: true, result);
    }

    public override void Dispose()
    {
        earlier.Dispose();
        later.Dispose();
    }

    private LogDeterminant Join(int boundary) => stabilizer.Join(earlier.At(boundary), later.At(boundary));

    private void Extend(Extension block, GradedProduct<T> from, GradedProduct<T> to)
    {
        spin.Multiply(stabilizer.Begin(from).View, block);
        double shift = system.LogFactor(block.End - block.First) / Math.Log(2);
        if (block.Count % ExtensionsPerRenewal == 0 && !block.IsLast)
            stabilizer.ExtendAndRenew(from, shift, to);
        else
            stabilizer.Extend(from, shift, to);
    }
}
