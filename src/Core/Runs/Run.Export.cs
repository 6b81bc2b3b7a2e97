using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Observables;
using FastHS.Storage.Exports;

namespace FastHS.Storage.Runs;

public sealed partial class Run
{
    private Field? HermiteRule => Result.Options.Field is { IsGaussian: false } rule ? rule : null;

    /// <summary>
    /// The weighted distribution of each observable that takes only whole numbers, such as the topological charge.
    /// A run so long that it keeps bins in place of samples counts a wide range of values, and what the probabilities
    /// lack of 1 lay beyond it. At revision 1 such a run has no distributions.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Outcome>> Distributions() =>
        WholeSeries.Distributions(job.Experiment, chains, WholeSeries.Of(job.Experiment, chains));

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
    public ExportResult Export(string? place = null, ExportFormat? format = null, bool raw = false) =>
        ExportWith(bins: null, place, format, raw);

    /// <summary>As <see cref="Export"/>, and the vectors in a few large bins, unless those are null.</summary>
    /// <exception cref="InvalidInputException">As there, or the run has no vectors or too few bins.</exception>
    public ExportResult ExportWith(
        BinOptions? bins, string? place = null, ExportFormat? format = null, bool raw = false)
    {
        place ??= Folder ?? throw new InvalidInputException("This run has no folder, so name a place to export it to.");
        var source = new ExportSource(job.Experiment, chains, Result, Toml, Shard, Parts)
        {
            SeriesNote = NoteOnSeries(),
            FieldsNote = HermiteRule is { } rule && job.Experiment.Layout.Configuration.Any(one => one.Name == "sigma")
                ? $"With {rule}, σ² and higher powers on one site do not have the Gaussian field's means."
                : null,
        };
        return new Exporter(source, raw, bins).Write(ExportTarget.At(place, format));
    }

    private string? NoteOnSeries()
    {
        if (HermiteRule is not { } rule || !Result.Observables.ContainsKey("field"))
            return null;
        string remedy = job.Experiment.Model.Theory.MeasureNames.Contains("susceptibility")
            ? "--measure susceptibility, or --field gaussian"
            : "--field gaussian";
        return $"With {rule}, the mean of field is exact, but its variance and higher moments are not those "
            + $"of the Gaussian field. For a susceptibility or a Binder cumulant, use {remedy}.";
    }
}
