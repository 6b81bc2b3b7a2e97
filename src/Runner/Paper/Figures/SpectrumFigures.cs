using FastHS.Exact;
using FastHS.Runner.Plots;
using static FastHS.Runner.Output.Notation;
using static FastHS.Runner.Plots.SpectrumPlots;

namespace FastHS.Runner.Paper.Figures;

/// <summary>The observables against the probability of each configuration, from enumerations that the three figures share.</summary>
internal sealed class SpectrumFigures
{
    private const string Parameters = "at m = −1.5 and g = 4 with He₃";

    private static readonly string[] Header = ["size", "observable", .. Columns];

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

    private static IEnumerable<object?[]> Rows(string size, string observable, IEnumerable<SpectrumBin> bins) =>
        bins.Select(object?[] (bin) => [size, observable, .. Cells(bin)]);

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
            Header,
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
        Header, [.. Rows("4x4", "condensate", Condensate), .. Rows("4x4", "Q", Q)]);

    private Drawing Compared() => new(
        $"All of 4×4 {Parameters}, summed within each decade of the observable. A variance converges only if the right flank falls faster than "
            + "the dashed line. The condensate's does. That of Q does not, and only the end of the discrete configurations cuts it off.",
        [ByValue(("Q", Q), ("|condensate|", Condensate)).Line([(1, 1), (1e22, 1e-44)], "slope −2", Pen.Reference)],
        ["observable", "value_decade", "probability"],
        new[] { (Name: "Q", Bins: Q), (Name: "condensate", Bins: Condensate) }
            .SelectMany(spectrum => Decades(spectrum.Bins).Select(sum => new object?[] { spectrum.Name, sum.Decade, sum.Probability })));
}
