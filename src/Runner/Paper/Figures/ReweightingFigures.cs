using FastHS.Models;
using FastHS.Reweighting;
using FastHS.Runner.Paper.Trials;
using FastHS.Runner.Plots;
using FastHS.Sampling;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>Both kinds of reweighting of the Gross-Neveu model, on two lattices, as their samples and their stages grow.</summary>
internal static class ReweightingFigures
{
    private const string Common = "m = −1.5 and g = 4, with a Gaussian field. Blue is the paper's method: the median of 48 batch means, with an "
        + "interval that holds at the level 0.9973 for any finite variance, and so is wide. Orange is the ordinary mean of the same samples, "
        + "with three standard errors. Every point is a run of its own. The line is exact at 2×2, and comes from the integrated estimator on "
        + "the larger lattice, where its error is too small to see.";

    public static Figure Steps(Budget budget) => Create(
        "steps", "Figure 10", "Reweighting in steps", "⟨Q⟩", "product of the steps' means", budget,
        $"⟨Q⟩ as a product of ratios at {Common} Look for intervals that hold the line. With 2 or 4 steps the variance is still infinite, and "
            + "they need not; with more the gain levels off.",
        large =>
        {
            long total = budget.Samples(1 << 20, large ? 1 << 16 : 1 << 20);
            IEnumerable<int> counts = Enumerable.Range(1, 10).Select(k => 1 << k).Where(count => count <= budget.Stages(1024, large ? 128 : 1024));
            return
            [
                new("10 steps", "sweeps of all steps", [.. Enumerable.Range(0, 9).Select(k => total >> (8 - k)).Where(samples => samples >= 1024)
                    .Select(samples => (samples, Schedule.Steps(10), samples))]),
                new($"{Count(total)} sweeps in all", "steps", [.. counts.Select(count => (count, Schedule.Steps(count), total))]),
            ];
        });

    public static Figure Nodes(Budget budget) => Create(
        "nodes", "Figure 12", "Reweighting by quadrature", "log ⟨Q⟩", "mean", budget,
        $"log ⟨Q⟩ as an integral over Gauss-Legendre nodes at {Common} Look for intervals that hold the line and shrink with the total number "
            + "of sweeps, however these are shared out.",
        large =>
        {
            long each = budget.Samples(1e5, large ? 1e3 : 1e4);
            int middle = budget.Stages(100, large ? 30 : 100);
            int[] counts = [.. new[] { 10, middle, budget.Stages(1000, large ? 100 : 1000) }.Distinct()];
            return
            [
                new($"{Count(each)} sweeps for each node", "nodes", [.. counts.Select(count => (count, Schedule.Nodes(count), count * each))]),
                new($"{middle} nodes", "sweeps for each node", [.. new[] { each / 10, each, each * 10 }
                    .Select(samples => (samples, Schedule.Nodes(middle), middle * samples))]),
            ];
        });

    private static Figure Create(string name, string place, string title, string quantity, string meansLabel, Budget budget, string caption, Func<bool, Scan[]> scans)
    {
        (Yardstick Yardstick, Scan Scan, ReweightingTrial[] Trials)[] panels =
        [
            .. new[] { Yardstick.Small, Yardstick.Large(budget) }.SelectMany(yardstick => scans(yardstick.Run is not null).Select(scan => (
                yardstick, scan, scan.Points.Select(point => new ReweightingTrial(
                    Setup.Of(yardstick.Model, Field.Gaussian, Update.HeatBath) with { Schedule = point.Schedule }, point.Samples)).ToArray()))),
        ];
        return new(name, place, title, [.. panels.SelectMany(panel => panel.Yardstick.Trials.Concat(panel.Trials))], store =>
        {
            List<Plot> plots = [];
            List<object?[]> rows = [];
            List<string[]> summary = [["panel", "runs", "intervals that hold the line", "means within three errors", "last mean", "line"]];
            foreach ((Yardstick yardstick, Scan scan, ReweightingTrial[] trials) in panels)
            {
                double truth = trials[0].Setup.Schedule!.IsQuadrature ? Math.Log(yardstick.Q(store)) : yardstick.Q(store);
                (double X, Reweighted Result)[] points = [.. scan.Points.Zip(trials, (point, trial) => (point.X, store.Get(trial)))];
                string letter = $"{(char)('a' + plots.Count)}", heading = $"({letter}) {Lattices.Label(yardstick.Model)}, {scan.Title}";

                // The means stand a little to the right, so that the bars do not hide each other.
                double nudge = Math.Pow(points.Max(point => point.X) / points.Min(point => point.X), 0.02);
                plots.Add(new Plot(Axis.Log(scan.Axis), Axis.Linear(quantity)) { Title = heading, Height = 400 }
                    .Intervals(points.Select(point => point.Result.IntervalAt(point.X)), "median of means")
                    .ErrorBars(points.Select(point => (nudge * point.X, point.Result.Means.Mean, 3 * point.Result.Means.Error)), meansLabel)
                    .HorizontalLine(truth, yardstick.Label));
                rows.AddRange(trials.Select(object?[] (trial) => [letter, yardstick.Model.Lattice.ToString(), trial.Setup.Stages, .. store.Get(trial).Cells(), truth]));
                summary.Add(
                [
                    heading, Count(points.Length), Count(points.Count(point => point.Result.Median?.Low <= truth && truth <= point.Result.Median.High)),
                    Count(points.Count(point => Math.Abs(point.Result.Means.Mean - truth) <= 3 * point.Result.Means.Error)),
                    Of(points[^1].Result.Means.Mean, points[^1].Result.Means.Error), Number(truth, 7),
                ]);
            }

            return new(caption, plots, ["panel", "size", name, .. Reweighted.Columns, "reference"], rows) { Summary = summary };
        });
    }

    /// <summary>One panel: its runs, and where each stands on the axis.</summary>
    private sealed record Scan(string Title, string Axis, (double X, Schedule Schedule, long Samples)[] Points);
}
