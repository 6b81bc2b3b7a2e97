using FastHS.MonteCarlo;
using FastHS.Sampling;
using FastHS.Storage.Exports;

namespace FastHS.Storage;

/// <summary>All vectors of a run in one number of bins, for programs that make their own fits or spectra.</summary>
internal sealed class BinExport
{
    private const int UsualBins = 200, MostElements = 2048;

    /// <exception cref="InvalidInputException">The run has no vectors, or too few bins.</exception>
    public BinExport(RunResult result, BinOptions options)
    {
        if (result.Vectors.Count == 0)
        {
            throw new InvalidInputException(result.Samples == 0
                ? "The run has no samples to export yet. Continue it with fasths resume."
                : "--bins and --covariance are for vectors, and the run has none. They come from --measure.");
        }

        TimeFunctions[] functions = TimeFunctions.Of(result.Vectors.Values);
        Source[] all =
        [
            .. result.Vectors.Values.Where(vector => vector.Declaration.Time is null)
                .Select(vector => new Source(vector.Name, vector.Coordinates, [ElementGroup.Of(vector)], null)),
            .. functions.Select(one => new Source(
                one.Name, one.Coordinates, [.. Enumerable.Range(0, one.Count).Select(one.Function)], one.Time)),
        ];
        int stored = all.Min(vector => vector.Parts[0].StoredBins);
        int times = functions.Select(one => one.Time.Times).DefaultIfEmpty().Max();
        Bins = options.Bins ?? Math.Min(stored, Math.Max(UsualBins, 2 * times));
        if (Bins < 2 || Bins > stored)
        {
            throw new InvalidInputException(Bins < 2 && options.Bins is not null ? "--bins must be at least 2."
                : Invariant($"Too few bins: the run has kept {stored}, and cannot give {Math.Max(2, Bins)}. ")
                    + ElementGroup.HowToKeepMore(stored, result.Samples, Math.Max(2, Bins))
                    + (stored < 2 ? "." : Invariant($", or give --bins {stored} or fewer.")));
        }

        // Every function of τ must get its covariance, or else at least one vector.
        Source decisive = times > 0
            ? all.First(vector => vector.Time?.Times == times)
            : all.MinBy(vector => vector.Parts[0].Count)!;
        if (options.Covariance && decisive.Parts[0].Count is var size && Bins <= size)
        {
            string advice = stored > size
                ? Invariant($"Give --bins {Math.Min(stored, 2 * size)}")
                : Invariant($"The run has {stored}. ") + ElementGroup.HowToKeepMore(stored, result.Samples, 2 * size);
            throw new InvalidInputException(
                Invariant($"Too few bins for a covariance: that of {size} elements of {decisive.Name} is singular ")
                + Invariant($"with {Bins} bins. {advice}, or leave out --covariance."));
        }

        Vectors =
        [
            .. all.Select(one => new BinnedVector(
                one.Name, one.Coordinates, [.. one.Parts.Select(part => new BinnedPart(part, Bins))], one.Time)
            {
                HasCovariance = options.Covariance && one.Parts[0].Count < Bins && result.HasMean(one.Name)
                    && (one.Time is not null || one.Parts[0].Count <= MostElements),
            }),
        ];
        Notes = [.. NotesOn(options.Covariance), .. WarningsOf(result)];
    }

    public int Bins { get; }

    public BinnedVector[] Vectors { get; }

    public IReadOnlyList<string> Notes { get; }

    private static IEnumerable<string> WarningsOf(RunResult result) =>
        result.Vectors.Keys.SelectMany(result.WarningsOn).Distinct()
            .Select(warning => $"The run warns with {warning.Code} on {warning.Observable ?? "all its results"}: "
                + warning.Message);

    private IEnumerable<string> NotesOn(bool covariance)
    {
        string? Those(Func<BinnedVector, bool> holds) =>
            Vectors.Any(holds) ? Wording.And(Vectors.Where(holds).Select(vector => vector.Name)) : null;

        static int Independent(BinnedVector vector) => vector.Parts.Min(part => part.Elements.IndependentBins);
        if (Those(vector => Independent(vector) < Bins) is { } correlated)
        {
            yield return Invariant($"The {Bins} bins of {correlated} are correlated, so their scatter gives too small ")
                + Invariant($"an error. The run has about {Vectors.Min(Independent)} independent ones.");
        }

        if (covariance && Those(vector => !vector.HasCovariance) is { } large)
        {
            yield return $"There is no covariance of {large}: it needs a mean, and more bins than elements, and is "
                + Invariant($"written for {MostElements} elements at most.");
        }

        if (Those(vector => vector.HasCovariance && Bins < 2 * vector.Size) is { } poor)
            yield return $"The covariance of {poor} is poor, with fewer than two bins for each element.";
        if (Those(vector => vector.Parts.Any(part => part.Elements.Floors.Any(floor => floor > 0))) is { } floored)
        {
            yield return $"A part of the error of {floored} is in no bin, such as rounding or the remainder of an "
                + "extrapolation. The errors and the diagonal of a covariance include it.";
        }
    }

    private sealed record Source(
        string Name, IReadOnlyList<Coordinate> Coordinates, ElementGroup[] Parts, ImaginaryTime? Time);
}
