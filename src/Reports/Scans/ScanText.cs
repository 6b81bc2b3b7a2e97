using FastHS.Parameters;
using FastHS.Sampling;
using FastHS.Scans;
using FastHS.Statistics;
using FastHS.Storage.Runs;

namespace FastHS.Reports;

/// <summary>A scan's result as text for people.</summary>
internal static class ScanText
{
    private const int MostPointsNamed = 3;

    /// <summary>Prints a row for each point, in as many tables as it takes to fit 100 columns.</summary>
    public static void Print(ITextOutput output, ScanResult result)
    {
        output.Line(Shared(result));
        if (result.Points.Count == 0)
            return;
        TextColumn ColumnOf(string name, Func<ScanPoint, string> cell) => new(name, [.. result.Points.Select(cell)]);
        TextColumn[] left = [.. result.Varied.Select(name => ColumnOf(name, point => point.Values[name]))];
        List<TextColumn> table = [.. left];
        foreach (string name in result.ObservableNames.Except(result.Comparisons))
        {
            TextColumn column = ColumnOf(name, point => ValueOf(point, name));
            if (table.Count > left.Length && TextColumn.WidthOf([.. table, column]) > TextColumn.LineLength)
            {
                TextColumn.Print(output, table);
                table = [.. left];
            }

            table.Add(column);
        }

        TextColumn.Print(output, table);
        if (Warnings(result).Any())
            output.Line("! marks a value with a warning.");
        ResultTable.PrintNotes(output, Notes(result));
    }

    /// <summary>
    /// One warning for each code and observable, which names its points, and one for all thermal energies. Plain
    /// estimators are left out.
    /// </summary>
    public static IEnumerable<Warning> Warnings(ScanResult result) =>
        Gather(result.Points, warning => !result.Comparisons.Contains(warning.Observable));

    /// <summary>What to say of points that have not reached their goal, or null if there are none.</summary>
    public static string? Unfinished(IReadOnlyList<ScanPoint> points, string? savedIn)
    {
        int failed = points.Count(point => point.Status == PointStatus.Failed);
        int stopped = points.Count(point => point.Status is PointStatus.Waiting or PointStatus.Unfinished);
        List<string> sentences = [];
        if (failed > 0)
            sentences.Add($"{failed} of {points.Count} points failed.");
        if (stopped > 0)
        {
            sentences.Add($"Not finished: {stopped} of {points.Count} points.");
            if (points.Any(point => point.StopReason == StopReason.SampleLimit))
                sentences.Add("To reach the target error, give it again without --samples, or with more.");
            sentences.Add(savedIn is null
                ? "With --out, a scan can be continued."
                : $"Continue with: fasths resume {ShellWord.Of(savedIn)}");
        }

        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    public static string Shared(ScanResult result)
    {
        ParameterSet shared = result.Shared;
        if (!result.Varied.Contains("model"))
            shared = shared.With("model", shared.Text(shared.Find("model")!));
        string[] given = [.. shared.Given.Select(item => $"{item.Parameter.Name} {item.Setting.Text}")];
        string points = result.Points.Count == 1 ? "1 point" : $"{Notation.Count(result.Points.Count)} points";
        return given.Length == 0 ? $"{points}." : $"{points} with {string.Join(", ", given)}.";
    }

    public static string ValueOf(ScanPoint point, string observable)
    {
        if (!point.Observables.TryGetValue(observable, out Estimate? estimate))
            return Notation.Missing;
        return Notation.Of(estimate) + (point.WarningsOn(observable).Any() ? " !" : "");
    }

    /// <summary>Each different note once, with its points unless it holds for all that have samples.</summary>
    public static IEnumerable<Warning> Notes(ScanResult result)
    {
        ScanPoint[] sampled = [.. result.Points.Where(point => point.Samples > 0)];
        return
            from point in sampled
            from note in point.Notes
            group point by note into same
            select same.Count() == sampled.Length
                ? same.Key
                : same.Key with { Message = $"At {Named([.. same.Select(point => $"{point}")])}. {same.Key.Message}" };
    }

    public static IEnumerable<Warning> Gather(IEnumerable<ScanPoint> points, Func<Warning, bool> wanted)
    {
        var groups = points
            .SelectMany(point => point.Warnings.Where(wanted).WithoutRepeats(),
                (point, warning) => (Point: point, Warning: warning))
            .GroupBy(found =>
                (found.Warning.Code, found.Warning.Code == EnergyWarnings.Thermal ? null : found.Warning.Observable));
        foreach (var same in groups)
        {
            string[] places = [.. same.Select(found => $"{found.Point}").Distinct()];
            Warning first = same.First().Warning;
            string which = places.Length > 1 ? "At the first: " : "";
            yield return first with { Message = $"At {Named(places)}. {which}{first.Message}" };
        }
    }

    private static string Named(string[] places) => string.Join("; ", places.Take(MostPointsNamed))
        + (places.Length > MostPointsNamed ? $"; and {places.Length - MostPointsNamed} more" : "");
}
