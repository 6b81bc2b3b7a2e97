namespace FastHS.Theories;

/// <summary>The observables that the series of one time step make.</summary>
/// <param name="model">The model, at a finite step.</param>
/// <param name="series">Its series.</param>
/// <param name="estimator">How they are measured.</param>
/// <param name="first">The index of the first of them in a chain.</param>
internal sealed class HubbardObservables(HubbardModel model, HubbardSeries series, Estimator estimator, int first = 0)
{
    private const string TailAdvice = "Use --estimator bounded.";

    private readonly FreeHubbard? free = model.Interaction == 0 ? new(model) : null;

    public HubbardModel Model => model;

    public HubbardSeries Series => series;

    public int First => first;

    public IEnumerable<string> SeriesNames =>
    [
        "vacuum", "sign", "density", "double_occupancy", "weight", "kinetic_energy", "structure_factor",
        .. Correlations().SelectMany(ElementNames),
        .. Green().SelectMany(green => ElementNames(green).Prepend("green_weight")),
        .. series.HasSectors ? (string[])["sector", "number_changes"] : [],
    ];

    public IReadOnlyList<Observable> Scalars => field ??=
    [
        Ratio("double_occupancy", HubbardSeries.DoubleOccupancy, HubbardSeries.Sign),
        Ratio("density", HubbardSeries.Density, HubbardSeries.Sign),
        Ratio("kinetic_energy", HubbardSeries.KineticEnergy, HubbardSeries.Weight),
        Energy(),
        Ratio("structure_factor", HubbardSeries.StructureFactor, HubbardSeries.Weight),
        new("sign", first + HubbardSeries.Sign) { Denominator = first + HubbardSeries.Vacuum, IsSign = true },
    ];

    public IReadOnlyList<VectorObservable> Vectors => field ??= [.. Correlations(), .. Green()];

    private KnownTail Tail => estimator == Estimator.Bounded ? KnownTail.Finite : KnownTail.Unknown;

    private static IEnumerable<string> ElementNames(VectorObservable vector) =>
        vector.Series.Select((_, k) => $"{vector.Name}_{k}");

    private Observable Ratio(string name, int top, int bottom) =>
        new(name, first + top) { Denominator = first + bottom, Tail = Tail, TailAdvice = TailAdvice };

    private Observable Energy()
    {
        int[] parts =
            [HubbardSeries.KineticEnergy, HubbardSeries.Weight, HubbardSeries.DoubleOccupancy, HubbardSeries.Sign];
        Observable energy = Observable.Of(
            "energy",
            [.. parts.Select(index => first + index)],
            means => means[0] / means[1] + model.Interaction * means[2] / means[3]);
        return energy with { Tail = Tail, TailAdvice = TailAdvice };
    }

    private IEnumerable<VectorObservable> Correlations()
    {
        for (int k = 0; series.HasCorrelations && k < HubbardSeries.Correlations.Count; k++)
        {
            IReadOnlyList<(int X, int Y)> points = model.Displacements.Points;
            int[] elements = [.. Enumerable.Range(first + HubbardSeries.Scalars + k * points.Count, points.Count)];
            string name = HubbardSeries.Correlations[k];
            yield return new(name, VectorGroup.Correlations, elements)
            {
                Denominator = first + HubbardSeries.Weight,
                Coordinates =
                [
                    new("distance", [.. points.Select(point => double.Hypot(point.X, point.Y))]),
                    new("dx", [.. points.Select(point => (double)point.X)]),
                    new("dy", [.. points.Select(point => (double)point.Y)]),
                ],
                Rounding = free is null ? null : (point, value) => free.OfCorrelation(name, point, value),
                Tail = Tail,
            };
        }
    }

    private IEnumerable<VectorObservable> Green()
    {
        if (!series.HasGreen)
            yield break;
        int times = series.Times;
        double TauOf(int element) => element % times * model.Beta / (times - 1);
        int[] elements = [.. Enumerable.Range(0, model.Displacements.Count * times)];
        IReadOnlyList<(int X, int Y)> points = model.Displacements.Points;
        yield return new("green", VectorGroup.Correlations, [.. elements.Select(e => first + series.GreenStart + e)])
        {
            Denominator = first + series.GreenWeight,
            Coordinates =
            [
                new("tau", [.. elements.Select(TauOf)]),
                new("kx", [.. elements.Select(e => double.Tau * points[e / times].X / model.Lattice.Space)]),
                new("ky", [.. elements.Select(e => double.Tau * points[e / times].Y / model.Lattice.Time)]),
            ],
            Rounding = free is null ? null : (e, value) => free.OfGreen(e / times, TauOf(e), value),

            // No bridge bounds it, and where it is small it rests on rare fields.
            Tail = KnownTail.Unknown,
            TailAdvice = "Where G(k, τ) is small it comes out too low. Use only the times nearer to 0 and β.",
        };
    }
}
