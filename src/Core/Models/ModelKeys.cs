using FastHS.Parameters;

namespace FastHS.Models;

/// <summary>The parameters that several theories share. A theory's own are in its folder.</summary>
internal static class ModelKeys
{
    public static Parameter Model { get; } = Parameter.Text("model", "The theory.");

    public static Parameter Size { get; } =
        Parameter.Text(
            "size", "The lattice: LxT, or 8 for 8x8. Hubbard: its cells, as in 4x4x4.", "8x8", shownAs: "LxT");

    public static Parameter Mass { get; } =
        Parameter.Number("mass", "One mass, or one per flavour with commas.", "-1.5");

    public static Parameter Kappa { get; } =
        new("kappa", ParameterKind.Number, "The hopping parameter κ = 1/(2m + 4), in place of --mass.")
        {
            InPlaceOf = Mass.Name,
        };

    public static Parameter Coupling { get; } =
        Parameter.Number("coupling", "The coupling g itself, not its root.", "4", shownAs: "g");

    public static Parameter Flavors { get; } =
        Parameter.Number(
            "flavors", "Flavours; by default 2, or the number of masses. Schwinger: 0 is quenched.", shownAs: "Nf");

    public static Parameter Twist { get; } =
        Parameter.Number(
            "twist", "The twist of the boundary in space. Hubbard: one angle for each direction.", "0", "angle");

    public static Parameter Beta { get; } =
        Parameter.Number("beta", "Hubbard: the inverse temperature, by default 4. Schwinger: 1/e², by default 2.");

    /// <summary>The title of a user's own model, which only a saved run has.</summary>
    public static Parameter UserModel { get; } = Parameter.Text("user-model", "The model that a program defined.");

    /// <summary>The file of a <see cref="Models.Declaration"/>, which only a saved run has.</summary>
    public static Parameter Declaration { get; } =
        new("declaration", ParameterKind.InputFile, "What a program added to the run.");
}
