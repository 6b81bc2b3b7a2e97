namespace FastHS.Spectra;

/// <summary>What a reader of spectra must know: at most one warning or note of each code for a vector.</summary>
internal static class SpectrumChecks
{
    public static Warning Estimate { get; } = new("estimate", null,
        "A spectrum is an estimate and not a measurement: very different ones fit the same data. Maximum entropy gives "
        + "the smoothest, so it widens peaks and merges those that lie close. The spread over resamplings shows the "
        + "noise, and not that bias.");

    public static IEnumerable<Warning> WarningsOf(VectorSpectra vector)
    {
        // χ² has the variance 2·points, and its estimated covariance adds to that.
        SpectralFunction[] poor =
            [.. vector.Spectra.Where(one => one.Chi2 > 1.5 * one.Points + 5 * Math.Sqrt(2 * one.Points))];
        if (poor.Length > 0)
        {
            yield return new("poor-fit", vector.Name,
                Invariant($"No spectrum fits {Share(vector, poor.Length)}: χ² per point is up to ")
                + Invariant($"{poor.Max(one => one.Chi2 / one.Points):g3}. The errors may be too small, the time step ")
                + "too large, or the frequencies too narrow or too few: try --omega-max and --frequencies.");
        }

        if (vector.Spectra.Count(one => one.IsCutOff) is > 0 and int cut)
        {
            yield return new("narrow-range", vector.Name,
                $"For {Share(vector, cut)}, weight lies at an end of the frequencies, "
                + Invariant($"{vector.Frequencies[0]:G4} to {vector.Frequencies[^1]:G4}. ")
                + "Widen them with --omega-min and --omega-max. If it follows the end, the data do not fix it.");
        }
    }

    public static IEnumerable<Warning> NotesOf(VectorSpectra vector)
    {
        if (vector.Spectra.Count(one => one.Points == 0) is > 0 and int empty)
        {
            yield return new("no-signal", vector.Name,
                $"There is no spectrum for {Share(vector, empty)}, where the errors hide the values.");
        }

        if (vector.Spectra.Count(one => one.IsAveraged) is > 0 and int averaged)
        {
            yield return new("averaged-times", vector.Name,
                $"For {Share(vector, averaged)}, neighbouring times are averaged: a covariance needs "
                + Invariant($"{FitPoints.BinsPerPoint} independent bins for each point, and takes ")
                + Invariant($"{FitPoints.MostPoints} points at most."));
        }

        if (vector.Spectra.Max(one => one.Precision) is double precision)
        {
            yield return new("no-noise", vector.Name,
                $"There is no noise to resample in {Share(vector, vector.Spectra.Count(one => one.Precision > 0))}. "
                + Invariant($"The fit is as close as the frequencies allow, to {precision:0.#e0} of the function's ")
                + "size or better, and χ² has that as its error.");
        }
    }

    private static string Share(VectorSpectra vector, int count) => count == vector.Spectra.Count
        ? vector.Name
        : Invariant($"{count} of the {vector.Spectra.Count} functions of {vector.Name}");
}
