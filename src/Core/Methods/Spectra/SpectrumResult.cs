using System.Text.Json.Nodes;
using FastHS.Sampling;
using FastHS.Storage;
using FastHS.Storage.Results;

namespace FastHS.Spectra;

/// <summary>The spectra of a run. They are estimates, and not measurements.</summary>
public sealed class SpectrumResult
{
    internal SpectrumResult(IEnumerable<VectorSpectra> vectors, int resamples)
    {
        Vectors = new OrderedDictionary<string, VectorSpectra>(
            vectors.Select(vector => KeyValuePair.Create(vector.Name, vector)));
        Resamples = resamples;
    }

    /// <summary>The spectra of each vector, by its name. <c>local_green</c> has the density of states.</summary>
    public IReadOnlyDictionary<string, VectorSpectra> Vectors { get; }

    /// <summary>The bootstrap samples behind each spread and band.</summary>
    public int Resamples { get; }

    /// <summary>Reasons for distrust: the run's own that bear on these vectors, and those of the fits.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>What a reader should know but need not act on, with the run's own notes.</summary>
    public IReadOnlyList<Warning> Notes { get; internal init; } = [];

    /// <summary>What <c>fasths spectrum --json</c> prints, but for the list of files.</summary>
    public JsonObject ToJson() => new()
    {
        ["resamples"] = Resamples,
        ["warnings"] = Json.Array(Warnings, Json.Of),
        ["notes"] = Json.Array(Notes, Json.Of),
        ["spectra"] = Json.Members(Vectors, JsonOf),
    };

    /// <summary>
    /// Writes the spectra as JSON and CSV, in place of those that were saved there before. No other file is replaced.
    /// </summary>
    /// <param name="folder">The folder, which need not exist.</param>
    /// <param name="more">Further files, each by its ending: <c>html</c> gives spectrum.html.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="InvalidInputException">Another file is in the way. Nothing was written.</exception>
    public IReadOnlyList<string> Save(string folder, IEnumerable<KeyValuePair<string, string>>? more = null) =>
        new ListedFiles("spectrum", Member: "spectra")
            .Write(folder, ToJson(), [.. more ?? [], .. SpectrumTables.Of(Vectors.Values)]);

    private static JsonObject JsonOf(VectorSpectra vector)
    {
        static JsonArray Numbers(IEnumerable<double> values) => Json.Array(values, value => value);
        JsonObject entry = [];
        foreach (Coordinate coordinate in vector.Coordinates)
            entry[coordinate.Name] = Numbers(coordinate.Values);
        foreach ((string name, Func<SpectralFunction, double> read) in SpectrumTables.Figures)
            entry[name] = Numbers(vector.Spectra.Select(read));
        entry["omega"] = Numbers(vector.Frequencies);
        foreach ((string name, Func<SpectralFunction, IReadOnlyList<double>> read) in SpectrumTables.Curves)
            entry[name] = Json.Array(vector.Spectra, spectrum => Numbers(read(spectrum)));
        return entry;
    }
}
