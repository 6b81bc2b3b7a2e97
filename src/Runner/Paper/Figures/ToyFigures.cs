using FastHS.Exact;
using FastHS.Models;
using FastHS.Runner.Paper.Trials;
using FastHS.Runner.Plots;
using static System.FormattableString;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>The running mean of plain Q in the toy model, and its error.</summary>
internal static class ToyFigures
{
    private static readonly Field He3 = Field.Hermite(3);

    public static Figure Fields(Budget budget) => Create(
        "toy-fields", "Figure 2", "The toy model with each field",
        "Plain Q at m = 1.73 and g = 1, where the weight vanishes 0.002 from a root of He₃. Most Hermite rules converge with an error that "
            + "falls as 1/√N. The Gaussian field jumps whenever it comes near the zero, and never stops doing so. He₈ jumps each time it "
            + "draws its rarest root. He₃ is the trap: its error is the smallest of all, and its mean stays at 5/6 of the truth.",
        [.. Enumerable.Range(3, 7).Select(Field.Hermite).Prepend(Field.Gaussian).Select(field => Curve(Lattices.Label(field), 1.73, field, Usual(budget)))]);

    // The paper lists 1.83 twice; the spacing of the others calls for 1.93.
    public static Figure Masses(Budget budget) => Create(
        "toy-masses", "Figure 3", "The toy model with He₃ at each mass",
        "Plain Q at g = 1. The nearer the mass is to √3, the later the root −√3 is first drawn. Until then the mean sits at 5/6 of the truth "
            + "with a small error; at the first draw the mean and the error both jump. At m = 1.73 that would take about 10¹³ samples.",
        ByMass(Usual(budget), 1.03, 1.43, 1.53, 1.63, 1.73, 1.83, 1.93, 2.03, 2.43));

    public static Figure Transition(Budget budget) => Create(
        "toy-transition", "Figure 4", "From the false plateau to the truth",
        "Plain Q with He₃ at g = 1. Each mean leaves the plateau 1 − Δ/⟨Q⟩ = 5/6 at about the inverse probability of the rarest root, which the "
            + "dashed upright line of its colour marks if the run is long enough. A lucky early draw overshoots, and decays as 1/N.",
        ByMass(budget.Samples(4e9, 1e8), 1.73, 1.76, 1.79, 1.82), transition: true);

    private static long Usual(Budget budget) => budget.Samples(1e8, 3e7);

    private static (string, HistoryTrial) Curve(string label, double mass, Field field, long samples) => (label, new(Setup.Toy(mass, field), samples));

    private static (string, HistoryTrial)[] ByMass(long samples, params double[] masses) =>
        [.. masses.Select(mass => Curve(Invariant($"m = {mass}"), mass, He3, samples))];

    private static Figure Create(string name, string place, string title, string caption, (string Label, HistoryTrial Trial)[] curves, bool transition = false) =>
        new(name, place, title, [.. curves.Select(curve => curve.Trial)], store =>
        {
            Axis samples = Axis.Log("samples N");
            Plot means = new(samples, Axis.Linear("sample mean of Q over the exact value", 0.7, 1.5))
            {
                Title = transition ? null : "(a) Mean", Width = transition ? 760 : 560, Height = 440,
            };
            Plot errors = new(samples, Axis.Log("standard error of the mean of Q")) { Title = "(b) Error", Height = 440 };
            List<object?[]> rows = [];
            List<string[]> summary = [["curve", "samples", "mean over exact", "errors from exact", "probability of the nearest root"]];
            foreach ((int i, (string label, HistoryTrial trial)) in curves.Index())
            {
                (ToyModel model, Field field) = ((ToyModel)trial.Setup.Model!, trial.Setup.Field);
                double exact = Enumeration.Run(model).Q.Mean;
                double? rarest = field.IsGaussian ? null : new GapTheorem(model, field).Probability;
                HistoryPoint[] history = store.Get(trial);
                Pen pen = field.IsGaussian || i >= 8 ? new(-1) { Width = 2 } : new(i);
                means.Line(history.Select(point => ((double)point.Samples, point.Plain.Mean / exact)), label, pen);
                errors.Line(history.Select(point => ((double)point.Samples, point.Plain.Error)), label, pen);
                if (transition && 1 / rarest is double first && first < trial.Samples)
                    means.VerticalLine(first, null, Pen.Reference with { Index = i });
                rows.AddRange(history.Select(point =>
                    new object?[] { model.Masses[0], field.ToString(), point.Samples, point.Plain.Mean, point.Plain.Error, exact }));
                (long count, (double mean, double error), _) = history[^1];
                summary.Add([label, Number(count), Of(mean / exact, error / exact), Number((mean - exact) / error, 2), Number(rarest)]);
            }

            means.HorizontalLine(1, "exact").HorizontalLine(1 - new GapTheorem(new ToyModel(Math.Sqrt(3), 1)).RelativeGap, "5/6", Pen.Reference with { Opacity = 0.4 });
            return new(
                $"{caption} Metropolis steps propose from the prior. {HistoryTrial.Method}",
                transition ? [means] : [means, errors], ["mass", "field", "samples", "mean", "error", "exact"], rows)
            {
                Summary = summary,
            };
        });
}
