namespace FastHS.MonteCarlo;

/// <summary>The names of a run's single numbers: its scalars, its fitted energies and its vectors' elements.</summary>
internal sealed class ValueNames(IEnumerable<string> scalars, IReadOnlyList<VectorObservable> vectors)
{
    private readonly string[] plain = [.. scalars.Union(vectors.SelectMany(EnergyNames.Of))];

    /// <summary>How many numbers a name fits.</summary>
    /// <exception cref="InvalidInputException">Its brackets cannot be read.</exception>
    public int CountOf(string name) => plain.Contains(name) ? 1
        : Named(ElementName.VectorOf(name)) is { } vector ? new ElementName(name).Matches(vector).Length
        : 0;

    /// <summary>Why a name does not fit exactly one number, or null if it does.</summary>
    public string? Mismatch(string name)
    {
        if (CountOf(name) == 1)
            return null;
        if (Named(ElementName.VectorOf(name)) is { } ofElement)
            return new ElementName(name).Mismatch(ofElement);
        if (Named(name) is { } whole)
            return $"{name} is a vector. {ElementName.Describe(whole)}";
        string[] elements = vectors is [] ? [] : [$"an element of {Wording.Or(vectors.Select(one => one.Name))}"];
        string hint = vectors is not [] ? " --measure may add others."
            : name.Contains('[') ? " It has no vectors; --measure adds them."
            : "";
        return $"This run has no observable '{name}': use {Wording.Or([.. plain, .. elements])}.{hint}";
    }

    private VectorObservable? Named(string? name) => vectors.FirstOrDefault(vector => vector.Name == name);
}
