namespace FastHS.Theories;

/// <summary>
/// One spin's partial products from one end of the time axis. They are computed when asked for, and depend only on the
/// field and the number of blocks, so a checkpoint needs none of them.
/// </summary>
/// <param name="system">The slices.</param>
/// <param name="later">Whether they are (B_{M−1}⋯B_l)ᵀ, and not B_{l−1}⋯B_0.</param>
/// <param name="create">Makes the product of no slices.</param>
/// <param name="extend">Makes a product from the one that is a block shorter.</param>
internal sealed class ProductStack<TProduct>(
    SliceSystem system, bool later, Func<TProduct> create, Action<Extension, TProduct, TProduct> extend) : IDisposable
    where TProduct : IDisposable
{
    // Entry k is the product of the k blocks nearest to this stack's end.
    private readonly List<TProduct> products =
        [.. Enumerable.Range(0, system.ReservedBlocks + 1).Select(_ => create())];

    private int blocks, known;

    /// <summary>Forgets every product, and cuts the slices into blocks anew.</summary>
    public void Reset(int blockCount)
    {
        blocks = blockCount;
        known = 0;
        while (products.Count <= blocks)
            products.Add(create());
    }

    /// <summary>Forgets the products that hold a block whose field has changed.</summary>
    public void Forget(int block) => known = Math.Min(known, later ? blocks - 1 - block : block);

    /// <summary>The product from this stack's end to a boundary between blocks.</summary>
    public TProduct At(int boundary)
    {
        int count = later ? blocks - boundary : boundary;
        for (; known < count; known++)
        {
            int block = later ? blocks - 1 - known : known;
            (int first, int end) = (system.Boundary(block, blocks), system.Boundary(block + 1, blocks));
            extend(new(first, end, later, known + 1, known + 1 == blocks), products[known], products[known + 1]);
        }

        return products[count];
    }

    public void Dispose() => products.ForEach(product => product.Dispose());
}

/// <summary>A block by which a product grows.</summary>
/// <param name="First">Its first slice.</param>
/// <param name="End">The slice after its last.</param>
/// <param name="IsDownwards">Whether the product comes from the later end.</param>
/// <param name="Count">The blocks that the product then has.</param>
/// <param name="IsLast">Whether those are all.</param>
internal readonly record struct Extension(int First, int End, bool IsDownwards, int Count, bool IsLast);
