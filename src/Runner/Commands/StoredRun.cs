using System.CommandLine;
using System.Text.Json.Nodes;
using FastHS.Scans;
using FastHS.Storage.Results;
using FastHS.Storage.Runs;

namespace FastHS.Runner;

/// <summary>What the commands share that analyse one stored run and plot the outcome.</summary>
internal static class StoredRun
{
    public static Argument<string> Folder() => new("folder") { Description = "The folder of a run, or of its shards." };

    public static Run Open(string folder, Terminal terminal) => Scan.ExistsIn(folder)
        ? throw new InvalidInputException(
            $"{folder} is a scan. Name one of its points, a folder in {Path.Combine(folder, "points")}.")
        : Run.Open(folder, terminal.Context);

    /// <summary>Prints the document, if one was asked for, then the warnings and where the plots are.</summary>
    public static int Finish(
        Terminal terminal, JsonObject? document, IReadOnlyList<string> files, IEnumerable<Warning> warnings)
    {
        if (document is not null)
        {
            document["files"] = Json.Array(files, file => file);
            terminal.Json(document);
        }

        terminal.Warn(warnings);
        terminal.Note($"Plots: {files[0]}");
        return ExitStatus.Done;
    }
}
