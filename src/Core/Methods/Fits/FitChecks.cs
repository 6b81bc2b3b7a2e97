using FastHS.MonteCarlo;
using FastHS.Statistics;

namespace FastHS.Fits;

/// <summary>The warnings and notes of a fit.</summary>
internal static class FitChecks
{
    /// <summary>The starts after the chosen one that it is compared with.</summary>
    public const int LaterStarts = 3;

    private const int LeastFreedom = 2;
    private const double ClearShift = 3;

    // Two more parameters lower χ² by so much in one fit of a hundred, where they describe nothing.
    private const double LeastGain = 9.2;

    /// <summary>Whether a fit can show that it is level, passes, and tells its states apart.</summary>
    public static bool IsSound(RangeFit fit) =>
        fit is { DegreesOfFreedom: >= LeastFreedom, IsPoor: false } && HasOwnStates(fit) && fit.Value.Error > 0;

    /// <param name="curve">What was fitted.</param>
    /// <param name="window">Its points.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="later">Those from later starts.</param>
    /// <param name="simpler">For two states, the fit with one.</param>
    public static IEnumerable<Warning> WarningsOf(
        Curve curve, FitWindow window, RangeFit fit, RangeFit[] later, RangeFit? simpler)
    {
        bool lacksOwn = window is { Start: null, Shape.Terms: 1 } && EnergyNames.Of(curve.Vector.Declaration).Any()
            && curve.Vector is { Energy: null, Plateau: null };
        if (fit.IsPoor)
        {
            yield return new("poor-fit", curve.Name,
                Invariant($"χ² is {fit.Chi2:0.0} for {fit.DegreesOfFreedom} degrees of freedom, so this form does not ")
                + "describe the range, and the errors do not hold. Start further from the source, or fit more terms.");
        }
        else if (lacksOwn || (window.IsChosen && fit.DegreesOfFreedom < LeastFreedom))
        {
            yield return new(PlateauFit.MissingCode, curve.Name,
                $"No range of {curve.Name} was found that is long and level enough to rule out other states. Sample "
                + "longer, use a lattice that is longer in time, or judge the starts yourself and give both ends.");
        }
        else if (later.Take(LaterStarts).FirstOrDefault(other => Differ(fit, other)) is { } other)
        {
            yield return new("early-start", curve.Name,
                Invariant($"From {curve.Axis} = {other.Start} the fit gives {other.Value}, which differs by more than ")
                + "their shared noise allows. The range still holds other states: start further from the source.");
        }

        if (simpler?.Chi2 - fit.Chi2 < LeastGain || !HasOwnStates(fit))
        {
            yield return new("unresolved-state", curve.Name,
                "The range does not tell two states apart, so neither energy can be trusted. Start nearer to the "
                + "source, or fit one state.");
        }
        else if (fit.Energies.Count > 0 && !Decays(curve, fit))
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

    private static bool IsAbove(Estimate estimate, double least) => estimate.Mean - least > 2 * estimate.Error;

    private static bool HasOwnStates(RangeFit fit) =>
        fit.Energies is not [var low, var high] || IsAbove(high, low.Mean);

    // With one source an energy may have either sign.
    private static bool Decays(Curve curve, RangeFit fit) => curve.IsOpen
        ? fit.Value.Error > 0 && IsAbove(fit.Amplitudes[0] with { Mean = Math.Abs(fit.Amplitudes[0].Mean) }, 0)
        : IsAbove(fit.Value, 0);

    private static bool Differ(RangeFit fit, RangeFit other)
    {
        double noise = RangeFitter.Spread(fit.Resampled.Zip(other.Resampled, (one, two) => one - two));
        return other.Value.Error > 0
            && Math.Abs(fit.Value.Mean - other.Value.Mean) > Math.Max(ClearShift * noise, fit.Value.Error);
    }
}
