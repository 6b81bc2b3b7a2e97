using FastHS.Fits;

namespace FastHS.Reports;

/// <summary>The plots of a fit.</summary>
internal sealed class FitPlots(FitResult result)
{
    public const string OnStarts =
        "The result against the start of the range, which should level off before the chosen one. Its band is that "
        + "of the chosen fit. Hollow points are fits with p below 0.01. Those far off or lost in their errors are left "
        + "out, and are in the table.";

    public const string OnData =
        "The correlator with the fitted function, and its distance from that in errors over the range. Neighbouring "
        + "times are correlated, so they stray together.";

    // One point that is far off, or very noisy, would flatten the plateau.
    private const double Reach = 25;

    private Axis Time => Axis.Linear(result.Times.Name) with { Whole = result.Times.Values.All(double.IsInteger) };

    private (double X, double Y, double Error)[] Points =>
        [.. result.Times.Values.Select((time, i) => (time, result.Means[i], result.Errors[i]))];

    public Plot Starts()
    {
        (double mean, double error) = result.Fit.Value;
        double reach = Math.Max(Reach * error, Math.Abs(mean) / 10);
        RangeFit[] shown = [.. result.Starts.Where(fit => Math.Abs(fit.Value.Mean - mean) + fit.Value.Error <= reach)];
        double[] ends = [shown.DefaultIfEmpty(result.Fit).First().Start, shown.DefaultIfEmpty(result.Fit).Last().Start];
        IEnumerable<(double, double, double)> Where(bool isPoor) => shown
            .Where(fit => fit.IsPoor == isPoor)
            .Select(fit => (fit.Start, fit.Value.Mean, fit.Value.Error));
        Axis values = Axis.Linear(result.Form == FitForm.Constant ? "constant" : "lowest energy");
        return new Plot(Time with { Title = "start of the range" }, values) { Title = result.Correlator }
            .Band(ends.Select(start => (start, mean - error, mean + error)), null, new(1))
            .ErrorBars(Where(isPoor: true), null, new(0) { Hollow = true })
            .ErrorBars(Where(isPoor: false), null, new(0))
            .ErrorBars([(result.Fit.Start, mean, error)], $"chosen: {Notation.Of(result.Fit.Value)}", new(1));
    }

    public Plot Data()
    {
        bool isLog = result.Form != FitForm.Constant;
        double Shown(double value) => isLog ? Math.Abs(value) : value;
        return new Plot(Time, isLog ? Axis.Log($"|{result.Correlator}|") : Axis.Linear(result.Correlator))
            .Line(Fitted().Select(point => (point.X, Shown(result.Fit.At(point.X)))), "fit", new(1))
            .ErrorBars(Points.Select(point => point with { Y = Shown(point.Y) }), null, new(0));
    }

    public Plot Residuals() => new Plot(Time, Axis.Linear("(data − fit)/error"))
        .HorizontalLine(0, pen: Pen.Baseline)
        .ErrorBars(Fitted().Select(point => (point.X, (point.Y - result.Fit.At(point.X)) / point.Error, 1.0)));

    private IEnumerable<(double X, double Y, double Error)> Fitted() =>
        Points.Where(point => point.X >= result.Fit.From && point.X <= result.Fit.To);
}
