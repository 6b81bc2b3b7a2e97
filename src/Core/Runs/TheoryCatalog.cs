using FastHS.Models;
using FastHS.Parameters;
using FastHS.Theories;

namespace FastHS.Runs;

/// <summary>The theories that <c>--model</c> knows.</summary>
internal static class TheoryCatalog
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<Theory> All { get; } =
    [
        GrossNeveuTheory.Instance,
        ToyTheory.Instance,
        CustomTheory.Instance,
        SchwingerTheory.Instance,
        HubbardTheory.Instance,
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(theory => theory.Name)];

    /// <summary>
    /// The parameters of all theories. One that several share has the default of the first theory, or none if they
    /// differ.
    /// </summary>
    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        .. All.SelectMany(theory => theory.Parameters)
            .GroupBy(parameter => parameter.Name)
            .Select(same => Shared([.. same])),
    ];

    /// <summary>For a help text, what each theory has of something: "toy: a. hubbard: b, c."</summary>
    public static string Offers(Func<Theory, IEnumerable<string>> of) => string.Join(' ',
        from theory in All
        where of(theory).Any()
        group theory.Name by string.Join(", ", of(theory)) into same
        select $"For {Wording.And(same)}: {same.Key}.");

    /// <summary>The theory that the parameters name, or null.</summary>
    public static Theory? Find(ParameterSet set) => All.FirstOrDefault(
        known => known.Name.Equals(set.Text(Keys.Model)!.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Stored parameters from before theories had revisions, with the one that they mean.</summary>
    public static ParameterSet AtFirstRevision(ParameterSet set) =>
        set.Has(RunKeys.Revision) || !(Find(set)?.Revision > 1) ? set : set.With(RunKeys.Revision, 1);

    /// <summary>The model that the parameters describe.</summary>
    public static Model Read(ParameterSet set)
    {
        if (set.Has(ModelKeys.UserModel) && set.Has(ModelKeys.Declaration))
            return UserTheory.Instance.Read(set);
        string name = set[Keys.Model]!.Choice(Names);
        Theory theory = All.First(known => known.Name == name);
        foreach (Parameter parameter in Parameters.Where(parameter => !Has(theory, parameter)))
        {
            string owners = Wording.Or(All.Where(other => Has(other, parameter)).Select(other => other.Name));
            set.Refuse($"does not apply to the {name} model: it applies only to --model {owners}", parameter);
        }

        bool IsGiven(Parameter own) => set.Has(own) || set.Given.Any(item => item.Parameter.InPlaceOf == own.Name);
        foreach (Parameter own in theory.Parameters.Where(own => HasOwnDefault(own) && !IsGiven(own)))
            set = set.With(own, own.Default);
        return theory.Read(set);
    }

    private static Parameter Shared(Parameter[] declarations) =>
        Has(All[0], declarations[0]) || declarations.DistinctBy(parameter => parameter.Default).Count() == 1
            ? declarations[0]
            : declarations[0] with { Default = null };

    private static bool Has(Theory theory, Parameter parameter) =>
        theory.Parameters.Any(own => own.Name == parameter.Name);

    private static bool HasOwnDefault(Parameter own) =>
        own.Default != Parameters.First(shared => shared.Name == own.Name).Default;
}
