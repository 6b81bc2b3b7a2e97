namespace FastHS.Updates;

/// <summary>The moves that <c>--moves</c> knows.</summary>
internal static class MoveCatalog
{
    /// <summary>In the order in which a sweep makes them.</summary>
    public static IReadOnlyList<Move> All { get; } =
    [
        new GlobalFlip(),
        new LineFlip(),
        new LoopFlip(),
    ];

    /// <summary>
    /// The names of the moves to make: by default all that apply. Null for a model with its own sweep.
    /// </summary>
    public static IReadOnlyList<string>? Resolve(Model model, IReadOnlyList<string>? asked)
    {
        if (!model.HasMatrix)
        {
            return asked is null
                ? null
                : throw new InvalidInputException($"The {model.Theory.Name} model chooses its own moves.");
        }

        string[] possible = [.. All.Where(move => move.AppliesTo(model)).Select(move => move.Name)];
        if (asked?.Except(possible, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } other)
        {
            throw new InvalidInputException(
                $"There is no move '{other}' for this model: use {Wording.Or([.. possible, "auto", "none"])}.");
        }

        return [.. possible.Intersect(asked ?? possible, StringComparer.OrdinalIgnoreCase)];
    }
}
