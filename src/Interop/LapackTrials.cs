using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace FastHS.Interop;

/// <summary>
/// Tries libraries in a second process of the program, where one that crashes, exits or hangs takes nothing else with
/// it. That process writes a line before each file and a line after it, so a failure names its cause. In a program that
/// never calls <see cref="Serve"/>, they are tried in place.
/// </summary>
internal static class LapackTrials
{
    private const string Argument = "--try-lapack-libraries", Mark = "fasths-trial";

    // Loading MKL from a cold network file system can take tens of seconds.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    // 128 + SIGHUP, SIGINT, SIGKILL, SIGUSR1, SIGUSR2 and SIGTERM, which come from outside and blame no library.
    // The numbers that the two user signals have on Linux are crashes elsewhere.
    private static readonly int[] Interrupted =
        OperatingSystem.IsLinux() ? [129, 130, 137, 138, 140, 143] : [129, 130, 137, 158, 159, 143];

    private static readonly ConcurrentDictionary<string, LapackFinding> Known = new();

    private static bool isServed;

    /// <summary>Enables second processes, and does the work if this is one.</summary>
    /// <returns>Whether it was one.</returns>
    public static bool Serve(string[] arguments)
    {
        if (arguments is not [Argument, .. var paths])
        {
            isServed = true;
            return false;
        }

        foreach (string path in paths)
        {
            // The line break ends anything that a library has printed.
            Console.WriteLine($"\n{Mark}\ttrying");
            LapackFinding finding = LapackProbe.Of(path).Finding;
            Console.WriteLine($"\n{Mark}\t{finding.Kind}\t{finding.Text.ReplaceLineEndings(" ")}");
            if (finding.IsUsable)
                break;
        }

        return true;
    }

    /// <summary>Tries files in turn, up to the first usable library.</summary>
    public static List<LapackFinding> UpToUsable(IReadOnlyList<string> paths)
    {
        List<LapackFinding> findings = [];
        foreach (string path in paths)
        {
            if (isServed && IsUntried(path))
                TryApart([.. paths.Skip(findings.Count).Where(IsUntried)]);
            findings.Add(Known.GetValueOrDefault(path) ?? LapackProbe.Of(path).Finding);
            if (findings[^1].IsUsable)
                break;
        }

        return findings;
    }

    private static bool IsUntried(string path) => !Known.ContainsKey(path) && LapackProbe.MayExist(path);

    private static void TryApart(string[] paths)
    {
        if (Run(paths) is not (string output, var status))
            return;

        int done = 0;
        bool trying = false;
        foreach (string line in output.Split('\n'))
        {
            string[] fields = line.TrimEnd('\r').Split('\t', 3);
            if (fields[0] != Mark)
                continue;
            trying = fields.Length < 3;
            if (trying)
                continue;
            LapackKind? kind = Enum.TryParse(fields[1], out LapackKind parsed) ? parsed : null;
            Known[paths[done]] = new(paths[done], kind, fields[2]);
            done++;
        }

        if (trying && !Interrupted.Contains(status ?? 0))
        {
            string cause = status is null
                ? "it did not answer when it was tried"
                : $"it crashed the process that tried it, with exit status {status}";
            Known[paths[done]] = new(paths[done], null, cause);
        }
    }

    /// <summary>The output and the exit status, which is null after a hang; null if no process can start.</summary>
    private static (string Output, int? Status)? Run(string[] paths)
    {
        if (Environment.ProcessPath is not { } program)
            return null;

        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [Environment.GetCommandLineArgs()[0]]
            : [];
        var start = new ProcessStartInfo(program, [.. assembly, Argument, .. paths])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            process.BeginErrorReadLine();
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            if (process.WaitForExit(Patience))
                return (output.Result, process.ExitCode);
            process.Kill(entireProcessTree: true);
            return (output.Result, null);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
