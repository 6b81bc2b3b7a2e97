using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// <c>--measure current-tau</c>: Λ(q,τ) = ⟨j†_q(τ)·j_q(0)⟩ − |⟨j_q⟩|² of the current along x, and its sums. Two values
/// follow the curves: −K_x/(Nβ), and (that − Λ)/4 at the shortest q along y. Their sums are the diamagnetic term and
/// the superfluid density, whose two terms nearly cancel, and so come from the same fields. The means come last.
/// </summary>
internal sealed class CurrentDynamics(HubbardStep step, ForwardHop[] hops, Places places, StaticParts means)
    : TimeMeasurement(
        step, new(step, "current_tau", KindOf(step, isSpin: false), Exchange.EvenBoson, places.Count, 2 + means.Count))
{
    private readonly int? across = (
        from own in places.Momenta!.Members.Index()
        let wave = own.Item[0]
        where wave is { Channel: 0, Momentum.Components: [0, not 0, 0] }
        orderby wave.Momentum.Rank
        select (int?)own.Index).FirstOrDefault();

    public override IEnumerable<Observable> Scalars
    {
        get
        {
            yield return Susceptibility("diamagnetic_term", places.Count, OwnRareVisit / Model.Beta);
            if (across is not int place)
                yield break;
            Observable stiffness = Susceptibility("superfluid_density", places.Count + 1, OwnRareVisit / 4);
            yield return means.OfPlaces.ElementAtOrDefault(place) is { } own
                ? stiffness with { Denominator = null, Formula = ConnectedSum(places.Count + 1, own, share: -0.25) }
                : stiffness;
        }
    }

    public override IEnumerable<VectorObservable> Vectors => Connected("current", places, means, _ => OwnRareVisit);

    public override IEnumerable<Warning> Notes => across is null
        ? [new("no-transverse-momentum", null, "There is no superfluid_density, since no momentum lies along y.")]
        : [];

    private double OwnRareVisit =>
        RareVisit * 2 * hops.Sum(hop => Math.Pow(hop.Length * hop.Hopping.Magnitude, 2)) / Model.Sites;

    /// <summary>Where there is no current, <c>dynamics</c> goes on without it, and its own name is refused.</summary>
    public static HubbardMeasurement Of(HubbardStep step)
    {
        Cluster cluster = step.Model.Cluster;
        ForwardHop[] hops = cluster.Box is { } box ? HopsOf(cluster, box) : [];
        if (hops.Length > 0)
        {
            // The direction of the current breaks the lattice's symmetries, so only q and −q are one class.
            Places places = new(new(cluster, [], charge: 0), cluster.Sites);
            int flowing = cluster.Hopping.IsReal ? 0 : places.Count;
            return new CurrentDynamics(step, hops, places, new(places, flowing, places.Count + 2));
        }

        string reason = cluster.Box is null
            ? "needs the positions of the sites, which a matrix alone does not have. Give --size with --lattice or "
                + "--unit-cell beside --hopping, or give your current as --operator charge:FILE."
            : "measures the current along x, and no bond leads that way.";
        return step.Options.Measure!.Contains("current-tau")
            ? throw new InvalidInputException($"--measure current-tau {reason}")
            : new Omission("no-current", $"There is no current_tau, since that {reason}");
    }

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) => bench.Times.Add(
        new CurrentProbe<TLanes, T>(Series, Model, hops, places.Projection, across, means, bench.Times.At));

    // Across an extent of 2 either way is forward, and the bond counts once.
    private static ForwardHop[] HopsOf(Cluster cluster, Box box) =>
    [
        .. from hop in cluster.Hopping.Entries
           where hop.Row > hop.Column
           let length = box.Displacement(hop.Column, hop.Row).Shown(0)
           where length != 0
           select length > 0
               ? new ForwardHop(hop.Column, hop.Row, length, hop.Value)
               : new ForwardHop(hop.Row, hop.Column, -length, cluster.Hopping[hop.Column, hop.Row]),
    ];
}
