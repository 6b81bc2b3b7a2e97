using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using FastHS.Storage.Exports;
using FastHS.Storage.Runs;
using PureHDF;

namespace FastHS.Storage;

/// <summary>
/// The files that an earlier export left. They are known by their name and their layout, since a user's own file may
/// have the name alone.
/// </summary>
internal static partial class EarlierExport
{
    private const int StartLength = 1 << 12;

    private static readonly string[] Names =
        ["series", "vectors", "coordinates", "distributions", "weighted", "fields", "bins", "covariance"];

    public static IEnumerable<string> FilesAt(ExportTarget target) =>
    [
        .. from name in Names
           where target.IsFolder || name != "series"
           let path = target.Beside(name)
           where new FileInfo(path) is { Exists: true, Length: > 0 } && IsExported(path, name, target.Format)
           select path,
        .. target.Format == ExportFormat.Csv
            ? ContinuationFiles.Earlier(target.FolderBeside(ContinuationFiles.Folder))
            : [],
    ];

    public static void Remove(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception fault) when (DiskFault.Is(fault))
        {
            throw FolderWriter.Failure(path, fault);
        }
    }

    private static bool IsExported(string path, string name, ExportFormat format)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            return format switch
            {
                ExportFormat.Csv => IsCsv(StartOf(file), name),
                ExportFormat.Hdf5 => IsHdf5(file, name),
                _ => IsPyerrors(file, name),
            };
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // PureHDF throws any kind. What cannot be read is not known to be ours.
            return false;
        }
    }

    private static bool IsCsv(string start, string name) => name switch
    {
        "series" => Begins(start, "chain,sample,") || Begins(start, "chain,bin,samples_per_bin,"),
        "vectors" => VectorsHeader().IsMatch(start),
        "coordinates" => CoordinatesHeader().IsMatch(start),
        "distributions" => Begins(start, "observable,value,probability,error\ncharge,"),
        "weighted" => Begins(start, "chain,sample,weight,charge,charge_squared\n"),
        "bins" => BinsHeader().IsMatch(start),
        "covariance" => Begins(start, "vector,i,j,covariance\n"),
        _ => false,
    };

    private static bool IsHdf5(Stream content, string name)
    {
        using var file = H5File.Open(content, leaveOpen: true);
        if (name == "distributions")
        {
            return Holds(file, "charge", "charge_squared")
                && Holds(file.Group("charge"), "value", "probability", "error");
        }

        return file.AttributeExists("parameters") && name switch
        {
            "series" => file.LinkExists("chain"),
            "vectors" => file.LinkExists("coordinates"),
            "weighted" => Holds(file, "chain", "charge", "charge_squared", "sample", "weight"),
            "fields" => file.AttributeExists("every"),
            "bins" => file.AttributeExists("bins"),
            _ => false,
        };
    }

    private static bool IsPyerrors(Stream content, string name)
    {
        using var unpacked = new GZipStream(content, CompressionMode.Decompress, leaveOpen: true);
        string start = StartOf(unpacked);
        return Begins(start, "{\"program\":\"FastHS ")
            && name == (start.Contains("{\"OBSDICT\":", StringComparison.Ordinal) ? "vectors" : "series");
    }

    private static bool Holds(IH5Group group, params string[] names) =>
        group.Children().Select(child => child.Name).ToHashSet().SetEquals(names);

    private static bool Begins(string text, string with) => text.StartsWith(with, StringComparison.Ordinal);

    private static string StartOf(Stream content)
    {
        byte[] bytes = new byte[StartLength];
        return Encoding.UTF8.GetString(bytes, 0, content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    // A long header is cut off, anywhere in a name.
    [GeneratedRegex(@"^chain,(sample|bin,samples_per_bin),\w+\[0\](,\w+\[\d+\])*(\n0,1,|\n?[\w,\[]*\z)")]
    private static partial Regex VectorsHeader();

    [GeneratedRegex(@"^bin,\w+\[0\](,\w+\[\d+\])*(\n1,|\n?[\w,\[]*\z)")]
    private static partial Regex BinsHeader();

    [GeneratedRegex(@"^column,vector,(\w+,)+mean,error\n\w+\[0\],")]
    private static partial Regex CoordinatesHeader();
}
