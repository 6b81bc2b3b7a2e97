using System.Globalization;
using System.Text.RegularExpressions;
using FastHS.Parameters;
using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>One element of a vector, by its index or coordinates: <c>C2[5]</c>, <c>green[tau=2,kx=pi]</c>.</summary>
internal sealed partial class ElementName
{
    // A coordinate that was typed with four digits is within this share of its value.
    private const double Tolerance = 1e-3, Rounding = 1e-9;
    private const int MostShown = 3, LargestDenominator = 128;

    private readonly string text;
    private readonly int? index;
    private readonly (string Axis, double Value)[] place = [];

    /// <exception cref="InvalidInputException">It has neither form.</exception>
    public ElementName(string text)
    {
        this.text = text;
        string inside = Form().Match(text).Groups["inside"].Value;
        if (int.TryParse(inside, CultureInfo.InvariantCulture, out int whole))
            index = whole;
        else
            place = [.. inside.Split(',').Select(CoordinateOf)];
    }

    /// <summary>The name that exports give an element.</summary>
    public static string Of(string vector, int element) => Invariant($"{vector}[{element}]");

    /// <summary>The name that some coordinates give an element.</summary>
    public static string Of(string vector, IEnumerable<Coordinate> axes, int element) =>
        $"{vector}[{string.Join(',', axes.Select(axis => $"{axis.Name}={TextOf(axis.Values[element])}"))}]";

    /// <summary>What stands before the bracket, or null for a name without one.</summary>
    public static string? VectorOf(string name) => name.Split('[') is [var vector, _, ..] ? vector.Trim() : null;

    /// <summary>Splits a list at the commas that are not inside brackets.</summary>
    public static string[] Split(string list) => OuterComma().Split(list);

    /// <summary>
    /// The elements that it could mean. Of several within the tolerance, only the nearest count. A momentum that is not
    /// listed means the element that stands for it.
    /// </summary>
    public int[] Matches(VectorObservable vector)
    {
        if (index is int element)
            return element >= 0 && element < vector.Series.Count ? [element] : [];
        if (Asked(vector) is not { } asked)
            return [];
        int[] listed = Nearest(asked, vector.Series.Count);
        if (listed.Length > 0 || (vector.Zone ?? vector.Time?.Zone)?.Points is not { } points)
            return listed;

        // A function of τ has all its times at each point.
        int times = vector.Time?.Times ?? 1, count = points.Count * times;
        double[] ValuesAt(string axis, IReadOnlyList<double> own) => axis == "tau"
            ? [.. Enumerable.Range(0, count).Select(k => own[k % times])]
            : [.. ValuesOf(points, axis).SelectMany(value => Enumerable.Repeat(value, times))];
        (IReadOnlyList<double>, double)[] inZone =
            [.. place.Zip(asked, (typed, axis) => (ValuesAt(typed.Axis, axis.Values), typed.Value))];
        return [.. Nearest(inZone, count)
            .Select(k => points[k / times].Element * times + k % times).Distinct().Order()];
    }

    /// <summary>What to say if it does not match exactly one element.</summary>
    public string Mismatch(VectorObservable vector)
    {
        int[] matches = Matches(vector);
        if (matches.Length > 1)
            return $"{text} fits {matches.Length} elements, such as {Shown(vector, matches)}. {Describe(vector)}";
        string nearest = index is null && Asked(vector) is { } asked
            ? $" The nearest: {Shown(vector, All(vector).OrderBy(k => Distance(asked, k)))}."
            : "";
        string folded = vector.Places.Count() < vector.Coordinates.Count
            ? " Of elements that symmetry makes equal, one is listed: where it can be, that with x ≥ y ≥ 0."
            : "";
        return $"There is no element {text}.{folded}{nearest} {Describe(vector)}";
    }

    /// <summary>How the elements of a vector are named.</summary>
    public static string Describe(VectorObservable vector)
    {
        IEnumerable<string> axes = vector.Places.Select(
            axis => $"{axis.Name} ({TextOf(axis.Values.Min())} to {TextOf(axis.Values.Max())})");
        int last = vector.Series.Count - 1;
        return $"Name an element of {vector.Name} by {Wording.And(axes)}, as in {Shown(vector, [last])}, "
            + $"or by its index, from {Of(vector.Name, 0)} to {Of(vector.Name, last)}.";
    }

    private static IEnumerable<int> All(VectorObservable vector) => Enumerable.Range(0, vector.Series.Count);

    private static int[] Nearest((IReadOnlyList<double> Values, double Typed)[] asked, int count)
    {
        int[] near = [.. Enumerable.Range(0, count).Where(k => asked.All(axis => IsNear(axis.Values[k], axis.Typed)))];
        double least = near.Select(k => Distance(asked, k)).DefaultIfEmpty().Min();
        return [.. near.Where(k => Distance(asked, k) <= least + Rounding)];
    }

    private static double[] ValuesOf(IEnumerable<ZonePoint> points, string axis) =>
    [
        .. points.Select(point => axis switch
        {
            "kx" => point.Momentum[0],
            "ky" => point.Momentum[1],
            "kz" => point.Momentum[2],
            "channel" => point.Channel,
            _ => double.NaN,
        }),
    ];

    // Whole numbers are never rounded ones: t = 1001 is not t = 1000.
    private static bool IsNear(double value, double typed) => double.IsInteger(value) && double.IsInteger(typed)
        ? value == typed
        : Math.Abs(value - typed) <= (typed == 0 ? Rounding : Tolerance * Math.Abs(typed));

    private static double Distance((IReadOnlyList<double> Values, double Typed)[] asked, int element) =>
        asked.Aggregate(0.0, (sum, axis) => double.Hypot(sum, axis.Values[element] - axis.Typed));

    private static string Shown(VectorObservable vector, IEnumerable<int> elements) =>
        Wording.And(elements.Take(MostShown).Select(k => Of(vector.Name, vector.Places, k)));

    /// <summary>A coordinate as it may be typed: 1.4142, or 3pi/4.</summary>
    private static string TextOf(double value)
    {
        for (int below = 1; below <= LargestDenominator; below++)
        {
            double multiple = Math.Abs(value) * below / Math.PI, above = Math.Round(multiple);
            if (above is >= 1 and <= 2 * LargestDenominator && Math.Abs(multiple - above) < Rounding)
            {
                return (value < 0 ? "-" : "") + (above == 1 ? "pi" : Invariant($"{above}pi"))
                    + (below == 1 ? "" : Invariant($"/{below}"));
            }
        }

        return double.IsInteger(value) ? Invariant($"{value + 0.0}") : Invariant($"{value:G5}");
    }

    private (string Axis, double Value) CoordinateOf(string item) =>
        item.Split('=', StringSplitOptions.TrimEntries) is [not "" and var axis, var typed]
            && Fraction.Parse(typed) is double value
            ? (axis, value)
            : throw new InvalidInputException(
                $"'{text}' is no name of an element. Give an index or coordinates in the brackets, as in C1[3], "
                + "spin[dx=1,dy=0] or green[tau=0.5,kx=pi,ky=2pi/3].");

    /// <summary>Each typed coordinate beside the vector's values of it; null if the vector lacks one.</summary>
    private (IReadOnlyList<double> Values, double Typed)[]? Asked(VectorObservable vector)
    {
        Coordinate? AxisOf(string name) => vector.Places.FirstOrDefault(axis => axis.Name == name);
        return place.All(typed => AxisOf(typed.Axis) is not null)
            ? [.. place.Select(typed => (AxisOf(typed.Axis)!.Values, typed.Value))]
            : null;
    }

    [GeneratedRegex(@"^[^\[\]]+\[(?<inside>[^\[\]]*)\]$")]
    private static partial Regex Form();

    [GeneratedRegex(@",(?![^\[\]]*\])")]
    private static partial Regex OuterComma();
}
