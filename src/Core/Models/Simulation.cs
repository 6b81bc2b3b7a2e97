using FastHS.Models;
using FastHS.MonteCarlo;

namespace FastHS.Sampling;

/// <summary>Monte Carlo sampling of a model.</summary>
public static class Simulation
{
    /// <summary>
    /// Samples a model on all cores, without a folder. Each model has its own observables: those of Gross-Neveu are
    /// <c>Q</c>, <c>condensate</c>, their usual estimators <c>Q_plain</c> and <c>condensate_plain</c>, and the mean
    /// <c>field</c>.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="options">How to sample it.</param>
    /// <param name="progress">Told a few times a second how far the run has come.</param>
    /// <param name="cancellation">Ends the run early, with the results so far.</param>
    /// <exception cref="InvalidInputException">The options do not suit the model or the machine.</exception>
    public static RunResult Run(
        Model model, SamplingOptions? options = null, IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ModelExperiment experiment = Plan(model, options ?? new SamplingOptions());
        if (experiment.Search is not { } search)
            return Ensemble.Complete(experiment, progress, cancellation);

        Ensemble.RequireNoFolder(experiment);
        var searcher = new Searcher(search, experiment.Options.MaxTime);
        Action<RunProgress>? report = progress is null ? null : progress.Report;
        return searcher.Run(timeEndsSearch: true, TimeSpan.MaxValue, report, cancellation) is { } stopped
            ? experiment.Summarize([]) with { Elapsed = searcher.Elapsed, StopReason = stopped }
            : Ensemble.Complete(Plan(searcher.Found, experiment.Options), progress, cancellation, searcher.Elapsed);
    }

    /// <summary>The experiment that <see cref="Run"/> carries out.</summary>
    internal static ModelExperiment Plan(Model model, SamplingOptions options)
    {
        ModelExperiment experiment = Describe(model, options);
        MemoryNeed.Require(experiment, experiment.ChainCount, MemoryNeed.Available);
        return experiment;
    }

    /// <summary>The same, whether or not this machine has the memory for it.</summary>
    internal static ModelExperiment Describe(Model model, SamplingOptions options)
    {
        ModelExperiment experiment = model.Theory.Plan(model, options);
        experiment.CheckNames();
        return experiment;
    }
}
