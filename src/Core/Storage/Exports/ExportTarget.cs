using FastHS.Parameters;
using FastHS.Storage.Exports;

namespace FastHS.Storage;

/// <summary>One format that an export is asked for, and where its files go.</summary>
/// <param name="Stem">The path of the series without its ending, or that of a folder.</param>
/// <param name="Ending">The ending of the files, such as <c>.h5</c>.</param>
/// <param name="Format">The format.</param>
internal sealed record ExportTarget(string Stem, string Ending, ExportFormat Format)
{
    // The first ending of a format is the one that files in a folder get.
    private static readonly (string Ending, ExportFormat Format)[] Endings =
    [
        (".csv", ExportFormat.Csv), (".h5", ExportFormat.Hdf5), (".hdf5", ExportFormat.Hdf5),
        (".json.gz", ExportFormat.Pyerrors),
    ];

    /// <summary>The file of the series.</summary>
    public string Path => IsFolder ? Beside("series") : Stem + Ending;

    public bool IsFolder { get; private init; }

    /// <summary>A further file: fields.h5 in a folder, and a.fields.h5 beside a.h5.</summary>
    public string Beside(string name) => FolderBeside(name) + Ending;

    /// <summary>A folder for many further files, which is named in the same way.</summary>
    public string FolderBeside(string name) => IsFolder ? System.IO.Path.Combine(Stem, name) : $"{Stem}.{name}";

    /// <summary>The file that <paramref name="place"/> names, or the files in that folder.</summary>
    public static ExportTarget[] At(string place, ExportFormat? format)
    {
        (string? ending, ExportFormat named) =
            Endings.FirstOrDefault(known => place.EndsWith(known.Ending, StringComparison.OrdinalIgnoreCase));
        if (ending is not null && !Directory.Exists(place))
        {
            return (format ?? named) == named
                ? [new(place[..^ending.Length], place[^ending.Length..], named)]
                : throw new InvalidInputException($"--format must be {SamplingParameters.NameOf(named)} for a file "
                    + $"named {place}, not '{SamplingParameters.NameOf(format!)}'.");
        }

        if (File.Exists(place))
        {
            throw new InvalidInputException(
                $"{place} is a file. Name a run folder, and for --out a folder or a .csv, .h5 or .json.gz file.");
        }

        return
        [
            .. Endings.DistinctBy(known => known.Format)
                .Where(known => format is null or ExportFormat.All || format == known.Format)
                .Select(known => new ExportTarget(place, known.Ending, known.Format) { IsFolder = true }),
        ];
    }
}
