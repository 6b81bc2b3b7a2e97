using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>Takes from a result the numbers that <see cref="ValueNames"/> names.</summary>
internal static class NamedValues
{
    /// <summary>A scalar, a fitted energy or an element; null if the result has no such number.</summary>
    public static Estimate? Find(this RunResult result, string name) => result.Observables.GetValueOrDefault(name)
        ?? result.Energies().FirstOrDefault(energy => energy.Name == name).Value
        ?? result.WithElements([name]).Observables.GetValueOrDefault(name);

    /// <summary>False for a scalar, a vector or an element that is known to have none.</summary>
    public static bool HasMean(this RunResult result, string name) =>
        !result.WarningsOn(name).Any(warning => warning.Code == EstimatorWarnings.NoMeanCode);

    /// <summary>The energies that have a plateau.</summary>
    public static IEnumerable<(string Name, Estimate Value)> Energies(this RunResult result)
    {
        foreach ((string name, VectorEstimate vector) in result.Vectors)
        {
            if (vector.Energy is { } energy)
                yield return (EnergyNames.Energy(name), new(energy.Mean, energy.Error) { Samples = result.Samples });
            if (vector.BindingEnergy is { } binding)
                yield return (EnergyNames.Binding(name), binding);
        }
    }

    /// <summary>
    /// The result with some elements among its observables, each checked as a scalar is. A name that fits no single
    /// element adds nothing.
    /// </summary>
    public static RunResult WithElements(this RunResult result, IEnumerable<string> names)
    {
        OrderedDictionary<string, Estimate> observables = new(result.Observables);
        List<Warning> warnings = [.. result.Warnings];
        foreach (string name in names.Except(result.Observables.Keys))
        {
            if (result.Vectors.GetValueOrDefault(ElementName.VectorOf(name) ?? "") is not { } vector
                || new ElementName(name).Matches(vector.Declaration) is not [int element])
                continue;
            (observables[name], Warning[] own) = Analyze(result, vector, element, name);
            warnings.AddRange(own.ExceptBy(result.WarningsOn(name).Select(known => known.Code), found => found.Code));
        }

        return result with { Observables = observables, Warnings = warnings };
    }

    private static (Estimate, Warning[]) Analyze(RunResult result, VectorEstimate vector, int element, string name)
    {
        var estimate = new Estimate(vector.Means[element], vector.Errors[element]) { Samples = result.Samples };
        List<Warning> warnings = [];
        if (VectorChecks.Fluctuating(vector, element) is { } summary)
        {
            estimate = summary.Estimate with { Mean = estimate.Mean, Error = estimate.Error };
            warnings.AddRange(VectorChecks.WarningsOf(vector, summary, name, result.Options.Warmup));
        }

        if (result.TimeSteps is [var finest, ..])
        {
            double noise = vector.Series.Element(element).Analyze().Error;
            double remainder = Math.Sqrt((estimate.Error - noise) * (estimate.Error + noise));
            warnings.AddRange(CoarseSteps.WarningsOf(name, noise, remainder, finest.Dtau));
        }

        return (estimate, [.. warnings]);
    }
}
