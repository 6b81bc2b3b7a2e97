using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>Decides when a run with a target error may stop.</summary>
internal sealed class ErrorGoal(Experiment experiment)
{
    /// <summary>The code of a warning that more samples only make worse.</summary>
    public const string CoarseStepsCode = "coarse-steps";

    /// <summary>That of one which puts the whole run off by an amount that no samples lower.</summary>
    public const string ShortProjectionCode = "short-projection";

    // A run in doubt goes on, since more samples clear most doubts. It gives up when its chains have made this many
    // times their warm-up: sooner if they are in separate groups, or if the doubt is not one of length.
    private const int ShortPatience = 8, LongPatience = 64;

    // Many chains reach a target while each is still short, and then they cannot show how slow they are.
    private const int ManyChains = 32, LeastLengthOfMany = 1024, LeastLength = 64;

    private static readonly string[] ClearedByLength =
        ["short-series", "rare-phase", "slow-sector", "fixed-number"];

    /// <summary>The share of the samples that the error at the last check suggests is done.</summary>
    public double Fraction { get; private set; }

    /// <summary>The code of the warning that a search has left an observable away from the value asked for.</summary>
    public static string MissedCode(string? observable) => $"missed-{observable}";

    /// <summary>A result that shows its target: an element among the observables, a missing fit as a warning.</summary>
    public static RunResult WithTarget(RunResult result)
    {
        if (result.Options.Target is not { } name)
            return result;
        result = result.WithElements([name]);
        if (result.Options.TargetError is null || result.Vectors.Count == 0 || result.Find(name) is not null)
            return result;
        Warning unfitted = new(PlateauFit.MissingCode, name,
            $"The target {name} has no value, since no plateau was found. Use a lattice that is longer in time, "
            + "or target an element of the correlator.");
        return result with { Warnings = [.. result.Warnings, unfitted] };
    }

    /// <summary>The estimate that a target error is about, and whether any warning touches it.</summary>
    public static (double RelativeError, bool IsInDoubt) Standing(RunResult result)
    {
        if (TargetOf(result) is not { } name || result.Find(name) is not { } estimate)
            return (double.PositiveInfinity, true);
        double error = estimate.Error == 0 ? 0 : estimate.Error / Math.Abs(estimate.Mean);
        return (error, !result.CanTrust(name));
    }

    /// <summary>
    /// The first check after so many sweeps. The checks are at lengths fixed in advance, 20% apart, so that the stop
    /// depends on neither speed nor interruptions.
    /// </summary>
    public long NextCheck(long sweeps)
    {
        if (experiment.Options.TargetError is null)
            return long.MaxValue;
        long samples = experiment.Options.Chains > ManyChains
            ? LeastLengthOfMany
            : Math.Max(LeastLength, LeastLengthOfMany / experiment.ChainCount);
        while (experiment.Warmup + samples <= sweeps)
            samples += samples / 5;
        return experiment.Warmup + samples;
    }

    /// <summary>Why the run stops here, or null if it goes on.</summary>
    public StopReason? Judge(IReadOnlyList<Chain> chains)
    {
        if (experiment.Options.TargetError is not double target)
            return null;
        RunResult result = experiment.Summarize(chains);
        (double error, bool isInDoubt) = Standing(result);
        Fraction = error > 0 ? Math.Min(isInDoubt ? 0.5 : 1, Math.Pow(target / error, 2)) : 0;
        if (!isInDoubt)
            return error <= target ? StopReason.Finished : null;

        bool TargetHas(string code) =>
            result.Warnings.Any(warning => warning.Code == code && warning.Observable == TargetOf(result));
        bool isOffset = TargetHas(ThermalEnergies.Code) || TargetHas(MissedCode(TargetOf(result)))
            || result.Warnings.Any(warning => warning.Code == ShortProjectionCode);
        if (TargetHas(CoarseStepsCode) || (isOffset && error <= target))
            return StopReason.InDoubt;

        string[] doubts =
            [.. result.Warnings.Where(warning => warning.Observable is null).Select(warning => warning.Code)];
        double warmups = (double)chains[0].Samples / Math.Max(experiment.Warmup, LeastLengthOfMany);
        bool isFarPastTarget = error <= target / 8 && !doubts.Intersect(ClearedByLength).Any();
        bool isHopeless = doubts.Contains("chains-disagree") || TargetHas(PlateauFit.MissingCode)
            || (doubts.Contains("fixed-number") && error <= target);
        bool givesUp = (warmups >= ShortPatience && (isFarPastTarget || result.Groups.Count > 0))
            || (warmups >= LongPatience && isHopeless);
        return givesUp ? StopReason.InDoubt : null;
    }

    private static string? TargetOf(RunResult result) =>
        result.Options.Target ?? result.Observables.Keys.FirstOrDefault();
}
