using System.Diagnostics;
using System.Globalization;
using System.Linq.Expressions;
using BenchmarkDotNet.Parameters;
using BenchmarkDotNet.Running;
using FastHS.Perf.Benchmarks;

namespace FastHS.Perf.Comparison;

/// <summary>The seconds and the allocated bytes of one operation.</summary>
internal readonly record struct Reading(double Seconds, double Bytes);

/// <summary>
/// A process of one build that measures benchmarks on request. It reads a name on a line, and answers with the seconds
/// and the bytes, or with an empty line if it has no such benchmark. Other revisions speak this too, so it must not
/// change.
/// </summary>
internal sealed class Worker(string assembly) : IDisposable
{
    public const string Command = "worker";

    private const double Seconds = 0.1;
    private const int Parts = 4;

    // Without tiers, each method is compiled once, so a short measurement never meets the JIT.
    private readonly Process process = Process.Start(new ProcessStartInfo("dotnet", [assembly, Command])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        Environment = { ["DOTNET_TieredCompilation"] = "0" },
    })!;

    public static string NameOf(BenchmarkCase benchmark) => string.Join(
        ' ',
        [benchmark.Descriptor.WorkloadMethod.Name, .. benchmark.Parameters.Items.Select(parameter => parameter.Value)]);

    /// <summary>A name leaves out its class, so two classes must not use the same one.</summary>
    public static Dictionary<string, BenchmarkCase> CasesByName()
    {
        BenchmarkCase[] cases = [.. Suite.Cases];
        return cases.CountBy(NameOf).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new InvalidInputException($"Two benchmarks are named '{twice}'. Give one other parameters.")
            : cases.ToDictionary(NameOf);
    }

    /// <summary>The worker's own side.</summary>
    public static int Serve()
    {
        Dictionary<string, BenchmarkCase> cases = CasesByName();
        while (Console.ReadLine() is { } name)
            Console.WriteLine(
                cases.TryGetValue(name, out var found) && Run(found) is var (time, bytes) ? $"{time} {bytes}" : "");
        return 0;
    }

    /// <summary>Null if this build has no such benchmark.</summary>
    public Reading? Measure(string name)
    {
        string answer = Ask(name) ?? throw new InvalidInputException($"The benchmark '{name}' crashed in {assembly}.");
        return answer.Split(' ') is [var time, var bytes]
            ? new(double.Parse(time, CultureInfo.InvariantCulture), double.Parse(bytes, CultureInfo.InvariantCulture))
            : null;
    }

    public void Dispose()
    {
        if (!process.HasExited)
            process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private string? Ask(string line)
    {
        try
        {
            process.StandardInput.WriteLine(line);
            return process.StandardOutput.ReadLine();
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static Reading Run(BenchmarkCase benchmark)
    {
        Descriptor descriptor = benchmark.Descriptor;
        object instance = Activator.CreateInstance(descriptor.Type)!;
        foreach (ParameterInstance parameter in benchmark.Parameters.Items)
            descriptor.Type.GetProperty(parameter.Name)!.SetValue(instance, parameter.Value);
        descriptor.GlobalSetupMethod?.Invoke(instance, null);
        Action call = Expression.Lambda<Action>(
            Expression.Call(Expression.Constant(instance), descriptor.WorkloadMethod)).Compile();
        long calls = 0;
        Action<long> work = count =>
        {
            for (long i = 0; i < count; i++)
                call();
            calls += count;
        };

        // A series that outgrows its array allocates once in a while. Only what every part of the time does counts.
        Timing.Least(work, Seconds / 5);
        double seconds = double.PositiveInfinity, bytes = double.PositiveInfinity;
        for (int part = 0; part < Parts; part++)
        {
            (calls, long before) = (0, GC.GetAllocatedBytesForCurrentThread());
            seconds = Math.Min(seconds, Timing.Least(work, Seconds / Parts));
            bytes = Math.Min(bytes, (double)(GC.GetAllocatedBytesForCurrentThread() - before) / calls);
        }

        descriptor.GlobalCleanupMethod?.Invoke(instance, null);
        return new(seconds / descriptor.OperationsPerInvoke, bytes / descriptor.OperationsPerInvoke);
    }
}
