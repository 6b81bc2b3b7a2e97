using FastHS.Statistics;

namespace FastHS.Fits;

/// <summary>The warnings and notes of a fit.</summary>
internal static class FitChecks
{
    /// <summary>The starts after the chosen one that it is compared with.</summary>
    public const int LaterStarts = 3;

    private const double LeastProbability = 0.01, ClearShift = 3;

    // Two more parameters lower χ² by so much in one fit of a hundred, where they describe nothing.
    private const double LeastGain = 9.2;

    /// <param name="curve">What was fitted.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="later">Those from later starts.</param>
    /// <param name="simpler">For two states, the fit with one.</param>
    public static IEnumerable<Warning> WarningsOf(Curve curve, RangeFit fit, RangeFit[] later, RangeFit? simpler)
    {
        if (fit.Probability < LeastProbability)
        {
            yield return new("poor-fit", curve.Name,
                Invariant($"χ² is {fit.Chi2:0.0} for {fit.DegreesOfFreedom} degrees of freedom, so this form does not ")
                + "describe the range, and the errors do not hold. Start further from the source, or fit more terms.");
        }
        else if (later.Take(LaterStarts).FirstOrDefault(other => Differ(fit, other)) is { } other)
        {
            yield return new("early-start", curve.Name,
                Invariant($"From {curve.Axis} = {other.Start} the fit gives {other.Value}, which differs by more than ")
                + "their shared noise allows. The range still holds other states: start further from the source.");
        }

        if (simpler?.Chi2 - fit.Chi2 < LeastGain || (fit.Energies is [var low, var high] && !IsClear(high, low.Mean)))
        {
            yield return new("unresolved-state", curve.Name,
                "The range does not tell two states apart, so neither energy can be trusted. Start nearer to the "
                + "source, or fit one state.");
        }
        else if (fit.Energies.Count > 0 && !IsClear(curve.IsOpen ? fit.Amplitudes[0] : fit.Value, 0))
        {
            yield return new("unresolved-state", curve.Name,
                "The range shows no decay beyond its noise. Start nearer to the source, or sample longer.");
        }
    }

    public static IEnumerable<Warning> NotesOf(Curve curve, FitWindow window, RangeFit fit, FitOptions options)
    {
        yield return new("fit-range", curve.Name,
            "The errors are those of the noise alone. Judge the range by the fits from other starts.");
        if (window.Shape.Form is FitForm.Cosh or FitForm.Sinh && options.To > window.Shape.Period / 2)
        {
            yield return new("folded", curve.Name, Invariant(
                $"{curve.Name} is folded about the middle, so the range is {fit.From} to {fit.To}."));
        }
    }

    private static bool IsClear(Estimate estimate, double from) => Math.Abs(estimate.Mean - from) > 2 * estimate.Error;

    private static bool Differ(RangeFit fit, RangeFit other)
    {
        double noise = RangeFitter.Spread(fit.Resampled.Zip(other.Resampled, (one, two) => one - two));
        return Math.Abs(fit.Value.Mean - other.Value.Mean) > Math.Max(ClearShift * noise, fit.Value.Error);
    }
}
