using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>What the result of a projection says of its Θ, its trial state and its sign.</summary>
internal static class ProjectionReport
{
    public static RunResult AddTo(RunResult result, HubbardModel model)
    {
        Projector projector = model.Projector!;
        if (projector.Theta is not double theta)
        {
            const string Message = "The run stopped in its search for Θ, so it has no result yet. Give it more time.";
            return result with { Warnings = [new("short-series", null, Message)] };
        }

        Dictionary<string, double> found = projector.IsAuto ? new() { [ProjectionKeys.Theta.Name] = theta } : [];
        return result with
        {
            Found = found,
            Warnings = [.. result.Warnings.Select(warning => WithAdvice(warning, model))],
            Notes = [.. Origin(projector), .. OpenShell(projector.Trial, result), .. result.Notes],
        };
    }

    private static IEnumerable<Warning> Origin(Projector projector) => projector.IsAuto
        ? [new("projection", null, Invariant($"The search ended at Θ = {projector.Theta}."))]
        : [];

    private static IEnumerable<Warning> OpenShell(TrialState trial, RunResult result)
    {
        bool isOpen = trial.SeaOf(0).IsOpen || trial.SeaOf(1).IsOpen;
        bool isSaid = result.Notes.Concat(result.Warnings)
            .Any(one => one.Code is ProjectionCheck.DegenerateCode or ErrorGoal.ShortProjectionCode);
        if (!isOpen || trial.HasOneGroundState || isSaid)
            yield break;
        yield return new("open-shell", null,
            "The highest level of T is only partly filled, so the ground state may be degenerate, or have a near "
            + "neighbour of another symmetry that no check sees. Compare with a run at twice the Θ.");
    }

    private static Warning WithAdvice(Warning warning, HubbardModel model)
    {
        TrialState trial = model.Projector!.Trial;
        bool isOfSign = warning.Code == "sign-problem";
        if (!isOfSign && (warning.Code != ErrorGoal.ShortProjectionCode || trial.LeastProjection == 0))
            return warning;
        string cause = isOfSign ? " In a projection the sign falls exponentially with Θ." : "";
        FermiSea sea = trial.SeaOf(0).IsOpen ? trial.SeaOf(0) : trial.SeaOf(1);
        string advice = sea is { IsOpen: true, Shell: var (first, end) }
            ? $" A closed shell, such as {(first > 0 ? $"{first} or " : "")}{end} particles of each spin, "
                + "has a larger sign and needs a shorter Θ."
            : "";
        return warning with { Message = warning.Message + cause + advice };
    }
}
