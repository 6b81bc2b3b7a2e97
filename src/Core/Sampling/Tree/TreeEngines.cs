using FastHS.LinearAlgebra;
using FastHS.Models;

namespace FastHS.Sampling.Tree;

/// <summary>The engines that keep one chain per lane.</summary>
internal static class TreeEngines
{
    public static IEngine<TLanes, SquareWeight<TLanes>> Create<TLanes>(Model model, IReadOnlyList<Determinant> determinants)
        where TLanes : unmanaged, ILanes<TLanes> => model is ToyModel toy
        ? new SingleSiteEngine<TLanes>(toy, determinants)
        : new TreeEngine<TLanes>((GrossNeveuModel)model, determinants);

    /// <summary>The memory for each lane: about 10 numbers per site for each level of the tree, and the scratch matrices.</summary>
    public static double Bytes(Model model, int determinants) => sizeof(double) * (10 * Math.Log2(model.Sites) + 40) * model.Sites * determinants;

    /// <summary>The mask of the lanes where the determinant at σ is more than a rounding error.</summary>
    public static TLanes IsRegular<TLanes>(SquareWeight<TLanes> weight, TLanes sigma)
        where TLanes : unmanaged, ILanes<TLanes> =>
        TLanes.LessThan((TLanes.Abs(weight.A) + TLanes.Abs(weight.B)) * 1e-10, TLanes.Abs(TLanes.MultiplyAdd(weight.B, sigma, weight.A)));
}
