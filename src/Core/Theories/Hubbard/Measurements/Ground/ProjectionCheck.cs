using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary>What the <see cref="ProjectionProfile"/> of some chains says of their Θ, beside their result.</summary>
internal sealed class ProjectionCheck
{
    public const string DegenerateCode = "degenerate-ground-state";

    // In errors of a result: the shift that earns a warning, and the one that a new Θ aims at.
    private const double MostShift = 0.7, AimedShift = 0.2;

    // A slower decay may hide below the one that is seen, so a new Θ counts on this share of its rate.
    private const double TrustedRate = 0.75;

    // In units of the hopping. In a short projection the decay of high states would hide that of the lowest.
    private const double LargestGap = 2.5;

    // The asymmetry that matters at any precision, and the least that is named.
    private const double MostAsymmetry = 0.2, LeastAsymmetry = 0.02;

    private const double ClearErrors = 4, LongestStretch = 4, Rounding = 1e-9;
    private const int Zones = ProjectionProfile.Zones, LeastSlices = 2 * Zones * BridgeLink<Lanes1, double>.Stride;

    private readonly SlicedModel model;
    private readonly RunResult result;
    private readonly Decay[] decays = [];
    private readonly ProfileFit? ofAsymmetry;

    // Its value in the middle, where that is clear of the noise, and whether it may go to 0.
    private readonly double asymmetry;
    private readonly bool isFading;

    public ProjectionCheck(ProjectionProfile profile, IReadOnlyList<Chain> chains, RunResult result)
    {
        (model, this.result) = (profile.Model, result);
        if (model.Slices < LeastSlices || profile.Of(ProjectionProfile.OfAsymmetry, chains) is not { } memory)
            return;
        double fastest = LargestGap * model.Cluster.Hopping.Speed * Theta;
        decays =
        [
            .. from name in profile.Watched
               let zones = profile.Of(name, chains)!
               let fit = ProfileFit.Of(zones, fastest)
               where fit is not null
               let error = result.Observables.GetValueOrDefault(name)?.Error
                   ?? ProfileFit.Mean(zones[(Zones / 2)..]).Analyze().Error
               select new Decay(name, fit, Math.Max(error, Rounding)),
        ];

        ofAsymmetry = ProfileFit.Of(memory, fastest);
        Linearized middle = ProfileFit.Mean(memory[^3..]), before = ProfileFit.Mean(memory[^6..^3]);
        var fall = Linearized.Function(before.Value - middle.Value, (1, before), (-1, middle));
        asymmetry = IsClear(middle) && Math.Abs(middle.Value) > LeastAsymmetry ? Math.Abs(middle.Value) : 0;
        isFading = !Trial.MixesOnlyEquals || IsClear(fall);
    }

    public IEnumerable<Warning> Notes
    {
        get
        {
            if (asymmetry == 0 || isFading || Finding is not null)
                yield break;
            yield return new(DegenerateCode, null,
                Invariant($"The ground state is degenerate: it keeps {asymmetry:0%} of the trial state's asymmetry. ")
                + "The results are those of one such state. Vectors are averaged over the symmetries of the lattice.");
        }
    }

    public IEnumerable<Warning> Warnings
    {
        get
        {
            if (Finding is not { } finding)
                yield break;
            double longer = Math.Ceiling(Math.Max(Needed(shareOfErrors: 1), 1.25 * Theta));
            string proviso = model.HasSignProblem ? ", if the sign allows" : "";
            yield return new(ErrorGoal.ShortProjectionCode, null,
                Invariant($"Θ = {Theta:G6} is too short{finding}. More samples do not help. ")
                + Invariant($"Start a new run with --projection {longer} or more{proviso}."));
        }
    }

    private TrialState Trial => model.System.Trial!;

    private double Theta => model.Beta / 2;

    // Free fermions start in their ground state.
    private bool IsUnchecked => model.Slices < LeastSlices && (model.Interaction != 0 || Trial.Given is not null);

    private string? Finding
    {
        get
        {
            if (IsUnchecked)
                return Invariant($" to be checked, which needs {LeastSlices} slices");
            if (decays.MaxBy(decay => decay.Fit.Shift() / decay.Error) is { } worst
                && worst.Fit.Shift() > MostShift * worst.Error)
            {
                return Invariant($": {worst.Name} still changes towards the middle, and may be off by ")
                    + Invariant($"{worst.Fit.Shift():0.#e0}, beside an error of {worst.Error:0.#e0}");
            }

            if (isFading && asymmetry > AllowedAsymmetry(MostShift))
            {
                return (Trial.HasOneGroundState ? "" : ", or the ground state is degenerate")
                    + Invariant($": the state still has {asymmetry:0%} of the trial state's asymmetry");
            }

            return Theta < Trial.LeastProjection
                ? " to part the states of an open shell, which lie about |U|/N apart and need not show in any decay"
                : null;
        }
    }

    /// <summary>The Θ that a run needs whose errors are some share of these. It may be below this one.</summary>
    public double Needed(double shareOfErrors)
    {
        double aim = AimedShift * shareOfErrors, stretch = 1 / LongestStretch;
        bool IsShort() => decays.Any(decay => decay.Fit.Shift(TrustedRate * stretch) > aim * decay.Error)
            || ofAsymmetry?.InTheMiddle(TrustedRate * stretch) > AllowedAsymmetry(aim);
        while (stretch < LongestStretch && IsShort())
            stretch *= 1.05;
        if (isFading && asymmetry > AllowedAsymmetry(aim))
            stretch = Math.Max(stretch, 2);
        double least = Math.Max(Trial.LeastProjection, IsUnchecked ? LeastSlices * model.Dtau / 2 : 0);
        return Math.Max(stretch * Theta, least);
    }

    private static bool IsClear(Linearized value) =>
        Math.Abs(value.Value) > ClearErrors * value.Analyze().Error + Rounding;

    /// <summary>Other symmetries move an observable by up to the square of the asymmetry, of itself.</summary>
    private double AllowedAsymmetry(double errors)
    {
        Estimate pairs = result.Observables["double_occupancy"];
        double allowed = Math.Sqrt(errors * pairs.Error / Math.Abs(pairs.Mean));
        return allowed < MostAsymmetry ? Math.Max(allowed, 1e-4) : MostAsymmetry;
    }

    /// <summary>An observable's decay, and the error of its result.</summary>
    private sealed record Decay(string Name, ProfileFit Fit, double Error);
}
