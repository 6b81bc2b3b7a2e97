using System.CommandLine;
using FastHS.Parameters;
using FastHS.Reports;
using FastHS.Spectra;
using FastHS.Storage.Runs;

namespace FastHS.Runner;

/// <summary><c>fasths spectrum</c>.</summary>
internal static class SpectrumCommand
{
    private static readonly Parameter Vector = new(
        "vector", ParameterKind.Text, "The functions of τ, with commas, such as green,local_green. By default all.")
    {
        Repeats = true,
    };

    private static readonly Parameter OmegaMin =
        new("omega-min", ParameterKind.Number, "The lowest frequency. By default minus the highest.");

    private static readonly Parameter OmegaMax =
        new("omega-max", ParameterKind.Number, "The highest frequency. By default found from the shortest times.");

    private static readonly Parameter Frequencies =
        new("frequencies", ParameterKind.Number, "How many frequencies. By default 401 to 1201, more at a larger β.");

    private static readonly Parameter Resamples =
        new("resamples", ParameterKind.Number, "Bootstrap samples that show how a spectrum varies; 0 for none.")
        {
            Default = $"{new SpectrumOptions().Resamples}",
        };

    private static readonly Parameter Out =
        new("out", ParameterKind.Text, "A folder for the data and the plots. By default spectrum in the run's folder.");

    public static Command Create(Terminal terminal)
    {
        Argument<string> folder = StoredRun.Folder();
        var command = new Command(
            "spectrum", "Estimate A(k, ω), the density of states and S(q, ω) by maximum entropy.") { folder };
        var flags =
            new Flags(command, [Vector, OmegaMin, OmegaMax, Frequencies, Resamples, Out, Keys.Threads, Keys.Json]);
        command.SetAction(parsed => Estimate(terminal, parsed.GetRequiredValue(folder), flags.Read(parsed)));
        return command;
    }

    private static int Estimate(Terminal terminal, string folder, ParameterSet set)
    {
        var options = new SpectrumOptions
        {
            Vectors = set.Text(Vector)?.Split(',', StringSplitOptions.TrimEntries),
            OmegaMin = set.Number(OmegaMin),
            OmegaMax = set.Number(OmegaMax),
            Frequencies = set.Integer(Frequencies),
            Resamples = set.Integer(Resamples, least: 0, most: 1000)!.Value,
            Threads = terminal.Scheduler.WithGrantedThreads(set).Integer(Keys.Threads),
        };
        using Run run = StoredRun.Open(folder, terminal);
        SpectrumResult spectra = Continuation.Run(run.Result, options);
        IReadOnlyList<string> files = SpectrumReport.Write(run, spectra, set.Text(Out));
        if (!set.Switch(Keys.Json))
            SpectrumReport.Print(terminal, run, spectra);
        return StoredRun.Finish(terminal, set.Switch(Keys.Json) ? spectra.ToJson() : null, files, spectra.Warnings);
    }
}
