using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;
using FastHS.Storage.Text;
using PureHDF;

namespace FastHS.Storage;

/// <summary>Writes the vectors' bins and covariances as CSV and HDF5. docs/export.md describes the layouts.</summary>
internal static class BinWriters
{
    public static void Csv(BinExport export, Stream output)
    {
        using var csv = new CsvWriter(new StreamWriter(output, leaveOpen: true));
        csv.Row(export.Vectors.SelectMany(NamesOf).Prepend("bin"));
        BinnedPart[] parts = [.. export.Vectors.SelectMany(vector => vector.Parts)];
        for (int bin = 0; bin < export.Bins; bin++)
            csv.Row([bin + 1, .. parts.SelectMany(part => part.Bin(bin))]);
    }

    /// <summary>A row for each pair of elements, in the vectors that are no functions of τ.</summary>
    public static void Covariances(IEnumerable<BinnedVector> vectors, Stream output)
    {
        using var csv = new CsvWriter(new StreamWriter(output, leaveOpen: true));
        csv.Row("vector", "i", "j", "covariance");
        foreach (BinnedVector vector in vectors)
        {
            foreach ((int i, double[] row) in vector.Parts[0].Covariance().Index())
            {
                foreach ((int j, double value) in row.Index())
                    csv.Row(vector.Name, i, j, value);
            }
        }
    }

    public static void Hdf5(BinExport export, string parameters, Stream output)
    {
        var file = new H5File { Attributes = { ["parameters"] = parameters, ["bins"] = export.Bins } };
        foreach (BinnedVector vector in export.Vectors)
            file[vector.Name] = GroupOf(vector, export.Bins);
        file.Write(output);
    }

    private static IEnumerable<string> NamesOf(BinnedVector vector) =>
        Enumerable.Range(0, vector.Parts.Length * vector.Size).Select(element => ElementName.Of(vector.Name, element));

    private static H5Group GroupOf(BinnedVector vector, int bins)
    {
        string element = vector.Time is null ? "element" : "tau";
        H5Dataset Stacked(Func<BinnedPart, IEnumerable<double>> read, params (string Name, int Extent)[] axes)
        {
            if (vector.Time is not null)
                axes = [("function", vector.Parts.Length), .. axes];
            return new(vector.Parts.SelectMany(read).ToArray(), fileDims: [.. axes.Select(axis => (ulong)axis.Extent)])
            {
                Attributes = { ["axes"] = string.Join(',', axes.Select(axis => axis.Name)) },
            };
        }

        var coordinates = new H5Group();
        foreach (Coordinate coordinate in vector.Coordinates)
            coordinates[coordinate.Name] = coordinate.Values.ToArray();
        (string, int) along = (element, vector.Size);
        var group = new H5Group
        {
            ["coordinates"] = coordinates,
            ["mean"] = Stacked(part => part.Elements.Means, along),
            ["error"] = Stacked(part => part.Elements.Errors, along),
            ["bins"] = Stacked(part => Enumerable.Range(0, bins).SelectMany(part.Bin), ("bin", bins), along),
        };
        if (vector.HasCovariance)
            group["covariance"] = Stacked(part => part.Covariance().SelectMany(row => row), along, along);
        if (vector.Time is { } time)
        {
            group["tau"] = time.Taus;
            group.Attributes["beta"] = time.Beta;
            group.Attributes["kernel"] = Setting.NameOf(time.Exchange);
        }

        return group;
    }
}
