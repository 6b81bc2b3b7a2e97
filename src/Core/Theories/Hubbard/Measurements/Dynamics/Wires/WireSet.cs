using System.Runtime.InteropServices;
using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>What the functions of τ of one time step share: their wires, and the series that they are divided by.</summary>
internal sealed class WireSet(SlicedModel model, ChainLayout layout, Capacity capacity, bool isBounded)
{
    /// <summary>The walks of all wires for each sweep without a bridge. A walk costs about as much as four sweeps.</summary>
    public static readonly double WalksPerSweep = double.Parse(Environment.GetEnvironmentVariable("RATE") ?? "0.3");

    // Each trip is about one independent sample of the rare fields.
    private const int LeastTrips = 20;

    // Where less than this share of a wire's size lies above the threshold, the sweeps alone do nearly as well.
    private const double LeastExcess = 0.1;

    private readonly List<Wire> all = [];

    /// <summary>The series of the sign, in the sweeps that measure.</summary>
    public int Weight { get; } = layout.AddSeries("time_weight", capacity);

    public IReadOnlyList<Wire> All => all;

    /// <summary>The series whose mean bounds how often a sweep has a thermal particle, if a gapped wire needs it.</summary>
    public int? ThermalRate { get; private set; }

    /// <summary>The wires that a function of a kind needs, which others may share. The plain estimator has none.</summary>
    public Wire[] For(WireKind kind) => !isBounded || model.Interaction == 0 ? []
        : kind == WireKind.Gapped ? [Get(WireKind.Soft), Get(kind)] : [Get(kind)];

    public static long Trips(Wire wire, IReadOnlyList<Chain> chains) => (long)Total(wire, chains, own => own.Trips);

    /// <summary>The warnings on an observable that rests on some wires, and far out on the last.</summary>
    public static IEnumerable<Warning> Faults(string name, Wire[] wires, IReadOnlyList<Chain> chains)
    {
        Wire wire = wires[^1];
        long trips = Trips(wire, chains);
        double excess = Total(wire, chains, own => own.FarExcess) / Total(wire, chains, own => own.FarVisits);
        if (wires.Any(one => Total(one, chains, own => own.Lost) > 0))
        {
            yield return new("rare-sector", name,
                $"A wire of {name} did not come back from its rare fields, so the values far from τ = 0 and β may be too "
                + "low. Start a new run with a longer --warmup, or with a smaller --dtau.");
        }
        else if ( trips < LeastTrips && !(excess < LeastExcess))
        {
            yield return new("rare-sector", name,
                Invariant($"Far from τ = 0 and β, {name} rests on rare fields. Its wires made {trips} round trips ")
                + Invariant($"there, and an error needs at least {LeastTrips}. Take more samples."));
        }
    }

    private Wire Get(WireKind kind)
    {
        if (all.Find(wire => wire.Kind == kind) is { } known)
            return known;
        Wire? guide = kind == WireKind.Gapped ? Get(WireKind.Single) : null;
        ThermalRate ??= guide is null ? null : layout.AddSeries("thermal_rate", capacity);
        Slots state = layout.AddState(WireWeights.Length(model.System));
        all.Add(new(kind, Wire.StrandsOf(kind, model.Spins == 1), state) { Guide = guide });
        return all[^1];
    }

    private static double Total(Wire wire, IReadOnlyList<Chain> chains, Func<WireCounts, double> count) =>
        chains.Sum(chain => count(MemoryMarshal.Cast<double, WireCounts>(wire.State.In(chain.Field.AsSpan()))[0]));
}
