using System.Globalization;
using FastHS.Models;
using FastHS.Parameters;
using FastHS.Storage;

namespace FastHS.Theories;

/// <summary><c>--mu</c> and <c>--density</c>, and how a run stores a μ that it found.</summary>
internal static class DensityKeys
{
    public static Parameter Mu { get; } =
        new("mu", ParameterKind.Number, "Hubbard: the chemical potential. See also --density.") { Default = "0" };

    public static Parameter Density { get; } =
        new("density", ParameterKind.Number, "Hubbard: the particles per site, in place of --mu, which is then found.")
        {
            Placeholder = "n",
            InPlaceOf = Mu.Name,
        };

    /// <summary>For which model a saved run's μ was found, and the ends of its gap. No help offers it.</summary>
    public static Parameter Found { get; } = Parameter.Text("mu-found", help: "");

    /// <summary>The model at the density that the parameters give, if they give one.</summary>
    public static HubbardModel Read(ParameterSet set, HubbardModel model)
    {
        if (set.Has(Mu) && !set.Has(Found))
            set.Refuse("stands in place of mu: give one of the two", Density);
        return set[Density]?.Fractions() switch
        {
            null => model,
            [double density] => WithRecord(set, model.WithDensity(density)),
            _ => throw set[Density]!.Refusal("one number"),
        };
    }

    /// <summary>
    /// The model with the μ that the parameters have on record for it. One that was found for another, as when a flag
    /// changes β in a run's parameters.toml, counts for nothing.
    /// </summary>
    public static HubbardModel WithRecord(ParameterSet set, HubbardModel model)
    {
        if (model.Target is not { Mu: null } target || !set.Has(Mu) || set[Found] is not { } record)
            return model;
        string[] words = record.Text.Split(' ');
        if (words[0] != Fingerprint(model))
            return model;
        double End(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double mu)
            ? mu
            : throw record.Refusal("as a run wrote it");
        return model.With(
            target with { Mu = set.Number(Mu), Gap = words is [_, var low, var high] ? (End(low), End(high)) : null });
    }

    public static ParameterSet Describe(ParameterSet set, HubbardModel model)
    {
        string gap = model.Target?.Gap is var (low, high) ? Invariant($" {low} {high}") : "";
        return set.With(Mu, model.Target is null ? model.Mu : model.Target.Mu)
            .With(Density, model.Density)
            .With(Found, model.Target?.Mu is null ? null : Fingerprint(model) + gap);
    }

    /// <summary>
    /// Names the model for which something was found: its T, and a text of its parameters. Stored runs rely on it. T
    /// is rounded, since a twist's sines may differ between machines.
    /// </summary>
    public static string Fingerprint(HubbardModel model, string text)
    {
        IEnumerable<string> hops =
            from hop in model.Cluster.Hopping.Entries
            let parts = (Real: Math.Round(1e8 * hop.Value.Real), Imaginary: Math.Round(1e8 * hop.Value.Imaginary))
            where parts != (0, 0)
            orderby hop.Row, hop.Column
            select Invariant($"{hop.Row} {hop.Column} {(long)parts.Real} {(long)parts.Imaginary}");
        return "for-" + Convert.ToHexStringLower(Sha256.Of(text + string.Join(' ', hops)))[..12];
    }

    private static string Fingerprint(HubbardModel model) => Fingerprint(
        model, Invariant($"{model.Density} {model.Interaction + 0.0} {model.Beta} {model.Dtau} {model.Sites} "));
}
