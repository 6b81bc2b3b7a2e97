using FastHS.LinearAlgebra;
using FastHS.Models;

namespace FastHS.Sampling.Tree;

/// <summary>The engines that keep one chain per lane.</summary>
internal static class TreeEngines
{
    public static IEngine<TLanes, SquareWeight<TLanes>> Create<TLanes>(Model model, IReadOnlyList<Determinant> determinants)
        where TLanes : unmanaged, ILanes<TLanes> => new SingleSiteEngine<TLanes>((ToyModel)model, determinants);

    /// <summary>The memory for each lane.</summary>
    public static double Bytes(Model model, int determinants) => 1200.0 * model.Sites * determinants;
}
