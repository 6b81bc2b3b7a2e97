using System.CommandLine;
using System.Text.Json.Nodes;
using FastHS.Parameters;
using FastHS.Reports;
using FastHS.Scans;
using FastHS.Storage.Exports;
using FastHS.Storage.Runs;

namespace FastHS.Runner;

/// <summary><c>fasths export</c>.</summary>
internal static class ExportCommand
{
    private static readonly Parameter Format =
        new("format", ParameterKind.Text, "csv, hdf5, pyerrors or all. By default the one that --out names, or all.");

    private static readonly Parameter Out =
        new("out", ParameterKind.Text, "A folder, or a .csv, .h5 or .json.gz file. By default the run's folder.");

    private static readonly Parameter Raw = new(
        "raw", ParameterKind.Switch,
        "What the chains measured: numerators and phases, or each stage of a reweighting.");

    private static readonly Parameter Bins =
        new("bins", ParameterKind.Number, "Also write the vectors in this many bins, and each function of τ as text.");

    private static readonly Parameter Covariance =
        new("covariance", ParameterKind.Switch, "With those bins, 200 or more by default, write their covariance.");

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder") { Description = "The folder of a run, its shards or a scan." };
        var command = new Command("export", "Write the series of a run as CSV, HDF5 and pyerrors json.gz.") { folder };
        var flags = new Flags(command, [Format, Out, Raw, Bins, Covariance, Keys.Json]);
        command.SetAction(parsed => Export(terminal, parsed.GetRequiredValue(folder), flags.Read(parsed)));
        return command;
    }

    private static int Export(Terminal terminal, string folder, ParameterSet set)
    {
        ExportFormat? format = set[Format]?.Choice<ExportFormat>();
        BinOptions? bins = set.Has(Bins) || set.Switch(Covariance)
            ? new() { Bins = set.Integer(Bins, least: 2), Covariance = set.Switch(Covariance) }
            : null;
        if (Scan.ExistsIn(folder))
        {
            ScanExport all =
                Scan.Open(folder, terminal.Context).ExportWith(bins, set.Text(Out), format, set.Switch(Raw));
            Print(all.ToJson(), all.Files);
            terminal.Remark(all.Notes);
            return all.HasFailures ? ExitStatus.Failed : ExitStatus.Done;
        }

        using var run = Run.Open(folder, terminal.Context);
        ExportResult export = run.ExportWith(bins, set.Text(Out), format, set.Switch(Raw));
        Print(export.ToJson(), export.Files);
        string rows = export.SamplesPerBin == 1
            ? "Each row is one sample."
            : $"The series are binned: each row is the mean of {Notation.Count(export.SamplesPerBin)} samples. "
                + "The run kept no more.";
        terminal.Note($"{export.Series.Count} series in {Notation.Count(export.Chains)} chain(s), "
            + $"{Notation.Count(export.Rows)} rows. {rows}");
        terminal.Remark(export.Notes);
        return ExitStatus.Done;

        void Print(JsonObject json, IEnumerable<string> files)
        {
            if (set.Switch(Keys.Json))
                terminal.Json(json);
            else
                files.ToList().ForEach(terminal.Line);
        }
    }
}
