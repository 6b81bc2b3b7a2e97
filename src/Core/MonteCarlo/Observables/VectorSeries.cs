using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>The accumulators behind a vector. Elements are linearised on demand, so that none need be kept.</summary>
internal sealed class VectorSeries
{
    private readonly VectorObservable declaration;
    private readonly Func<int, IReadOnlyList<SeriesAccumulator>> seriesOf;
    private readonly Linearized? denominator;
    private readonly (double Weight, VectorSeries Series)[] terms;

    public VectorSeries(VectorObservable declaration, Func<int, IReadOnlyList<SeriesAccumulator>> seriesOf)
    {
        this.declaration = declaration;
        this.seriesOf = seriesOf;
        terms = [.. declaration.Terms.Select(term => (term.Weight, new VectorSeries(term.Term, seriesOf)))];
        IEnumerable<int> used = declaration.Series.Append(declaration.Denominator ?? declaration.Series[0])
            .Concat(declaration.Formulas.Values.SelectMany(formula => formula.Series));
        BinSize = used.Max(series => seriesOf(series).Max(chain => chain.BinSize));
        if (declaration.Denominator is int index)
            denominator = Linearized.Of(seriesOf(index), BinSize);
    }

    public int Count => declaration.Series.Count;

    public long BinSize { get; }

    /// <summary>Whether no sample has had any weight, as in a short run that never left a bridge.</summary>
    public bool IsUnmeasured => denominator?.Value == 0 || terms.Any(term => term.Series.IsUnmeasured);

    /// <summary>The block over which correlations are taken: 4τ bins, but short enough to leave many blocks.</summary>
    public static int BlockSize(Linearized any, double tauInt, int leastBlocks)
    {
        long bins = any.Deltas.Sum(chain => (long)chain.Length);
        return (int)Math.Max(1, Math.Min(Math.Round(4 * tauInt - 1), bins / leastBlocks));
    }

    public Linearized Element(int element)
    {
        if (terms.Length > 0)
        {
            (double Weight, Linearized Term)[] parts =
                [.. terms.Select(term => (term.Weight, term.Series.Element(element)))];
            return Linearized.Function(parts.Sum(part => part.Weight * part.Term.Value), parts);
        }

        Linearized mean =
            declaration.Formulas.TryGetValue(element, out MeansFormula? formula) ? Of(formula) : Ratio(element);
        if (declaration.Tail == KnownTail.NoMean)
            return mean with { Rounding = double.NaN };
        if (declaration.RareVisits.ElementAtOrDefault(element) is > 0 and var visit)
            return mean with { Rounding = visit / Moments.Of(seriesOf(declaration.Series[element])).Count };
        return declaration.Rounding is { } bound ? mean with { Rounding = bound(element, mean.Value) } : mean;
    }

    /// <summary>An element's value in each of the <see cref="VectorObservable.Terms"/>.</summary>
    public double[] TermsOf(int element) => [.. terms.Select(term => term.Series.Element(element).Value)];

    /// <summary>The full analysis of one element, which costs far more than its error.</summary>
    public SeriesSummary Summarize(int element)
    {
        if (terms.Length > 0)
        {
            MeansFormula RatioOf(VectorObservable term) =>
                term.Formulas.GetValueOrDefault(element)
                    ?? MeansFormula.Ratio(term.Series[element], term.Denominator!.Value);
            return MeansFormula.Sum([.. declaration.Terms.Select(term => (term.Weight, RatioOf(term.Term)))])
                .Summarize(seriesOf);
        }

        if (declaration.Formulas.TryGetValue(element, out MeansFormula? formula))
            return formula.Summarize(seriesOf);
        IReadOnlyList<SeriesAccumulator> numerator = seriesOf(declaration.Series[element]);
        return declaration.Denominator is int index
            ? SeriesSummary.OfRatio(numerator, seriesOf(index))
            : SeriesSummary.Of(numerator);
    }

    private Linearized Ratio(int element)
    {
        var numerator = Linearized.Of(seriesOf(declaration.Series[element]), BinSize);
        return denominator is null ? numerator : numerator.Over(denominator);
    }

    private Linearized Of(MeansFormula formula)
    {
        Linearized[] inputs = [.. formula.Series.Select(series => Linearized.Of(seriesOf(series), BinSize))];
        double[] means = [.. inputs.Select(input => input.Value)];
        return Linearized.Function(formula.Function(means), [.. formula.Derivatives!(means, []).Zip(inputs)]);
    }
}
