using System.CommandLine;
using FastHS.Storage;

namespace FastHS.Runner;

/// <summary>The root command: finds the subcommand, and turns every failure into one message and a status.</summary>
internal static class Cli
{
    // Without bundling, -1.5 is a value; without response files, so is @name.
    private static readonly ParserConfiguration Parsing =
        new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null };

    public static RootCommand Create(Terminal terminal) =>
        new("Monte Carlo for lattice fermions, with honest errors.")
    {
        RunCommand.Create(terminal),
        ScanCommand.Create(terminal),
        ReweightCommand.Create(terminal),
        ResumeCommand.Create(terminal),
        MergeCommand.Create(terminal),
        ExportCommand.Create(terminal),
        FitCommand.Create(terminal),
        SpectrumCommand.Create(terminal),
        AnalyzeCommand.Create(terminal),
        ExactCommand.Create(terminal),
        PaperCommand.Create(terminal),
        ProfileCommand.Create(terminal),
        InfoCommand.Create(terminal),
    };

    /// <summary>Parses a command line without running it.</summary>
    public static ParseResult Parse(IReadOnlyList<string> args, Terminal terminal)
    {
        ParseResult parsed = Create(terminal).Parse(args.Count == 0 ? ["--help"] : args, Parsing);
        UsageErrors.ThrowIfAny(parsed);
        return parsed;
    }

    public static int Run(IReadOnlyList<string> args, Terminal terminal)
    {
        string? command = null;
        try
        {
            ParseResult parsed = Parse(args, terminal);
            command = parsed.CommandResult.Command.Name;
            return parsed.Invoke(
                new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception thrown)
        {
            Exception cause = thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown;
            (int status, string message) = cause switch
            {
                InvalidInputException => (ExitStatus.BadInput, cause.Message),
                OperationCanceledException => (ExitStatus.Stopped, "Stopped before the end."),
                OutOfMemoryException => (ExitStatus.Failed, $"Out of memory. {MemoryAdvice(command)}"),
                IOException or UnauthorizedAccessException or ArithmeticException => (ExitStatus.Failed, cause.Message),
                _ when DiskFault.Is(cause) =>
                    (ExitStatus.Failed, $"Cannot write the output: {DiskFault.CauseOf(cause)}."),
                _ => (ExitStatus.Failed, $"{cause.Message} ({cause.GetType().Name}; set FASTHS_TRACE=1 to see where.)"),
            };
            terminal.Note($"error: {message}");
            if (terminal.Variable("FASTHS_TRACE") is "1")
                terminal.Error.WriteLine(thrown);
            return status;
        }
    }

    private static string MemoryAdvice(string? command) => command switch
    {
        "analyze" => "The files are read whole: give fewer or shorter ones, or cut columns out of them.",
        "merge" or "export" or "fit" or "spectrum" =>
            "All chains of the run are read at once: use a machine or a job with more memory.",
        "resume" => "Try fewer threads, or share the chains out with --shard.",
        "exact" or "profile" => "Try a smaller lattice, or fewer threads.",
        "paper" => "Try fewer threads.",
        _ => "Try a smaller lattice, or fewer threads or chains.",
    };
}
