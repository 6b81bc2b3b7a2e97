using System.CommandLine;
using FastHS.Fits;
using FastHS.Parameters;
using FastHS.Reports;
using FastHS.Storage.Runs;

namespace FastHS.Runner;

/// <summary><c>fasths fit</c>.</summary>
internal static class FitCommand
{
    private static readonly Parameter Correlator = new(
        "correlator", ParameterKind.Text, "What to fit, such as pion, C2 or green[kx=pi,ky=0]. By default the first.");

    private static readonly Parameter Range =
        new("range", ParameterKind.Text, "The first and last time, as in 6:12. Either may be left out.");

    private static readonly Parameter States = new("states", ParameterKind.Number, "1 or 2.") { Default = "1" };

    private static readonly Parameter Constant = new("constant", ParameterKind.Switch, "Add a constant to the states.");

    private static readonly Parameter Form =
        new("form", ParameterKind.Text, "exponential, cosh, sinh or constant. By default the correlator's own.");

    private static readonly Parameter Uncorrelated =
        new("uncorrelated", ParameterKind.Switch, "Leave the correlations out of χ². The errors keep them.");

    private static readonly Parameter Resamples =
        new("resamples", ParameterKind.Number, "Bootstrap samples.") { Default = $"{new FitOptions().Resamples}" };

    private static readonly Parameter Out =
        new("out", ParameterKind.Text, "A folder for the data and the plots. By default fits/NAME in the run's.");

    public static Command Create(Terminal terminal)
    {
        Argument<string> folder = StoredRun.Folder();
        var command = new Command("fit", "Fit a stored correlator over a range of your choice.") { folder };
        var flags = new Flags(
            command,
            [Correlator, Range, States, Constant, Form, Uncorrelated, Resamples, Out, Keys.Threads, Keys.Json]);
        command.SetAction(parsed => Fit(terminal, parsed.GetRequiredValue(folder), flags.Read(parsed)));
        return command;
    }

    private static int Fit(Terminal terminal, string folder, ParameterSet set)
    {
        (double? from, double? to) = set[Range] is { } range ? EndsOf(range) : (null, null);
        string[] forms = ["exponential", "cosh", "sinh", "constant"];
        var options = new FitOptions
        {
            Correlator = set.Text(Correlator),
            From = from,
            To = to,
            States = set.Integer(States, least: 1, most: 2)!.Value,
            Constant = set.Switch(Constant),
            Form = set[Form] is { } form ? Enum.Parse<FitForm>(form.Choice(forms), ignoreCase: true) : null,
            Uncorrelated = set.Switch(Uncorrelated),
            Resamples = set.Integer(Resamples, least: 100, most: 100_000)!.Value,
            Threads = terminal.Scheduler.WithGrantedThreads(set).Integer(Keys.Threads),
        };
        using Run run = StoredRun.Open(folder, terminal);
        FitResult fit = CorrelatorFit.Run(run.Result, options);
        IReadOnlyList<string> files = FitReport.Write(run, fit, set.Text(Out));
        if (!set.Switch(Keys.Json))
            FitReport.Print(terminal, run, fit);
        return StoredRun.Finish(terminal, set.Switch(Keys.Json) ? fit.ToJson() : null, files, fit.Warnings);
    }

    private static (double?, double?) EndsOf(Setting range)
    {
        double? Read(string end) => end is "" ? null : (range with { Text = end }).Number();
        return range.Text.Split(':', StringSplitOptions.TrimEntries) is [var from, var to]
            ? (Read(from), Read(to))
            : throw range.Refusal("two times with a colon between them, such as 6:12");
    }
}
