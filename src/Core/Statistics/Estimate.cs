namespace FastHS.Statistics;

/// <summary>A mean with its statistical error.</summary>
/// <param name="Mean">The mean, or its real part.</param>
/// <param name="Error">One standard error, with autocorrelation taken into account.</param>
public sealed record Estimate(double Mean, double Error)
{
    /// <summary>The number of measurements; 0 for an exact value.</summary>
    public long Samples { get; init; }

    /// <summary>The integrated autocorrelation time in measurements; ½ for independent ones.</summary>
    public double? TauInt { get; init; }

    /// <summary>The generalised Pareto shape of the heavier tail. The variance is infinite from ½, the mean from 1.</summary>
    public double? TailK { get; init; }

    /// <summary>The imaginary part of a complex mean.</summary>
    public double? MeanImaginary { get; init; }

    /// <summary>The standard error of <see cref="MeanImaginary"/>.</summary>
    public double? ErrorImaginary { get; init; }
}
