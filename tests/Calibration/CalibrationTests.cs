using System.Diagnostics;
using System.Globalization;
using static System.FormattableString;

namespace FastHS.Tests.Calibration;

/// <summary>Runs the commands of a set with seeds 1, 2, 3, …, and holds the results against the truth.</summary>
public sealed class CalibrationTests(ITestOutputHelper output)
{
    [Fact(Explicit = true)]
    [Trait("Kind", "Long")]
    public void ResultsWithNoWarningAreRightWithinTheirErrors() =>
        Calibrate(Point.Of("tuned").Where(point => point.QuickSeeds > 0), point => point.QuickSeeds);

    [Fact]
    public void NoJudgedCommandIsAlsoTunedOn() =>
        Assert.Empty(Point.Of("judged").IntersectBy(Point.Of("tuned").Select(Command), Command));

    /// <summary>
    /// Prints a table of docs/calibration.md. CALIBRATION_ONLY is a regular expression that selects commands,
    /// CALIBRATION_SCALE multiplies the seeds, and CALIBRATION_RESULTS names a file for every single result.
    /// </summary>
    [Fact(Explicit = true)]
    public void TunedTable() => Table("tuned");

    /// <inheritdoc cref="TunedTable"/>
    [Fact(Explicit = true)]
    public void JudgedTable() => Table("judged");

    private static string Command(Point point) => point.Command;

    private void Table(string set)
    {
        string only = Environment.GetEnvironmentVariable("CALIBRATION_ONLY") ?? "";
        double scale = double.Parse(
            Environment.GetEnvironmentVariable("CALIBRATION_SCALE") ?? "1", CultureInfo.InvariantCulture);
        Calibrate(
            Point.Of(set).Where(point => System.Text.RegularExpressions.Regex.IsMatch(point.Command, only)),
            point => (int)Math.Ceiling(scale * point.Seeds),
            Environment.GetEnvironmentVariable("CALIBRATION_RESULTS"));
    }

    private static IEnumerable<string> Details(Point point, Trial[] trials, TimeSpan each) =>
        from run in trials.Index()
        from outcome in run.Item.Outcomes
        let alarms = string.Join(' ', run.Item.Alarms.Select(alarm => $"{alarm.Code}:{alarm.Observable}"))
        select Invariant($"{point.Command}\t{run.Index + 1}\t{each.TotalSeconds:0.####}\t")
            + Invariant($"{outcome.Name}\t{outcome.Pull:0.###}\t{outcome.Warned}\t{alarms}");

    private void Calibrate(IEnumerable<Point> points, Func<Point, int> seeds, string? details = null)
    {
        List<Trial> easy = [], hard = [];
        List<string> misses = [];
        output.WriteLine($"| `fasths …` | kind | {Coverage.Columns} |");
        foreach (Point point in points)
        {
            var clock = Stopwatch.StartNew();
            Trial[] trials = [.. Enumerable.Range(1, seeds(point)).AsParallel().AsOrdered().Select(point.Run)];
            (point.Easy ? easy : hard).AddRange(trials);
            output.WriteLine($"| `{point.Command}` | {(point.Easy ? "easy" : "hard")} | {new Coverage(trials)} |");
            if (new Coverage(trials).IsTooWide)
                misses.Add(point.Command);
            if (details is not null)
                File.AppendAllLines(details, Details(point, trials, clock.Elapsed / trials.Length));
        }

        Coverage ofEasy = new(easy), all = new([.. easy, .. hard]);
        output.WriteLine($"| all easy points | | {ofEasy} |");
        output.WriteLine($"| all hard points | | {new Coverage(hard)} |");
        output.WriteLine($"| all | | {all} |");
        Assert.InRange(all.WithinOne, 0.64, 0.72);
        Assert.InRange(all.BeyondFour, 0, 0.003 * all.Unwarned);
        Assert.InRange(ofEasy.Alarms, 0, 0.03);
        Assert.Empty(misses);
    }
}
