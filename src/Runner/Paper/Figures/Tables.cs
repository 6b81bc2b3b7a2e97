using System.Globalization;
using FastHS.Exact;
using FastHS.Models;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>The paper's tables, and the numbers in its text.</summary>
internal static class Tables
{
    public static Figure Hermite() => new("hermite", "Tables I and II", "Roots and weights of the Hermite rules", [], _ =>
    {
        (int Order, double Root, double Weight)[] rows = [.. Enumerable.Range(2, 8).Select(Field.Hermite)
            .SelectMany(field => field.Nodes.ToArray().Select((root, k) => (field.Order, root, field.Weights[k])))];
        return new(
            "The values of the discrete field and their prior probabilities, for n from 2 to 9. A rule of n points stands in for the Gaussian "
                + "field exactly with fewer than n flavours. Negative roots mirror the positive ones; the CSV file lists both.",
            [], ["n", "root", "weight"], rows.Select(row => new object?[] { row.Order, row.Root, row.Weight }))
        {
            Summary = [["n", "root", "weight"], .. rows.Where(row => row.Root >= 0).Select(row => new[] { Count(row.Order), Ten(row.Root), Ten(row.Weight) })],
        };

        static string Ten(double value) => value.ToString("F10", CultureInfo.InvariantCulture);
    });

    public static Figure Gap() => new("gap", "Section V", "The gap, and the sample size of the gap theorem", [], _ =>
    {
        ToyModel near = new(1.73, 1), on = new(Math.Sqrt(3), 1);
        ExactResult exact = Enumeration.Run(on);
        GapTheorem theorem = new(on), eight = new(near, Field.Hermite(8));
        (string Quantity, double Value, double? Printed)[] rows =
        [
            ("probability of the root of He3 nearest to the zero at m = 1.73", new GapTheorem(near).Probability, 1e-13),
            ("root of He8 nearest to the zero at m = 1.73", eight.Root, -1.63652),
            ("probability of that root", eight.Probability, 3e-7),
            ("gap over the mean of Q for He3 at m = √3", exact.Gap!.Value / exact.Q.Mean, null),
            ("N(δ, ε) times r² for ε = 3e-7", theorem.SampleSize(1, 3e-7), 59.07),
            ("N(δ, ε) for r = 0.01", theorem.SampleSize(0.01, 3e-7), 6e5),
        ];
        return new(
            "The toy model at g = 1, computed beside the values that the paper prints. From N(δ, ε) samples on, a run that never draws the "
                + "exceptional root lies within the fraction r of the wrong value ⟨Q⟩ − Δ, with probability 1 − ε.",
            [], ["quantity", "computed", "paper"], rows.Select(row => new object?[] { row.Quantity, row.Value, row.Printed }))
        {
            Summary = [["quantity", "computed", "paper"], .. rows.Select(row => new[] { row.Quantity, Number(row.Value, 6), Number(row.Printed, 6) })],
        };
    });
}
