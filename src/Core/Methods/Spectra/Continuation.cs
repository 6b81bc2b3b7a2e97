using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Spectra;

/// <summary>Analytic continuation by maximum entropy, as <c>fasths spectrum</c> does it.</summary>
public static class Continuation
{
    /// <summary>The spectra of a run's functions of τ, and the density of states if it has Green's functions.</summary>
    /// <exception cref="InvalidInputException">
    /// The run has no such function or too few bins for a covariance, or an option is out of its range.
    /// </exception>
    public static SpectrumResult Run(
        RunResult result, SpectrumOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        options ??= new();
        options.Check();
        var threads = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };

        // Every refusal comes before the first fit. One vector that is short of bins does not cost the others.
        TimeFunctions[] chosen = Choose(result, options.Vectors);
        ElementGroup[][] functions = [.. chosen.Select(vector => Map(vector.Count, vector.Function, threads))];
        Warning?[] shortages = [.. chosen.Zip(functions, (vector, own) => Shortage(vector, own, result.Samples))];
        bool hasAny = functions.Where((_, i) => shortages[i] is null).Any(own => own.Any(FunctionFit.HasSignal));
        if (!hasAny && shortages.OfType<Warning>().FirstOrDefault() is { } shortage)
            throw new InvalidInputException(shortage.Message);

        VectorSpectra[] vectors =
        [
            .. Enumerable.Range(0, chosen.Length).Where(i => shortages[i] is null)
                .Select(i => Fit(chosen[i], functions[i], options, threads)),
        ];
        return new(vectors, options.Resamples)
        {
            Warnings =
            [
                .. chosen.SelectMany(vector => result.WarningsOn(vector.Source)).Distinct(),
                .. shortages.OfType<Warning>(), .. vectors.SelectMany(SpectrumChecks.WarningsOf),
            ],
            Notes = [SpectrumChecks.Estimate, .. vectors.SelectMany(SpectrumChecks.NotesOf), .. result.Notes],
        };
    }

    private static VectorSpectra Fit(
        TimeFunctions vector, ElementGroup[] functions, SpectrumOptions options, ParallelOptions threads)
    {
        ImaginaryTime time = vector.Time;
        VectorSpectra Within(double reach)
        {
            var grid = new FrequencyGrid(time, reach, options);
            return new(vector.Name)
            {
                IsFermionic = time.Exchange == Exchange.Fermion,
                IsEven = time.Exchange == Exchange.EvenBoson,
                Frequencies = grid.Values,
                Coordinates = vector.Coordinates,
                Zone = time.Zone,
                Spectra = Map(vector.Count, k => FunctionFit.Of(functions[k], time, grid, options.Resamples), threads),
            };
        }

        // Noise at the shortest times can hide high frequencies from the first guess.
        double reach = functions.Max(function => FrequencyGrid.ReachOf(function, time));
        VectorSpectra found = Within(reach);
        int widest = options.OmegaMax is null ? 8 : 1;
        for (int times = 2; times <= widest && found.Spectra.Any(one => one.IsCutOff); times *= 2)
            found = Within(times * reach);
        return found;
    }

    private static TimeFunctions[] Choose(RunResult result, IReadOnlyList<string>? names)
    {
        if (result.Samples == 0)
            throw new InvalidInputException("The run has no samples yet. Continue it with fasths resume FOLDER.");
        TimeFunctions[] all = TimeFunctions.Of(result.Vectors.Values);
        if (all is [])
        {
            throw new InvalidInputException("The run has no function of imaginary time, and so no spectrum. It needs "
                + "--model hubbard at a finite temperature, with --measure green or another function of τ.");
        }

        if (all.Any(vector => vector.Time.Times < 3))
            throw new InvalidInputException("The run has no time between 0 and β. A spectrum needs a smaller --dtau.");

        TimeFunctions Named(string name) => all.FirstOrDefault(vector => vector.Name == name.Replace('-', '_'))
            ?? throw new InvalidInputException(
                $"--vector must be {Wording.Or(all.Select(vector => vector.Name))} for this run, not '{name}'.");
        return names is null ? all : [.. names.Distinct().Select(Named)];
    }

    private static Warning? Shortage(TimeFunctions vector, ElementGroup[] functions, long samples)
    {
        // So few bins have no error, and would pass for a function without a signal.
        (int Has, int Needs) worst = functions
            .Where(function => FunctionFit.HasSignal(function) || !function.Errors.All(double.IsFinite))
            .Select(function => (Has: function.IndependentBins, Needs: FitPoints.BinsNeeded(function, vector.Time)))
            .DefaultIfEmpty().MaxBy(bins => bins.Needs - bins.Has);
        if (worst.Has >= worst.Needs)
            return null;

        // A short run underrates its autocorrelation, so the advice has a margin.
        long enough = 4 * worst.Needs * (samples / Math.Max(1, worst.Has) + 1);
        int stored = functions[0].StoredBins;
        string advice = stored < worst.Needs
            ? ElementGroup.HowToKeepMore(stored, samples, 4 * worst.Needs)
            : Invariant($"Extend it with fasths resume FOLDER --samples {enough}");
        return new("few-bins", vector.Name,
            Invariant($"Too few bins for the covariance of {vector.Name}: the run has {worst.Has} independent ones, ")
            + Invariant($"and a spectrum needs {worst.Needs}. {advice}."));
    }

    private static T[] Map<T>(int count, Func<int, T> make, ParallelOptions threads)
    {
        var results = new T[count];
        Parallel.For(0, count, threads, index => results[index] = make(index));
        return results;
    }
}
