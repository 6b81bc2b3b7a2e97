using static System.FormattableString;

namespace FastHS.Theories;

/// <summary>What a run of the Hubbard model at one time step shares with one that extrapolates from several.</summary>
internal abstract class HubbardExperiment : Experiment, ILanesJob<ISampler>
{
    private const long MostSeries = 200_000, LongestField = 100_000_000;

    // Up to this many sites a native library's calls and packing cost more than its kernels gain.
    private const int LargestManaged = 256;

    private readonly HubbardObservables[] steps;

    /// <param name="model">The model.</param>
    /// <param name="options">Resolved options.</param>
    /// <param name="stepModels">Its steps, the finest first. G(k,τ) is kept on the slices of the last.</param>
    protected HubbardExperiment(HubbardModel model, SamplingOptions options, IReadOnlyList<HubbardModel> stepModels)
        : base(model, options)
    {
        steps = new HubbardObservables[stepModels.Count];
        for (int k = 0; k < steps.Length; k++)
        {
            var series = new HubbardSeries(stepModels[k], options, stepModels[^1].Slices + 1);
            if (series.Count > MostSeries)
            {
                throw new InvalidInputException(
                    $"G(k, τ) would have {series.GreenEnd - series.GreenStart} elements, and the limit is "
                    + $"{MostSeries}. Use a smaller lattice or fewer time slices, or only --measure correlations.");
            }

            steps[k] = new(stepModels[k], series, options.Estimator, first: k * (int)series.Count);
        }
    }

    public override IReadOnlyList<StatePart> Layout
    {
        get
        {
            HubbardModel finest = steps[0].Model;
            return [new("s", 0, [finest.Slices, finest.Lattice.Time, finest.Lattice.Space], ["slice", "y", "x"])];
        }
    }

    public override string OverflowAdvice => $"use a smaller {StepFlag} or --beta";

    /// <summary>Each step has as many series as any other.</summary>
    protected IReadOnlyList<HubbardObservables> Steps => steps;

    protected override string DriftAdvice =>
        Invariant($"The matrices were rebuilt at every slice, so use a smaller step: {StepFlag} {SmallerStep:G12}.");

    private string StepFlag => steps.Length > 1 ? "--finest-dtau" : "--dtau";

    private double SmallerStep => steps[0].Model.System.SafeDtau;

    public static HubbardExperiment Plan(HubbardModel model, SamplingOptions options)
    {
        if (options.Products.Count > 0)
        {
            throw new InvalidInputException(
                "The Hubbard model has no --bilinears. Its two-body functions are --measure correlations.");
        }

        SamplingPlan.Validate(options);
        if (model.IsExtrapolated)
        {
            options = ExtrapolationExperiment.Resolve(model, options);
            model = model.WithFinestStep(options.FinestDtau!.Value);
        }

        if ((long)model.Sites * model.System.Slices > LongestField)
        {
            throw new InvalidInputException(Invariant(
                $"{model.Sites} sites on {model.System.Slices} slices are too many. Use a smaller lattice or beta."));
        }

        if (LapackChoice.IsAuto(options.Lapack) && model.Sites <= LargestManaged)
            options = options with { Lapack = Lapack.Managed.Name };
        options = SamplingPlan.Resolve(model, options);
        return model.IsExtrapolated
            ? new ExtrapolationExperiment(model, options)
            : new OneStepExperiment(model, options);
    }

    // One chain fills the registers with the rows of its matrices.
    public override ISampler CreateSampler(int lanes) => Simd.Run(Math.Max(2, Options.Lanes), this);

    public abstract ISampler Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>;

    protected override int Capacity(int index) => steps[0].Series.IsOfVector(index % (int)steps[0].Series.Count)
        ? VectorObservable.CapacityFor(ChainCount, SeriesNames.Count)
        : base.Capacity(index);
}
