using FastHS.Models;
using FastHS.Reweighting;
using FastHS.Runner.Paper.Trials;
using FastHS.Runner.Plots;
using FastHS.Sampling;
using MathNet.Numerics.Statistics;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>The error of each estimator of Q against processor time.</summary>
internal static class CostFigure
{
    // The share of a normal law within one standard deviation.
    private const double Covered = 0.6827;

    public static Figure Create(Budget budget)
    {
        (Yardstick Yardstick, (string Label, CostTrial Trial)[] Methods)[] panels =
            [Panel(Yardstick.Small, budget.Samples(3e6, 1e5)), Panel(Yardstick.Large(budget), budget.Samples(1e5, 5e3))];
        Trial[] trials = [.. panels.SelectMany(panel => panel.Yardstick.Trials.Concat(panel.Methods.Select(method => method.Trial)))];
        return new("cost", null, "Error against computer time", trials, store =>
        {
            List<Plot> plots = [];
            List<object?[]> rows = [];
            List<string[]> summary = [["size", "estimator", "sweeps", "seconds", "true relative error", "quoted relative error"]];
            foreach ((Yardstick yardstick, (string Label, CostTrial Trial)[] methods) in panels)
            {
                (double truth, string size) = (yardstick.Q(store), Lattices.Label(yardstick.Model));
                Plot plot = new(Axis.Log("processor time (seconds)"), Axis.Log("relative error of ⟨Q⟩"))
                {
                    Title = $"Gross-Neveu on {size} sites, m = −1.5, g = 4", Height = 460,
                };
                foreach ((int i, (string label, CostTrial trial)) in methods.Index())
                {
                    var points = store.Get(trial).Select(point => (
                        point.Samples, point.Seconds,
                        True: point.Replicas.Select(replica => Math.Abs(replica.Mean / truth - 1)).Quantile(Covered),
                        Quoted: point.Replicas.Select(replica => replica.Error / truth).Median())).ToArray();
                    plot.Line(points.Select(point => (point.Seconds, point.Quoted)), null, new Pen(i) { Dashed = true, Width = 1.2 })
                        .Points(points.Select(point => (point.Seconds, point.True)), label, new Pen(i));
                    rows.AddRange(points.Select(point =>
                        new object?[] { yardstick.Model.Lattice.ToString(), label, point.Samples, point.Seconds, point.True, point.Quoted }));
                    summary.Add([size, label, Count(points[^1].Samples), Number(points[^1].Seconds, 2), Number(points[^1].True, 2), Number(points[^1].Quoted, 2)]);
                }

                plots.Add(plot.Line([], "error that each run quotes", Pen.Reference));
            }

            return new(
                $"Not in the paper. Each estimator is run {CostTrial.Replicas} times. A point is its true error: the distance from ⟨Q⟩ that 68% "
                    + "of the runs stay within. The dashed line is the median error that the runs quote for themselves, and points above their "
                    + "line mean error bars that lie. Plain runs use Metropolis updates; the others a heat bath, the reweighting with a "
                    + "Gaussian field and the product of means. ⟨Q⟩ is exact on the small lattice, and from a longer integrated run on the large. "
                    + "The time is a run's share of one core whose SIMD lanes are full, without warm-up and analysis.",
                plots, ["size", "estimator", "samples", "seconds", "true_relative_error", "quoted_relative_error"], rows)
            {
                Summary = summary,
            };
        });
    }

    private static (Yardstick, (string, CostTrial)[]) Panel(Yardstick yardstick, long samples)
    {
        (GrossNeveuModel model, Field he3) = (yardstick.Model, Field.Hermite(3));
        return (yardstick,
        [
            ("plain, Gaussian", new(Setup.Of(model, Field.Gaussian, Update.Metropolis), "Q_plain", samples)),
            ("plain, discrete", new(Setup.Of(model, he3, Update.Metropolis), "Q_plain", samples)),
            ("reweighted, 10 steps", new(Setup.Of(model, Field.Gaussian, Update.HeatBath) with { Schedule = Schedule.Steps(10) }, "Q", samples)),
            ("integrated", new(Setup.Of(model, he3, Update.HeatBath), "Q", samples)),
        ]);
    }
}
