using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>What the <see cref="ProjectionProfile"/> of some chains says of their Θ.</summary>
internal sealed class ProjectionCheck
{
    public const string DegenerateCode = "degenerate-ground-state";

    // In errors of a result: the shift that earns a warning, and the one that a new Θ aims at.
    private const double MostShift = 0.7, AimedShift = 0.2;

    // A slower decay may hide below the one that is seen, so a new Θ counts on this share of its rate.
    private const double TrustedRate = 0.75;

    // States of another symmetry have about the square of the asymmetry as their weight.
    private const double MostAsymmetry = 0.03, ClearErrors = 4;

    private const double LongestStretch = 4, Rounding = 1e-9;
    private const int Zones = ProjectionProfile.Zones, LeastZones = 5;

    private readonly SlicedModel model;
    private readonly Decay[] decays = [];
    private readonly bool isTooCoarse, keepsAsymmetry, losesAsymmetry;
    private readonly double asymmetry;

    public ProjectionCheck(ProjectionProfile profile, IReadOnlyList<Chain> chains)
    {
        model = profile.Model;
        Linearized?[] memory = profile.Of(ProjectionProfile.OfAsymmetry, chains);
        isTooCoarse = model.Slices < BridgeStride * 2 * LeastZones;
        if (isTooCoarse || memory.Count(zone => zone is not null) < LeastZones)
            return;
        decays =
        [
            .. from name in profile.Watched
               let zones = profile.Of(name, chains)
               let fit = ProfileFit.Of(zones)
               where fit is not null
               select new Decay(name, fit, MeanOf(zones[(Zones / 2)..]).Analyze().Error),
        ];

        Linearized middle = MeanOf(memory[^3..]), before = MeanOf(memory[^6..^3]);
        var fall = Linearized.Function(before.Value - middle.Value, (1, before), (-1, middle));
        asymmetry = middle.Value;
        keepsAsymmetry = Math.Abs(asymmetry) > Math.Max(MostAsymmetry, ClearErrors * middle.Analyze().Error);
        losesAsymmetry = keepsAsymmetry && (model.System.Trial!.HasOneGroundState
            || Math.Abs(fall.Value) > ClearErrors * fall.Analyze().Error + Rounding);
    }

    public IEnumerable<Warning> Notes => keepsAsymmetry && !losesAsymmetry
        ? [new(DegenerateCode, null,
            Invariant($"The ground state is degenerate, or has a neighbour much nearer than 1/Θ: it keeps {asymmetry:0%} ")
            + "of the trial state's asymmetry. The results are those of one such state, averaged over the symmetries "
            + "of the lattice.")]
        : [];

    private static int BridgeStride => BridgeLink<Numerics.Lanes1, double>.Stride;

    private double Theta => model.Beta / 2;

    /// <summary>The Θ that a run needs whose errors are some share of those of a result. It may be below its own.</summary>
    public double Needed(RunResult result, double shareOfErrors)
    {
        double stretch = losesAsymmetry || isTooCoarse ? 2 : 1 / LongestStretch;
        bool IsShifted(Decay decay) =>
            decay.Fit.Shift(TrustedRate * stretch) > AimedShift * shareOfErrors * ErrorOf(decay, result);
        while (stretch < LongestStretch && decays.Any(IsShifted))
            stretch *= 1.05;
        return stretch * Theta;
    }

    public IEnumerable<Warning> WarningsOf(RunResult result)
    {
        if (Finding(result) is not { } finding)
            yield break;
        double longer = Math.Ceiling(Math.Max(Needed(result, 1), Math.Max(1.25 * Theta, isTooCoarse ? 4 : 0)));
        string advice = model.HasSign ? ", if the sign allows" : "";
        yield return new(ErrorGoal.ShortProjectionCode, null,
            Invariant($"Θ = {Theta:G6} is too short{finding}. More samples do not help. ")
            + Invariant($"Start a new run with --projection {longer} or more{advice}."));
    }

    private static Linearized MeanOf(Linearized?[] zones) => ProfileFit.Mean([.. zones.OfType<Linearized>()]);

    private static double ErrorOf(Decay decay, RunResult result) =>
        Math.Max(Rounding, result.Observables.GetValueOrDefault(decay.Name)?.Error ?? decay.Error);

    private string? Finding(RunResult result)
    {
        if (isTooCoarse)
        {
            bool isExact = model.Interaction == 0 && model.System.Trial!.Given is null;
            return isExact ? null : Invariant($" to be checked, with only {model.Slices} slices");
        }

        if (decays.MaxBy(decay => decay.Fit.Shift() / ErrorOf(decay, result)) is { } worst
            && worst.Fit.Shift() > MostShift * ErrorOf(worst, result))
        {
            return Invariant($": {worst.Name} still changes towards the middle, and is off by about ")
                + Invariant($"{worst.Fit.Shift():0.#e0}, beside an error of {ErrorOf(worst, result):0.#e0}");
        }

        return losesAsymmetry
            ? Invariant($": the state still has {asymmetry:0%} of the trial state's asymmetry, so others are mixed in")
            : null;
    }

    /// <summary>An observable's decay, and its own error over the zones that are measured.</summary>
    private sealed record Decay(string Name, ProfileFit Fit, double Error);
}
