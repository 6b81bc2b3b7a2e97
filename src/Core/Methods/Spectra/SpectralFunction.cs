namespace FastHS.Spectra;

/// <summary>A number read from a spectrum. It is an estimate, whose bias the spread does not show.</summary>
/// <param name="Value">Its value in the spectrum of all the data.</param>
/// <param name="Spread">Its standard deviation over the resamplings. NaN if there were none.</param>
public readonly record struct Resampled(double Value, double Spread);

/// <summary>
/// The spectrum of one function of τ. A function that is lost in its errors has none, and all its numbers are NaN.
/// </summary>
public sealed record SpectralFunction
{
    internal SpectralFunction(IReadOnlyList<double> values) => Values = Low = High = values;

    /// <summary>A(ω) or S(ω) at each frequency.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>What 16% of the resamplings lie below. Without any, the values.</summary>
    public IReadOnlyList<double> Low { get; internal init; }

    /// <summary>What 16% of them lie above.</summary>
    public IReadOnlyList<double> High { get; internal init; }

    /// <summary>Where the highest peak lies. Only a peak with 5% of the weight counts as one.</summary>
    public Resampled Peak { get; internal init; } = new(double.NaN, double.NaN);

    /// <summary>The distance from ω = 0 to the nearest peak.</summary>
    public Resampled Gap { get; internal init; } = new(double.NaN, double.NaN);

    /// <summary>The integral of the spectrum.</summary>
    public double Weight { get; internal init; } = double.NaN;

    /// <summary>What the sum rule says of it: G(0) + G(β) for fermions, and C(0) for bosons.</summary>
    public double ExpectedWeight { get; internal init; }

    /// <summary>The standard error of that. It is 0 for fermions, whose sum rule holds in every sample.</summary>
    public double ExpectedWeightError { get; internal init; }

    /// <summary>The χ² of the fit, with the full covariance. A good one is near <see cref="Points"/>.</summary>
    public double Chi2 { get; internal init; } = double.NaN;

    /// <summary>The independent points that were fitted.</summary>
    public int Points { get; internal init; }

    /// <summary>The weight α of the entropy in χ²/2 − αS.</summary>
    public double Alpha { get; internal init; } = double.NaN;

    /// <summary>Whether neighbouring times were averaged.</summary>
    internal bool IsAveraged { get; init; }

    /// <summary>For a function without noise, the error that its points were given, as a share of its size.</summary>
    internal double? Precision { get; init; }

    /// <summary>Whether a hundredth of the weight lies in the outermost frequencies.</summary>
    internal bool IsCutOff { get; init; }
}
