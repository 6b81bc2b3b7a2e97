using FastHS.Spectra;
using FastHS.Storage.Runs;

namespace FastHS.Reports;

/// <summary>
/// A run's spectra for people, as <c>fasths spectrum</c> shows them. Wording and layout may change in any release.
/// </summary>
public static class SpectrumReport
{
    /// <summary>The tables, followed by the notes and the warnings. Every line is ended.</summary>
    public static string ToText(Run run, SpectrumResult spectra)
    {
        ArgumentNullException.ThrowIfNull(run);
        ArgumentNullException.ThrowIfNull(spectra);
        using var text = new StringWriter();
        var output = new TextOutput(text);
        Print(output, run, spectra);
        foreach (Warning warning in spectra.Warnings)
            output.Line(Notation.Of(warning));
        return text.ToString();
    }

    /// <summary>Writes spectrum.html and its plots, with all that <see cref="SpectrumResult.Save"/> does.</summary>
    /// <param name="run">The run.</param>
    /// <param name="spectra">Its spectra.</param>
    /// <param name="folder">By default <c>spectrum</c> in the run's folder.</param>
    /// <returns>The paths of the files, the page first.</returns>
    /// <exception cref="InvalidInputException">There is no folder, or another file is in the way.</exception>
    public static IReadOnlyList<string> Write(Run run, SpectrumResult spectra, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(run);
        ArgumentNullException.ThrowIfNull(spectra);
        folder ??= Path.Combine(
            run.Folder ?? throw new InvalidInputException("This run has no folder, so name one for its spectra."),
            "spectrum");

        HtmlPage page = new HtmlPage($"Spectra of {run.Title}").Notes(spectra.Notes).Warnings(spectra.Warnings)
            .Paragraph(SpectrumText.OnColumns).Contents();
        List<KeyValuePair<string, string>> drawings = [];
        foreach (VectorSpectra vector in spectra.Vectors.Values)
        {
            var plots = new SpectralPlots(vector);
            page.Heading(SpectrumText.TitleOf(vector));
            if (plots.HasMap)
                Draw($"{vector.Name}.path.svg", plots.Map(), plots.OnMap);
            Draw($"{vector.Name}.svg", plots.Curves(), plots.OnCurves);
            SpectrumText.Table(page, vector);
        }

        return spectra.Save(folder, [new("html", page.Parameters(run.Toml).ToString()), .. drawings]);

        void Draw(string ending, Plot plot, string caption)
        {
            drawings.Add(new(ending, plot.ToSvg()));
            page.FigureOfSvg(caption, [drawings[^1].Value]);
        }
    }

    internal static void Print(ITextOutput output, Run run, SpectrumResult spectra)
    {
        SpectrumText.Print(output, run.Title, spectra);
        foreach (Warning note in spectra.Notes)
            output.Line($"note [{note.Code}]: {note.Message}");
    }
}
