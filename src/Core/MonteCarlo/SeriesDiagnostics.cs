using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Statistics;

/// <summary>
/// The data behind one observable's error, for plots and checks of one's own. For a ratio, or another function f of
/// several means, the series is f + Σ ∂f/∂⟨a⟩ · (a − ⟨a⟩).
/// </summary>
public sealed class SeriesDiagnostics
{
    private readonly SeriesSummary summary;

    internal SeriesDiagnostics(SeriesSummary summary) => this.summary = summary;

    /// <summary>The mean and its error.</summary>
    public Estimate Estimate => summary.Estimate;

    /// <summary>The standard deviation of one sample.</summary>
    public double Deviation => summary.Deviation;

    /// <summary>Whether the values are finite and differ by more than rounding.</summary>
    public bool Varies => summary.Varies;

    /// <summary>The samples behind each value of the <see cref="Histories"/>. Long runs keep only such bins.</summary>
    public long BinSize => summary.Series.BinSize;

    /// <summary>The mean and the deviation against the number of samples, evenly spaced in its logarithm.</summary>
    public IReadOnlyList<RunningEstimate> Running => [.. summary.Running];

    /// <summary>The largest samples.</summary>
    public TailSamples UpperTail => summary.Tails.Upper;

    /// <summary>The smallest samples.</summary>
    public TailSamples LowerTail => summary.Tails.Lower;

    /// <summary>The diagnostics of each of a run's observables that has a series and a mean, by name.</summary>
    public static IReadOnlyDictionary<string, SeriesDiagnostics> Of(RunResult result) => result.Series
        .Where(pair => result.HasMean(pair.Key))
        .ToDictionary(pair => pair.Key, pair => new SeriesDiagnostics(pair.Value));

    /// <summary>The diagnostics of an analysed series.</summary>
    public static SeriesDiagnostics Of(SeriesAnalysis analysis) => new(analysis.Summary);

    /// <summary>For each chain, the mean of each finished bin: its samples, if <see cref="BinSize"/> is 1.</summary>
    public double[][] Histories() => summary.BinMeans();

    /// <summary>
    /// The normalised autocorrelation of the bins, up to about twice the window. Lags are in samples.
    /// </summary>
    public IReadOnlyList<(long Lag, double Rho)> Autocorrelation() => summary.Autocorrelation();
}
