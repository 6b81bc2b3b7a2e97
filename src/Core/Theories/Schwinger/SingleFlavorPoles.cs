using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// What one flavour needs near a zero of det D, which cancels only one of the pion's two poles. The distance from such
/// a zero is u = 1/Σ_x ℓ(x), which tends to the smallest eigenvalue of γ5·D, and does not depend on the source.
/// </summary>
internal sealed class SingleFlavorPoles(SchwingerModel model)
{
    // The mean ℓ(x) from which a field counts as near a zero. Any value gives the same means.
    private const double LargeLoop = 0.03;

    /// <summary>
    /// The window of <see cref="Taper"/>. It is below the scales on which F changes: a real mode wanders over about
    /// 0.4/(β·√V), and on a large lattice the smallest eigenvalues lie about 6√β/V apart.
    /// </summary>
    public double Window { get; } = 2 / (10 * Math.Max(model.Beta, 1) * Math.Sqrt(model.Sites) + model.Sites);

    /// <summary>The share of the η's disconnected part that may come from all sites. It vanishes as u².</summary>
    public T ShareOfAllSites<T>(T loopSum)
        where T : unmanaged, ILanes<T>
    {
        T nearness = loopSum / (LargeLoop * model.Sites);
        return T.Reciprocal(T.MultiplyAdd(nearness, nearness, 1.0));
    }

    /// <summary>
    /// The weight times the pion goes as F(u)/u, whose mean is a principal value. The factor 1 − (1 − v)²·(1 − 7v), for
    /// v = (u/window)² below 1, removes the pole. It is even and has the mean 1, so it shifts that value only by
    /// F‴(0)·window³/30.
    /// </summary>
    public T Taper<T>(T loopSum)
        where T : unmanaged, ILanes<T>
    {
        T inverse = loopSum * Window, v = T.Reciprocal(inverse * inverse);
        return T.Select(T.LessThan(v, 1.0), v * T.MultiplyAdd(v, T.MultiplyAdd(v, 7.0, -15.0), 9.0), 1.0);
    }
}
