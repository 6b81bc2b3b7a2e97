using FastHS.MonteCarlo;
using FastHS.Statistics;

namespace FastHS.Sampling;

/// <summary>Why sampling ended.</summary>
public enum StopReason
{
    /// <summary>
    /// The requested samples or error were reached, or the time ran out where nothing else was requested.
    /// </summary>
    Finished,

    /// <summary>All samples were taken without reaching the target error.</summary>
    SampleLimit,

    /// <summary>The time ran out first.</summary>
    TimeLimit,

    /// <summary>The run was cancelled.</summary>
    Cancelled,

    /// <summary>A run with a target error is in a doubt that more samples did not clear.</summary>
    InDoubt,
}

/// <summary>How far a run has come.</summary>
/// <param name="Samples">Measured sweeps of all chains.</param>
/// <param name="Fraction">
/// The share of the work that is done, from 0 to 1; an estimate when the goal is an error.
/// </param>
/// <param name="Elapsed">The time since the start.</param>
public readonly record struct RunProgress(long Samples, double Fraction, TimeSpan Elapsed)
{
    /// <summary>What the run is busy with before its warm-up, such as "trying μ = -1.2". Otherwise null.</summary>
    public string? Activity { get; init; }
}

/// <summary>What a run found.</summary>
public record RunResult
{
    internal RunResult(
        SamplingOptions options, IReadOnlyDictionary<string, Estimate> observables, IReadOnlyList<Warning> warnings) =>
        (Options, Observables, Warnings) = (options, observables, warnings);

    /// <summary>The options with every choice filled in. They run again to the same numbers.</summary>
    public SamplingOptions Options { get; }

    /// <summary>
    /// The scalars by name, and an element of a vector if it is the target. Empty if the run stopped in its warm-up.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate> Observables { get; internal init; }

    /// <summary>The observables of many elements, such as correlators, by name.</summary>
    public IReadOnlyDictionary<string, VectorEstimate> Vectors { get; internal init; } =
        new Dictionary<string, VectorEstimate>();

    /// <summary>
    /// The names of the usual estimators that are there only for comparison. Their warnings call for no action.
    /// </summary>
    public IReadOnlyList<string> Comparisons { get; internal init; } = [];

    /// <summary>Where the chains settled in different phases, the values in each. Otherwise empty.</summary>
    public IReadOnlyList<ChainGroup> Groups { get; internal init; } = [];

    /// <summary>Reasons to distrust some of the observables.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; }

    /// <summary>What a reader should know but need not act on, such as the error of a time step.</summary>
    public IReadOnlyList<Warning> Notes { get; internal init; } = [];

    /// <summary>The parameters that the run found for itself, by name: <c>mu</c> or <c>projection</c>.</summary>
    public IReadOnlyDictionary<string, double> Found { get; internal init; } = new Dictionary<string, double>();

    /// <summary>Where the observables are extrapolated to no time step: each step, the finest first.</summary>
    public IReadOnlyList<TimeStepResult> TimeSteps { get; internal init; } = [];

    /// <summary>⟨Q⟩, the product of all fermion bilinears on a site.</summary>
    public Estimate Q => Named("Q");

    /// <summary>The chiral condensate.</summary>
    public Estimate Condensate => Named("condensate");

    /// <summary>Measured sweeps of all chains.</summary>
    public long Samples { get; internal init; }

    /// <summary>The largest relative error that the engine's checks of itself found.</summary>
    public double Drift { get; internal init; }

    /// <summary>The time spent sweeping, warm-up included.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>Measured sweeps of all chains per second of <see cref="Elapsed"/>.</summary>
    public double SweepsPerSecond => Elapsed > TimeSpan.Zero ? Samples / Elapsed.TotalSeconds : 0;

    /// <summary>Why sampling ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The error analysis behind each observable that has one.</summary>
    internal IReadOnlyDictionary<string, SeriesSummary> Series { get; init; } = new Dictionary<string, SeriesSummary>();

    /// <summary>
    /// Any number that can be a target: a scalar, a fitted energy such as <c>C2_energy</c>, or an element of a vector,
    /// such as <c>C2[5]</c>, <c>spin[dx=1,dy=0]</c> or <c>green[tau=2,kx=pi,ky=pi/2]</c>.
    /// </summary>
    /// <exception cref="InvalidInputException">The name fits no number of this result, or several.</exception>
    public Estimate EstimateOf(string name) => this.Find(name) ?? throw new InvalidInputException(
        Samples == 0 ? $"The run has no samples, and so no {name}."
        : new ValueNames(Observables.Keys, [.. Vectors.Values.Select(vector => vector.Declaration)]).Mismatch(name)
            ?? $"{name} has no value, since no plateau was found.");

    /// <summary>Whether an observable has no <see cref="WarningsOn"/> it.</summary>
    public bool CanTrust(string observable) => !WarningsOn(observable).Any();

    /// <summary>
    /// The warnings that bear on one observable, those about the whole run or its sign included. A fitted energy, such
    /// as <c>C2_energy</c> or <c>C2_binding_energy</c>, also has those of the correlators that it is made of, and an
    /// element those of its vector.
    /// </summary>
    public IEnumerable<Warning> WarningsOn(string observable) =>
        EnergyNames.WarningsOn(observable, Warnings, EnergyNames.Sources(Vectors.Values));

    private Estimate Named(string name) => Observables.GetValueOrDefault(name) ?? throw new KeyNotFoundException(
        $"This result has no {name}. Its Observables are: {string.Join(", ", Observables.Keys)}.");
}
