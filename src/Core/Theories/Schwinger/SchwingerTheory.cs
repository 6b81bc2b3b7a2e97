namespace FastHS.Theories;

/// <summary><c>--model schwinger</c>.</summary>
internal sealed class SchwingerTheory : Theory
{
    public static SchwingerTheory Instance { get; } = new();

    public override string Name => "schwinger";

    /// <summary>Revision 1 has no factor for rare charges, a fixed origin of the winding, and no counts.</summary>
    public override int Revision => 2;

    public override IReadOnlyList<Parameter> Parameters =>
    [
        Keys.Size,
        Keys.Beta with { Default = "2" },
        Keys.Mass with { Default = "0.1" },
        Keys.Coupling with { Default = "0" },
        Keys.Flavors,
    ];

    public override Model Read(ParameterSet parameters) => new SchwingerModel(
        Lattice.Parse(parameters.Text(Keys.Size)!),
        parameters[Keys.Beta]!.Number(),
        MassiveModel.ReadMasses(parameters),
        parameters[Keys.Coupling]!.Number());
}
