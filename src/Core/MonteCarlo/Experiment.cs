using FastHS.Numerics;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>
/// A job with every choice made: which chains there are, how they sweep, and what their series mean. It is cheap to
/// make, since it also describes saved runs: only its samplers take memory.
/// </summary>
/// <param name="options">Options with nothing left open but the warm-up.</param>
internal abstract class Experiment(SamplingOptions options)
{
    /// <summary>Above this, rounding in the engine could show in a long run's result.</summary>
    public const double DriftLimit = 1e-6;

    private readonly List<Measurement> measurements = [];

    public abstract string Title { get; }

    /// <summary>Only the warm-up may still be open, until the <see cref="Pilot"/> has fixed it.</summary>
    public SamplingOptions Options { get; private set; } = options;

    /// <summary>A chain's state and series, which are complete once the experiment has been made.</summary>
    public ChainLayout Layout { get; } = new();

    /// <summary>The number of chains, whose indices start at 0.</summary>
    public virtual int ChainCount => Options.Chains!.Value;

    /// <summary>The discarded sweeps of each chain. It has no end while the pilot runs.</summary>
    public long Warmup => Options.Warmup ?? long.MaxValue;

    /// <summary>The fewest sweeps that an automatic warm-up may have, for chains that learn during it.</summary>
    public virtual long LeastWarmup => 0;

    /// <summary>Measured sweeps for each chain, or null without a limit.</summary>
    public long? SamplesPerChain => (Options.Samples + ChainCount - 1) / ChainCount;

    /// <summary>Whether the weight of a configuration is real, though it may be negative.</summary>
    public virtual bool HasRealWeight => true;

    /// <summary>What is made of the series, the main observable first.</summary>
    public IReadOnlyList<Observable> Observables => field ??= [.. measurements.SelectMany(one => one.Scalars)];

    /// <summary>The observables of many elements.</summary>
    public IReadOnlyList<VectorObservable> Vectors => field ??= [.. measurements.SelectMany(one => one.Vectors)];

    /// <summary>The observables by which the warm-up and the mixing of the chains are judged.</summary>
    public virtual IReadOnlyList<Observable> WatchedObservables => [.. Observables.Where(known => known.ShowsMixing)];

    /// <summary>The names of the scalars in its result.</summary>
    public virtual IEnumerable<string> Targets => Observables.Select(observable => observable.Name);

    /// <summary>All that a target error may be about.</summary>
    public ValueNames Names => new(Targets, Vectors);

    /// <summary>A program's functions of the configuration, if it gave any.</summary>
    public UserObservables? UserObservables { get; private set; }

    /// <summary>The most chains that one sampler can advance together.</summary>
    public abstract int Width { get; }

    /// <summary>Roughly the arithmetic of one chain's sweep.</summary>
    public abstract double SweepFlops { get; }

    /// <summary>The memory of one thread's sampler.</summary>
    public abstract double SamplerBytes { get; }

    /// <summary>What to do about a measurement that is not finite.</summary>
    public abstract string OverflowAdvice { get; }

    /// <summary>What to do about a drift above <see cref="DriftLimit"/>.</summary>
    protected virtual string DriftAdvice => "Compare with another engine; refactor is the most careful.";

    /// <summary>
    /// A sampler for at most <paramref name="lanes"/> chains at once: a power of two up to <see cref="Width"/>.
    /// </summary>
    public abstract ISampler CreateSampler(int lanes);

    /// <summary>The message that its samplers <paramref name="need"/> too much memory, and what to do.</summary>
    public abstract string TooLarge(string need);

    /// <summary>The most bins that each chain keeps of a series.</summary>
    public int CapacityOf(int series) => Layout.CapacityOf(series, ChainCount);

    /// <summary>
    /// The chain whose stream and start a chain has: itself, or the one that a pilot chain is a copy of.
    /// </summary>
    public virtual int StreamOf(int index) => index < 0 ? ~index : index;

    /// <summary>The value of <c>--start</c> that begins as this chain of a spread start did, if there is one.</summary>
    public virtual double? UniformStartOf(int chain) => null;

    public void FixWarmup(long sweeps, bool isUnsettled = false) =>
        Options = Options with { Warmup = sweeps, PilotIsUnsettled = isUnsettled };

    public void LimitWarmup(long sweeps) => Options = Options with { MaxWarmup = sweeps };

    public void LimitSearch(long? sweeps) => Options = Options with { MaxSearch = sweeps };

    /// <summary>A chain before its first sweep. A negative index is one of the pilot's.</summary>
    public Chain CreateChain(int index)
    {
        // A few series get all their memory at once. Thousands, as vectors have, grow as they fill.
        int? reserveFor = Vectors.Count == 0 ? ChainCount : null;
        SeriesAccumulator[] series =
        [
            .. Layout.SeriesNames.Select(
                (_, k) => new SeriesAccumulator(index < 0 ? Pilot.Capacity : CapacityOf(k), reserveFor)),
        ];
        var random = RandomState.For(Options.Seed, StreamOf(index));
        return new Chain(index, new double[Layout.StateLength], series) { Random = random };
    }

    /// <summary>A chain, or a new one if it was made before a search changed the size of the state.</summary>
    public Chain Refitted(Chain chain) => chain.Sweeps == 0 && !chain.Fits(Layout) ? CreateChain(chain.Index) : chain;

    /// <summary>Refuses names that are ambiguous or unknown, and a target that has no error.</summary>
    public void CheckNames()
    {
        IEnumerable<string> names = Targets.Concat(Vectors.Select(vector => vector.Name));
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InvalidInputException($"There are two observables named {twice}. Give yours another name.");
        if (Options.Target is { } target && Names.Mismatch(target) is { } mismatch)
            throw new InvalidInputException(mismatch);
        if (Options is { TargetError: not null, Target: { } aim } && WhyNoMean(aim) is { } reason)
            throw new InvalidInputException($"{aim} has no mean, and so no error to reach. {reason}");
    }

    public Chain[] CreateChains() => [.. Enumerable.Range(0, ChainCount).Select(CreateChain)];

    /// <summary>The result of any chains, which may differ in length.</summary>
    public RunResult Summarize(IReadOnlyList<Chain> chains)
    {
        Chain[] measured = [.. chains.Where(chain => chain.Samples > 0).OrderBy(chain => chain.Index)];
        RunResult result = CanAnalyze(measured) ? Analyze(measured) : Unmeasured();
        double drift = chains.Select(chain => chain.Drift).DefaultIfEmpty().Max();
        return Finish(ErrorGoal.WithTarget(result with
        {
            Samples = measured.Sum(chain => chain.Samples),
            Drift = drift,
            Warnings = drift <= DriftLimit ? result.Warnings : [.. result.Warnings, Drifted(drift)],
            Notes = [.. result.Notes, .. Notes(result)],
        }));
    }

    /// <summary>The relative error that a target error is compared with, or +∞ while it cannot be trusted.</summary>
    public double RelativeError(IReadOnlyList<Chain> chains)
    {
        (double error, bool isInDoubt) = ErrorGoal.Standing(Summarize(chains));
        return isInDoubt ? double.PositiveInfinity : error;
    }

    /// <summary>Adds a measurement. The results list them in this order.</summary>
    protected T Add<T>(T measurement)
        where T : Measurement
    {
        measurements.Add(measurement);
        return measurement;
    }

    /// <summary>Adds those of the options. Their series are the last.</summary>
    protected void AddUserObservables()
    {
        if (Options.Observables is [_, ..] own)
            UserObservables = Add(new UserObservables(Layout, own, isComplex: !HasRealWeight));
    }

    /// <summary>The sampler of a sweeper that holds one chain in each lane.</summary>
    protected ISampler SamplerOf(ISweepers sweepers, int lanes) =>
        Simd.Run(lanes, new SamplerFactory(this, sweepers));

    /// <summary>Whether these chains, which all have samples, are enough for <see cref="Analyze"/>.</summary>
    protected virtual bool CanAnalyze(IReadOnlyList<Chain> measured) => measured.Count > 0;

    /// <summary>The observables and their warnings. The chains are in order and all have samples.</summary>
    protected virtual RunResult Analyze(IReadOnlyList<Chain> measured) =>
        new Analyser(this, measured, Observables, WatchedObservables, Vectors)
            .Result(result => Faults(measured, result));

    /// <summary>The warnings of its measurements, and any that only this kind of experiment can give.</summary>
    protected virtual IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result) =>
        measurements.SelectMany(measurement => measurement.Faults(measured, result));

    /// <summary>What a reader should know of a result, but need not act on.</summary>
    protected virtual IEnumerable<Warning> Notes(RunResult result) => [];

    /// <summary>Adds what needs the final errors, or holds even without samples.</summary>
    protected virtual RunResult Finish(RunResult result) => result;

    private string? WhyNoMean(string name) =>
        Observables.FirstOrDefault(one => one.Tail == KnownTail.NoMean && one.Name == name)?.TailAdvice
        ?? Vectors.FirstOrDefault(one => one.Tail == KnownTail.NoMean
            && (one.Name == ElementName.VectorOf(name) || EnergyNames.Of(one).Contains(name)))?.TailAdvice;

    private Warning Drifted(double drift) =>
        new("drift", null, Invariant($"Rounding errors in the engine reached {drift:0.0e0}. {DriftAdvice}"));

    private RunResult Unmeasured()
    {
        const string Message =
            "The run stopped before its warm-up was over, so it has no result yet. Give it more time, or start one "
            + "with a shorter --warmup.";
        return new RunResult(Options, new Dictionary<string, Estimate>(), [new("short-series", null, Message)]);
    }

    private sealed class SamplerFactory(Experiment experiment, ISweepers sweepers) : ILanesJob<ISampler>
    {
        public ISampler Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes> => new Sampler<TLanes>(experiment, sweepers.Create<TLanes>());
    }
}
