using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Parameters;
using FastHS.Sampling;
using static FastHS.InvalidInputException;

namespace FastHS.Theories;

/// <summary>What a run of the Hubbard model at one time step shares with one that extrapolates from several.</summary>
internal abstract class HubbardExperiment(HubbardModel model, SamplingOptions options)
    : ModelExperiment(model, options), ILanesJob<ISampler>
{
    private const long LongestField = 100_000_000;
    private const int LeastBins = 512;

    // Up to this many sites a native library's calls and packing cost more than its kernels gain.
    private const int LargestManaged = 256;

    private readonly HubbardModel model = model;
    private int ownSeries, leastBins;

    public override bool HasRealWeight => model.Cluster.Hopping.IsReal || !model.Sliced.HasSign;

    public override string OverflowAdvice => $"use a smaller {StepFlag} or {LengthFlag}";

    public override ModelSearch? Search => model.Target is { Mu: null } ? new DensitySearch(model, this)
        : model.Projector is { Theta: null } ? new ProjectionSearch(model, this)
        : null;

    /// <summary>In a projection, what checks its Θ. Only the finest step has one.</summary>
    public ProjectionProfile? Profile { get; private set; }

    protected override string DriftAdvice =>
        Invariant($"The matrices were rebuilt at every slice, so use a smaller step: {StepFlag} {SmallerStep:G12}.");

    private bool IsInLanes => Engine is SliceLanesKind;

    private string StepFlag => model.IsExtrapolated ? "--finest-dtau" : "--dtau";

    private string LengthFlag => model.IsProjected ? "--projection" : "--beta";

    private double SmallerStep => model.Sliced.System.SafeDtau;

    public static HubbardExperiment Plan(
        HubbardModel model, SamplingOptions options, IEnumerable<Func<HubbardStep, Measurement>> asked)
    {
        RefuseWhatItLacks(model, options);
        SamplingRules.Validate(options);
        if (model.IsProjected)
            options = ProjectionRules.Resolve(model, options);
        if (model.IsExtrapolated)
        {
            options = ExtrapolationExperiment.Resolve(model, options);
            model = model.WithFinestStep(options.FinestDtau!.Value);
        }

        if ((long)model.Sites * model.Sliced.Slices > LongestField)
        {
            throw new InvalidInputException(
                Invariant($"{model.Sites} sites on {model.Sliced.Slices} slices are too many. ")
                + $"Use a smaller lattice or {(model.IsProjected ? "projection" : "beta")}.");
        }

        if (LapackChoice.IsAuto(options.Lapack) && model.Sites <= LargestManaged)
            options = options with { Lapack = Lapack.Managed.Name };
        if (new SliceLanesKind(model).IsAutomatic(options))
            options = options with { Engine = Sampling.Engine.SliceLanes };
        options = SamplingPlan.Resolve(model, options);
        Func<HubbardStep, Measurement>[] all =
        [
            .. asked,
            .. NamedOperator.Numbered(model.Operators)
                .Select(Func<HubbardStep, Measurement> (own) => step => new OperatorOrders(step, [own])),
            .. model.Observables.Select(Func<HubbardStep, Measurement> (own) => step => new GreenQuantity(step, own)),
            .. OperatorsInTime(model, options),
            .. model.IsProjected ? ProjectionRules.Measurements(model, options) : [],
        ];
        HubbardExperiment Measuring(Func<HubbardStep, Measurement>[] some) => model.IsExtrapolated
            ? new ExtrapolationExperiment(model, options, some)
            : new OneStepExperiment(model, options, some);

        // Sorting the pairs of sites takes O(N²) time and memory, so first see that the engine fits.
        if (model.Sites > LargestManaged && !options.IsDescription)
            MemoryNeed.Require(Measuring([]), chains: 1, MemoryNeed.Available);
        return Measuring(all);
    }

    // A single chain fills the registers with the rows of its matrices.
    public override ISampler CreateSampler(int lanes) => Simd.Run(Math.Max(2, IsInLanes ? lanes : Options.Lanes), this);

    public ISampler Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes> => IsInLanes
        ? new Sampler<TLanes>(this, CreateLaneSweeper<TLanes>())
        : new Sampler<Lanes1>(this, CreateSweeper<TLanes>());

    public Sweeper<Lanes1> CreateSweeper<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes> => OfAllSteps(SweeperOf<TLanes>);

    public Sweeper<TLanes> CreateLaneSweeper<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes> =>
        OfAllSteps(step => new LaneSweeper<TLanes>(step, [.. MovesAs<HubbardMove>()]));

    /// <summary>The run's sweeper, from those of its time steps.</summary>
    protected abstract Sweeper<TChains> OfAllSteps<TChains>(Func<StepSlots, Sweeper<TChains>> create)
        where TChains : unmanaged, ILanes<TChains>;

    /// <summary>
    /// Gives a step its state and its series. The first is the finest, whose field is the configuration. Functions of τ
    /// are kept on the slices of the coarsest.
    /// </summary>
    protected StepSlots AddStep(SlicedModel step, IEnumerable<Func<HubbardStep, Measurement>> asked)
    {
        (string Name, int Extent)[] axes = [("slice", step.Slices), .. step.Cluster.Axes()];
        Slots field = step == model.Sliced
            ? Layout.AddConfiguration("s", [.. axes.Select(axis => axis.Extent)], [.. axes.Select(axis => axis.Name)])
            : Layout.AddState(step.Slices * step.Sites);
        Slots carried = Layout.AddState(Unsafe.SizeOf<HubbardState>() / sizeof(double));
        if (step.IsProjected && step == model.Sliced)
            asked = asked.Append(own => Profile = new(own));
        var measured = new HubbardStep(
            step, this, model.IsExtrapolated ? model.Steps[^1] : null,
            chains => VectorObservable.CapacityFor(chains, ownSeries, leastBins), asked);

        // A covariance needs two bins for each time, and as few as half of the bins are filled.
        leastBins = measured.HasFunctionsOfTime ? Math.Max(LeastBins, 4 * measured.Times) : 0;
        ownSeries = Layout.SeriesNames.Count;
        return new(field, carried, measured, Layout.StateLength);
    }

    protected override RunResult Analyze(IReadOnlyList<Chain> measured)
    {
        RunResult result = base.Analyze(measured);
        return Profile is null
            ? result
            : result with { Notes = [.. new ProjectionCheck(Profile, measured, result).Notes] };
    }

    protected override RunResult Finish(RunResult result) =>
        model.IsProjected ? ProjectionReport.AddTo(result, model) : DensityReport.AddTo(result, model);

    private Sweeper<Lanes1> SweeperOf<TLanes>(StepSlots step)
        where TLanes : unmanaged, ILanes<TLanes> => model.Cluster.Hopping.IsReal
        ? new HubbardSweeper<TLanes, double>(step, MovesAs<HubbardMove>())
        : new HubbardSweeper<TLanes, Complex>(step, MovesAs<HubbardMove>());

    /// <summary>The pair channels and the user's operators, where functions of τ of their kind are measured.</summary>
    private static IEnumerable<Func<HubbardStep, Measurement>> OperatorsInTime(
        HubbardModel model, SamplingOptions options)
    {
        bool IsAsked(OperatorKind kind) => model.Theory.IsMeasured(options, $"{Setting.NameOf(kind)}-tau");
        IEnumerable<NamedOperator> channels = IsAsked(OperatorKind.Pair) ? PairChannels.Of(model.Cluster) : [];
        foreach (NamedOperator own in channels.Concat(NamedOperator.Numbered(model.Operators)))
        {
            if (IsAsked(own.Operator.Kind))
                yield return step => new OperatorDynamics(step, own);
        }

        if (IsAsked(OperatorKind.Pair) && model.Theory.IsMeasured(options, "pairing"))
            yield return step => PairVertices.Of(step, model.Sliced);
    }

    private static void RefuseWhatItLacks(HubbardModel model, SamplingOptions options)
    {
        Require(
            options.Products.Count == 0,
            $"The Hubbard model has no --bilinears. Its two-body functions are --measure correlations.");
        Require(
            options.Revision != 1 || model.Cluster.Rectangle is not null,
            $"Revision 1 has only the periodic square lattice. Start a new run or scan with --revision 3.");
        Require(
            model.Observables.Count == 0 || model.Cluster.Hopping.IsReal,
            $"GreenFunctions are real, and this lattice's T is complex. Give your order as one of the Operators.");
    }
}
