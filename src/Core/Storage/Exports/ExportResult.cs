using System.Text.Json.Nodes;
using FastHS.Storage.Results;

namespace FastHS.Storage.Exports;

/// <summary>The kinds of file that a run is exported to.</summary>
public enum ExportFormat
{
    /// <summary>One table, with a row for each sample.</summary>
    Csv,

    /// <summary>A dataset for each column of that table.</summary>
    Hdf5,

    /// <summary>The gzipped JSON of pyerrors.</summary>
    Pyerrors,

    /// <summary>Each of them.</summary>
    All,
}

/// <summary>What an export wrote.</summary>
public sealed class ExportResult
{
    private readonly SeriesExport series;

    internal ExportResult(SeriesExport series, IReadOnlyList<string> files, IReadOnlyList<string> notes)
    {
        this.series = series;
        Files = files;
        Notes = notes;
    }

    /// <summary>The paths of the files.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>What whoever reads the files should know.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The names of the series.</summary>
    public IReadOnlyList<string> Series => [.. series.Columns.Select(column => column.Name!)];

    /// <summary>The chains that have rows.</summary>
    public int Chains => series.Lengths.Length;

    /// <summary>The rows of all chains.</summary>
    public int Rows => series.Lengths.Sum();

    /// <summary>The samples that each row is the mean of.</summary>
    public long SamplesPerBin => series.BinSize;

    /// <summary>The last samples, which fill no row.</summary>
    public long SamplesLeftOut => series.LeftOut;

    /// <summary>The saved configurations that were written; null for a run that saves none.</summary>
    public long? Configurations { get; internal init; }

    /// <summary>The bins of the vectors that <see cref="BinOptions"/> asked for; otherwise null.</summary>
    public int? Bins { get; internal init; }

    /// <summary>What <c>fasths export --json</c> prints.</summary>
    public JsonObject ToJson() => new()
    {
        ["files"] = Json.Array(Files, file => file),
        ["series"] = Json.Array(Series, name => name),
        ["chains"] = Chains,
        ["rows"] = Rows,
        [SeriesExport.SamplesPerBin] = SamplesPerBin,
        ["samples_left_out"] = SamplesLeftOut,
        ["configurations"] = Configurations,
        ["bins"] = Bins,
        ["notes"] = Json.Array(Notes, note => note),
    };
}
