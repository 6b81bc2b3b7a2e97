using FastHS.Sampling;

namespace FastHS.Reports;

/// <summary>The warnings on fitted energies, and others that results share.</summary>
internal static class EnergyWarnings
{
    public const string Thermal = "thermal-energy";

    private const string RareSector = "rare-sector", NoMean = "no-mean";

    /// <summary>The names of a vector's energy and binding energy in warnings.</summary>
    public static (string Energy, string Binding) NamesOf(VectorEstimate vector) =>
        ($"{vector.Name}_energy", $"{vector.Name}_binding_energy");

    /// <summary>
    /// Keeps one of the warnings whose message speaks for several results. One on rare fields names the others.
    /// </summary>
    public static IEnumerable<Warning> WithoutRepeats(this IEnumerable<Warning> warnings) =>
        from pair in warnings.Index()
        let isShared = pair.Item.Code is Thermal or RareSector or NoMean
        group pair.Item by isShared ? pair.Item.Message : $"{pair.Index}" into same
        let first = same.First()
        let others = same.Skip(1).Select(warning => warning.Observable!).Distinct().ToArray()
        select first.Code == Thermal || others is []
            ? first
            : first with { Message = $"{first.Message} The same holds for {string.Join(", ", others)}." };
}
