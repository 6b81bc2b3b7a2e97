using FastHS.Models;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary><c>--engine slice-lanes</c>.</summary>
internal sealed class SliceLanesKind(HubbardModel model) : EngineKind
{
    // It gains a quarter or more on up to 16 sites, and nothing on 36.
    private const int MostSites = 36, MostAutomatic = 16;

    // More chains have more warm-up, and each sees less of a slow mode.
    private const double LeastPerChain = 1e4, LeastSamples = 1e6;

    private readonly TimeSliceKind single = new(model);

    public override Engine Name => Engine.SliceLanes;

    // The chains' own engines do, for the moves.
    public override bool UsesLapack => true;

    public override int ProfileExtent => model.Cluster.Box is { Extents.Z: > 1 } or { Orbitals: > 1 } ? 2 : 4;

    public override string? Obstacle => model.IsProjected ? "needs a finite temperature"
        : !model.Cluster.Hopping.IsReal ? "needs a real T, which a flux or a twist makes complex"
        : model.Sites > MostSites ? $"takes at most {MostSites} sites"
        : null;

    public override int Width(SamplingOptions options) => options.Lanes;

    // Each chain has its matrices twice.
    public override double Bytes(SamplingOptions options, int copies = 1) => 2 * options.Lanes * single.Bytes(options);

    // Only what the chains need counts, and not the updates with the factor 0.
    public override double Flops(double acceptance = 0.5) => single.Flops(acceptance);

    /// <summary>
    /// Whether <c>auto</c> takes it: for a long run whose chains are left open. Given chains must round alike on any
    /// number of threads, and may be too few for the registers.
    /// </summary>
    public bool IsAutomatic(SamplingOptions options)
    {
        int threads = options.Threads ?? Environment.ProcessorCount;
        double least = Math.Max(LeastSamples, LeastPerChain * threads * Width(options));
        return options is { Engine: Engine.Auto, Chains: null, TargetError: null }
            && Obstacle is null && model.Sites <= MostAutomatic && HubbardTheory.Instance.FunctionsOfTime(options) == 0
            && SamplingPlan.Expected(options, this, threads) >= least;
    }
}
