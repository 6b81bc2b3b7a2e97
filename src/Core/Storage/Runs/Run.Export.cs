using FastHS.Storage.Exports;

namespace FastHS.Storage.Runs;

public sealed partial class Run
{
    /// <summary>
    /// The weighted distribution of each observable that takes only whole numbers, such as the topological charge.
    /// A run so long that it keeps bins in place of samples counts a wide range of values, and what the probabilities
    /// lack of 1 lay beyond it. At revision 1 such a run has no distributions.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Outcome>> Distributions()
    {
        WholeSeries[] samples = WholeSeries.Of(job.Experiment, chains);
        Chain[] measured = [.. chains.Where(chain => chain.Samples > 0)];
        if (samples is [] && measured is not [] && job.Experiment is IHasWholeNumbers { Counts: { } counts } counted)
        {
            return counted.WholeNumbers.ToDictionary(
                whole => whole.Name, IReadOnlyList<Outcome> (whole) => counts.Distribution(measured, whole.Function));
        }

        return samples.ToDictionary(series => series.Name, IReadOnlyList<Outcome> (series) => series.Distribution());
    }

    /// <summary>
    /// Writes the run's series, vectors and saved configurations for other programs. A refusal leaves no file.
    /// Files of an earlier export in the same format and place are replaced or removed.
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
