using FastHS.Storage.Exports;

namespace FastHS.Storage.Runs;

public sealed partial class Run
{
    /// <summary>
    /// The weighted distribution of each observable that takes only whole numbers, such as the topological charge.
    /// It is empty for a run so long that it keeps bins in place of samples.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Outcome>> Distributions() => WholeSeries.Of(job.Experiment, chains)
        .ToDictionary(series => series.Name, IReadOnlyList<Outcome> (series) => series.Distribution());

    /// <summary>
    /// Writes the run's series, vectors and saved configurations for other programs. A refusal leaves no file.
    /// </summary>
    /// <param name="place">A folder, or a .csv, .h5 or .json.gz file. By default the run's folder.</param>
    /// <param name="format">By default the one that <paramref name="place"/> names, or all.</param>
    /// <param name="raw">
    /// In place of the observables, what the chains measured: numerators and phases, or each stage of a reweighting.
    /// </param>
    /// <exception cref="InvalidInputException">The place does not suit, or there are no samples yet.</exception>
    public ExportResult Export(string? place = null, ExportFormat? format = null, bool raw = false)
    {
        place ??= Folder ?? throw new InvalidInputException("This run has no folder, so name a place to export it to.");
        return new Exporter(this, raw).Write(ExportTarget.At(place, format));
    }
}
