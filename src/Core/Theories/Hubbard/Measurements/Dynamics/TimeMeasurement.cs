using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>A measurement of functions of τ, and how it declares them and their sums.</summary>
internal abstract class TimeMeasurement(HubbardStep step, TimeSeries series) : HubbardMeasurement
{
    // Free fermions are rebuilt so often that a block magnifies the rounding by 10⁵ at most. A sum has that of β times.
    private readonly double freeRounding = 1e-10 * Math.Max(1, step.Model.Beta);

    protected HubbardStep Step { get; } = step;

    protected SlicedModel Model => Step.Model;

    protected TimeSeries Series { get; } = series;

    /// <summary>
    /// What one visit of a thermal particle or hole adds to the sum of a two-body function over the sweeps, for an
    /// operator of norm 1 on each site.
    /// </summary>
    /// <remarks>
    /// In a gap such visits give as much near τ = β/2 as all else does, and no wire leads to them. Their size lies
    /// above the threshold, so the few that start a walk count for all. At weak coupling they have a share in every
    /// field.
    /// </remarks>
    protected double RareVisit => Math.Pow(Math.Min(1, RareSectors.Stay(Model) / 10), 2) * 10 / Model.Sites;

    public override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) =>
        Step.Wires.Faults(Dependents, Series.Wires, measured);

    /// <summary>The names of all that rests on its wires.</summary>
    protected virtual IEnumerable<string> Dependents =>
        Vectors.Select(vector => vector.Name).Concat(Scalars.Select(scalar => scalar.Name));

    /// <summary>The wire of spins, or of charges, currents and pairs.</summary>
    protected static WireKind KindOf(HubbardStep step, bool isSpin) =>
        isSpin == step.Model.Interaction > 0 ? WireKind.Soft : WireKind.Gapped;

    /// <summary>Some curves at all times, each in turn.</summary>
    /// <param name="name">The name in results.</param>
    /// <param name="first">The first curve.</param>
    /// <param name="places">Where they lie. Null for one alone.</param>
    /// <param name="rareVisit">The <see cref="Observable.RareVisit"/> of each.</param>
    protected VectorObservable Function(string name, int first, Places? places, Func<int, double> rareVisit)
    {
        int times = Step.Times;
        int[] elements = [.. Enumerable.Range(0, (places?.Count ?? 1) * times)];
        double[] visits = [.. Enumerable.Range(0, places?.Count ?? 1).Select(rareVisit)];
        return Vector(name, [.. elements.Select(k => Series.At(first + k / times, k % times))]) with
        {
            Coordinates = Places.WithTimes(places, Step),
            Time = Model.IsProjected ? null : new(Series.Exchange, Model.Beta, times, places?.Momenta?.Zone),
            RareVisits = [.. elements.Select(k => visits[k / times])],
        };
    }

    /// <summary>The sums of the first curves.</summary>
    protected VectorObservable Susceptibilities(string name, Places places, Func<int, double> rareVisit) =>
        Vector(name, Series.Sums.All[..places.Count]) with
        {
            Coordinates = places.Coordinates,
            Zone = places.Momenta?.Zone,
            RareVisits = [.. Enumerable.Range(0, places.Count).Select(k => Model.Beta * rareVisit(k))],
        };

    /// <summary>The sum of one value.</summary>
    protected Observable Susceptibility(string name, int value, double rareVisit) =>
        Step.Mean(name, Series.Sums[value]) with
        {
            Denominator = Step.Wires.Weight,
            RareVisit = Model.Beta * rareVisit,
            Rounding = freeRounding,
        };

    /// <summary>For each time of a curve, that less the squares of the means of some values.</summary>
    protected Dictionary<int, MeansFormula> Connected(int curve, int[] means) => Enumerable.Range(0, Step.Times)
        .ToDictionary(time => time, time => LessSquares(Series.At(curve, time), means, 1 / (Model.Beta * Model.Beta)));

    /// <summary>The sum of the same. A value may hold a share of a curve.</summary>
    protected MeansFormula ConnectedSum(int value, int[] means, double share = 1) =>
        LessSquares(Series.Sums[value], means, share / Model.Beta);

    /// <summary>A function at all places and its sums, without their static parts.</summary>
    protected VectorObservable[] Connected(
        string kind, Places places, StaticParts means, Func<int, double> rareVisit) =>
    [
        Function($"{kind}_tau", 0, places, rareVisit) with
        {
            Formulas = means.OfPlaces.Index()
                .SelectMany(
                    at => Connected(at.Index, at.Item), (at, own) => (at.Index * Step.Times + own.Key, own.Value))
                .ToDictionary(),
        },
        Susceptibilities($"{kind}_susceptibility_q", places, rareVisit) with
        {
            Formulas = means.OfPlaces.Index().ToDictionary(at => at.Index, at => ConnectedSum(at.Index, at.Item)),
        },
    ];

    protected VectorObservable Vector(string name, int[] elements) => new(name, VectorGroup.Correlations, elements)
    {
        Denominator = Step.Wires.Weight,
        Tail = Step.Tail,
        RoundTrips = Series.Wires is [.., Wire last] ? chains => WireSet.Trips(last, chains) : null,
        Rounding = Step.Free is null ? null : (_, value) => freeRounding * Math.Max(1, Math.Abs(value)),
    };

    private MeansFormula LessSquares(int square, int[] means, double ofSquares) => MeansFormula.Variance(
        square, [.. means.Select(value => Series.Sums[value])], Step.Wires.Weight, factor: 1, ofSquares);
}
