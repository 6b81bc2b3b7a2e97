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
            Warnings = [.. result.Warnings.Select(one => WithAdvice(one, model)), .. SeparateParts(projector.Trial)],
            Notes = [.. Origin(projector), .. OpenShell(projector.Trial, result), .. Unfitted(result), .. result.Notes],
        };
    }

    private static IEnumerable<Warning> Origin(Projector projector) => projector.IsAuto
        ? [new("projection", null, Invariant($"--projection auto chose Θ = {projector.Theta}."))]
        : [];

    private static IEnumerable<Warning> OpenShell(TrialState trial, RunResult result)
    {
        bool isSaid = result.Notes.Concat(result.Warnings)
            .Any(one => one.Code is ProjectionCheck.DegenerateCode or ErrorGoal.ShortProjectionCode);
        if (!trial.IsNearlyOpen || isSaid)
            yield break;
        yield return new("open-shell", null,
            "The highest level of T is partly filled or near the next, so the ground state may be degenerate, or have "
            + "a symmetry that the trial state lacks. No check sees the latter: compare with another --trial.");
    }

    private static IEnumerable<Warning> Unfitted(RunResult result)
    {
        string[] names =
        [
            .. from vector in result.Vectors.Values
               where vector is { EnergyForm: not EnergyForm.None, Energy: null }
               select vector.Name,
        ];
        if (names.Length > 0)
            yield return new("no-gap", null, $"Noise hides the plateau of {Wording.And(names)}. Take more samples.");
    }

    private static IEnumerable<Warning> SeparateParts(TrialState trial) => trial.HasSeparateParts
        ? [new("separate-parts", null,
            "No hop joins some parts of this lattice, so each keeps the particles that the trial state gave it, and "
            + "another sharing may be lower. Run each part alone, or give your own --trial.")]
        : [];

    private static Warning WithAdvice(Warning warning, HubbardModel model)
    {
        TrialState trial = model.Projector!.Trial;
        bool isOfSign = warning.Code == "sign-problem";
        if (!isOfSign && (warning.Code != ErrorGoal.ShortProjectionCode || trial.LeastProjection == 0))
            return warning;
        string cause = isOfSign ? " In a projection the sign falls exponentially with Θ." : "";
        FermiSea sea = trial.SeaOf(0).IsOpen ? trial.SeaOf(0) : trial.SeaOf(1);
        int[] closed = sea.IsOpen ? [sea.Shell.First, sea.Shell.End] : [];
        string[] counts = [.. closed.Where(count => count > 0 && count < model.Sites).Select(count => $"{count}")];
        string advice = counts.Length > 0
            ? $" A closed shell, such as {Wording.Or(counts)} particles of a spin, "
                + "has a larger sign and needs a shorter Θ."
            : "";
        return warning with { Message = warning.Message + cause + advice };
    }
}
