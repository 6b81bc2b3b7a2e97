using FastHS.Exact;
using FastHS.Models;
using FastHS.Runner.Paper.Trials;
using FastHS.Runner.Plots;
using FastHS.Sampling;
using MathNet.Numerics;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>
/// The error of Q against the sample size in the Gross-Neveu model. The paper's captions give m = 1.73 and g = 1, where no He_3
/// configuration is near a zero, while its text explains the curves by spectra at m = −1.5 and g = 4. So both are run.
/// </summary>
internal static class LatticeFigures
{
    public static Figure Small(Budget budget) => Create("gn-2x2", "Figure 5", 2, budget.Samples(1e8, 1e7), budget.Samples(1e8, 1e7));

    public static Figure Large(Budget budget) => Create("gn-8x8", "Figure 6", budget.LargeExtent, budget.Samples(1e8, 3e5), budget.Samples(2e7, 3e5));

    private static Figure Create(string name, string place, int extent, long heavySamples, long strongSamples)
    {
        Pair[] pairs = [new(Lattices.Heavy(extent), heavySamples), new(Lattices.Strong(extent), strongSamples)];
        Trial[] trials = [.. pairs.SelectMany(pair => new[] { pair.Gaussian, pair.Discrete })];
        return new(name, place, $"The error of Q at {Lattices.Label(pairs[0].Model)}", trials, store =>
        {
            List<Plot> plots = [];
            List<object?[]> rows = [];
            List<string[]> summary = [["parameters", "estimator", "sweeps", "Q", "slope of the error over the last two decades"]];
            foreach (Pair pair in pairs)
                pair.Draw(store, plots, rows, summary);
            return new(
                "Plain Q on one site, with Metropolis updates. A finite variance shows as an error that ends up with the slope −½; an infinite "
                    + "one as jumps that never stop. (a) and (b) have the parameters of the paper's caption. There the zeros of the weight are "
                    + "far out in the Gaussian's tail and beyond the reach of He₃, so there is little to see. (c) and (d) have those of its "
                    + "spectra, where the trouble is plain. The table adds the integrated estimator, from the same He₃ configurations. "
                    + HistoryTrial.Method,
                plots, ["mass", "coupling", "field", "estimator", "samples", "mean", "error", "reference"], rows)
            {
                Summary = summary,
            };
        });
    }

    private static double Slope((double Samples, Measured Q)[] points)
    {
        var last = points.Where(point => 100 * point.Samples >= points[^1].Samples).ToArray();
        return Fit.Line([.. last.Select(point => Math.Log(point.Samples))], [.. last.Select(point => Math.Log(point.Q.Error))]).B;
    }

    /// <summary>One model with both fields, which makes two panels.</summary>
    private sealed record Pair(GrossNeveuModel Model, long Samples)
    {
        public HistoryTrial Gaussian { get; } = new(Setup.Of(Model, Field.Gaussian, Update.Metropolis), Samples);

        public HistoryTrial Discrete { get; } = new(Setup.Of(Model, Field.Hermite(3), Update.Metropolis), Samples);

        public void Draw(TrialStore store, List<Plot> plots, List<object?[]> rows, List<string[]> summary)
        {
            (Field Field, string Estimator, (double Samples, Measured Q)[] Points)[] curves =
            [
                (Field.Gaussian, "plain", [.. store.Get(Gaussian).Select(point => (point.Samples, point.Plain))]),
                (Discrete.Setup.Field, "plain", [.. store.Get(Discrete).Select(point => (point.Samples, point.Plain))]),
                (Discrete.Setup.Field, "integrated", [.. store.Get(Discrete).Select(point => (point.Samples, point.Integrated))]),
            ];
            ExactResult? exact = Model.Sites <= 16 ? Enumeration.Run(Model) : null;
            double truth = exact?.Q.Mean ?? curves[^1].Points[^1].Q.Mean;
            string parameters = $"m = {Number(Model.Masses[0]).Replace('-', '−')}, g = {Number(Model.Coupling)}";
            Plot errors = Panel("Error", Axis.Log("standard error of the mean of Q")), means = Panel("Mean", Axis.Linear("sample mean of Q over ⟨Q⟩"));
            foreach ((Field field, string estimator, (double Samples, Measured Q)[] points) in curves)
            {
                rows.AddRange(points.Select(point =>
                    new object?[] { Model.Masses[0], Model.Coupling, field.ToString(), estimator, point.Samples, point.Q.Mean, point.Q.Error, truth }));
                (double samples, (double mean, double error)) = points[^1];
                summary.Add([parameters, $"{estimator}, {Lattices.Label(field)}", Number(samples), Of(mean, error), Number(Slope(points), 2)]);
                if (estimator != "plain")
                    continue;
                errors.Line(points.Select(point => (point.Samples, point.Q.Error)), Lattices.Label(field));
                means.Line(points.Select(point => (point.Samples, point.Q.Mean / truth)), Lattices.Label(field));
            }

            (double first, Measured start) = curves[1].Points[0];
            double variance = exact?.PlainQ!.Variance ?? start.Error * start.Error * first;
            errors.Line(
                curves[1].Points.Select(point => (point.Samples, Math.Sqrt(variance / point.Samples))),
                exact is null ? "slope −½" : "exact for independent He₃ samples", Pen.Reference);
            means.HorizontalLine(1, exact is null ? "integrated estimator" : "exact");

            Plot Panel(string what, Axis axis)
            {
                plots.Add(new(Axis.Log("sweeps N"), axis) { Title = $"({(char)('a' + plots.Count)}) {what} at {parameters}" });
                return plots[^1];
            }
        }
    }
}
