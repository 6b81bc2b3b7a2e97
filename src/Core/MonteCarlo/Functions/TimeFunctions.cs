using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>A vector that has an <see cref="ImaginaryTime"/>, taken apart into its functions of τ.</summary>
/// <param name="Name">The vector's name.</param>
/// <param name="Time">The kind and the times of each function.</param>
/// <param name="Count">The functions.</param>
/// <param name="Coordinates">Where each of them lies.</param>
/// <param name="Function">One of them, by its index.</param>
internal sealed record TimeFunctions(
    string Name, ImaginaryTime Time, int Count, IReadOnlyList<Coordinate> Coordinates, Func<int, ElementGroup> Function)
{
    /// <summary>The vector of the run that these are made of.</summary>
    public string Source { get; private init; } = Name;

    /// <summary>Those of a run. If it has Green's functions and not their mean over the sites, that is added.</summary>
    public static TimeFunctions[] Of(IEnumerable<VectorEstimate> vectors)
    {
        TimeFunctions[] all = [.. vectors.Where(vector => vector.Declaration.Time is not null).Select(Of)];
        TimeFunctions[] fermions = [.. all.Where(one => one.Time.Exchange == Exchange.Fermion)];
        return fermions is [] || fermions.Any(one => one.Coordinates is []) ? all : [.. all, fermions[0].Local()];
    }

    private static TimeFunctions Of(VectorEstimate vector)
    {
        ImaginaryTime time = vector.Declaration.Time!;

        // Only τ changes within a function.
        Coordinate[] places =
        [
            .. vector.Coordinates.Where(axis => axis.Values[0] == axis.Values[1])
                .Select(axis => axis with { Values = [.. axis.Values.Where((_, i) => i % time.Times == 0)] }),
        ];
        return new(
            vector.Name, time, vector.Means.Count / time.Times, places,
            index => ElementGroup.Of(vector, index * time.Times, time.Times));
    }

    private TimeFunctions Local()
    {
        IReadOnlyList<double> weights = Coordinates.FirstOrDefault(axis => axis.Name == Coordinate.Multiplicity)?.Values
            ?? [.. Enumerable.Repeat(1.0, Count)];
        double total = weights.Sum();
        var mean = new Lazy<ElementGroup>(
            () => ElementGroup.Sum(weights.Select((weight, index) => (weight / total, Function(index)))));
        return new($"local_{Name}", Time with { Zone = null }, 1, [], _ => mean.Value) { Source = Name };
    }
}
