using System.Text.Json;

namespace FastHS.Parameters;

/// <summary>From parameters to sampling options, and back.</summary>
public static class SamplingParameters
{
    private const string Unsettled = "unsettled";

    private const long MaxSweeps = 1_000_000_000_000_000_000;

    /// <summary>The options that the parameters give. What they leave open is null.</summary>
    public static SamplingOptions ToOptions(this ParameterSet set) => new()
    {
        Field = set.ToField(),
        Update = set[Keys.Update]!.Choice<Update>(),
        Engine = set[Keys.Engine]!.Choice<Engine>(),
        Lapack = set.Text(Keys.Lapack),
        Samples = (long?)set[Keys.Samples]?.Whole(1, MaxSweeps),
        Start = FieldStart.Read(set[Keys.Start]!),
        Moves = IsWord(set[Keys.Moves], "auto") ? null : MovesOf(set[Keys.Moves]!),
        Warmup = IsWord(set[Keys.Warmup], "auto") ? null : (long?)set[Keys.Warmup]?.Whole(0, MaxSweeps),
        MaxWarmup = (long?)set[Keys.MaxWarmup]?.Whole(1, MaxSweeps),
        PilotIsUnsettled = set[Keys.Pilot]?.Choice([Unsettled]) is not null,
        Chains = set.Integer(Keys.Chains),
        Threads = set.Integer(Keys.Threads),
        Seed = (ulong)set[Keys.Seed]!.Whole(0, ulong.MaxValue),
        TargetError = set[Keys.TargetError] is { } target ? TargetError(target) : null,
        Target = set.Text(Keys.Target)?.Trim(),
        MaxTime = set[Keys.MaxTime]?.Duration(),
        Bilinears = Products(set) is [var only] ? only : null,
        BilinearProducts = Products(set) is [_, _, ..] several ? several : null,
        Measure = Words(set.Text(Keys.Measure)),
        Estimator = set[Keys.Estimator]!.Choice<Estimator>(),
        FinestDtau = set.Number(Keys.FinestDtau),
        Revision = set.Integer(Keys.Revision),
        SaveFields = (long?)set[Keys.SaveFields]?.Whole(1, MaxSweeps),
    };

    /// <summary>The set with every option written out that fixes the numbers.</summary>
    public static ParameterSet With(this ParameterSet set, SamplingOptions options) => set
        .With(Keys.Field, options.Field)
        .With(Keys.Update, NameOf(options.Update))
        .With(Keys.Engine, NameOf(options.Engine))
        .With(Keys.Lapack, options.Lapack)
        .With(Keys.Samples, options.Samples)
        .With(Keys.Start, options.Start)
        .With(Keys.Moves, options.Moves is [] ? "none" : Joined(options.Moves))
        .WithWarmupOf(options)
        .With(Keys.MaxWarmup, options.MaxWarmup)
        .With(Keys.Chains, options.Chains)
        .With(Keys.Seed, options.Seed)
        .With(Keys.Bilinears, TextOf(options.Products))
        .With(Keys.Measure, Joined(options.Measure))
        .With(Keys.Estimator, options.Estimator == Estimator.Bounded ? null : NameOf(options.Estimator))
        .With(Keys.FinestDtau, options.FinestDtau)
        .With(Keys.Revision, options.Revision)
        .With(Keys.SaveFields, options.SaveFields)
        .With(Keys.UserObservables, Joined(options.Observables?.Select(own => own.Name)))
        .With(Keys.TargetError, options.TargetError)
        .With(Keys.Target, options.Target);

    /// <summary>The set with the warm-up of these options, and what their pilot found.</summary>
    internal static ParameterSet WithWarmupOf(this ParameterSet set, SamplingOptions options) =>
        set.With(Keys.Warmup, options.Warmup).With(Keys.Pilot, options.PilotIsUnsettled ? Unsettled : null);

    /// <summary>The same from other parameters, if they have a warm-up.</summary>
    internal static ParameterSet WithWarmupOf(this ParameterSet set, ParameterSet other) => other.Has(Keys.Warmup)
        ? set.With(Keys.Warmup, other[Keys.Warmup]).With(Keys.Pilot, other[Keys.Pilot])
        : set;

    /// <summary>An enumeration's member as users type it: HeatBath is heat-bath.</summary>
    public static string NameOf(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>The member of an enumeration that was typed.</summary>
    public static T Choice<T>(this Setting setting)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] names = [.. values.Select(value => NameOf(value))];
        return values[Array.IndexOf(names, setting.Choice(names))];
    }

    /// <summary>The words of a list with commas.</summary>
    internal static string[]? Words(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static IReadOnlyList<Bilinear>[] Products(ParameterSet set) =>
        [.. set.Text(Keys.Bilinears)?.Split('/', ';').Select(Bilinear.ParseProduct) ?? []];

    private static string? TextOf(IReadOnlyList<IReadOnlyList<Bilinear>> products) =>
        products is [] ? null : string.Join('/', products.Select(product => string.Join(',', product)));

    private static bool IsWord(Setting? setting, string word) =>
        word.Equals(setting?.Text.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string[] MovesOf(Setting moves) => IsWord(moves, "none") ? [] : Words(moves.Text)!;

    private static string? Joined(IEnumerable<string>? words) => words is null ? null : string.Join(',', words);

    private static double TargetError(Setting target) =>
        target.Number() > 0 ? target.Number() : throw target.Refusal("above 0, such as 1e-4");
}
