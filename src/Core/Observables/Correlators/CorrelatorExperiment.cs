using static System.FormattableString;

namespace FastHS.Observables;

/// <summary>
/// <c>--measure correlators</c>: C_k(t) = ⟨g(t)^k⟩ of k = 1 ... 2Nf Majorana fermions at zero momentum. The T terms of
/// one k together have the weight of the vacuum.
/// </summary>
/// <param name="plain">The run without them, which has <see cref="IPfaffianRules"/>.</param>
/// <param name="sourceStep">The distance between sources. The benchmarks show that 1 is best.</param>
internal sealed class CorrelatorExperiment(SiteExperiment plain, int sourceStep = 1)
    : MixtureExperiment(plain, plain.Options, 2 * plain.Model.Flavors * TimeOf(plain), 1.0 / TimeOf(plain))
{
    public const string Name = "correlators";

    private readonly SiteExperiment plain = plain;

    public static Measurement Measurement { get; } =
        new(Name, model => model.GroupMasses is not [] && model.Shape is not null, Wrap);

    public Lattice Lattice => Model.Shape!;

    /// <summary>The largest k.</summary>
    public int Orders => 2 * Model.Flavors;

    /// <summary>The slices that serve as sources.</summary>
    public int[] Sources { get; } = [.. Enumerable.Range(0, TimeOf(plain)).Where(t => t % sourceStep == 0)];

    /// <summary>A chain learns its weights while it walks at random through the distances and the orders.</summary>
    public override long LeastWarmup =>
        IsBounded ? Math.Clamp(Orders * Math.Max((long)Lattice.Time * Lattice.Time, 32 * Orders), 512, 1 << 14) : 0;

    public override double SamplerBytes => Options.Engine == Sampling.Engine.Tree
        ? 4 * base.SamplerBytes + 4.0 * Lattice.Time * Lattice.Time * sizeof(double) * Options.Lanes
        : base.SamplerBytes;

    public override IReadOnlyList<VectorObservable> Vectors =>
        field ??= [.. Enumerable.Range(1, Orders).Select(Declare)];

    protected override IEnumerable<string> WeightedSeries => AllTerms
        .Select(term => Invariant($"weighted_{ObservableOf(term)}_{term % Lattice.Time}"))
        .Prepend("weight");

    protected override string RareAdvice => "Take more samples, and raise --warmup, in which the weights are learned.";

    private IEnumerable<int> AllTerms => Enumerable.Range(0, Mixture.Terms);

    private bool IsStrip => Lattice.Space <= StripWallEngine<Lanes1>.MostSpace;

    private int WeightSeries => VacuumSeries + 1;

    public override ISampler CreateSampler(int lanes)
    {
        if (Options.Engine == Sampling.Engine.Tree || IsStrip)
            return Simd.Run(lanes, new OnTree(this));
        return CreateSampler(new DenseWallEngine(Model, Options.Engine, Lapack.Select(Options.Lapack, Options.Lanes)));
    }

    protected override string ObservableOf(int term) => Invariant($"C{term / Lattice.Time + 1}");

    protected override string Describe(int term) => Invariant($"{ObservableOf(term)} at t = {term % Lattice.Time}");

    protected override int Capacity(int series) =>
        series < WeightSeries ? base.Capacity(series) : VectorObservable.CapacityFor(ChainCount, Mixture.Terms);

    protected override RunResult Analyze(IReadOnlyList<Chain> measured)
    {
        RunResult result = base.Analyze(measured);
        if (!IsBounded)
            return result;
        return result with { Vectors = result.Vectors.Values.ToDictionary(vector => vector.Name, WithTrips) };

        VectorEstimate WithTrips(VectorEstimate correlator) => correlator with
        {
            RoundTrips = AllTerms.Where(term => ObservableOf(term) == correlator.Name)
                .Min(term => RoundTrips(measured, term)),
        };
    }

    protected override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result)
    {
        // Without a coupling nothing fluctuates: one sweep in the vacuum is enough, and a propagator may be exactly 0.
        if (Model.Coupling == 0 && double.IsFinite(result.Condensate.Mean))
            return base.Faults(measured, result);
        ILookup<bool, int> byRange = AllTerms.Where(_ => Model.Coupling > 0).ToLookup(
            term => Math.Abs(result.Vectors[ObservableOf(term)].Means[term % Lattice.Time]) < 1e-280);
        IEnumerable<Warning> underflows = byRange[true].DistinctBy(ObservableOf).Select(term => new Warning(
            "underflow", ObservableOf(term),
            $"{Describe(term)} is below the range of double precision. Use the times at which it is not."));
        return [.. base.Faults(measured, result), .. SectorFaults(measured, byRange[false]), .. underflows];
    }

    // The fermions must be 2Nf equal Majorana flavours.
    private static CorrelatorExperiment Wrap(SiteExperiment plain)
    {
        if (!plain.Model.HasPfaffian)
            throw new InvalidInputException("Correlators need --twist 0. With a twist, use --bilinears.");
        if (plain.Model.Multiplicities.Count > 1)
            throw new InvalidInputException("Correlators need equal masses. With distinct ones, use --bilinears.");
        return new(plain);
    }

    private static int TimeOf(Experiment plain) => plain.Model.Shape!.Time;

    private VectorObservable Declare(int order)
    {
        int first = WeightSeries + 1 + (order - 1) * Lattice.Time;

        // g has a simple pole at each zero of the Pfaffian, where the weight has a zero of order 2Nf.
        KnownTail plainTail = order > Model.Flavors && Model.Coupling > 0 ? KnownTail.Infinite : KnownTail.Unknown;
        return new(Invariant($"C{order}"), VectorGroup.Correlators, [.. Enumerable.Range(first, Lattice.Time)])
        {
            Denominator = WeightSeries,
            Energy = EnergyForm.Exponential,
            Constituents = order > 1 ? ("C1", order) : null,
            Heat = new FermionShift(Model, order),
            Rounding = FreeRounding.Of(Model, order),
            Tail = IsBounded ? KnownTail.Finite : plainTail,
        };
    }

    private Sampler<T> CreateSampler<T>(IWallEngine<T> walls)
        where T : unmanaged, ILanes<T>
    {
        var update = new SectorUpdate<T>(Model, Options.Field!);
        IEngine<T, PfaffianWeight<T>> engine = walls;
        if (plain is SusceptibilityExperiment susceptibility && susceptibility.CreateFinerRule<T>() is { } finer)
            engine = new RefiningEngine<T, PfaffianWeight<T>>(walls, new SectorRule<T>(finer, update));
        var rule = new SectorRule<T>(((IPfaffianRules)plain).Create<T>(), update);
        var sites = new SiteSweeper<T, PfaffianWeight<T>>(this, engine, rule);
        return new Sampler<T>(this, new CorrelatorSweeper<T>(this, sites, walls, update));
    }

    private sealed class OnTree(CorrelatorExperiment experiment) : ILanesJob<ISampler>
    {
        public ISampler Run<T>()
            where T : unmanaged, ILanes<T> => experiment.IsStrip
            ? experiment.CreateSampler(new StripWallEngine<T>(experiment.Model))
            : experiment.CreateSampler(new TreeWallEngine<T>(experiment.Model));
    }
}
