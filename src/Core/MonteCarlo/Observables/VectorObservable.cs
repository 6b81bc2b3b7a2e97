using System.Numerics;
using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>What theory says about the tail of an estimator.</summary>
internal enum KnownTail
{
    /// <summary>Nothing: the data decide whether to warn.</summary>
    Unknown,

    /// <summary>The variance is finite, so the tail never raises a warning.</summary>
    Finite,

    /// <summary>The variance is infinite, so it always does.</summary>
    Infinite,

    /// <summary>Not even the mean exists. The run gives the average of its samples, with no error.</summary>
    NoMean,
}

/// <summary>Says that a vector levels off with time, and that its level is a scalar of the run.</summary>
/// <param name="Name">That scalar.</param>
/// <param name="Sources">The vectors whose series it is made of, and whose warnings it has.</param>
internal sealed record Plateau(string Name, IReadOnlyList<string> Sources);

/// <summary>Declares an observable of many elements, each the mean of one series or a ratio of two means.</summary>
/// <param name="Name">The name in results.</param>
/// <param name="Group">The part of the results that holds it.</param>
/// <param name="Series">For each element, the index of its series in a chain.</param>
internal sealed record VectorObservable(string Name, VectorGroup Group, IReadOnlyList<int> Series)
{
    /// <summary>The series whose mean divides every element, such as a sign or 1/W.</summary>
    public int? Denominator { get; init; }

    /// <summary>The elements that are not plain ratios. Each formula knows its derivatives.</summary>
    public IReadOnlyDictionary<int, MeansFormula> Formulas { get; init; } = new Dictionary<int, MeansFormula>();

    /// <summary>
    /// Makes it a weighted sum of other vectors, which are ratios with the same coordinates. The weights add up to 1.
    /// </summary>
    public IReadOnlyList<(double Weight, VectorObservable Term)> Terms { get; init; } = [];

    /// <summary>Where each element lies. The default is t = 0, 1, ...</summary>
    public IReadOnlyList<Coordinate> Coordinates { get; init; } =
        [new("t", [.. Enumerable.Range(0, Series.Count).Select(t => (double)t)])];

    /// <summary>The coordinates that tell elements apart. A user's only one does, whatever its name.</summary>
    public IEnumerable<Coordinate> Places =>
        Coordinates.Where(axis => axis.Name != Coordinate.Multiplicity || Coordinates.Count == 1);

    /// <summary>All momenta, for a function of momentum alone.</summary>
    public BrillouinZone? Zone { get; init; }

    /// <summary>Set for functions of imaginary time, which have spectra.</summary>
    public ImaginaryTime? Time { get; init; }

    /// <summary>The form of the decay. Any but none needs the elements t = 0 ... T − 1, in this order.</summary>
    public EnergyForm Energy { get; init; }

    /// <summary>
    /// For a correlator on a time axis without a period, the time between two elements. Its energy is in the inverse
    /// unit of that, is fitted from t = 1 on, and may have either sign.
    /// </summary>
    public double? OpenTimeStep { get; init; }

    /// <summary>Set where the elements, at successive whole times, are fitted by a constant.</summary>
    public Plateau? Plateau { get; init; }

    /// <summary>For a product of correlators, their names. Its energy is the sum of theirs.</summary>
    public IReadOnlyList<string> Factors { get; init; } = [];

    /// <summary>The name of the one-particle correlator and the number of particles, for a binding energy.</summary>
    public (string Name, int Count)? Constituents { get; init; }

    /// <summary>How a finite time extent shifts its energy.</summary>
    public ThermalShift Heat { get; init; } = new();

    /// <summary>
    /// For a vector that does not fluctuate: from an element and its value, a bound on the rounding, as its error.
    /// </summary>
    public Func<int, double, double>? Rounding { get; init; }

    /// <summary>The <see cref="Observable.RareVisit"/> of each element; empty if they have none.</summary>
    public IReadOnlyList<double> RareVisits { get; init; } = [];

    /// <summary>In a mixture: how often some chains went from the vacuum to its rarest sector.</summary>
    public Func<IReadOnlyList<Chain>, long>? RoundTrips { get; init; }

    public KnownTail Tail { get; init; }

    /// <summary>The end of a warning about a heavy tail, or a mean that does not exist.</summary>
    public string TailAdvice { get; init; } = "Use --estimator bounded.";

    /// <summary>
    /// The bins that a chain should keep of each series: about 2¹³ over all chains, and fewer once all the run's
    /// <paramref name="elements"/> would take over 32 MB, but room for <paramref name="least"/> in any case.
    /// </summary>
    public static int CapacityFor(int chains, int elements, int least = 0)
    {
        int bins = Math.Min(1 << 13, (1 << 22) / Math.Max(1, elements)) / chains;
        int forLeast = (int)BitOperations.RoundUpToPowerOf2((uint)((least + chains - 1) / chains));
        return Math.Max(Math.Max(64, forLeast), 1 << BitOperations.Log2((uint)bins));
    }
}
