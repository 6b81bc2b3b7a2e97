using FastHS.MonteCarlo;

namespace FastHS.Models;

/// <summary>
/// Finds a parameter that a model leaves open, by short runs at trial values. Each step follows from the record of the
/// trials before it and from nothing of the machine, so all shards find the same. A <see cref="Searcher"/> runs them.
/// </summary>
internal abstract class ModelSearch
{
    /// <summary>
    /// Whether all trials have the same chains. Each then goes on from the sweeps of the last, so its warm-up counts
    /// those too. Otherwise each starts afresh.
    /// </summary>
    public virtual bool ContinuesChains => true;

    /// <summary>The next trial, or null if there is none.</summary>
    public abstract SearchTrial? Next(double[] record);

    /// <summary>The record with what the chains of the <see cref="Next"/> trial have measured.</summary>
    public abstract double[] Add(double[] record, Experiment trial, IReadOnlyList<Chain> chains);

    /// <summary>The model at the best value that the record gives, even if more trials are due.</summary>
    public abstract Model Conclude(double[] record);
}

/// <summary>One short run of a <see cref="ModelSearch"/>.</summary>
/// <param name="Experiment">The run.</param>
/// <param name="Activity">A few words for a progress bar.</param>
internal sealed record SearchTrial(Experiment Experiment, string Activity);
