using static System.FormattableString;

namespace FastHS.Tests.Calibration;

/// <summary>How often the errors of some runs cover the truth. Only results with no warning claim to.</summary>
internal sealed class Coverage(IReadOnlyList<Trial> trials)
{
    public const string Columns = "runs | alarms | results with no warning | within one error | rms | beyond four";

    private readonly double[] pulls = [.. trials.SelectMany(trial => trial.Outcomes)
        .Where(outcome => !outcome.Warned)
        .Select(outcome => outcome.Pull)];

    /// <summary>The share of runs that raise an alarm.</summary>
    public double Alarms => trials.Count(trial => trial.Alarms.Length > 0) / (double)trials.Count;

    public int Unwarned => pulls.Length;

    public double WithinOne => pulls.Count(pull => Math.Abs(pull) < 1) / (double)Unwarned;

    /// <summary>A result with neither an error nor a warning counts too.</summary>
    public int BeyondFour => pulls.Count(pull => !(Math.Abs(pull) <= 4));

    public double Rms => Math.Sqrt(pulls.Average(pull => pull * pull));

    /// <summary>Whether the rms is above 1.5, among so many runs without a warning that this is not chance.</summary>
    public bool IsTooWide => trials.Count(trial => trial.Outcomes.Any(outcome => !outcome.Warned)) >= 20 && Rms > 1.5;

    /// <summary>The cells under <see cref="Columns"/>.</summary>
    public override string ToString() => Invariant($"{trials.Count} | {100 * Alarms:0.#}% | {Unwarned} | ")
        + (Unwarned == 0 ? " | | " : Invariant($"{100 * WithinOne:0.0}% | {Rms:0.00} | {BeyondFour}"));
}
