using FastHS.Reweighting;
using FastHS.Runner.Paper.Trials;
using FastHS.Runner.Plots;
using FastHS.Sampling;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>Reweighting by quadrature of exp(p·x²) under the standard normal law.</summary>
internal static class GaussianFigure
{
    private static readonly double[] Exponents = [0.2, 0.25, 0.3, 0.35, 0.4, 0.43, 0.46, 0.48, 0.49];

    public static Figure Create(Budget budget)
    {
        (Schedule schedule, long each) = (Schedule.Nodes(budget.Stages(1000, 100)), 1000);
        (double P, double Exact, ReweightingTrial Basic, ReweightingTrial Improved)[] runs = [.. Exponents.Select(p => new GaussianExample(p))
            .Select(example => (example.P, Math.Log(example.Exact), Trial(example, Update.Metropolis), Trial(example, Update.HeatBath)))];
        return new("gaussian", "Figure 11", "The Gaussian example", [.. runs.SelectMany(run => new[] { run.Basic, run.Improved })], store =>
        {
            Plot values = new(Axis.Linear("1/p"), Axis.Linear("log ⟨exp(p x²)⟩")) { Title = "(a) Estimates" };
            Plot misses = new(Axis.Linear("1/p"), Axis.Linear("estimate minus exact value")) { Title = "(b) Deviations" };
            List<object?[]> rows = [];
            foreach (bool basic in (bool[])[true, false])
            {
                string label = basic ? "basic" : "improved";
                (double P, double Exact, Reweighted Result)[] points = [.. runs.Select(run => (run.P, run.Exact, store.Get(basic ? run.Basic : run.Improved)))];
                (double X, double Y, double Low, double High)[] intervals = [.. points.Select(point => point.Result.IntervalAt(1 / point.P))];
                values.Intervals(intervals, label);
                misses.Intervals(
                    intervals.Zip(points, (at, point) => (at.X + (basic ? 0 : 0.015), at.Y - point.Exact, at.Low - point.Exact, at.High - point.Exact)), label);
                rows.AddRange(points.Select(object?[] (point) => [label, point.P, schedule.Count, .. point.Result.Cells(), point.Exact]));
            }

            IEnumerable<double> inverses = Enumerable.Range(0, 101).Select(i => 2 + 0.03 * Math.Pow(101, i / 100.0));
            values.Line(inverses.Select(inverse => (inverse, Math.Log(new GaussianExample(1 / inverse).Exact))), "exact", Pen.Reference);
            return new(
                $"The mean of exp(p x²) for a standard normal x, whose variance is infinite for 1/p ≤ 4, from {Count(schedule.Count)} nodes of {Count(each)} "
                    + "samples. The bars are median-of-means intervals at the level 0.9973. Improved sampling draws from each node's own "
                    + "distribution, and follows the exact curve. Basic sampling proposes from the standard normal, which is far too narrow as "
                    + "1/p nears 2: it falls short there, and the table shows whether the run warned of it.",
                [values, misses.HorizontalLine(0, "exact")], ["sampling", "p", "nodes", .. Reweighted.Columns, "exact"], rows)
            {
                Summary =
                [
                    ["p", "exact", "improved", "basic", "warnings of improved", "warnings of basic"],
                    .. runs.Select(run => (run.P, run.Exact, Basic: store.Get(run.Basic), Improved: store.Get(run.Improved))).Select(run => new[]
                    {
                        Number(run.P), Number(run.Exact, 5), Of(run.Improved.Means.Mean, run.Improved.Means.Error), Of(run.Basic.Means.Mean, run.Basic.Means.Error),
                        string.Join(", ", run.Improved.Warnings), string.Join(", ", run.Basic.Warnings),
                    }),
                ],
            };
        });

        ReweightingTrial Trial(GaussianExample example, Update update) => new(Setup.Of(example, update, schedule), schedule.Count * each);
    }
}
