using FastHS.Sampling;
using FastHS.Storage.Text;

namespace FastHS.Spectra;

/// <summary>Spectra as CSV, and the names of their numbers there and in JSON.</summary>
internal static class SpectrumTables
{
    public static (string Name, Func<SpectralFunction, double> Read)[] Figures { get; } =
    [
        ("chi2", one => one.Chi2), ("points", one => one.Points), ("alpha", one => one.Alpha),
        ("weight", one => one.Weight), ("expected_weight", one => one.ExpectedWeight),
        ("expected_weight_error", one => one.ExpectedWeightError),
        ("peak", one => one.Peak.Value), ("peak_spread", one => one.Peak.Spread),
        ("gap", one => one.Gap.Value), ("gap_spread", one => one.Gap.Spread),
    ];

    public static (string Name, Func<SpectralFunction, IReadOnlyList<double>> Read)[] Curves { get; } =
        [("value", one => one.Values), ("low", one => one.Low), ("high", one => one.High)];

    /// <summary>For each vector, a table of its curves and one of their figures, by the endings of the files.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Of(IEnumerable<VectorSpectra> vectors)
    {
        foreach (VectorSpectra vector in vectors)
        {
            IReadOnlyList<Coordinate> axes = vector.Coordinates;
            string[] header = ["function", .. axes.Select(axis => axis.Name)];
            object?[] PlaceOf(int index) => [index, .. axes.Select(axis => axis.Values[index])];
            yield return new($"{vector.Name}.csv", CsvWriter.ToText(
                [.. header, "omega", .. Curves.Select(curve => curve.Name)],
                from one in vector.Spectra.Index()
                from omega in vector.Frequencies.Index()
                select PlaceOf(one.Index).Append(omega.Item)
                    .Concat(Curves.Select(curve => (object?)curve.Read(one.Item)[omega.Index]))));
            yield return new($"{vector.Name}.summary.csv", CsvWriter.ToText(
                [.. header, .. Figures.Select(figure => figure.Name)],
                vector.Spectra.Select(
                    (one, index) => PlaceOf(index).Concat(Figures.Select(figure => (object?)figure.Read(one))))));
        }
    }
}
