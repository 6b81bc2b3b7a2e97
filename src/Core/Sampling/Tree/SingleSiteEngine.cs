using FastHS.LinearAlgebra;
using FastHS.Models;

namespace FastHS.Sampling.Tree;

/// <summary>The toy model in lanes: a tree of one leaf, whose weight (m + σ)² never changes.</summary>
internal sealed class SingleSiteEngine<TLanes>(ToyModel model, IReadOnlyList<Determinant> determinants)
    : IEngine<TLanes, SquareWeight<TLanes>>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly SquareWeight<TLanes>[] weights =
    [
        .. determinants.Select(d => d.Hole is null ? new SquareWeight<TLanes>(model.GroupMasses[d.Group], 1.0) : new(1.0, 0.0)),
    ];

    public int RefreshInterval => 0;

    public TLanes Reset(ReadOnlySpan<TLanes> field)
    {
        TLanes regular = ~(TLanes)0.0;
        foreach ((TLanes a, TLanes b) in weights)
            regular &= TLanes.LessThan(TLanes.Abs(a) * 1e-10, TLanes.Abs(TLanes.MultiplyAdd(b, field[0], a)));
        return regular;
    }

    public void Sweep(Span<TLanes> field, SiteRule<TLanes, SquareWeight<TLanes>> rule) => field[0] = rule.Visit(0, field[0], weights);

    public TLanes Refresh(ReadOnlySpan<TLanes> field) => 0.0;

    public void Dispose()
    {
    }
}
