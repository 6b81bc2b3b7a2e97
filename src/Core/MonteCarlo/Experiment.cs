using static System.FormattableString;

namespace FastHS.MonteCarlo;

/// <summary>
/// A job with every choice made: which chains there are, how they sweep, and what their series mean. It is cheap to
/// make, since it also describes saved runs: only its samplers take memory.
/// </summary>
/// <param name="model">What is sampled.</param>
/// <param name="options">Options from <see cref="SamplingPlan.Resolve"/>.</param>
internal abstract class Experiment(Model model, SamplingOptions options)
{
    /// <summary>Above this, rounding in the engine could show in a long run's result.</summary>
    public const double DriftLimit = 1e-6;

    public Model Model => model;

    public virtual string Title => model.Title;

    /// <summary>Only the warm-up may still be open, until the <see cref="Pilot"/> has fixed it.</summary>
    public SamplingOptions Options { get; private set; } = options;

    public EngineKind Engine { get; } = EngineCatalog.Of(model, options.Engine);

    /// <summary>The number of chains, whose indices start at 0.</summary>
    public virtual int ChainCount => Options.Chains!.Value;

    /// <summary>The discarded sweeps of each chain. It has no end while the pilot runs.</summary>
    public long Warmup => Options.Warmup ?? long.MaxValue;

    /// <summary>The fewest sweeps that an automatic warm-up may have, for chains that learn during it.</summary>
    public virtual long LeastWarmup => 0;

    /// <summary>Roughly the arithmetic of one chain's sweep.</summary>
    public double SweepFlops => Engine.Flops(model, acceptance: 0.5);

    /// <summary>Measured sweeps for each chain, or null without a limit.</summary>
    public long? SamplesPerChain => (Options.Samples + ChainCount - 1) / ChainCount;

    /// <summary>The numbers in a chain's state.</summary>
    public abstract int StateLength { get; }

    /// <summary>The parts of the state that make a configuration.</summary>
    public abstract IReadOnlyList<StatePart> Layout { get; }

    /// <summary>The series that each sweep writes, in order.</summary>
    public abstract IReadOnlyList<string> SeriesNames { get; }

    /// <summary>The series that each chain accumulates: those of the sweep, then those of users' observables.</summary>
    public IReadOnlyList<string> AllSeriesNames => field ??= [.. SeriesNames, .. UserObservables.SeriesNames];

    /// <summary>What is made of the series, the main observable first.</summary>
    public abstract IReadOnlyList<Observable> Observables { get; }

    /// <summary>The observables of many elements.</summary>
    public virtual IReadOnlyList<VectorObservable> Vectors => [];

    public IReadOnlyList<Observable> AllObservables => field ??= [.. Observables, .. UserObservables.Declarations];

    /// <summary>The observables by which the warm-up and the mixing of the chains are judged.</summary>
    public virtual IReadOnlyList<Observable> WatchedObservables =>
    [
        .. AllObservables.Where(known => known is { ComparedWith: null, IsSign: false, Tail: not KnownTail.Infinite }),
    ];

    /// <summary>The names that a target error may be about.</summary>
    public virtual IEnumerable<string> Targets => AllObservables.Select(observable => observable.Name);

    public UserObservables UserObservables =>
        field ??= new(Options.Observables ?? [], !model.HasRealWeight, SeriesNames.Count);

    /// <summary>The most chains that one sampler can advance together.</summary>
    public virtual int Width => Engine.Width(model, Options);

    /// <summary>What to do about a measurement that is not finite.</summary>
    public virtual string OverflowAdvice => "use fewer flavours, or masses and a coupling nearer to 1";

    /// <summary>What to do about a drift above <see cref="DriftLimit"/>.</summary>
    protected virtual string DriftAdvice => "Compare with another engine; refactor is the most careful.";

    /// <summary>The memory of one thread's sampler.</summary>
    public virtual double SamplerBytes => Engine.Bytes(model, Options, model.Multiplicities.Count);

    /// <summary>
    /// A sampler for at most <paramref name="lanes"/> chains at once: a power of two up to <see cref="Width"/>.
    /// </summary>
    public abstract ISampler CreateSampler(int lanes);

    /// <summary>The most bins that each chain keeps of a series. It may be asked about a user's series too.</summary>
    public virtual int CapacityOf(int series) =>
        series < SeriesNames.Count ? Capacity(series) : SeriesAccumulator.CapacityFor(ChainCount);

    /// <summary>
    /// The chain whose stream and start a chain has: itself, or the one that a pilot chain is a copy of.
    /// </summary>
    public virtual int StreamOf(int index) => index < 0 ? ~index : index;

    public void FixWarmup(long sweeps, bool isUnsettled = false) =>
        Options = Options with { Warmup = sweeps, PilotIsUnsettled = isUnsettled };

    public void LimitWarmup(long sweeps) => Options = Options with { MaxWarmup = sweeps };

    /// <summary>A chain before its first sweep. A negative index is one of the pilot's.</summary>
    public Chain CreateChain(int index)
    {
        // A few series get all their memory at once. Thousands, as vectors have, grow as they fill.
        int? reserveFor = Vectors.Count == 0 ? ChainCount : null;
        SeriesAccumulator[] series =
        [
            .. AllSeriesNames.Select(
                (_, k) => new SeriesAccumulator(index < 0 ? Pilot.Capacity : CapacityOf(k), reserveFor)),
        ];
        var random = RandomState.For(Options.Seed, StreamOf(index));
        return new Chain(index, new double[StateLength], series) { Random = random };
    }

    /// <summary>Refuses names that are ambiguous or unknown.</summary>
    public void CheckNames()
    {
        if (Targets.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InvalidInputException($"There are two observables named {twice}. Give yours another name.");
        if (Options.Target is { } target && !Targets.Contains(target))
            throw new InvalidInputException(
                $"This run has no observable '{target}' to target: use {Wording.Or(Targets)}.");
    }

    public Chain[] CreateChains() => [.. Enumerable.Range(0, ChainCount).Select(CreateChain)];

    /// <summary>The result of any chains, which may differ in length.</summary>
    public RunResult Summarize(IReadOnlyList<Chain> chains)
    {
        Chain[] measured = [.. chains.Where(chain => chain.Samples > 0).OrderBy(chain => chain.Index)];
        RunResult result = CanAnalyze(measured) ? Analyze(measured) : Unmeasured();
        double drift = chains.Select(chain => chain.Drift).DefaultIfEmpty().Max();
        return result with
        {
            Samples = measured.Sum(chain => chain.Samples),
            Drift = drift,
            Warnings = drift <= DriftLimit ? result.Warnings : [.. result.Warnings, Drifted(drift)],
            Notes = [.. Notes(result)],
        };
    }

    /// <summary>The relative error that a target error is compared with, or +∞ while it cannot be trusted.</summary>
    public double RelativeError(IReadOnlyList<Chain> chains)
    {
        (double error, bool isInDoubt) = ErrorGoal.Standing(Summarize(chains));
        return isInDoubt ? double.PositiveInfinity : error;
    }

    /// <summary>Its <see cref="Faults"/>, for an experiment that wraps it.</summary>
    public IEnumerable<Warning> FaultsIn(IReadOnlyList<Chain> measured, RunResult result) => Faults(measured, result);

    /// <summary>One series of every chain.</summary>
    public static SeriesAccumulator[] SeriesOf(IEnumerable<Chain> chains, int series) =>
        [.. chains.Select(chain => chain.Series[series])];

    /// <summary>The most bins that each chain keeps of one of <see cref="SeriesNames"/>.</summary>
    protected virtual int Capacity(int series) => SeriesAccumulator.CapacityFor(ChainCount);

    /// <summary>Whether these chains, which all have samples, are enough for <see cref="Analyze"/>.</summary>
    protected virtual bool CanAnalyze(IReadOnlyList<Chain> measured) => measured.Count > 0;

    /// <summary>The observables and their warnings. The chains are in order and all have samples.</summary>
    protected virtual RunResult Analyze(IReadOnlyList<Chain> measured) =>
        new Analyser(this, measured).Result(result => Faults(measured, result));

    /// <summary>Warnings that only this kind of experiment can give, such as of a frozen charge.</summary>
    protected virtual IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) => [];

    /// <summary>What a reader should know of a result, but need not act on.</summary>
    protected virtual IEnumerable<Warning> Notes(RunResult result) => [];

    private Warning Drifted(double drift) =>
        new("drift", null, Invariant($"Rounding errors in the engine reached {drift:0.0e0}. {DriftAdvice}"));

    private RunResult Unmeasured()
    {
        const string Message =
            "The run stopped before its warm-up was over, so it has no result yet. Give it more time, or start one "
            + "with a shorter --warmup.";
        return new RunResult(Options, new Dictionary<string, Estimate>(), [new("short-series", null, Message)]);
    }
}
