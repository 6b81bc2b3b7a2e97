namespace FastHS.Theories;

/// <summary>
/// The series of a sweep, which the pion's T and then the counts of the charges follow. All but the first two are
/// multiplied by the configuration's sign and by 1/W, where W is the pion's mixture times the charge's factor.
/// </summary>
internal enum GaugeSeries
{
    /// <summary>1 if the sweep changed the charge.</summary>
    ChargeChanges,

    /// <summary>1/W where the sites were measured, the denominator of the sign.</summary>
    InverseWeight,

    /// <summary>The denominator of what is measured on the configuration that a sweep leaves.</summary>
    Sign,
    Plaquette,
    Charge,
    ChargeSquared,
    Field,

    /// <summary>The denominator of the estimators that are averaged over a link.</summary>
    SiteSign,
    Q,
    Condensate,

    /// <summary>The denominator of the plain ones.</summary>
    PlainSign,
    PlainQ,
    PlainCondensate,
}

/// <summary>A run of the Schwinger model.</summary>
internal sealed class SchwingerExperiment(SchwingerModel model, SamplingOptions options)
    : Experiment(model, options), IHasWholeNumbers
{
    public const string Pion = "pion";

    /// <summary>The series of pion(0).</summary>
    public const int FirstPionSeries = (int)GaugeSeries.PlainCondensate + 1;

    public new SchwingerModel Model => model;

    public bool MeasuresPion => Options.Measure is not null;

    public bool IsPlain => Options.Estimator == Estimator.Plain;

    /// <summary>Whether the chains sample the <see cref="PionMixture{T}"/>.</summary>
    public bool IsMixture => MeasuresPion && !IsPlain;

    /// <summary>Whether each chain learns a <see cref="ChargeFactor{T}"/>. One or two sites have no charge.</summary>
    public bool HasChargeFactor => WithoutChargeFactor is null && model.Sites > 2;

    /// <summary>The option that rules out a factor, if any. Saved fields keep the weight 1 where they can.</summary>
    public string? WithoutChargeFactor =>
        !(Options.Revision > 1) ? "--revision 1"
        : IsPlain ? "--estimator plain"
        : Options.SaveFields is not null && !model.HasPhase && !IsMixture ? "--save-fields"
        : null;

    /// <summary>
    /// If positive, a lower bound on the singular values of D. The hopping terms have the norm 2, and the diagonal is
    /// M = 2 + m + σ.
    /// </summary>
    public double Gap
    {
        get
        {
            var prior = new Prior(Options.Field!, model.Coupling);
            if (prior.IsGaussian)
                return model.Coupling == 0 ? model.Masses.Min() : double.NegativeInfinity;
            return model.Masses.Min() + prior.Values[0];
        }
    }

    public override long LeastWarmup => IsMixture ? 256 : 0;

    public override int StateLength =>
        SchwingerState<Lanes1>.Length(model.Lattice) + (HasChargeFactor ? ChargeFactor<Lanes1>.Length : 0);

    public override IReadOnlyList<StatePart> Layout
    {
        get
        {
            (int space, int time) = (model.Lattice.Space, model.Lattice.Time);
            StatePart links = new("links", 0, [2, time, space], ["mu", "t", "s"]);
            return model.Coupling == 0 ? [links] : [links, new("sigma", links.Length, [time, space], ["t", "s"])];
        }
    }

    public override IReadOnlyList<string> SeriesNames => field ??=
    [
        .. Enum.GetNames<GaugeSeries>(),
        .. PionTimes.Select(t => $"{Pion}[{t}]"),
        .. Counts?.Names(nameof(GaugeSeries.Charge)) ?? [],
    ];

    public override IReadOnlyList<Observable> Observables => field ??= [.. Declare()];

    public override IReadOnlyList<Observable> WatchedObservables =>
        [.. base.WatchedObservables.Where(one => !IgnoresCharge || WholeNumbers.All(whole => whole.Name != one.Name))];

    public override IReadOnlyList<VectorObservable> Vectors => MeasuresPion ? [DeclarePion()] : [];

    public IReadOnlyList<(string Name, Func<long, long> Function)> WholeNumbers =>
        [("charge", charge => charge), ("charge_squared", charge => charge * charge)];

    public WholeCounts? Counts => field ??= Options.Revision > 1
        ? new(FirstPionSeries + PionTimes.Count(), ChargeRange.Of(model), (int)GaugeSeries.Sign)
        : null;

    private IEnumerable<int> PionTimes => Enumerable.Range(0, MeasuresPion ? model.Lattice.Time : 0);

    /// <summary>Set for the analysis of chains that all kept the factor 1.</summary>
    private bool FactorsAreOne { get; init; }

    /// <summary>Set for the analysis of a rare charge, whose faults are not the whole run's.</summary>
    private bool IgnoresCharge { get; init; }

    private bool HasAddedWeight => IsMixture || (HasChargeFactor && !FactorsAreOne);

    private bool HasWeights => model.HasPhase || HasAddedWeight;

    // Q is then averaged over σ too, which bounds it.
    private bool HasDiscreteField => model.Coupling > 0 && !Options.Field!.IsGaussian;

    private bool IsGapped => Gap > 0;

    public static SchwingerExperiment Plan(SchwingerModel model, SamplingOptions options)
    {
        if (options.Products.Count > 0)
        {
            throw new InvalidInputException(
                "Bilinears are not available for the schwinger model, where those between sites are not gauge "
                + "invariant. Use --measure pion.");
        }

        options = SamplingPlan.Resolve(model, options);
        if (options.Measure is not null && model.Multiplicities[0] < 2)
        {
            throw new InvalidInputException(
                "The pion needs two flavours with the first mass: use --flavors 2 or more, and give that mass twice "
                + "if there are several.");
        }

        return new(model, options);
    }

    public override ISampler CreateSampler(int lanes) => ((GaugeEngineKind)Engine).CreateSampler(this, lanes);

    /// <summary>The factor that a chain has learned for the charged fields.</summary>
    public double FactorOf(Chain chain) =>
        HasChargeFactor ? Math.Max(1, chain.Field[SchwingerState<Lanes1>.Length(model.Lattice)]) : 1;

    protected override int Capacity(int series) => series < FirstPionSeries
        ? base.Capacity(series)
        : VectorObservable.CapacityFor(ChainCount, series >= Counts?.First ? Counts.Length : model.Lattice.Time);

    // Elsewhere in the field Q is the topological charge.
    protected override IEnumerable<Warning> Notes(RunResult result) =>
        [new("names", "Q", "Q is the product of all fermion bilinears on a site. The topological charge is 'charge'.")];

    // What the chains did decides how they are read: where no factor was needed, their samples have no weights.
    protected override RunResult Analyze(IReadOnlyList<Chain> measured)
    {
        var charge = new FrozenCharge(this, measured);
        SchwingerExperiment sampled = new(model, Options)
        {
            FactorsAreOne = measured.All(chain => FactorOf(chain) == 1),
            IgnoresCharge = charge.IsRare,
        };
        return new Analyser(sampled, measured).Result(charge.Warnings);
    }

    private IEnumerable<Observable> Declare()
    {
        yield return Mean("plaquette", GaugeSeries.Plaquette, GaugeSeries.Sign);
        yield return Mean("charge", GaugeSeries.Charge, GaugeSeries.Sign);
        yield return Mean("charge_squared", GaugeSeries.ChargeSquared, GaugeSeries.Sign);
        yield return Mean("Q", GaugeSeries.Q, GaugeSeries.SiteSign) with
        {
            Tail = model.Flavors <= 2 || IsGapped || HasDiscreteField ? KnownTail.Finite : KnownTail.Unknown,
            CanUnderflow = true,
        };
        yield return Mean("condensate", GaugeSeries.Condensate, GaugeSeries.SiteSign);
        if (model.Coupling > 0)
            yield return Mean("field", GaugeSeries.Field, GaugeSeries.Sign);
        if (model.HasPhase)
        {
            yield return new("sign", (int)GaugeSeries.SiteSign)
            {
                Denominator = HasAddedWeight ? (int)GaugeSeries.InverseWeight : null,
                IsSign = true,
            };
        }

        if (!IsPlain)
            yield break;
        yield return Mean("Q_plain", GaugeSeries.PlainQ, GaugeSeries.PlainSign) with
        {
            Tail = IsGapped ? KnownTail.Finite : KnownTail.Infinite,
            ComparedWith = "Q",
        };
        yield return Mean("condensate_plain", GaugeSeries.PlainCondensate, GaugeSeries.PlainSign) with
        {
            Tail = IsGapped ? KnownTail.Finite : KnownTail.Unknown,
            ComparedWith = "condensate",
        };
    }

    private Observable Mean(string name, GaugeSeries series, GaugeSeries denominator) =>
        new(name, (int)series) { Denominator = HasWeights ? (int)denominator : null, Tail = KnownTail.Finite };

    private VectorObservable DeclarePion() =>
        new(Pion, VectorGroup.Correlators, [.. PionTimes.Select(t => FirstPionSeries + t)])
        {
            Denominator = HasWeights ? (int)GaugeSeries.Sign : null,
            Energy = EnergyForm.Cosh,
            Tail = PionTail(),
            TailAdvice = IsPlain ? "Use --estimator bounded." : "Use a longer --warmup.",
        };

    private KnownTail PionTail()
    {
        if (IsGapped)
            return KnownTail.Finite;

        // A ρ that was learned from a few sweeps gives a bound, but one that may be of no use.
        if (IsMixture)
            return Options.Warmup < LeastWarmup / 4 ? KnownTail.Unknown : KnownTail.Finite;

        // The plain pion has a double pole, so its square outgrows det D^Nf up to Nf = 3.
        return model.Multiplicities[0] > 3 ? KnownTail.Unknown : KnownTail.Infinite;
    }
}
