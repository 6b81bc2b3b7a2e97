using System.Numerics;

namespace FastHS.Theories;

/// <summary>
/// What one visit of another sector adds to the sum of (Σn)²/N or (Σm)²/N over the sweeps. In a gap those means are
/// made of such visits, and a run that has had none has almost no noise.
/// </summary>
/// <remarks>
/// The field holds the numbers that it couples to for about β|U|/3 sweeps. Of these, S_z and pairs change in steps of
/// 2. Any other number has a share in every sweep, which is at most that of a visit of one sweep.
/// </remarks>
internal static class RareSectors
{
    // Below this square of the hopping between its parts, a sum changes as seldom as a conserved one.
    private const double WeakLinks = 0.1;

    /// <summary>
    /// The share of that for Σ a_i·n_i: all of it if hops hardly change the sum, as with layers that are nearly apart,
    /// and otherwise that of its uniform part.
    /// </summary>
    public static double ShareOf(Complex[] a, HoppingMatrix hopping)
    {
        double size = a.Sum(z => Math.Pow(z.Magnitude, 2));
        double change = hopping.Entries.Sum(hop => Math.Pow((hop.Value * (a[hop.Row] - a[hop.Column])).Magnitude, 2));
        return change < WeakLinks * size ? size / a.Length : Math.Pow(a.Aggregate(Complex.Add).Magnitude / a.Length, 2);
    }

    /// <summary>The sweeps that a visit lasts. A projection makes none.</summary>
    public static double Stay(SlicedModel model) =>
        model.IsProjected ? 0 : model.Beta * Math.Abs(model.Interaction) / 3;

    public static double OfCharge(SlicedModel model) => model.Relation switch
    {
        SpinRelation.Equal => 4 * Stay(model),
        SpinRelation.Independent => Stay(model),
        _ => Math.Min(1, Stay(model)),
    } / model.Sites;

    public static double OfSpin(SlicedModel model) =>
        (model.Relation == SpinRelation.Equal ? Math.Min(1, Stay(model)) : 4 * Stay(model)) / model.Sites;
}
