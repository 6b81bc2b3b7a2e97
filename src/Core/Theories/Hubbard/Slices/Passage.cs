using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// In a projection, the product B of the slices from time 0 to τ, in parts that hold no large scale. They depend only
/// on the field before τ.
/// </summary>
/// <remarks>
/// What grows fastest in B lies in the span of the orbitals R at τ, which an added particle cannot enter. So write
/// B = X + R·C, where X is 0 in R's pivot rows, and keep X, Y = B⁻¹·R and W = 1 − Y·C.
/// </remarks>
internal sealed unsafe class Passage<TLanes, T>(int sites, int count) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly Matrix<T> backward = new(sites, count);

    /// <summary>Xᵀ.</summary>
    public SliceMatrix<T> Forward { get; } = new(sites);

    /// <summary>Y.</summary>
    public MatrixView<T> Backward => backward.View;

    /// <summary>W.</summary>
    public SliceMatrix<T> Empty { get; } = new(sites);

    /// <summary>Becomes that of no slices, but for <see cref="Reduce"/>.</summary>
    public void Start(SlaterProduct<TLanes, T> orbitals)
    {
        Forward.SetIdentity();
        Empty.SetIdentity();
        Columns<TLanes, T>.Copy(orbitals.Columns, Backward, 1);
    }

    /// <summary>
    /// Becomes one block longer than another, but for the product of <see cref="Forward"/> with that block, and
    /// <see cref="Reduce"/>. The factor is the number that the kernels leave out of the block.
    /// </summary>
    public void Continue(Passage<TLanes, T> shorter, SlaterProduct<TLanes, T> orbitals, double factor)
    {
        Columns<TLanes, T>.Copy(shorter.Forward.View, Forward.View, factor);
        Empty.CopyFrom(shorter.Empty);
        Columns<TLanes, T>.Copy(shorter.Backward, Backward, 1 / factor);
        orbitals.Repeat(Backward);
    }

    /// <summary>Moves X's pivot rows c to C: X ← X − R·c and W ← W − Y·c. The work space is N×n.</summary>
    public void Reduce(SlaterProduct<TLanes, T> orbitals, in MatrixView<T> work, Lapack lapack)
    {
        for (int k = 0; k < count; k++)
            Columns<TLanes, T>.Copy(Forward.Column(orbitals.Pivots[k]), work.At(0, k), sites, 1.0);
        lapack.SubtractProduct(Forward.View, work, orbitals.Columns);
        lapack.SubtractProduct(Empty.View, Backward, work);
    }

    public void Dispose()
    {
        backward.Dispose();
        Forward.Dispose();
        Empty.Dispose();
    }
}
