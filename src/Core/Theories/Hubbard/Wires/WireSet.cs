using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// What the functions of τ of one time step share: their wires, and the series that they are divided by.
/// </summary>
internal sealed class WireSet(SlicedModel model, ChainLayout layout, Capacity capacity, bool isBounded)
{
    // The walks for each pass through the slices, where the wires have none of the functions' weight, and all of it.
    private const double FewestWalks = 0.1, MostWalks = 0.4;

    // Several wires share fewer, so that all functions together take less than three sweeps.
    private const double FewestOfSeveral = 0.06, MostOfSeveral = 0.25;

    // Each trip is about one independent sample of the rare fields.
    private const int LeastTrips = 20;

    // Where less than this share of a wire's size lies above the threshold, the sweeps alone do nearly as well.
    private const double LeastExcess = 0.1;

    // What the sweeps without a bound may have missed, in errors of the wires' part.
    private const double MostMissed = 0.5;

    private readonly List<Wire> all = [];

    /// <summary>The series of the sign, in the sweeps that measure.</summary>
    public int Weight { get; } = layout.AddSeries("time_weight", capacity);

    public IReadOnlyList<Wire> All => all;

    /// <summary>
    /// The wires that a function of a kind needs, which others may share. The plain estimator has none.
    /// </summary>
    public Wire[] For(WireKind kind) => !isBounded || model.Interaction == 0 ? []
        : kind == WireKind.Gapped ? [Get(WireKind.Soft), Get(kind)] : [Get(kind)];

    /// <summary>
    /// The walks of all wires for each sweep without a bridge. One costs about three passes through the slices, as a
    /// worm does. So they take from a fifth of the time of a sweep with its worms to about as much again.
    /// </summary>
    public double WalksPerSweep(MoveRates rates, Span<double> state)
    {
        double need = 0;
        foreach (Wire wire in all)
        {
            WireCounts counts = new WireWeights(wire, state).Counts;
            need = Math.Max(need, Excess(counts.FarExcess, counts.FarVisits));
        }

        (double fewest, double most) = all.Count == 1 ? (FewestWalks, MostWalks) : (FewestOfSeveral, MostOfSeveral);
        return (fewest + (most - fewest) * need) * (1 + 3 * rates.Worms);
    }

    public static long Trips(Wire wire, IReadOnlyList<Chain> chains) => (long)Total(wire, chains, own => own.Trips);

    /// <summary>The warnings on observables that rest on some wires. They share a message, to be shown once.</summary>
    public IEnumerable<Warning> Faults(IEnumerable<string> names, Wire[] wires, IReadOnlyList<Chain> chains) =>
        wires.Select(wire => FaultOf(wire, chains)).LastOrDefault(fault => fault is not null) is { } message
            ? names.Select(name => new Warning("rare-sector", name, message))
            : [];

    private string? FaultOf(Wire wire, IReadOnlyList<Chain> chains)
    {
        long trips = Trips(wire, chains);
        double excess = Excess(Total(wire, chains, own => own.FarExcess), Total(wire, chains, own => own.FarVisits));
        double unbounded = Total(wire, chains, own => own.Unbounded) / Total(wire, chains, own => own.Measured);
        string rare = $"The values far from τ = 0{(model.IsProjected ? "" : " and β")} rest on rare fields";
        if (Total(wire, chains, own => own.Lost) > 0)
        {
            return $"{rare}, from which a wire did not come back, so they may be too low. "
                + "Start a new run with a longer --warmup, or with a smaller --dtau.";
        }

        if (trips < LeastTrips && excess >= LeastExcess)
        {
            return Invariant($"{rare}. Their wire made {trips} round trips there, and an error needs at least ")
                + Invariant($"{LeastTrips}. Take more samples.");
        }

        return excess * unbounded * Math.Sqrt(trips) > MostMissed
            ? Invariant($"{rare}, and {100 * unbounded:0}% of the samples were taken before their wire was ready, so ")
                + "they may be too low. Use a --warmup of 64 or more, and twice that with --dtau 0."
            : null;
    }

    private static double Total(Wire wire, IReadOnlyList<Chain> chains, Func<WireCounts, double> count) =>
        chains.Sum(chain => count(new WireWeights(wire, chain.Field).Counts));

    /// <summary>
    /// The share of a wire's size that lies above the threshold on the far side. A guess from β|U| counts as a few
    /// visits, so that there is one before the first.
    /// </summary>
    private double Excess(double sum, double visits)
    {
        const double VisitsOfGuess = 4, AllAbove = 32;
        double guess = Math.Min(1, model.Beta * Math.Abs(model.Interaction) / AllAbove);
        return (sum + VisitsOfGuess * guess * guess) / (visits + VisitsOfGuess);
    }

    private Wire Get(WireKind kind)
    {
        if (all.Find(wire => wire.Kind == kind) is { } known)
            return known;
        Slots state = layout.AddState(WireWeights.Length(model.System));
        all.Add(new(kind, Wire.StrandsOf(kind, model), state, model.IsProjected));
        return all[^1];
    }
}
