using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;

namespace FastHS.Models;

/// <summary>
/// A family of models, as <c>--model</c> names it. Its flags, TOML keys and help all come from what it lists here.
/// Each theory has a folder of its own, and one line in the catalog of theories.
/// </summary>
internal abstract class Theory
{
    /// <summary>The value of <c>--model</c>.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// What defines one of its models. Those that theories share are in <see cref="ModelKeys"/>, and a theory gives one
    /// of them its own default by <c>with</c>.
    /// </summary>
    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>What <c>--moves</c> may name, in the order in which a sweep makes them.</summary>
    public virtual IReadOnlyList<Move> Moves => [];

    /// <summary>What <c>--measure</c> may name.</summary>
    public abstract IEnumerable<string> MeasureNames { get; }

    /// <summary>
    /// Counts the changes of its moves and estimators that no other option names. A stored run keeps its own.
    /// </summary>
    public virtual int Revision => 1;

    /// <summary>Whether its models have a time step, which a run may extrapolate away.</summary>
    public virtual bool HasTimeStep => false;

    /// <summary>The keys that a <see cref="ModelSearch"/> fills in, if these parameters ask for one.</summary>
    public virtual IReadOnlyList<Parameter> Findings(ParameterSet parameters) => [];

    /// <summary>Whether <c>--measure</c> asks for one of those, by its own name or that of a group.</summary>
    public abstract bool IsMeasured(SamplingOptions options, string name);

    /// <summary>The model that the parameters describe. Those of other theories have been refused.</summary>
    public abstract Model Read(ParameterSet parameters);

    /// <summary>The engines for one of its models. <c>auto</c> takes the first that applies and is not slow.</summary>
    public abstract IReadOnlyList<EngineKind> EnginesFor(Model model);

    /// <summary>A plain run of one of its models, with every choice made.</summary>
    public abstract ModelExperiment Plan(Model model, SamplingOptions options);
}

/// <summary>A theory that knows the type of its models.</summary>
/// <typeparam name="TModel">That type.</typeparam>
/// <typeparam name="TRun">What a measurement is added to.</typeparam>
internal abstract class Theory<TModel, TRun> : Theory
    where TModel : Model
{
    public sealed override IEnumerable<string> MeasureNames =>
        Measures.SelectMany(option => option.Names).Distinct();

    /// <summary>What <c>--measure</c> can add. Stored runs have their series in this order.</summary>
    protected virtual IReadOnlyList<MeasureOption<TRun>> Measures => [];

    public sealed override IReadOnlyList<EngineKind> EnginesFor(Model model) => Engines((TModel)model);

    public sealed override bool IsMeasured(SamplingOptions options, string name) =>
        Measures.Any(option => option.Name == name && option.IsAskedBy(options));

    public sealed override ModelExperiment Plan(Model model, SamplingOptions options)
    {
        IEnumerable<Func<TRun, Measurement>> asked =
            from option in Measures where option.IsAskedBy(options) select option.AddTo;
        return Plan((TModel)model, options, [.. asked]);
    }

    protected abstract IReadOnlyList<EngineKind> Engines(TModel model);

    /// <param name="model">The model.</param>
    /// <param name="options">What the user asked for, still to be resolved.</param>
    /// <param name="asked">Makes each measurement that they name.</param>
    protected abstract ModelExperiment Plan(
        TModel model, SamplingOptions options, IReadOnlyList<Func<TRun, Measurement>> asked);
}

/// <summary>A name for <c>--measure</c>.</summary>
/// <param name="Name">The name.</param>
/// <param name="AddTo">Makes the measurement for a run, or refuses what it cannot do.</param>
/// <param name="Groups">Names that ask for this and others together.</param>
internal sealed record MeasureOption<TRun>(string Name, Func<TRun, Measurement> AddTo, params string[] Groups)
{
    public string[] Names => [.. Groups, Name];

    public bool IsAskedBy(SamplingOptions options) =>
        Names.Intersect(options.Measure ?? [], StringComparer.OrdinalIgnoreCase).Any();
}
