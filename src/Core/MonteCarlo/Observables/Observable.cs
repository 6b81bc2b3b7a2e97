namespace FastHS.MonteCarlo;

/// <summary>Where a measured quantity is among a chain's series.</summary>
/// <param name="Real">The series of its real part.</param>
/// <param name="Imaginary">That of its imaginary part, if it has one.</param>
internal readonly record struct SeriesIndex(int Real, int? Imaginary = null)
{
    public static implicit operator SeriesIndex(int real) => new(real);
}

/// <summary>An observable, declared by its series. The analyser makes its value and warnings.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Series">What is averaged.</param>
internal sealed record Observable(string Name, SeriesIndex Series)
{
    /// <summary>The series whose mean it is divided by: a phase, or the inverse of a weight that was added.</summary>
    public SeriesIndex? Denominator { get; init; }

    /// <summary>Makes it a function of several means; see <see cref="Of"/>.</summary>
    public MeansFormula? Formula { get; init; }

    public KnownTail Tail { get; init; } = KnownTail.Unknown;

    /// <summary>What to do about a heavy tail.</summary>
    public string TailAdvice { get; init; } = "Compare several seeds.";

    /// <summary>
    /// The better estimator of the same mean, if this one is there only for comparison. Its faults then raise no alarm.
    /// </summary>
    public string? ComparedWith { get; init; }

    /// <summary>Whether it is the mean sign or phase, which the others are divided by.</summary>
    public bool IsSign { get; init; }

    /// <summary>Whether it is a product of many factors, so that a value of 0 may be an underflow.</summary>
    public bool CanUnderflow { get; init; }

    /// <summary>
    /// What one visit of a rare state adds to the sum of its samples. A run may have missed that visit, so its error
    /// includes as much.
    /// </summary>
    public double RareVisit { get; init; }

    /// <summary>Whether its samples differ only by rounding, which no check should take for noise.</summary>
    public bool IsNoiseless { get; init; }

    /// <summary>The error of such a one: this share of its value, or of 1 if that is more.</summary>
    public double Rounding { get; init; } = 1e-12;

    /// <summary>Whether its noise should be its error, so that it can tell how well the chains have mixed.</summary>
    public bool ShowsMixing =>
        ComparedWith is null && !IsSign && !IsNoiseless && RareVisit == 0
        && Tail is not (KnownTail.Infinite or KnownTail.NoMean);

    /// <summary>The series whose means give its real part, where the weight is nearly real.</summary>
    public int[] Inputs => Formula?.Series ?? (Denominator is { } bottom ? [Series.Real, bottom.Real] : [Series.Real]);

    /// <summary>A smooth real function of the means of several series, which it gets in the order given.</summary>
    public static Observable Of(string name, int[] series, Func<double[], double> function) =>
        new(name, series[0]) { Formula = new(series, function) };

    /// <summary>
    /// A weighted sum of real ratios or formulas, whose weights add up to 1. All else is as in the first of them.
    /// </summary>
    public static Observable Sum(IReadOnlyList<(double Weight, Observable Term)> terms)
    {
        static MeansFormula FormulaOf(Observable term) =>
            term.Formula ?? MeansFormula.Ratio(term.Series.Real, term.Denominator!.Value.Real);
        var sum = MeansFormula.Sum([.. terms.Select(term => (term.Weight, FormulaOf(term.Term)))]);
        return terms[0].Term with { Denominator = null, Formula = sum };
    }

    /// <summary>Its value at these means of the <see cref="Inputs"/>.</summary>
    public double ValueAt(double[] means) =>
        Formula?.Function(means) ?? (Denominator is null ? means[0] : means[0] / means[1]);

    /// <summary>Its derivative in the mean of each of the <see cref="Inputs"/>, up to a common factor.</summary>
    public double[] Slopes(double[] means, double[] uncertainties) =>
        Formula?.Slopes(means, uncertainties) ?? (Denominator is null ? [1] : [1, -means[0] / means[1]]);

    /// <summary>Its analysis on some chains.</summary>
    public ComplexSummary Summarize(IReadOnlyList<Chain> chains)
    {
        if (Formula is not null)
            return new(Formula.Summarize(series => Chain.SeriesOf(chains, series)), null);

        ComplexSeries top = Read(Series);
        return Denominator is { } bottom ? top.Over(Read(bottom)) : top.Summarize();

        ComplexSeries Read(SeriesIndex index) => new(
            Chain.SeriesOf(chains, index.Real),
            index.Imaginary is int imaginary ? Chain.SeriesOf(chains, imaginary) : null);
    }
}
