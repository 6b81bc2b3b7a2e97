using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Fits;

/// <summary>Fits of a run's functions of time, as <c>fasths fit</c> makes them.</summary>
public static class CorrelatorFit
{
    private const int MostStarts = 24;

    // Where nothing names a start, it is the first whose fit is as likely as this.
    private const double Acceptable = 0.05;

    /// <summary>The fit over a range, and the same fit from other starts.</summary>
    /// <exception cref="InvalidInputException">
    /// The run has no such function or too few bins, or the options do not suit it.
    /// </exception>
    public static FitResult Run(RunResult result, FitOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        options ??= new();
        options.Check();
        var curve = Curve.Of(result, options.Correlator);
        var window = new FitWindow(curve, options);
        double[] errors = [.. window.Values.Select(value => value.Analyze().Error)];
        if (!errors.All(double.IsFinite))
            throw new InvalidInputException($"{curve.Name} has values without a finite error. Sample longer.");

        var data = new Resamples(window.Values, options.Resamples);
        var fitter = new RangeFitter(window.Shape, window.Times, data, !options.Uncorrelated);
        int[] starts = StartsOf(window);
        var fits = new RangeFit?[starts.Length];
        var threads = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        Parallel.For(0, starts.Length, threads, k => fits[k] = fitter.From(starts[k]));

        int chosen = window.Start is int given ? Array.IndexOf(starts, given) : Choose(starts, fits);
        RangeFit fit = fits[chosen] ?? throw Unfit(curve, data.Blocks, fitter.BlocksNeeded(starts[chosen]), options);
        RangeFit? simpler = window.Shape.States < 2 ? null
            : new RangeFitter(window.Shape with { States = 1 }, window.Times, data, !options.Uncorrelated)
                .From(starts[chosen]);
        return new(curve, window, options, fit)
        {
            Starts = [.. fits.OfType<RangeFit>()],
            Means = data.Means,
            Errors = errors,
            Warnings =
            [
                .. WarningsOfRun(result, curve.Vector),
                .. FitChecks.WarningsOf(curve, window, fit, [.. fits.Skip(chosen + 1).OfType<RangeFit>()], simpler),
            ],
            Notes = [.. FitChecks.NotesOf(curve, window, fit, options), .. result.Notes.Where(IsOnVectors)],
        };
    }

    // An even spread of all that leave a degree of freedom, with the one asked for and those just after it.
    private static int[] StartsOf(FitWindow window)
    {
        int count = Math.Max(1, window.Times.Length - window.Shape.Parameters);
        IEnumerable<int> spread = Enumerable.Range(0, MostStarts).Select(k => k * (count - 1) / (MostStarts - 1));
        IEnumerable<int> near = window.Start is int start
            ? Enumerable.Range(start, 1 + FitChecks.LaterStarts).Where(one => one == start || one < count)
            : [];
        return [.. spread.Union(near).Order()];
    }

    // Where a fit first passes, other states are as large as the noise. A third of the way further they are smaller.
    private static int Choose(int[] starts, RangeFit?[] fits)
    {
        int first = Array.FindIndex(fits, fit => fit?.Probability >= Acceptable);
        if (first < 0)
            return fits.Length - 1;
        int later = Array.FindLastIndex(starts, start => start <= starts[first] + (starts[first] + 3) / 3);
        while (later > first && !(fits[later] is { } fit && FitChecks.IsSound(fit)))
            later--;
        return later;
    }

    private static IEnumerable<Warning> WarningsOfRun(RunResult result, VectorEstimate vector) =>
        result.WarningsOn(EnergyNames.Of(vector.Declaration).FirstOrDefault() ?? vector.Name)
            .Where(warning => warning.Code != PlateauFit.MissingCode);

    private static bool IsOnVectors(Warning note) => note.Code is not ("names" or "no-gap");

    private static InvalidInputException Unfit(Curve curve, int blocks, int needed, FitOptions options)
    {
        string instead = options.Uncorrelated ? "" : ", use a shorter --range, or fit with --uncorrelated";
        return new(blocks < needed
            ? $"Too few bins for this fit of {curve.Name}: the run has {blocks}, and it needs {needed}. "
                + $"Sample longer{instead}."
            : $"The covariance of {curve.Name} has no inverse in this range, since some times follow from the others. "
                + "Use a shorter --range, or fit with --uncorrelated.");
    }
}
