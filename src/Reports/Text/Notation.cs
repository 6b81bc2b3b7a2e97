using System.Globalization;
using FastHS.Statistics;

namespace FastHS.Reports;

/// <summary>Numbers as people read them.</summary>
internal static class Notation
{
    /// <summary>What stands for a value that does not exist.</summary>
    public const string Missing = "-";

    /// <summary>The mean with two digits of its error in brackets: 0.018483(12). With none, four digits.</summary>
    public static string Of(Estimate estimate) => double.IsFinite(estimate.Mean) && !double.IsNaN(estimate.Error)
        ? estimate.ToString()
        : Number(estimate.Mean, 4);

    /// <summary>The same for a mean and its error.</summary>
    public static string Of(double mean, double error) => Of(new Estimate(mean, error));

    public static string Of(Warning warning) =>
        $"warning [{warning.Code}]{(warning.Observable is null ? "" : $" {warning.Observable}")}: {warning.Message}";

    /// <summary>Whether a cell may stand in a column of numbers, which is set to the right.</summary>
    public static bool IsNumber(string cell) => cell is "" or [(>= '0' and <= '9') or '-' or '+', ..];

    /// <summary>A number to so many significant digits.</summary>
    public static string Number(double? value, int digits = 3)
    {
        if (value is not { } number || !double.IsFinite(number))
            return Missing;
        string text = number.ToString($"g{digits}", CultureInfo.InvariantCulture);
        return text.Replace("e+", "e").Replace("e0", "e").Replace("e-0", "e-");
    }

    /// <summary>A number with two decimals, so that a column lines up.</summary>
    public static string Hundredths(double? value) =>
        value is { } number && double.IsFinite(number) ? Invariant($"{Math.Round(number, 2) + 0.0:F2}") : Missing;

    /// <summary>A count with its thousands marked: 100,000.</summary>
    public static string Count(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A time in the unit that suits it: 2.5 s, 3 min.</summary>
    public static string Time(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 120 => Invariant($"{seconds:F0} s"),
        < 7200 => Invariant($"{seconds / 60:F0} min"),
        < 172800 => Invariant($"{seconds / 3600:F1} h"),
        _ => $"{Number(seconds / 86400)} days",
    };

    /// <summary>A time down to nanoseconds, to three digits.</summary>
    public static string ShortTime(double? seconds) =>
        seconds is { } time ? Scaled(time * 1e9, ["ns", "µs", "ms", "s"]) : Missing;

    public static string Bytes(double bytes) => Scaled(bytes, ["B", "kB", "MB", "GB", "TB"]);

    private static string Scaled(double value, ReadOnlySpan<string> units) =>
        value >= 999.5 && units.Length > 1 ? Scaled(value / 1000, units[1..]) : $"{Number(value)} {units[0]}";
}
