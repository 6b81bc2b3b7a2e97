using FastHS.Runner.Output;
using FastHS.Statistics;

namespace FastHS.Runner.Reports;

/// <summary>The part of a report that shows the error analysis of one series.</summary>
internal static class SeriesSection
{
    /// <summary>Adds a heading, the figures, those of <paramref name="warnings"/> that concern <paramref name="name"/>, and the plots.</summary>
    public static HtmlPage Series(this HtmlPage page, string name, SeriesSummary summary, IEnumerable<Warning> warnings, double? exact = null)
    {
        Estimate estimate = summary.Estimate;
        page.Heading(name)
            .Table(
                ["mean", "error of the error", "deviation", "τ_int", "window", "tail k", "median of means", "its 99.73% interval", "samples"],
                [[
                    estimate.ToString(), Notation.Number(estimate.ErrorOfError, 2), Notation.Number(summary.Deviation), TauInt(estimate),
                    Notation.Number(estimate.Window, 12), Notation.Number(estimate.TailK, 2), Rounded(estimate.MedianOfMeans?.Value, estimate),
                    estimate.MedianOfMeans is { } median ? $"{Rounded(median.Low, estimate)} to {Rounded(median.High, estimate)}" : Notation.Missing,
                    Notation.Count(estimate.Samples),
                ]])
            .Warnings(warnings.Where(warning => warning.Observable == name));
        if (!summary.Varies)
            return summary.Series.IsFinite ? page.Paragraph("All values are equal, so there is nothing to plot.") : page;

        return page
            .Figure(
                "The history should look alike throughout and in every chain; shading is the range of the values behind each point. " +
                "The autocorrelation should have died out at the window.",
                SeriesPlots.History(summary), SeriesPlots.Autocorrelation(summary))
            .Figure(
                "The mean should stay near its band, and the deviation should level off. Jumps that keep coming are the mark of an infinite variance.",
                SeriesPlots.RunningMean(summary, exact), SeriesPlots.RunningDeviation(summary))
            .Figure("The variance is finite if both tails end up falling more steeply than the dashed line.", SeriesPlots.Tail(summary));
    }

    public static string TauInt(Estimate estimate) => estimate is { TauInt: double tau, TauIntError: double error }
        ? ErrorNotation.Format(tau, error)
        : Notation.Missing;

    /// <summary>A value to as many places as the mean is given.</summary>
    public static string Rounded(double? value, Estimate estimate) => Notation.Number(
        value, estimate.Error > 0 && value is double known and not 0 ? (int)Math.Clamp(Math.Log10(Math.Abs(known) / estimate.Error) + 2.5, 1, 16) : 15);
}
