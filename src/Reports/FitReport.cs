using FastHS.Fits;
using FastHS.Storage.Runs;

namespace FastHS.Reports;

/// <summary>A fit for people, as <c>fasths fit</c> shows it. Wording and layout may change in any release.</summary>
public static class FitReport
{
    /// <summary>The tables, followed by the notes and the warnings. Every line is ended.</summary>
    public static string ToText(Run run, FitResult fit)
    {
        ArgumentNullException.ThrowIfNull(run);
        ArgumentNullException.ThrowIfNull(fit);
        using var text = new StringWriter();
        var output = new TextOutput(text);
        Print(output, run, fit);
        foreach (Warning warning in fit.Warnings)
            output.Line(Notation.Of(warning));
        return text.ToString();
    }

    /// <summary>Writes fit.html and its plots, with all that <see cref="FitResult.Save"/> does.</summary>
    /// <param name="run">The run.</param>
    /// <param name="fit">A fit of one of its correlators.</param>
    /// <param name="folder">By default <c>fits/NAME</c> in the run's folder, after the correlator.</param>
    /// <returns>The paths of the files, the page first.</returns>
    /// <exception cref="InvalidInputException">There is no folder, or another file is in the way.</exception>
    public static IReadOnlyList<string> Write(Run run, FitResult fit, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(run);
        ArgumentNullException.ThrowIfNull(fit);
        folder ??= Path.Combine(
            run.Folder ?? throw new InvalidInputException("This run has no folder, so name one for its fit."),
            "fits",
            FolderOf(fit.Correlator));

        var plots = new FitPlots(fit);
        string starts = plots.Starts().ToSvg(), data = plots.Data().ToSvg(), residuals = plots.Residuals().ToSvg();
        HtmlPage page = new HtmlPage($"Fit of {fit.Correlator}: {run.Title}").Notes(fit.Notes).Warnings(fit.Warnings);
        FitText.Print(page, fit);
        page.FigureOfSvg(FitPlots.OnData, [data, residuals]).Heading("Other starts of the range")
            .FigureOfSvg(FitPlots.OnStarts, [starts]);
        FitText.PrintStarts(page, fit);
        return fit.Save(folder,
        [
            new("html", page.Parameters(run.Toml).ToString()),
            new("starts.svg", starts), new("data.svg", data), new("residuals.svg", residuals),
        ]);
    }

    // green[kx=pi/2] becomes green_kx=pi_2, and no name leads out of the folder.
    private static string FolderOf(string name) => string
        .Concat(name.Select(letter => char.IsLetterOrDigit(letter) || "=,-.".Contains(letter) ? letter : '_'))
        .TrimEnd('_', '.').PadRight(1, '_');

    internal static void Print(ITextOutput output, Run run, FitResult fit)
    {
        output.Line(run.Title);
        FitText.Print(output, fit);
        FitText.PrintStarts(output, fit);
        ResultTable.PrintNotes(output, fit.Notes);
    }
}
