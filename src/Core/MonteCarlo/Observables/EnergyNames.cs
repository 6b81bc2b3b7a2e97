using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>The names that fitted energies have in warnings and scans.</summary>
internal static class EnergyNames
{
    public static string Energy(string correlator) => $"{correlator}_energy";

    public static string Binding(string correlator) => $"{correlator}_binding_energy";

    /// <summary>The numbers that the fit of a vector gives, if it finds a plateau.</summary>
    public static IEnumerable<string> Of(VectorObservable vector) => vector switch
    {
        { Plateau: { } plateau } => [plateau.Name],
        { Energy: EnergyForm.None } => [],
        { Constituents: null } => [Energy(vector.Name)],
        _ => [Energy(vector.Name), Binding(vector.Name)],
    };

    /// <summary>For each fitted number, the vectors that it is made of.</summary>
    public static ILookup<string, string> Sources(IEnumerable<VectorEstimate> vectors) =>
        vectors.SelectMany(vector => SourcesOf(vector.Declaration)).ToLookup(pair => pair.Name, pair => pair.Source);

    /// <summary>The warnings on an observable, on the vectors behind it, and on the whole run or its sign.</summary>
    public static IEnumerable<Warning> WarningsOn(
        string observable, IEnumerable<Warning> warnings, ILookup<string, string> sources) => warnings.Where(
        warning => warning.Observable is not { } name
            || warning.Code == "sign-problem"
            || name == observable
            || name == ElementName.VectorOf(observable)
            || sources[observable].Contains(name));

    private static (string Name, string Source)[] SourcesOf(VectorObservable vector) => vector switch
    {
        { Plateau: { } plateau } => [.. plateau.Sources.Append(vector.Name).Select(source => (plateau.Name, source))],
        { Energy: EnergyForm.None } => [],
        _ =>
        [
            (Energy(vector.Name), vector.Name),
            (Binding(vector.Name), vector.Name),
            (Binding(vector.Name), vector.Constituents?.Name ?? vector.Name),
        ],
    };
}
