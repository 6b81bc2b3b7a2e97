namespace FastHS.Reports;

/// <summary>An axis of a <see cref="Plot"/>. An end left null fits the data.</summary>
internal sealed record Axis(string Title, bool IsLog, double? Min, double? Max)
{
    /// <summary>Whether ticks fall on whole numbers only.</summary>
    public bool Whole { get; init; }

    /// <summary>The only ticks and their labels, for values that are no numbers.</summary>
    public IReadOnlyList<(double Place, string Name)>? Names { get; init; }

    /// <summary>An axis that is not drawn, for a picture.</summary>
    public static Axis Hidden { get; } = new("", false, null, null) { IsHidden = true };

    public bool IsHidden { get; private init; }

    /// <summary>An axis with labels at 0, 1, 2 and so on.</summary>
    public static Axis Named(string title, IReadOnlyList<string> names) =>
        new(title, false, -0.5, names.Count - 0.5) { Names = [.. names.Select((name, i) => ((double)i, name))] };

    public static Axis Linear(string title, double? min = null, double? max = null) => new(title, false, min, max);

    /// <summary>
    /// A logarithmic axis. Points that are not positive are left out, and error bars that reach them run to the edge.
    /// </summary>
    public static Axis Log(string title, double? min = null) => new(title, true, min, null);
}
