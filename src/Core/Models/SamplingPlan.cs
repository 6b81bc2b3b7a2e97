using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;
using static FastHS.InvalidInputException;

namespace FastHS.Models;

/// <summary>Checks sampling options against a model, and fills in what was left open.</summary>
internal static class SamplingPlan
{
    // What one core does in a second, roughly, to guess the samples of a run that has only a time limit.
    private const double TypicalFlops = 1e10;

    /// <summary>Options with the field, engine, LAPACK, moves, chains and threads chosen.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="copies">How many versions of the model's weight the engine follows.</param>
    /// <param name="stages">
    /// How many distributions are sampled. Each gets <see cref="SamplingOptions.Chains"/> chains.
    /// </param>
    public static SamplingOptions Resolve(Model model, SamplingOptions options, int copies = 1, int stages = 1)
    {
        SamplingRules.Validate(options);
        Require(
            options.FinestDtau is null || model.Theory.HasTimeStep,
            $"--finest-dtau applies only to --model hubbard with --dtau 0.");
        options = EngineChoice.Resolve(model, options with { Field = model.Resolve(options.Field) }, stages);
        EngineKind engine = EngineChoice.Of(model, options.Engine);
        int threads =
            options.Threads ?? MemoryNeed.Affordable(engine.Bytes(options, copies), Environment.ProcessorCount);
        long filling = (long)threads * engine.Width(options);
        int chains =
            options.Chains ?? SamplingRules.DefaultChains(filling, Expected(options, engine, threads), stages);
        long inAll = (long)chains * stages;
        Require(
            inAll <= SamplingRules.MaxChains,
            $"{inAll} chains in all are too many: the limit is {SamplingRules.MaxChains}.");
        return options with
        {
            Samples = SamplesOf(options),
            Threads = threads,
            Chains = chains,
            Start = options.Start ?? FieldStart.Spread,
            Moves = Moves(model, options.Moves),
            Measure = Measures(model.Theory, options.Measure),
            Revision = Revision(model.Theory, options.Revision),
        };
    }

    /// <summary>Roughly the samples that a run will take, or null if only its error limits them.</summary>
    public static double? Expected(SamplingOptions options, EngineKind engine, int threads) =>
        SamplesOf(options) ?? options.MaxTime?.TotalSeconds * threads * TypicalFlops / engine.Flops();

    private static long? SamplesOf(SamplingOptions options) =>
        options.Samples ?? (options is { TargetError: null, MaxTime: null } ? SamplingRules.DefaultSamples : null);

    private static int? Revision(Theory theory, int? asked)
    {
        Require(asked is null || theory.Revision > 1, $"--revision does not apply to the {theory.Name} model.");
        Require(
            !(asked > theory.Revision),
            $"The {theory.Name} model has no revision {asked} in this fasths: the latest is {theory.Revision}.");
        return theory.Revision > 1 ? asked ?? theory.Revision : null;
    }

    private static string[]? Moves(Model model, IReadOnlyList<string>? asked)
    {
        string[] possible = [.. model.Theory.Moves.Where(move => move.AppliesTo(model)).Select(move => move.Name)];
        string[] chosen = Among(possible, asked ?? possible, unknown =>
            $"There is no move '{unknown}' for this model: use {Wording.Or([.. possible, "auto", "none"])}.");

        // A revision says which moves "all" are. Without one, a stored run must name them.
        return chosen.Length == possible.Length && model.Theory.Revision > 1 ? null : chosen;
    }

    private static string[]? Measures(Theory theory, IReadOnlyList<string>? asked)
    {
        string[] possible = [.. theory.MeasureNames];
        string offer = possible is [] ? "nothing more" : Wording.And(possible);
        return asked is null or []
            ? null
            : Among(possible, asked, unknown =>
                $"'{unknown}' cannot be measured in the {theory.Name} model, which offers {offer}.");
    }

    // In the theory's own order and spelling, so that two runs of one job record the same.
    private static string[] Among(string[] possible, IReadOnlyList<string> asked, Func<string, string> refusal) =>
        asked.Except(possible, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
            ? throw new InvalidInputException(refusal(unknown))
            : [.. possible.Intersect(asked, StringComparer.OrdinalIgnoreCase)];
}
