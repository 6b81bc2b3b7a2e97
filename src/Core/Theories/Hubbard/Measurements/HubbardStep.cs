using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>All that a run measures at one time step, and what those measurements share.</summary>
internal sealed class HubbardStep : Measurement
{
    public const long MostElements = 200_000;

    private MeanDensity? meanDensity;
    private WireSet? wires;

    /// <param name="model">The model at this step.</param>
    /// <param name="run">The run, of which this may be one step among several.</param>
    /// <param name="coarsest">The run's largest step, if it extrapolates from several.</param>
    /// <param name="ofVector">The capacity of a vector's series.</param>
    /// <param name="asked">Makes each measurement beside the usual scalars.</param>
    public HubbardStep(
        SlicedModel model, Experiment run, SlicedModel? coarsest, Capacity ofVector,
        IEnumerable<Func<HubbardStep, Measurement>> asked)
    {
        Model = model;
        Options = run.Options;
        Layout = run.Layout;
        Times = (coarsest ?? model).System.Span + 1;
        IsExtrapolated = coarsest is not null;
        OfVector = ofVector;
        int first = Layout.SeriesNames.Count;
        Usual = new UsualScalars(this);
        HubbardMeasurement[] further = [.. asked.Select(make => (HubbardMeasurement)make(this))];
        Sectors = Options.Revision > 1 && !model.IsProjected ? new SectorWatch(this) : null;
        Further = [.. further.Append(meanDensity).Append(Sectors).OfType<HubbardMeasurement>()];
        Series = Layout.SeriesSince(first);
    }

    public SlicedModel Model { get; }

    public SamplingOptions Options { get; }

    public ChainLayout Layout { get; }

    /// <summary>The evenly spaced times from 0 to the last τ at which functions of τ are kept.</summary>
    public int Times { get; }

    public bool IsExtrapolated { get; }

    public Capacity OfVector { get; }

    public UsualScalars Usual { get; }

    /// <summary>The measurements beside the <see cref="Usual"/> ones.</summary>
    public IReadOnlyList<HubbardMeasurement> Further { get; }

    public SectorWatch? Sectors { get; }

    /// <summary>The series of all its measurements.</summary>
    public Slots Series { get; }

    public bool IsBounded => Options.Estimator == Estimator.Bounded;

    /// <summary>The tail of a product of two Green's functions at equal times.</summary>
    public KnownTail Tail => IsBounded ? KnownTail.Finite : KnownTail.Unknown;

    /// <summary>The values of free fermions, at U = 0.</summary>
    public FreeHubbard? Free => field ??= Model.Interaction == 0 ? new(Model) : null;

    /// <summary>The series of the mean H, for a measurement that is being made and needs them.</summary>
    public MeanDensity MeanDensity => meanDensity ??= new(this);

    /// <summary>What its functions of τ share, for a measurement of one that is being made.</summary>
    public WireSet Wires => wires ??= new(Model, Layout, OfVector, IsBounded);

    public bool HasFunctionsOfTime => wires is not null;

    public override IEnumerable<Observable> Scalars => Usual.Scalars.Concat(Further.SelectMany(one => one.Scalars));

    public override IEnumerable<VectorObservable> Vectors => Further.SelectMany(one => one.Vectors);

    public IEnumerable<Warning> Notes => Further.SelectMany(one => one.Notes).Distinct();

    public override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) =>
        Further.SelectMany(one => one.Faults(measured, result));

    /// <summary>Takes the series of a vector, unless they are too many.</summary>
    public Slots AddVector(string name, long elements)
    {
        if (elements > MostElements)
        {
            throw new InvalidInputException(
                $"'{name}' would have {elements} elements, and the limit is {MostElements}. "
                + "Use a smaller lattice or fewer time slices, or measure less.");
        }

        return Layout.AddSeries(Enumerable.Range(0, (int)elements).Select(k => $"{name}_{k}"), OfVector);
    }

    /// <summary>A vector that is measured at the bridges' slices.</summary>
    public VectorObservable Vector(string name, Slots series, Coordinate[] coordinates) =>
        new(name, VectorGroup.Correlations, series.All)
        {
            Denominator = Usual.Weight,
            Coordinates = coordinates,
            Tail = Tail,
        };

    /// <summary>A scalar that is measured at the bridges' slices.</summary>
    public Observable Mean(string name, int series) =>
        Judged(new(name, series) { Denominator = Usual.Weight, IsNoiseless = Free is not null });

    /// <summary>A function of such series, and of their weight.</summary>
    public Observable Function(string name, MeansFormula formula) =>
        Judged(new(name, formula.Series[0]) { Formula = formula, IsNoiseless = Free is not null });

    /// <summary>An observable at equal times, with what is known of its tail.</summary>
    public Observable Judged(Observable observable) =>
        observable with { Tail = Tail, TailAdvice = "Use --estimator bounded." };
}
