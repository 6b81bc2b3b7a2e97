using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>Turns the chains of any experiment into its observables and their warnings.</summary>
/// <param name="experiment">The job.</param>
/// <param name="chains">Its chains, which all have samples.</param>
/// <param name="observables">The scalars.</param>
/// <param name="watched">Those of them whose faults put the whole run in doubt.</param>
/// <param name="declaredVectors">The vectors.</param>
internal sealed class Analyser(
    Experiment experiment, IReadOnlyList<Chain> chains, IReadOnlyList<Observable> observables,
    IReadOnlyList<Observable> watched, IReadOnlyList<VectorObservable> declaredVectors)
{
    private readonly Dictionary<string, ComplexSummary> summaries =
        observables.ToDictionary(
            observable => observable.Name, observable => observable.Summarize(chains));

    // Any one of these can put the run in doubt, so each needs more evidence than it would alone.
    private readonly int among = Math.Max(1, watched.Count);

    private IEnumerable<Observable> Comparisons => observables.Where(known => known.ComparedWith is not null);

    /// <param name="faults">Gives the experiment's own warnings, from the result without them.</param>
    public RunResult Result(Func<RunResult, IEnumerable<Warning>> faults)
    {
        VectorAnalysis[] vectors =
            VectorAnalysis.Of(declaredVectors, series => Chain.SeriesOf(chains, series), experiment.Warmup);
        List<Warning> warnings =
        [
            .. observables.Except(Comparisons)
                .OrderBy(observable => !observable.IsSign)
                .SelectMany(observable => WarningsOf(observable, observable.TailAdvice)),
        ];
        ChainGroup[] groups = Groups(warnings);
        if ((groups is [] ? Doubt(warnings) : ChainGroups.WarningOf(groups, experiment)) is { } doubt)
            warnings.Add(doubt);
        warnings.AddRange(vectors.SelectMany(vector => vector.Warnings));

        Dictionary<string, Estimate> estimates = observables.ToDictionary(known => known.Name, EstimateOf);
        foreach (VectorEstimate vector in vectors.Select(vector => vector.Estimate))
        {
            if (vector.Declaration.Plateau is { } plateau)
                estimates[plateau.Name] = vector.Level with { Samples = chains.Sum(chain => chain.Samples) };
        }

        var result = new RunResult(experiment.Options, estimates, warnings)
        {
            Series = summaries.ToDictionary(pair => pair.Key, pair => pair.Value.Real),
            Vectors = vectors.ToDictionary(vector => vector.Estimate.Name, vector => WithTrips(vector.Estimate)),
            Comparisons = [.. Comparisons.Select(comparison => comparison.Name)],
            Groups = groups,
        };
        result = result with { Warnings = [.. warnings, .. faults(result)] };
        IEnumerable<Warning> ofComparisons = Comparisons.SelectMany(plain => Compare(plain, result));
        return result with { Warnings = [.. result.Warnings, .. ofComparisons] };
    }

    private Estimate EstimateOf(Observable observable)
    {
        Estimate noise = summaries[observable.Name].Estimate;
        if (observable.Tail == KnownTail.NoMean)
            return new(noise.Mean, double.NaN) { Samples = noise.Samples, TailK = noise.TailK };
        double rounding = observable.Rounding * Math.Max(1, Math.Abs(noise.Mean));
        double unseen = observable.IsNoiseless ? rounding : Unseen(observable);
        return unseen > 0 ? noise with { Error = double.Hypot(noise.Error, unseen) } : noise;
    }

    private double Unseen(Observable observable) => observable.RareVisit / chains.Sum(chain => chain.Samples);

    private VectorEstimate WithTrips(VectorEstimate vector) =>
        vector with { RoundTrips = vector.Declaration.RoundTrips?.Invoke(chains) };

    private ChainGroup[] Groups(List<Warning> warnings)
    {
        IEnumerable<SeriesSummary> disagreeing = warnings
            .Where(warning => warning.Code == "chains-disagree")
            .Select(warning => summaries[warning.Observable!].Real);
        return ChainGroups.Find(chains, disagreeing, watched);
    }

    private Warning? Doubt(List<Warning> warnings)
    {
        Dictionary<string, SeriesSummary> varying = watched
            .Where(observable => summaries[observable.Name].Parts.Contains(summaries[observable.Name].Real))
            .ToDictionary(observable => observable.Name, observable => summaries[observable.Name].Real);
        return RunDoubts.TooFewChains(experiment) ?? RunDoubts.Of(experiment.Options, chains, varying, warnings);
    }

    /// <summary>The warnings of a usual estimator. They recommend the better one only if that can be trusted.</summary>
    private Warning[] Compare(Observable plain, RunResult result)
    {
        string better = plain.ComparedWith!;
        if (!result.CanTrust(better))
            return [.. WarningsOf(plain, $"{better} does not have this fault, but is in doubt for another reason.")];

        string advice = $"Use {better}.";
        Warning[] warnings = [.. WarningsOf(plain, advice)];
        bool isProduct = observables.First(known => known.Name == better).CanUnderflow;
        if (!summaries[plain.Name].DisagreesWith(summaries[better], isSum: !isProduct))
            return warnings;
        Warning biased = EstimatorWarnings.Biased(
            plain.Name, summaries[plain.Name].Estimate, better, summaries[better].Estimate, advice);
        return [.. warnings.Where(warning => warning.Code == "heavy-tail"), biased];
    }

    // The checks of length and agreement assume an error bar that holds, so they come only if the estimator is sound.
    private IEnumerable<Warning> WarningsOf(Observable observable, string tailAdvice)
    {
        string name = observable.Name;
        ComplexSummary summary = summaries[name];
        if (observable.IsSign)
            return summary.SignProblem(name);
        if (observable.Tail == KnownTail.NoMean)
            return [EstimatorWarnings.NoMean(name, tailAdvice)];
        if (observable.IsNoiseless && double.IsFinite(summary.Estimate.Error))
            return [];
        if (observable.CanUnderflow
            && double.Hypot(summary.Estimate.Mean, summary.Real.Deviation) < EstimatorWarnings.Smallest)
            return [EstimatorWarnings.Underflow(name)];
        if (observable.Tail == KnownTail.Infinite)
            return [EstimatorWarnings.InfiniteVariance(name, tailAdvice)];
        if (observable.Tail == KnownTail.Unknown && summary.Parts.FirstOrDefault(part => part.HeavyTail) is { } heavy)
            return [heavy.HeavyTailWarning(name, tailAdvice)];

        // An error that is mostly what the run may have missed does not rest on the noise.
        if (summary.Estimate.Error < Unseen(observable) / 2)
            return [];
        bool finite = observable.Tail == KnownTail.Finite;
        return summary.Parts
            .SelectMany(part => part.Warnings(name, warmup: experiment.Warmup, among: among, finiteVariance: finite))
            .DistinctBy(warning => warning.Code);
    }
}
