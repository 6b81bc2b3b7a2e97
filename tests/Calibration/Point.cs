using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FastHS.Tests.Calibration;

/// <summary>A known value, and its own error where it comes from another Monte Carlo program.</summary>
/// <param name="Name">An observable, a vector's element as in <c>C2[3]</c>, or a fit as in <c>C2_energy</c>.</param>
/// <param name="Value">The value.</param>
/// <param name="Error">0 for an exact value.</param>
internal sealed record Truth(string Name, double Value, double Error)
{
    /// <summary>The names under which a warning bears on it.</summary>
    public string[] WarnedAs => Fit.Groups["fit"].Value switch
    {
        "energy" => [Name, Fit.Groups["vector"].Value],
        "binding_energy" => [Name, Fit.Groups["vector"].Value, "C1"],
        _ when Name == "pcac_mass" => [Name, "pcac", "pion", "axial"],
        _ => [Name.Split('[')[0]],
    };

    private Match Fit =>
        Regex.Match(Name, @"^(?<vector>C\d+|pion|axial|eta|particle|hole|\w+_gap)_(?<fit>energy|binding_energy)$");

    /// <summary>Reads <c>Q=0.116</c> or <c>Q=0.116±0.002</c>.</summary>
    public static Truth Parse(string text)
    {
        string[] parts = text.Split('=', '±');
        return new(parts[0], Number(parts[1]), parts.Length > 2 ? Number(parts[2]) : 0);
    }

    /// <summary>Whether a run gives it. One that finds no plateau gives no energy.</summary>
    public bool IsIn(JsonNode run) => !Fit.Success || FitIn(run) is not null;

    /// <summary>(mean − truth)/error in a run's JSON; NaN where the run gives no value or no error.</summary>
    public double PullIn(JsonNode run)
    {
        double mean = Read(run, "mean"), error = Read(run, "error");
        return (mean - Value) / double.Hypot(error, Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private JsonNode FitIn(JsonNode run) => run["correlators"][Fit.Groups["vector"].Value][Fit.Groups["fit"].Value];

    public double Read(JsonNode run, string key)
    {
        if (Fit.Success)
            return (double?)FitIn(run)[key] ?? double.NaN;
        if (Name.Split('[', ']') is not [var vector, var element, _])
            return (double?)run["observables"][Name][key] ?? double.NaN;
        JsonNode entry = run["correlators"]?[vector] ?? run["correlations"][vector];
        return (double?)entry[key][(int)Number(element)] ?? double.NaN;
    }
}

/// <summary>One line of tuned.txt or judged.txt: a command whose right answers are known.</summary>
/// <param name="Easy">Whether a user may expect a result with no warning.</param>
/// <param name="Seeds">How many runs the whole calibration makes.</param>
/// <param name="QuickSeeds">How many of them .ci/run makes.</param>
/// <param name="Command">The arguments of <c>fasths</c>, with paths from the root of the repository.</param>
/// <param name="Truths">The right answers.</param>
internal sealed record Point(bool Easy, int Seeds, int QuickSeeds, string Command, Truth[] Truths)
{
    /// <summary>The points of the set <c>tuned</c> or <c>judged</c>.</summary>
    public static Point[] Of(string set) => [.. File.ReadLines(Repository.PathOf($"tests/Calibration/{set}.txt"))
        .Where(line => line.Trim() is [not '#', ..])
        .Select(Parse)];

    public Trial Run(int seed)
    {
        string[] words = [.. Command.Split(' ').Select(word => word.Contains('/') ? Rooted(word) : word)];
        ToolResult result = Tool.Run(words[0], [.. words[1..], "--seed", $"{seed}", "--threads", "1", "--json"]);
        Assert.True(result.Out.Length > 0, $"{Command} --seed {seed}: {result.Error}");
        return Trial.Of(result.Json, Truths);
    }

    // A file may have a label, as in spin:tests/a.mtx.
    private static string Rooted(string word) =>
        word[..(word.IndexOf(':') + 1)] + Repository.PathOf(word[(word.IndexOf(':') + 1)..]);

    private static Point Parse(string line)
    {
        if (line.Split('|', StringSplitOptions.TrimEntries)
            is not [var kind and ("easy" or "hard"), var seeds, var quick, var command, var truths])
            throw new FormatException($"Not 'easy or hard | seeds | quick seeds | command | values': {line}");
        return new(
            kind == "easy",
            int.Parse(seeds, CultureInfo.InvariantCulture),
            int.Parse(quick, CultureInfo.InvariantCulture),
            command,
            [.. truths.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Truth.Parse)]);
    }
}
