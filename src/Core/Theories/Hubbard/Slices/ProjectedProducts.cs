using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The N×n products of a projection, where the weight is det(ψ†·B_{M−1}⋯B_0·ψ).</summary>
/// <remarks>
/// With R for the earlier slices times ψ, L for the later ones transposed times conj(ψ), and O = LᵀR, H = R·O⁻¹·Lᵀ.
/// The propagators follow from a <see cref="Passage{TLanes, T}"/>:
///     G(τ,0) = (1 − H)·X,    h = −G(0,τ) = Y·O⁻¹·Lᵀ,    G(0,0) = W − h·X.
/// </remarks>
internal sealed unsafe class ProjectedProducts<TLanes, T> : SpinProducts<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly SliceSystem system;
    private readonly Spin<TLanes, T> spin;
    private readonly Lapack lapack;
    private readonly int count;
    private readonly Matrix<T> tall, overlap, lines;
    private readonly AlignedBuffer<int> pivots;
    private readonly ProductStack<SlaterProduct<TLanes, T>> earlier, later;

    // Entry k leads from the origin through k blocks. There are none unless functions of τ are measured.
    private readonly List<Passage<TLanes, T>> passages = [];
    private int blocks, knownPassages;

    public ProjectedProducts(SliceSystem system, Spin<TLanes, T> spin, Complex[][] orbitals, Lapack lapack)
    {
        (this.system, this.spin, this.lapack, count) = (system, spin, lapack, orbitals.Length);
        (tall, overlap, lines, pivots) = (new(Sites, count), new(count, count), new(Sites, 2), new(count));
        earlier = new(system, later: false, () => new(Sites, count), Extend);
        later = new(system, later: true, () => new(Sites, count), Extend);
        Start(earlier.At(0), (k, i) => orbitals[k][i]);
        Start(later.At(0), (k, i) => Complex.Conjugate(orbitals[k][i]));
    }

    private int Sites => system.Sites;

    public override void Reset(int blockCount)
    {
        (blocks, knownPassages) = (blockCount, 0);
        earlier.Reset(blocks);
        later.Reset(blocks);
        int inner = Math.Max(system.ReservedInnerBlocks, blocks - 2 * system.OuterBlocks(blocks));
        while (spin.Propagators is not null && passages.Count <= inner)
            passages.Add(new(Sites, count));
    }

    public override void Forget(int block)
    {
        earlier.Forget(block);
        later.Forget(block);
        knownPassages = Math.Clamp(block - system.OuterBlocks(blocks) + 1, 0, knownPassages);
    }

    [MethodImpl(Hot)]
    public override LogDeterminant Solve(int boundary, SliceMatrix<T> density, Propagators<TLanes, T>? propagators)
    {
        SlaterProduct<TLanes, T> right = earlier.At(boundary), left = later.At(boundary);
        density.Clear();
        if (count == 0)
            return new(0, 1);

        // The products subtract, so this is −O. The last product of a solution restores the sign.
        overlap.Clear();
        lapack.SubtractProduct(overlap.View, left.Rows, right.Rows);
        lapack.Factor(overlap.View, pivots.Pointer);
        LogDeterminant determinant = SlaterProduct<TLanes, T>.DiagonalOf(overlap.View);
        for (int j = 0; j < count; j++)
            determinant *= new LogDeterminant(0, pivots.Pointer[j] == j + 1 ? -1 : 1);
        Project(right.Columns, left, density);
        if (propagators is { Parts: not Followed.None })
            SolvePropagators(PassageTo(boundary), left, density, propagators);
        return determinant * right.Determinant * left.Determinant;
    }

    public override ReadOnlySpan<T> SolveStrand(int boundary, bool isHole, int source)
    {
        Passage<TLanes, T> passage = PassageTo(boundary);
        MatrixView<T> given = lines.View.ColumnRange(0, 1), result = lines.View.ColumnRange(1, 1);
        if (isHole)
        {
            // The row is divided together with the others of its group.
            int first = source & -Matrix.RowGroup, rows = Math.Min(Sites - first, Matrix.RowGroup);
            Divide(passage.Backward.RowRange(first, rows), tall.View.RowRange(first, rows));
            result.Column(0).Clear();
            Product<TLanes, T>.SubtractTransposed(result, later.At(boundary).Columns, tall.View.RowRange(source, 1));
            return result.Column(0);
        }

        for (int i = 0; i < Sites; i++)
            given[i, 0] = result[i, 0] = passage.Forward[source, i];
        Product<TLanes, T>.Subtract(result, spin.Density.Matrix.View, given);
        return result.Column(0);
    }

    public override void Dispose()
    {
        IDisposable[] owned = [tall, overlap, lines, pivots, earlier, later, .. passages];
        Array.ForEach(owned, part => part.Dispose());
    }

    private void Start(SlaterProduct<TLanes, T> product, Func<int, int, Complex> element)
    {
        for (int k = 0; k < count; k++)
        {
            for (int i = 0; i < Sites; i++)
                product.Rows[k, i] = Scalar.From<T>(element(k, i));
        }

        product.Normalise(tall.View, pivots.Pointer);
    }

    private void Extend(Extension block, SlaterProduct<TLanes, T> from, SlaterProduct<TLanes, T> to)
    {
        to.CopyFrom(from);
        spin.Multiply(to.Rows, block);
        to.Normalise(tall.View, pivots.Pointer);
    }

    /// <summary>−A·O⁻¹.</summary>
    private void Divide(in MatrixView<T> a, in MatrixView<T> quotient)
    {
        Columns<TLanes, T>.Copy(a, quotient, 1);
        Columns<TLanes, T>.Divide(quotient, overlap.View, pivots.Pointer);
    }

    /// <summary>Adds A·O⁻¹·Lᵀ.</summary>
    private void Project(in MatrixView<T> a, SlaterProduct<TLanes, T> left, SliceMatrix<T> sum)
    {
        Divide(a, tall.View);
        lapack.SubtractProduct(sum.View, tall.View, left.Columns);
    }

    private void SolvePropagators(
        Passage<TLanes, T> passage, SlaterProduct<TLanes, T> left, SliceMatrix<T> density,
        Propagators<TLanes, T> result)
    {
        if (result.Has(Followed.Particle))
        {
            result.Particle.CopyFrom(passage.Forward);
            lapack.SubtractProduct(result.Particle.View, passage.Forward.View, density.View);
        }

        if (!result.Has(Followed.Hole))
            return;
        result.Hole.Clear();
        Project(passage.Backward, left, result.Hole);
        if (!result.Has(Followed.Densities))
            return;
        result.Origin.CopyFrom(passage.Empty);
        lapack.SubtractProduct(result.Origin.View, result.Hole.View, passage.Forward.View);
    }

    private Passage<TLanes, T> PassageTo(int boundary)
    {
        int outer = system.OuterBlocks(blocks);
        for (; knownPassages <= boundary - outer; knownPassages++)
        {
            int end = outer + knownPassages;
            Passage<TLanes, T> passage = passages[knownPassages];
            if (knownPassages == 0)
            {
                passage.Start(earlier.At(end));
            }
            else
            {
                (int first, int last) = (system.Boundary(end - 1, blocks), system.Boundary(end, blocks));
                double factor = Math.Exp(system.LogFactor(last - first));
                passage.Continue(passages[knownPassages - 1], earlier.At(end), factor);
                spin.MultiplyUpwards(passage.Forward.View, first, last);
            }

            passage.Reduce(earlier.At(end), tall.View, lapack);
        }

        return passages[boundary - outer];
    }
}
