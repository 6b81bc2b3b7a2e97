using System.Text.Json.Nodes;

namespace FastHS.Tests.Calibration;

/// <summary>One result against its true value.</summary>
/// <param name="Name">The observable.</param>
/// <param name="Pull">(mean − truth)/error.</param>
/// <param name="Warned">Whether a warning names it, or the whole run.</param>
internal sealed record Outcome(string Name, double Pull, bool Warned);

/// <summary>One run: its results, and the warnings that the user must act on.</summary>
internal sealed record Trial(Outcome[] Outcomes, Warning[] Alarms)
{
    public static Trial Of(JsonNode run, Truth[] truths)
    {
        // The plain estimators and the paper's are shown as a comparison, and their warnings raise no alarm.
        Warning[] alarms = [.. run["warnings"].AsArray()
            .Select(entry => new Warning((string)entry["code"], (string)entry["observable"], (string)entry["message"]))
            .Where(warning => warning.Observable?.Split('_')[^1] is not ("plain" or "paper"))];
        IEnumerable<Truth> given = truths.Where(truth => truth.IsIn(run));
        return new([.. given.Select(truth => new Outcome(truth.Name, truth.PullIn(run), Warned(truth)))], alarms);

        bool Warned(Truth truth) =>
            alarms.Any(alarm => alarm.Observable is null || truth.WarnedAs.Contains(alarm.Observable));
    }
}
