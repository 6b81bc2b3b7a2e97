using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;

namespace FastHS.Models;

/// <summary>An experiment on a model, with one of its engines.</summary>
/// <param name="model">What is sampled.</param>
/// <param name="options">Options from <see cref="SamplingPlan.Resolve"/>.</param>
internal abstract class ModelExperiment(Model model, SamplingOptions options) : Experiment(options)
{
    public virtual Model Model => model;

    public EngineKind Engine { get; } = EngineChoice.Of(model, options.Engine);

    /// <summary>
    /// What must come first, if the model leaves a parameter open. The experiment then only stands in for the one at
    /// the value to be found, and its chains never sweep.
    /// </summary>
    public virtual ModelSearch? Search => null;

    public override string Title => model.Title;

    public override int Width => Engine.Width(Options);

    public override double SweepFlops => Engine.Flops();

    public override double SamplerBytes => Engine.Bytes(Options);

    public override string OverflowAdvice => "use fewer flavours, or masses and a coupling nearer to 1";

    /// <summary>The moves that its chains make, as the type that the theory lists.</summary>
    public IEnumerable<TMove> MovesAs<TMove>()
        where TMove : Move =>
        model.Theory.Moves.Where(move => Options.Moves?.Contains(move.Name) ?? true).Cast<TMove>();

    public override string TooLarge(string need)
    {
        Engine best = EngineChoice.Of(model, Sampling.Engine.Auto).Name;
        string advice = best == Engine.Name ? "fewer chains and threads" : $"the {Setting.NameOf(best)} engine";
        return $"{model.Sites} sites on the {Setting.NameOf(Engine.Name)} engine {need}. "
            + $"Use {advice}, or a smaller lattice.";
    }
}
