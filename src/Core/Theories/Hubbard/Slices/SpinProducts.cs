using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The stable products from which all that is followed of one spin is computed afresh.</summary>
internal abstract class SpinProducts<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    /// <inheritdoc cref="ProductStack{TProduct}.Reset"/>
    public abstract void Reset(int blockCount);

    /// <inheritdoc cref="ProductStack{TProduct}.Forget"/>
    public abstract void Forget(int block);

    /// <summary>Computes H at a boundary, and any propagators. Returns the determinant.</summary>
    public abstract LogDeterminant Solve(int boundary, SliceMatrix<T> density, Propagators<TLanes, T>? propagators);

    /// <summary>
    /// After <see cref="Solve"/> at that boundary, and up to a sign: a column of G(τ,0), or for a hole a row of G(0,τ).
    /// </summary>
    public abstract ReadOnlySpan<T> SolveStrand(int boundary, bool isHole, int source);

    public abstract void Dispose();
}
