using FastHS.Sampling;
using FastHS.Spectra;

namespace FastHS.Reports;

/// <summary>The names of spectra, and the table of their figures.</summary>
internal static class SpectrumText
{
    public const string OnColumns =
        "The sum rule is the spectrum's integral, divided by what the data give for it. The peak is the highest, and "
        + "the gap the distance from 0 to the nearest, each with its spread over resamplings in brackets.";

    private const int MostRows = 64;

    public static void Print(ITextOutput output, string title, SpectrumResult result)
    {
        output.Line(title);
        foreach (VectorSpectra vector in result.Vectors.Values)
        {
            output.Line(Invariant(
                $"{TitleOf(vector)}, for ω from {vector.Frequencies[0]:G4} to {vector.Frequencies[^1]:G4}"));
            Table(output, vector);
        }

        output.Line(OnColumns);
    }

    public static void Table(ITextOutput output, VectorSpectra vector)
    {
        Coordinate[] places = PlacesOf(vector);
        string[] RowOf(SpectralFunction one, int index) =>
        [
            .. places.Select(axis => ValueOf(axis, index)),
            Notation.Hundredths(one.Chi2 / one.Points), Notation.Count(one.Points),
            SumRuleOf(one), Of(one.Peak), Of(one.Gap),
        ];
        output.Table(
            [.. places.Select(NameOf), "χ²/point", "points", "sum rule", "peak", "gap"],
            vector.Spectra.Take(MostRows).Select(RowOf));
        if (vector.Spectra.Count > MostRows)
            output.Line(Invariant($"These are {MostRows} of {vector.Spectra.Count}. The CSV and the JSON have all."));
    }

    public static string SymbolOf(VectorSpectra vector) => (vector.IsFermionic, vector.Zone) switch
    {
        (true, null) => "A(ω)",
        (true, _) => "A(k, ω)",
        (false, null) => "S(ω)",
        (false, _) => "S(q, ω)",
    };

    public static string TitleOf(VectorSpectra vector) =>
        $"{(vector is { IsFermionic: true, Coordinates: [] } ? "The density of states" : SymbolOf(vector))} "
        + $"from {vector.Name}";

    /// <summary>What the <see cref="LabelOf"/> each spectrum holds; null for a single one.</summary>
    public static string? LegendOf(VectorSpectra vector) =>
        PlacesOf(vector) is [] ? null : string.Join(", ", PlacesOf(vector).Select(NameOf));

    public static string? LabelOf(VectorSpectra vector, int index) =>
        PlacesOf(vector) is [] ? null : string.Join(", ", PlacesOf(vector).Select(axis => ValueOf(axis, index)));

    private static Coordinate[] PlacesOf(VectorSpectra vector) =>
        [.. vector.Coordinates.Where(axis => axis.Name != Coordinate.Multiplicity)];

    private static bool IsMomentum(Coordinate axis) => axis.Name is "kx" or "ky" or "kz";

    private static string NameOf(Coordinate axis) => IsMomentum(axis) ? $"{axis.Name}/π" : axis.Name;

    private static string ValueOf(Coordinate axis, int index) =>
        Invariant($"{Math.Round(axis.Values[index] / (IsMomentum(axis) ? Math.PI : 1), 3) + 0.0}");

    private static string SumRuleOf(SpectralFunction one)
    {
        (double ratio, double error) = (one.Weight / one.ExpectedWeight, one.ExpectedWeightError / one.ExpectedWeight);
        return error > 1e-4 || double.IsNaN(ratio) ? Notation.Of(ratio, error) : Invariant($"{ratio:F4}");
    }

    // A spread that is all rounding, as of a peak that symmetry holds at 0, would print ten digits.
    private static string Of(Resampled number) =>
        number.Spread > 1e-4 ? Notation.Of(number.Value, number.Spread) : Notation.Hundredths(number.Value);
}
