using FastHS.Exact;
using FastHS.Runner.Plots;
using static FastHS.Runner.Output.Notation;

namespace FastHS.Runner.Paper.Figures;

/// <summary>The observables against the probability of each configuration, from enumerations that the three figures share.</summary>
internal sealed class SpectrumFigures
{
    private const string Parameters = "at m = −1.5 and g = 4 with He₃";

    private static readonly string[] Columns =
        ["size", "observable", "probability_decade", "value_decade", "configurations", "probability", "contribution"];

    private readonly Lazy<ExactResult> largest = new(() => Enumerate(4));

    private IReadOnlyList<SpectrumBin> Q => largest.Value.PlainQ!.Spectrum;

    private IReadOnlyList<SpectrumBin> Condensate => largest.Value.PlainCondensate!.Spectrum;

    public Figure[] All() =>
    [
        new("spectra", "Figure 7", "Q against the probability of each configuration", [], _ => BySize()),
        new("condensate-spectrum", "Figure 8", "The condensate against the probability of each configuration", [], _ => OfCondensate()),
        new("spectra-compared", "Figure 9", "The probability of each decade of Q and of the condensate", [], _ => Compared()),
    ];

    private static ExactResult Enumerate(int extent) => Enumeration.Run(Lattices.Strong(extent), new() { Spectrum = true });

    private static IEnumerable<object?[]> Rows(string size, string observable, IEnumerable<SpectrumBin> bins) => bins.Select(bin =>
        new object?[] { size, observable, bin.ProbabilityDecade, bin.ValueDecade, bin.Configurations, bin.Probability, bin.Contribution });

    private static double Middle(int? decade) => Math.Pow(10, decade + 0.5 ?? double.NaN);

    private static IEnumerable<(double, double, double)> Bubbles(IEnumerable<SpectrumBin> bins, double pixels) =>
        bins.Select(bin => (Middle(bin.ProbabilityDecade), Middle(bin.ValueDecade), pixels * (1 + Math.Log10(bin.Configurations))));

    private static Plot Panel(string? title, string observable, int width, int height) =>
        new(Axis.Log("probability of the configuration"), Axis.Log(observable)) { Title = title, Width = width, Height = height };

    private Drawing BySize()
    {
        ExactResult[] results = [Enumerate(2), Enumerate(3), largest.Value];
        (double Probability, double Q)[] each = [.. ConfigurationList.Of(Lattices.Strong(2))];
        Plot[] plots =
        [
            Panel("(a) 2×2", "Q", 560, 440).Points(each, "configurations"),
            Panel("(b) 3×3", "Q", 560, 440).Bubbles(Bubbles(results[1].PlainQ!.Spectrum, 1.5), "bins"),
            Panel("(c) 4×4", "Q", 760, 600).Bubbles(Bubbles(Q, 0.7), "bins"),
        ];
        return new(
            $"Every configuration {Parameters}. In (b) and (c) they are gathered in bins of one decade each way, with a radius of 1 + log₁₀ of "
                + "their number. The largest Q belong to the least probable configurations, and that corner recedes by many decades with each "
                + "step in size. The table shows what this does to the variance, which is finite but soon useless.",
            [.. plots.Zip(results, (plot, result) => plot.HorizontalLine(result.Q.Mean, "exact ⟨Q⟩"))],
            Columns,
            [
                .. each.Select(one => new object?[] { "2x2", "Q", null, null, 1, one.Probability, one.Probability * one.Q }),
                .. Rows("3x3", "Q", results[1].PlainQ!.Spectrum), .. Rows("4x4", "Q", Q),
            ])
        {
            Summary =
            [
                ["size", "configurations", "⟨Q⟩", "variance of plain Q", "largest Q", "its probability"],
                .. results.Select((result, i) => new[]
                {
                    Lattices.Label(Lattices.Strong(i + 2)), Count(result.Configurations), Number(result.Q.Mean, 10), Number(result.PlainQ!.Variance),
                    Number(result.Rarest!.Q), Number(result.Rarest.Probability),
                }),
            ],
        };
    }

    private Drawing OfCondensate() => new(
        $"Every configuration of 4×4 {Parameters}, binned as in Figure 7, whose Q is repeated in grey. The condensate has a simple pole where the "
            + "weight has a zero of fourth order, and Q a pole of fourth order, so the condensate grows far more slowly as the probability falls.",
        [
            Panel(null, "Q and |condensate|", 760, 600).Bubbles(Bubbles(Q, 0.7), "Q", new Pen(-1) { Opacity = 0.25 })
                .Bubbles(Bubbles(Condensate, 0.7), "|condensate|", new Pen(1)),
        ],
        Columns, [.. Rows("4x4", "condensate", Condensate), .. Rows("4x4", "Q", Q)]);

    private Drawing Compared()
    {
        Plot plot = new(Axis.Log("value of the observable"), Axis.Log("probability of its decade")) { Width = 760, Height = 460 };
        List<object?[]> rows = [];
        foreach ((int i, (string name, IReadOnlyList<SpectrumBin> bins)) in new[] { ("Q", Q), ("|condensate|", Condensate) }.Index())
        {
            var decades = bins.GroupBy(bin => bin.ValueDecade).OrderBy(same => same.Key)
                .Select(same => (Decade: same.Key, Probability: same.Sum(bin => bin.Probability))).ToArray();
            (double, double)[] points = [.. decades.Select(one => (Middle(one.Decade), one.Probability))];
            plot.Line(points, null, new Pen(i) { Width = 0.8 }).Points(points, name, new Pen(i));
            rows.AddRange(decades.Select(one => new object?[] { name.Trim('|'), one.Decade, one.Probability }));
        }

        return new(
            $"All of 4×4 {Parameters}, summed within each decade of the observable. A variance converges only if the right flank falls faster than "
                + "the dashed line. The condensate's does. That of Q does not, and only the end of the discrete configurations cuts it off.",
            [plot.Line([(1, 1), (1e22, 1e-44)], "slope −2", Pen.Reference)], ["observable", "value_decade", "probability"], rows);
    }
}
