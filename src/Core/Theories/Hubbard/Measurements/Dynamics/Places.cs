using System.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>Where functions of τ are measured: at some classes of momenta, or on each site if there are none.</summary>
internal sealed class Places(MomentumClasses? momenta, int sites)
{
    public MomentumClasses? Momenta => momenta;

    public Projection Projection { get; } = momenta?.Transform ?? new Projection(sites);

    public int Count => Projection.Count;

    public Coordinate[] Coordinates =>
        momenta?.Coordinates ?? [new("site", [.. Enumerable.Range(0, sites).Select(site => (double)site)])];

    /// <summary>Each one's part of a mean over the sites.</summary>
    public double[] Shares { get; } =
        [.. momenta?.Members.Select(waves => (double)waves.Length / sites) ?? Enumerable.Repeat(1.0 / sites, sites)];

    /// <summary>The place of the staggered wave, if that is one of the waves of densities.</summary>
    public int? StaggeredAlone =>
        momenta?.Staggered?[0] is int place && momenta.Members[place].Length == 1 ? place : null;

    /// <summary>The waves that a place is the mean of, each with the squared norm N.</summary>
    public Complex[][] WavesAt(int place) => momenta is null
        ? [[.. Enumerable.Range(0, sites).Select(site => site == place ? Math.Sqrt(sites) : Complex.Zero)]]
        : [.. momenta.Members[place].Select(momenta.Waves.ValuesOf)];

    /// <inheritdoc cref="RareSectors.ShareOf"/>
    public double ConservedShare(int place, SlicedModel model) => momenta is null
        ? 1.0 / sites
        : RareSectors.ShareOf(momenta.Waves.ValuesOf(momenta.Members[place][0]), model.Cluster.Hopping);

    /// <summary>At half filling, the place whose G at β − τ is each one's at τ. Otherwise null.</summary>
    public int[]? PartnersIn(SlicedModel model) =>
        !model.IsHalfFilled || model.IsProjected ? null
        : momenta is null ? [.. Enumerable.Range(0, sites)] : momenta.Staggered;

    /// <summary>The coordinates of all times at each place in turn, or of one function alone.</summary>
    public static Coordinate[] WithTimes(Places? places, HubbardStep step)
    {
        int times = step.Times;
        IEnumerable<int> elements = Enumerable.Range(0, (places?.Count ?? 1) * times);
        return
        [
            new("tau", [.. elements.Select(k => k % times * step.Model.LongestTime / (times - 1))]),
            .. from axis in places?.Coordinates ?? []
               select axis with { Values = [.. elements.Select(k => axis.Values[k / times])] },
        ];
    }

    /// <inheritdoc cref="ClusterSymmetry.Momenta"/>
    public static Places Of(SlicedModel model, int charge) =>
        new(model.Cluster.Box is null ? null : model.Symmetry.Momenta(charge), model.Sites);
}
