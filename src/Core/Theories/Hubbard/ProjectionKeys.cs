using System.Numerics;
using FastHS.Models;
using FastHS.Parameters;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary><c>--projection</c> with its particles and trial state, and how a run stores a Θ that it found.</summary>
internal static class ProjectionKeys
{
    private const string Auto = "auto";

    public static Parameter Theta { get; } =
        new("projection", ParameterKind.Number, "Hubbard: the ground state, in place of --beta. Give Θ, or auto.")
        {
            Placeholder = "theta",
            InPlaceOf = ModelKeys.Beta.Name,
        };

    /// <summary>For which model a saved run's Θ was found. No help offers it.</summary>
    public static Parameter Found { get; } = Parameter.Text("projection-found", help: "");

    private static Parameter Particles { get; } = Parameter.Number(
        "particles", "With --projection: the total, or up and down with a comma. By default half filling.", null, "n");

    private static Parameter Trial { get; } =
        new("trial", ParameterKind.InputFile, "With --projection: the orbitals to start from, as a matrix's columns.");

    private static Parameter TrialDown { get; } =
        new("trial-down", ParameterKind.InputFile, "With --trial: the orbitals of spin down, if they differ.");

    public static IReadOnlyList<Parameter> All { get; } = [Theta, Particles, Trial, TrialDown, Found];

    /// <summary>The keys that a search fills in, if these parameters ask for one.</summary>
    public static Parameter[] Findings(ParameterSet set) => IsAuto(set) || set.Has(Found) ? [Found, Theta] : [];

    /// <summary>The ground state that the parameters ask for, or null.</summary>
    public static GroundState? Read(ParameterSet set)
    {
        if (!set.Has(Theta))
        {
            set.Refuse("needs --projection. At a finite temperature, give --mu or --density", Particles);
            set.Refuse("needs --projection", Trial, TrialDown);
            return null;
        }

        set.Refuse(
            "does not apply to --projection, whose numbers of particles are fixed: give --particles",
            DensityKeys.Mu, DensityKeys.Density);
        set.Refuse(
            "does not apply to --projection, which is at zero temperature", ModelKeys.Beta, HubbardTheory.Temperature);
        return new()
        {
            Projection = IsAuto(set) ? null : TypedValue.Number(set.Text(Theta)!) ?? throw set[Theta]!.Refusal(
                "a length such as 10, or auto"),
            Particles = set[Particles] is { } given ? ParticlesOf(given) : null,
            Trial = MatrixOf(set.Text(Trial)),
            TrialDown = MatrixOf(set.Text(TrialDown)),
        };
    }

    /// <summary>
    /// The model with the Θ that the parameters have on record for it. One that was found for another counts as given.
    /// </summary>
    public static HubbardModel WithRecord(ParameterSet set, HubbardModel model)
    {
        if (!set.Has(Found) || !set.Has(Theta) || IsAuto(set))
            return model;
        Projector found = model.Projector! with { Theta = set.Number(Theta), IsAuto = true };
        bool isFree = model.Projector.Theta is null || model.Projector.Theta == found.Theta;
        return isFree && set.Text(Found) == Fingerprint(model, found) ? model.With(found) : model;
    }

    public static ParameterSet Describe(ParameterSet set, HubbardModel model)
    {
        Projector projector = model.Projector!;
        (int up, int down) = model.Particles!.Value;
        return set.With(Theta, projector.Theta ?? (object)Auto)
            .With(Particles, up - down is 0 or 1 ? [up + down] : new[] { up, down })
            .With(Found, projector is { IsAuto: true, Theta: not null } ? Fingerprint(model, projector) : null);
    }

    public static IEnumerable<ModelFile> FilesOf(TrialState? trial)
    {
        if (trial?.Given is { } up)
            yield return new(Trial, "trial.mtx", () => MatrixMarketWriter.TextOf(up));
        if (trial?.GivenDown is { } down)
            yield return new(TrialDown, "trial-down.mtx", () => MatrixMarketWriter.TextOf(down));
    }

    private static bool IsAuto(ParameterSet set) =>
        Auto.Equals(set.Text(Theta)?.Trim(), StringComparison.OrdinalIgnoreCase);

    // An odd total has one more up than down.
    private static (int Up, int Down) ParticlesOf(Setting given)
    {
        double[] counts = given.Numbers();
        if (counts.Length > 2 || !counts.All(count => double.IsInteger(count) && count is >= 0 and <= 1e9))
            throw given.Refusal("a whole number such as 10, or up and down as in 6,4");
        return counts is [var up, var down] ? ((int)up, (int)down) : (((int)counts[0] + 1) / 2, (int)counts[0] / 2);
    }

    private static Complex[,]? MatrixOf(string? path) =>
        path is null ? null : new MatrixMarketReader(TextFile.Read(path), mustBeSquare: false).ReadDense();

    private static string Fingerprint(HubbardModel model, Projector found) => DensityKeys.Fingerprint(
        model,
        Invariant($"{found.Theta} {found.Trial.Up} {found.Trial.Down} {model.Interaction + 0.0} {model.Sites} "));
}
