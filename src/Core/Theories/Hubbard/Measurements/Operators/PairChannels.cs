using System.Numerics;
using FastHS.Models;

namespace FastHS.Theories;

/// <summary>The operators of <c>--measure pairing</c>.</summary>
/// <remarks>
/// A pair on bonds is Σ_δ f_δ·c†_i↑ c†_{i+δ,↓} over the nearest neighbours δ, with Σ f² = 1. For extended s all f are
/// equal. For d they are in proportion to x² − y² of δ, which is +½ along x and −½ along y on the square lattice. The
/// second particle takes the phase of the bond, and the sum over i has the smallest momentum that a twist leaves.
/// </remarks>
internal static class PairChannels
{
    public const string OnSite = "pair_s";

    public static IEnumerable<NamedOperator> Of(Cluster cluster)
    {
        Complex[] wave = [.. Enumerable.Repeat(Complex.One, cluster.Sites)];
        if (cluster.Box is { } box)
        {
            var waves = new PlaneWaves(box, cluster.Tiling!.TwistOf(charge: 2));
            wave = waves.ValuesOf(waves.At(default, channel: 0));
        }

        (string Name, MatrixEntry[] Form)[] channels =
        [
            (OnSite, [.. wave.Select((phase, site) => new MatrixEntry(site, site, phase))]),
            ("pair_extended_s", OnBonds(cluster, wave, isD: false)),
            ("pair_d", OnBonds(cluster, wave, isD: true)),
        ];
        return from channel in channels
               where channel.Form.Length > 0
               let form = new SquareMatrix(cluster.Sites, channel.Form)
               select new NamedOperator(channel.Name, new(OperatorKind.Pair, form));
    }

    private static MatrixEntry[] OnBonds(Cluster cluster, Complex[] wave, bool isD)
    {
        if (cluster is not { Box.Cell: { } cell, Tiling: { } tiling })
            return [];
        double FormOf(CellBond bond) =>
            isD && cell.SpanOf(bond) is var d ? (d.X * d.X - d.Y * d.Y) / d.Dot(d) : 1;
        CellBond[] bonds = [.. cell.Shortest.Where(bond => !cell.IsBilayer || bond.Cells[2] == 0)];
        PlacedBond[] all = [.. tiling.Place(bonds.Where(bond => Math.Abs(FormOf(bond)) > Triple.Tolerance))];

        // On a chain, d would only be extended s under another name.
        if (isD && all.DistinctBy(placed => FormOf(placed.Bond) > 0).Count() < 2)
            return [];
        double norm = Math.Sqrt(2 * bonds.Sum(bond => Math.Pow(FormOf(bond), 2)) / cell.Orbitals.Count);
        return
        [
            .. from placed in all
               let there = FormOf(placed.Bond) / norm * PhaseOf(placed, cluster)
               from entry in (MatrixEntry[])
               [
                   new(placed.From, placed.To, wave[placed.From] * there),
                   new(placed.To, placed.From, wave[placed.To] * Complex.Conjugate(there)),
               ]
               select entry,
        ];
    }

    // The phase of the hop itself keeps the pair's form whatever the gauge of T.
    private static Complex PhaseOf(PlacedBond placed, Cluster cluster)
    {
        Complex hop = cluster.Lattice.Matrix is null
            ? placed.Bond.Hopping * cluster.Tiling!.PhaseOf(placed)
            : -cluster.Hopping[placed.To, placed.From];
        return hop == 0 ? 1 : hop / hop.Magnitude;
    }
}
