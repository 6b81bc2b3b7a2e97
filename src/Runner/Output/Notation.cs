using System.Globalization;
using FastHS.Statistics;
using static System.FormattableString;

namespace FastHS.Runner.Output;

/// <summary>Numbers as people read them.</summary>
internal static class Notation
{
    /// <summary>What stands for a value that does not exist.</summary>
    public const string Missing = "-";

    public static string Of(Estimate estimate) => estimate.MeanImaginary is { } imaginary
        ? $"{Of(estimate.Mean, estimate.Error)} {(imaginary < 0 ? '-' : '+')} {Of(Math.Abs(imaginary), estimate.ErrorImaginary ?? 0)}i"
        : Of(estimate.Mean, estimate.Error);

    /// <summary>The mean with two digits of its error in brackets: 0.018483(12), or 1.8483(12)e-7.</summary>
    public static string Of(double mean, double error)
    {
        if (!double.IsFinite(mean) || !double.IsFinite(error))
            return Number(mean, 6);
        if (error <= 1e-15 * Math.Abs(mean) || error < 1e-300)
            return Number(mean, 15);

        int last = Exponent(error, "e1") - 1, leading = Math.Max(mean == 0 ? last : Exponent(mean, "e15"), last + 1);
        int power = last > 0 || leading is < -4 or > 5 ? leading : 0;
        string digits = Invariant($"F{power - last}");
        double scale = Math.Pow(10, power);

        // An error that reaches across the decimal point keeps it: 12.3(1.5).
        string bracket = last + 1 == power ? Invariant($"{error / scale:F1}") : Invariant($"{error / Math.Pow(10, last):F0}");
        return $"{(mean / scale).ToString(digits, CultureInfo.InvariantCulture)}({bracket}){(power == 0 ? "" : Invariant($"e{power}"))}";
    }

    /// <summary>A number to so many significant digits.</summary>
    public static string Number(double? value, int digits = 3) => value is { } number && double.IsFinite(number)
        ? number.ToString($"g{digits}", CultureInfo.InvariantCulture).Replace("e+", "e").Replace("e0", "e").Replace("e-0", "e-")
        : Missing;

    /// <summary>A count with its thousands marked: 100,000.</summary>
    public static string Count(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Time(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 120 => Invariant($"{seconds:F0} s"),
        < 7200 => Invariant($"{seconds / 60:F0} min"),
        < 172800 => Invariant($"{seconds / 3600:F1} h"),
        _ => $"{Number(seconds / 86400)} days",
    };

    private static int Exponent(double value, string format) =>
        int.Parse(value.ToString(format, CultureInfo.InvariantCulture).Split('e')[1], CultureInfo.InvariantCulture);
}
