using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Sampling;

/// <summary>How a site gets its new value.</summary>
public enum Update
{
    /// <summary>Draw from the site's exact conditional law.</summary>
    HeatBath,

    /// <summary>Propose from the prior, and accept by the ratio of the weights.</summary>
    Metropolis,
}

/// <summary>How a site's conditional weight is computed. All engines sample the same distribution.</summary>
public enum Engine
{
    /// <summary>The engine that is usually fastest for the model and the number of chains.</summary>
    Auto,

    /// <summary>
    /// Nested dissection, O(V^1.5) a sweep, one chain per SIMD lane. For the toy model, and Gross-Neveu without a
    /// twist.
    /// </summary>
    Tree,

    /// <summary>Sherman-Morrison updates of the inverse, O(V³) a sweep. For every model.</summary>
    Dense,

    /// <summary>A fresh complex LU factorisation after every change, O(V⁴) a sweep: the plain reference.</summary>
    Refactor,

    /// <summary>Determinant Monte Carlo over time slices, O(N³M) a sweep. For the Hubbard model.</summary>
    TimeSlice,

    /// <summary>The same with one chain per SIMD lane, which is faster on the smallest lattices.</summary>
    SliceLanes,
}

/// <summary>How correlators and other products of many fermions are estimated.</summary>
public enum Estimator
{
    /// <summary>In an ensemble where their variance is finite.</summary>
    Bounded,

    /// <summary>In the usual way, whose variance may be infinite. For comparison.</summary>
    Plain,
}

/// <summary>How to sample. What is left null is chosen to suit the model and the machine.</summary>
public sealed record SamplingOptions
{
    /// <summary>The field; by default the model's <c>DefaultField</c>.</summary>
    public Field? Field { get; init; }

    /// <summary>The site update.</summary>
    public Update Update { get; init; }

    /// <summary>The engine.</summary>
    public Engine Engine { get; init; }

    /// <summary>
    /// <c>auto</c>, <c>managed</c>, <c>mkl</c>, <c>openblas</c> or a library's path; by default <c>FASTHS_LAPACK</c>,
    /// else <c>auto</c>.
    /// </summary>
    public string? Lapack { get; init; }

    /// <summary>
    /// Measured sweeps over all chains, rounded up to fill them; by default 10⁵, or no limit with a target error or
    /// time.
    /// </summary>
    public long? Samples { get; init; }

    /// <summary>Discarded sweeps per chain; by default as many as a few chains need to agree.</summary>
    public long? Warmup { get; init; }

    /// <summary>
    /// The most sweeps of an automatic <see cref="Warmup"/>; by default no more than the run will measure.
    /// </summary>
    public long? MaxWarmup { get; init; }

    /// <summary>
    /// The most sweeps, over all chains, of the search for a density's μ; by default as many as the run's samples.
    /// </summary>
    public long? MaxSearch { get; init; }

    /// <summary>The number of independent chains; by default enough to fill the machine, if they can be long.</summary>
    public int? Chains { get; init; }

    /// <summary>The number of threads, which never changes the numbers once <see cref="Chains"/> is fixed.</summary>
    public int? Threads { get; init; }

    /// <summary>The seed, which keys each chain's random stream together with the chain's index.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Stop at this relative error of <see cref="Target"/>, once no warning touches it.</summary>
    public double? TargetError { get; init; }

    /// <summary>
    /// What <see cref="TargetError"/> is about: an observable, a fitted energy, or an element of a vector such as
    /// <c>spin[dx=1,dy=0]</c>. By default Q, or the model's main observable.
    /// </summary>
    public string? Target { get; init; }

    /// <summary>Stop after this time.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>
    /// A product of bilinears that a plain run also measures, as the observable <c>bilinears</c>. Not for the tree
    /// engine.
    /// </summary>
    public IReadOnlyList<Bilinear>? Bilinears { get; init; }

    /// <summary>
    /// Several products, in place of <see cref="Bilinears"/>. They are the observables <c>bilinears</c>,
    /// <c>bilinears_2</c>, and so on.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Bilinear>>? BilinearProducts { get; init; }

    /// <summary>
    /// What a plain run also measures, such as <c>correlators</c>, <c>susceptibility</c> or <c>pion</c>. Each model has
    /// its own list.
    /// </summary>
    public IReadOnlyList<string>? Measure { get; init; }

    /// <summary>The estimator of <see cref="Measure"/> and <see cref="Bilinears"/>.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>Your own observables, which a plain run measures on each sampled configuration.</summary>
    public IReadOnlyList<UserObservable>? Observables { get; init; }

    /// <summary>Keep every n-th configuration of each chain, with its weight, in the run's folder.</summary>
    public long? SaveFields { get; init; }

    /// <summary>Where the chains begin; by default <see cref="FieldStart.Spread"/>.</summary>
    public FieldStart? Start { get; init; }

    /// <summary>
    /// The updates of many sites at once, such as <c>flip</c> or <c>worms</c>. By default all that the model has; empty
    /// for none.
    /// </summary>
    public IReadOnlyList<string>? Moves { get; init; }

    /// <summary>
    /// For a Hubbard model with no time step: the finest of the three steps from which it is extrapolated,
    /// or a bound on it. By default it follows U and <see cref="TargetError"/>.
    /// </summary>
    public double? FinestDtau { get; init; }

    /// <summary>Which of its theory's samplers to use; by default the latest. Null where there is only one.</summary>
    internal int? Revision { get; init; }

    /// <summary>Whether the pilot ended with its chains far apart, or too soon to tell.</summary>
    internal bool PilotIsUnsettled { get; init; }

    /// <summary>The products of bilinears, however they were given.</summary>
    internal IReadOnlyList<IReadOnlyList<Bilinear>> Products =>
        BilinearProducts ?? (Bilinears is null ? [] : [Bilinears]);

    /// <summary>Whether a saved run is only being read, so that nothing need be there to sample it.</summary>
    internal bool IsDescription { get; init; }

    /// <summary>The vector width of the kernels. Tests and benchmarks try each.</summary>
    internal int Lanes { get; init; } = Simd.Lanes;
}
