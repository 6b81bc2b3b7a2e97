using FastHS.Runner.Paper.Trials;
using FastHS.Runner.Plots;

namespace FastHS.Runner.Paper;

/// <summary>A figure or a table: the sampling that it needs, and how it is drawn from the results.</summary>
/// <param name="Name">What users ask for, and the stem of its files.</param>
/// <param name="Place">Where the paper has it, such as "Figure 2"; null for our own.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Trials">The runs behind it. Figures share the runs that are equal.</param>
/// <param name="Draw">Draws it once they are finished.</param>
internal sealed record Figure(string Name, string? Place, string Title, IReadOnlyList<Trial> Trials, Func<TrialStore, Drawing> Draw)
{
    public string Heading => Place is null ? Title : $"{Place}. {Title}";
}

/// <summary>A finished figure.</summary>
/// <param name="Caption">What is drawn, and what to look for.</param>
/// <param name="Plots">The panels; none for a table.</param>
/// <param name="Columns">The header of the CSV file.</param>
/// <param name="Rows">Every number that is drawn.</param>
internal sealed record Drawing(string Caption, IReadOnlyList<Plot> Plots, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>The numbers to read off, for the page; the first row is the header.</summary>
    public IReadOnlyList<string[]> Summary { get; init; } = [];
}
