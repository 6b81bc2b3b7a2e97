using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>A smooth function of the means of several series.</summary>
internal sealed record MeansFormula(int[] Series, Func<double[], double> Function)
{
    // The step of the central differences, relative to the uncertainty of a mean, and its least size relative to the
    // mean, which keeps rounding below a part in a million.
    private const double Step = 1e-2, LeastStep = 1e-9;

    /// <summary>The <see cref="Slopes"/>, where they are known better than differences give them.</summary>
    public Func<double[], double[], double[]>? Derivatives { get; init; }

    /// <summary>The quotient of two means.</summary>
    public static MeansFormula Ratio(int top, int bottom) => new([top, bottom], means => means[0] / means[1])
    {
        Derivatives = (means, _) => [1 / means[1], -(means[0] / means[1]) / means[1]],
    };

    /// <summary>
    /// factor·(⟨x²⟩ − c·Σ⟨x⟩²) over some parts of x, where each mean is divided by that of a weight.
    /// </summary>
    public static MeansFormula Variance(int square, int[] parts, int weight, double factor, double c = 1)
    {
        double Squares(double[] means) => c * means[2..].Sum(part => part * part) / (means[1] * means[1]);
        return new([square, weight, .. parts], means => factor * (means[0] / means[1] - Squares(means)))
        {
            Derivatives = (means, _) =>
            [
                factor / means[1],
                factor * (2 * Squares(means) - means[0] / means[1]) / means[1],
                .. means[2..].Select(part => -2 * c * factor * part / (means[1] * means[1])),
            ],
        };
    }

    /// <summary>Σ weight·term, for weights that add up to 1. Equal terms give their value exactly.</summary>
    public static MeansFormula Sum(IReadOnlyList<(double Weight, MeansFormula Term)> terms)
    {
        return new([.. terms.SelectMany(term => term.Term.Series)], Value)
        {
            Derivatives = (means, uncertainties) =>
            [
                .. terms.SelectMany((term, k) => term.Term.Slopes(PartOf(means, k), PartOf(uncertainties, k))
                    .Select(slope => term.Weight * slope)),
            ],
        };

        double Value(double[] means)
        {
            double[] values = [.. terms.Select((term, k) => term.Term.Function(PartOf(means, k)))];
            return values[0] + terms.Zip(values, (term, value) => term.Weight * (value - values[0])).Sum();
        }

        double[] PartOf(double[] all, int k) =>
            [.. all.Skip(terms.Take(k).Sum(term => term.Term.Series.Length)).Take(terms[k].Term.Series.Length)];
    }

    /// <summary>The same function of the means over those samples in which an indicator is 1.</summary>
    /// <param name="indicator">Its series. The others are 0 wherever it is.</param>
    /// <param name="withChainRule">
    /// Makes the indicator's noise cancel exactly. Differences leave a trace of it, which in an observable that has no
    /// noise of its own would look like a slow mode.
    /// </param>
    public MeansFormula Given(int indicator, bool withChainRule)
    {
        return new([.. Series, indicator], means => Function(Conditional(means)))
        {
            Derivatives = withChainRule ? ChainRule : null,
        };

        static double[] Conditional(double[] means) => [.. means[..^1].Select(mean => mean / means[^1])];

        double[] ChainRule(double[] means, double[] uncertainties)
        {
            double[] given = Conditional(means), slopes = Slopes(given, uncertainties[..^1]);
            double ofIndicator = -slopes.Zip(given, (slope, mean) => slope * mean).Sum();
            return [.. slopes.Append(ofIndicator).Select(slope => slope / means[^1])];
        }
    }

    /// <summary>The derivative in each mean. The uncertainties, which may be rough, set the scale of each.</summary>
    public double[] Slopes(double[] means, double[] uncertainties) => Derivatives?.Invoke(means, uncertainties)
        ?? [.. uncertainties.Select((uncertainty, k) => Difference(means, k, uncertainty))];

    /// <summary>The value at the means, with its error to first order.</summary>
    /// <param name="seriesOf">For the index of a series, its accumulator in every chain.</param>
    public SeriesSummary Summarize(Func<int, IReadOnlyList<SeriesAccumulator>> seriesOf)
    {
        IReadOnlyList<SeriesAccumulator>[] inputs = [.. Series.Select(seriesOf)];
        Moments[] moments = [.. inputs.Select(input => Moments.Of(input))];
        double[] means = [.. moments.Select(moment => moment.Mean)];
        double[] slopes = Slopes(means, [.. moments.Select(moment => moment.Deviation / Math.Sqrt(moment.Count))]);
        return SeriesSummary.OfFunction(Function(means), [.. slopes.Zip(inputs)]);
    }

    private double Difference(double[] means, int k, double uncertainty)
    {
        double step = Math.Max(Step * uncertainty, LeastStep * Math.Abs(means[k]));
        double[] above = [.. means], below = [.. means];
        above[k] += step;
        below[k] -= step;
        return step > 0 ? (Function(above) - Function(below)) / (above[k] - below[k]) : 0;
    }
}
