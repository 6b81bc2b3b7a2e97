using System.Text.RegularExpressions;
using static System.FormattableString;

namespace FastHS.Storage.Series;

/// <summary>What an axis of an array counts.</summary>
internal enum Axis
{
    Sample,
    Chain,
    Column,
}

/// <summary>Tells the meaning of an array's axes: from the user, else from their names, else by convention.</summary>
internal static partial class ArrayAxes
{
    private const StringComparison IgnoreCase = StringComparison.OrdinalIgnoreCase;

    public static Axis[] Parse(string text, bool needsSample)
    {
        Axis?[] axes = [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Named)];
        int samples = axes.Count(axis => axis == Axis.Sample);
        return axes.Contains(null) || samples > 1 || (samples == 0 && needsSample)
            ? throw new InvalidInputException(
                $"--axes must name each axis as sample, chain or column, with one sample among them, not '{text}'.")
            : [.. axes.OfType<Axis>()];
    }

    /// <summary>The axes by their names in the file; null unless just one of them counts samples.</summary>
    public static Axis[]? FromNames(BinaryArray array)
    {
        Axis[] axes = [.. array.AxisNames.Select(name => Named(name ?? "") ?? Axis.Column)];

        // Beside an axis that surely counts chains or samples, one named run or step is a model's own.
        foreach ((string sure, Axis meaning) in new[] { ("chain", Axis.Chain), ("draw", Axis.Sample) })
        {
            int at = Array.FindIndex(array.AxisNames, name => sure.Equals(name?.TrimEnd('s'), IgnoreCase));
            axes = [.. axes.Select((axis, i) => at >= 0 && i != at && axis == meaning ? Axis.Column : axis)];
        }

        return axes.Count(axis => axis == Axis.Sample) == 1 ? axes : null;
    }

    /// <summary>
    /// The user's axes, which describe <paramref name="model"/>. An array with fewer or more axes must begin like it.
    /// </summary>
    public static Axis[]? FromUser(BinaryArray array, Axis[] given, BinaryArray model)
    {
        if (Fits(array, given))
        {
            // Axes of length 1 need not be named.
            Queue<Axis> left = new(given);
            bool all = array.Shape.Length == given.Length;
            return [.. array.Shape.Select(length => all || length != 1 ? left.Dequeue() : Axis.Column)];
        }

        Axis[] axes = [.. array.Shape.Select((_, axis) => axis < given.Length ? given[axis] : Axis.Column)];
        bool alike = array.Shape.Zip(model.Shape).All(pair => pair.First == pair.Second);
        return alike && axes.Contains(Axis.Sample) ? axes : null;
    }

    public static bool Fits(BinaryArray array, Axis[] given) =>
        array.Shape.Length == given.Length || array.Shape.Count(length => length != 1) == given.Length;

    /// <summary>Samples, or samples × columns; null for more axes.</summary>
    public static Axis[]? ByConvention(BinaryArray array, bool transpose)
    {
        if (array.Shape.Count(length => length != 1) > 2)
            return null;
        int sample = transpose
            ? Array.FindLastIndex(array.Shape, length => length != 1)
            : Array.FindIndex(array.Shape, length => length != 1);
        return [.. array.Shape.Select((_, axis) => axis == sample ? Axis.Sample : Axis.Column)];
    }

    /// <summary>A few long rows are more often chains or series than the samples of many columns.</summary>
    public static void CheckOrientation(SeriesTable table, string what, double rows, double columns)
    {
        // Some tens of configurations of a correlator are wide too.
        bool likeCorrelator = rows >= 16 && columns <= 256;
        if (columns >= Math.Max(50, 4 * rows) && !likeCorrelator)
        {
            throw new InvalidInputException(
                Invariant($"{what} has {rows} rows of {columns} values. Use --axes chain,sample if each row is a ")
                + "chain, --transpose if each is a series of its own, or --axes sample,column if each is one sample.");
        }

        if (columns > rows)
        {
            table.Notes.Add(Invariant($"{what} was read as {rows} samples of {columns} columns. ")
                + "If each row is a series, use --transpose; if a chain, --axes chain,sample.");
        }
    }

    private static Axis? Named(string name)
    {
        if (SampleName().IsMatch(name))
            return Axis.Sample;
        if (RowLabels.IsChainName(name.TrimEnd('s')))
            return Axis.Chain;
        return ColumnName().IsMatch(name) ? Axis.Column : null;
    }

    [GeneratedRegex(
        "^(sample|draw|step|sweep|iter(ation)?|cfg|conf(ig(uration)?)?|traj(ectory)?|frame|measurement|bin)s?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex SampleName();

    [GeneratedRegex("^(column|parameter|observable)s?$", RegexOptions.IgnoreCase)]
    private static partial Regex ColumnName();
}
