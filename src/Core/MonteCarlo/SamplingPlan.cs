using static FastHS.InvalidInputException;

namespace FastHS.MonteCarlo;

/// <summary>Checks sampling options and fills in what was left open.</summary>
internal static class SamplingPlan
{
    public const long DefaultSamples = 100_000, MaxSamples = 1_000_000_000_000_000;
    public const int MaxChains = 65536, MaxThreads = 4096;

    // Eight chains have every kind of start, and four the most telling ones. Any more must each be long.
    public const int SeveralChains = 8, FewChains = 4;
    private const int LongChain = 1000, ShortChain = 250;

    // What one core does in a second, roughly, to guess the samples of a run that has only a time limit.
    private const double TypicalFlops = 1e10;

    /// <summary>Options with the field, engine, LAPACK, moves, chains and threads chosen.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="determinants">How many determinants the engine follows for each group of flavours.</param>
    /// <param name="stages">
    /// How many distributions are sampled. Each gets <see cref="SamplingOptions.Chains"/> chains.
    /// </param>
    public static SamplingOptions Resolve(Model model, SamplingOptions options, int determinants = 1, int stages = 1)
    {
        Validate(options);
        Require(
            options.FinestDtau is null || model is ISliceModel,
            $"--finest-dtau applies only to --model hubbard with --dtau 0.");
        options = EngineCatalog.Resolve(model, options with { Field = model.Resolve(options.Field) }, stages);
        EngineKind engine = EngineCatalog.Of(model, options.Engine);
        double perThread = engine.Bytes(model, options, determinants * model.Multiplicities.Count);
        int threads = options.Threads ?? MemoryNeed.Affordable(perThread, Environment.ProcessorCount);

        bool hasOtherGoal = options.TargetError is not null || options.MaxTime is not null;
        long? samples = options.Samples ?? (hasOtherGoal ? null : DefaultSamples);
        long filling = (long)threads * engine.Width(model, options);
        double? expected = samples ?? options.MaxTime?.TotalSeconds * threads * TypicalFlops / engine.Flops(model, 0.5);
        int chains = options.Chains ?? DefaultChains(filling, expected, stages);
        long inAll = (long)chains * stages;
        Require(inAll <= MaxChains, $"{inAll} chains in all are too many: the limit is {MaxChains}.");
        return options with
        {
            Samples = samples,
            Threads = threads,
            Chains = chains,
            Start = options.Start ?? FieldStart.Spread,
            Moves = MoveCatalog.Resolve(model, options.Moves),
            Measure = Measures(model, options.Measure),
            Revision = Revision(model.Theory, options.Revision),
        };
    }

    /// <summary>
    /// The chains of each stage: several, so that they can be compared, and then as many as fill the machine, as long
    /// as the samples make long chains of them.
    /// </summary>
    /// <param name="filling">The chains that all threads advance together.</param>
    /// <param name="samples">The samples of all stages, or null without a limit.</param>
    /// <param name="stages">How many distributions are sampled.</param>
    public static int DefaultChains(long filling, double? samples, int stages = 1)
    {
        double each = samples / stages ?? double.PositiveInfinity;
        int several = stages == 1 && each >= SeveralChains * ShortChain ? SeveralChains : FewChains;
        double toFill = Math.Ceiling((double)filling / stages);
        double longOnes = SeveralChains * Math.Floor(each / LongChain / SeveralChains);
        double chains = Math.Min(Math.Max(several, Math.Min(toFill, longOnes)), Math.Floor(each));
        return (int)Math.Clamp(chains, 1, Math.Max(1, MaxChains / stages));
    }

    private static int? Revision(Theory theory, int? asked)
    {
        Require(asked is null || theory.Revision > 1, $"--revision does not apply to the {theory.Name} model.");
        Require(
            !(asked > theory.Revision),
            $"The {theory.Name} model has no revision {asked} in this fasths: the latest is {theory.Revision}.");
        return theory.Revision > 1 ? asked ?? theory.Revision : null;
    }

    // In the model's own order and spelling, so that two runs of one job record the same.
    private static string[]? Measures(Model model, IReadOnlyList<string>? asked)
    {
        if (asked is null or [])
            return null;
        if (asked.Except(model.Measures, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            string offer = model.Measures is [] ? "nothing more" : Wording.And(model.Measures);
            throw new InvalidInputException(
                $"'{unknown}' cannot be measured in the {model.Theory.Name} model, which offers {offer}.");
        }

        return [.. model.Measures.Intersect(asked, StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>Refuses options that suit no model.</summary>
    public static void Validate(SamplingOptions options)
    {
        Require(
            Enum.IsDefined(options.Update) && Enum.IsDefined(options.Engine) && Enum.IsDefined(options.Estimator),
            $"Unknown update, engine or estimator.");
        Require(
            options.Samples is null or >= 1 and <= MaxSamples,
            $"The samples must be from 1 to 1e15, not {options.Samples}.");
        Require(
            options.Warmup is null or >= 0 and <= MaxSamples,
            $"The warm-up must be from 0 to 1e15 sweeps, not {options.Warmup}.");
        Require(
            options.MaxWarmup is null or >= 1,
            $"The limit of the warm-up must be 1 sweep or more, not {options.MaxWarmup}.");
        Require(
            options.Chains is null or >= 1 and <= MaxChains,
            $"The chains must be from 1 to {MaxChains}, not {options.Chains}.");
        Require(
            options.Threads is null or >= 1 and <= MaxThreads,
            $"The threads must be from 1 to {MaxThreads}, not {options.Threads}.");
        Require(
            options.TargetError is null or > 0 and < double.PositiveInfinity,
            $"The target error must be a positive number, not {options.TargetError}.");
        Require(
            options.FinestDtau is null or > 0 and < double.PositiveInfinity,
            $"The finest time step must be a positive number, not {options.FinestDtau}.");
        Require(
            options.MaxTime is not { Ticks: <= 0 },
            $"The time limit must be positive, not {options.MaxTime?.TotalSeconds} s.");
        Require(
            options.SaveFields is null or >= 1,
            $"Fields can be saved every 1 or more sweeps, not every {options.SaveFields}.");
        Require(
            options.Bilinears is null || options.BilinearProducts is null,
            $"Give Bilinears or BilinearProducts, not both.");
        foreach (UserObservable own in options.Observables ?? [])
        {
            bool isPlain = own.Name.Length > 0 && own.Name.All(c => char.IsLetterOrDigit(c) || c == '_');
            Require(isPlain, $"The name of an observable must be letters, digits and underscores, not '{own.Name}'.");
        }
    }
}
