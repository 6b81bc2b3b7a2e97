using System.Text;
using System.Text.RegularExpressions;
using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;
using FastHS.Storage.Text;

namespace FastHS.Storage;

/// <summary>A folder with each function of τ as the plain text that programs for analytic continuation read.</summary>
internal static partial class ContinuationFiles
{
    public const string Folder = "continuation", List = "functions.csv";

    /// <summary>The files by name, their list first. None without a function of τ.</summary>
    public static IEnumerable<(string Name, Action<Stream> Write)> Of(BinExport export)
    {
        (string Stem, BinnedVector Vector, int Index)[] all =
        [
            .. from vector in export.Vectors
               where vector.Time is not null
               from index in Enumerable.Range(0, vector.Parts.Length)
               select (Invariant($"{vector.Name}_{index}"), vector, index),
        ];
        if (all is [])
            yield break;

        string[] axes = [.. all.SelectMany(one => one.Vector.Coordinates).Select(axis => axis.Name).Distinct()
            .OrderBy(name => name == Coordinate.Multiplicity)];
        yield return (List, Text([CsvWriter.ToText(
            ["file", "vector", "kernel", "beta", .. axes],
            all.Select(one => (object?[])
            [
                one.Stem, one.Vector.Name, Setting.NameOf(one.Vector.Time!.Exchange), one.Vector.Time.Beta,
                .. axes.Select(name => one.Vector.Coordinates.FirstOrDefault(c => c.Name == name)?.Values[one.Index]),
            ])).TrimEnd('\n')]));
        foreach ((string stem, BinnedVector vector, int index) in all)
        {
            BinnedPart part = vector.Parts[index];
            yield return ($"{stem}.dat", Text(ForAlf(vector, part, export.Bins)));
            yield return ($"{stem}.bins", Text(Enumerable.Range(0, export.Bins).Select(bin => Row(part.Bin(bin)))));
        }
    }

    /// <summary>The files that an earlier export left in a folder: its list, and those that the list names.</summary>
    public static string[] Earlier(string folder)
    {
        string list = Path.Combine(folder, List);
        if (!File.Exists(list) || File.ReadAllLines(list) is not [string header, .. string[] rows]
            || !header.StartsWith("file,vector,kernel,beta", StringComparison.Ordinal))
        {
            return [];
        }

        IEnumerable<string> listed = from row in rows
                                     let stem = Stem().Match(row)
                                     where stem.Success
                                     from ending in (string[])[".dat", ".bins"]
                                     select Path.Combine(folder, stem.Value + ending);
        return [.. listed.Where(File.Exists), list];
    }

    /// <summary>
    /// The g_dat of ALF's Max_SAC. Its channels for a function that mirrors itself take the times up to β/2, since the
    /// others would make the covariance singular.
    /// </summary>
    private static IEnumerable<string> ForAlf(BinnedVector vector, BinnedPart part, int bins)
    {
        ImaginaryTime time = vector.Time!;
        (string channel, int count) = time.Exchange switch
        {
            Exchange.EvenBoson => ("PH", (time.Times + 1) / 2),
            Exchange.Boson => ("PP", time.Times),
            _ => part.IsMirrored ? ("P_PH", (time.Times + 1) / 2) : ("P", time.Times),
        };
        yield return Invariant($"{count} {bins} {time.Beta} 1 {channel}");
        foreach ((int t, double tau) in time.Taus.Take(count).Index())
            yield return Row([tau, part.Elements.Means[t], part.Elements.Errors[t]]);
        if (!vector.HasCovariance)
            yield break;
        foreach (double value in part.Covariance().Take(count).SelectMany(row => row.Take(count)))
            yield return Row([value]);
    }

    private static string Row(double[] values) => string.Join(' ', values.Select(value => Invariant($"{value}")));

    private static Action<Stream> Text(IEnumerable<string> lines) =>
        file => file.Write(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n"))));

    [GeneratedRegex(@"^\w+_\d+(?=,)")]
    private static partial Regex Stem();
}
