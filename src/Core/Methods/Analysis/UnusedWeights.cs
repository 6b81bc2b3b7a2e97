using System.Text.RegularExpressions;
using FastHS.Storage.Series;

namespace FastHS.Statistics;

/// <summary>
/// Notices a column of weights, signs or multiplicities that the means ignore. None is applied unasked, since a file
/// does not say whether its values have been multiplied by it already.
/// </summary>
internal static partial class UnusedWeights
{
    private const int LeastRows = 20;

    private const double Rounding = 1e-6;

    /// <summary>Adds one warning to the selection, if there is such a column.</summary>
    public static void Check(SeriesSelection selection, Quantity[] quantities, AnalysisOptions options)
    {
        if (options is { Weights: not null, WeightColumn: null })
            return;
        Candidate[] columns = [.. selection.Names.Labels.Zip(selection.Names.Table.Columns)
            .Where(pair => pair.Second.Role is null)
            .Select(pair => new Candidate(pair.First, pair.Second, selection.ChainsOf(pair.First)))];
        string? message = options.WeightColumn is null ? OfWeights(columns, quantities) : null;

        // Weights that can be negative carry the sign.
        bool Unsigned(SeriesColumn weights) =>
            options.LogWeights is not null || !weights.Chains.Any(chain => chain.Any(weight => weight < 0));
        Quantity[] means =
            [.. quantities.Where(mean => mean.Denominator is null && (mean.Weights is null || Unsigned(mean.Weights)))];
        message ??= OfSigns(selection, columns, means);
        if (message is not null)
            selection.Warnings.Add(new("unused-weights", null, message));
    }

    private static string? OfWeights(Candidate[] columns, Quantity[] quantities)
    {
        foreach ((int index, Candidate column) in columns.Index())
        {
            Match match = WeightName().Match(column.Name);
            bool leads = index == 0 && column.Label == "column 1";
            bool counts = (leads || CountName().IsMatch(column.Name)) && CountsStays([.. column.Values]);
            bool varies = (match.Success || counts) && column.Values.Distinct().Skip(1).Any();
            if (!varies || quantities.All(mean => mean.Denominator is not null || mean.Name == column.Label
                || WeightName().IsMatch(mean.Name)))
                continue;
            string option = match.Groups["log"].Success ? "--log-weights" : "--weights";
            string kind = match.Success ? "weights" : "multiplicities, which count how long the chain stayed";
            return $"{column.Shown} looks like a column of {kind}, but these means are plain ones. "
                + $"Use {option} {column.Typed}, or --weights none.";
        }

        return null;
    }

    private static string? OfSigns(SeriesSelection selection, Candidate[] columns, Quantity[] means)
    {
        // Several nameless columns of ±1 are more likely spins.
        Candidate[] named = [.. columns.Where(IsNamedSign).OrderBy(column => column.Name.Length)];
        Candidate[] nameless = [.. columns.Where(IsNamelessSign).Take(2)];
        if ((named.Length > 0 ? named[0] : nameless is [var only] ? only : null) is not { } sign)
            return null;

        // The parts of a complex phase, and the signs of other groups, are not divided by it.
        HashSet<string> signs = [.. columns.Where(column => column.Stem == sign.Stem).Select(column => column.Label)];
        if (means.FirstOrDefault(mean => !signs.Contains(mean.Name)) is not { } plain)
            return null;
        Candidate value = columns.FirstOrDefault(column => column.Label == plain.Name) ?? sign;
        string ratio = $"--ratio {value.Typed}/{sign.Typed}";
        if (selection.Names.Table.IsExport && sign.Name.Split('_')[0] is "sign" or "phase")
        {
            selection.Notes.Add($"{selection.Names.Table.Name} is laid out as fasths exports a run, so its means were "
                + $"taken to be divided by {sign.Shown} already. If not, as after --raw, use {ratio}.");
            return null;
        }

        return $"{sign.Shown} looks like a column of signs, but no mean is divided by it. " + (plain.Weights is null
            ? $"If the values have been multiplied by the sign, use {ratio}; if not, --weights {sign.Typed}. "
                + "If it is no sign, or they have been divided by its mean, use --weights none."
            : "Save its product with the weights, and give that to --weights.");
    }

    /// <summary>A name that only mentions a sign or a phase may be that of a product or an angle.</summary>
    private static bool IsNamedSign(Candidate column) =>
        SignWord().IsMatch(column.Stem) && !column.Name.EndsWith(".imag", StringComparison.Ordinal)
        && column.Values.Any(value => Math.Abs(value - 1) > Rounding)
        && column.Values.Any(value => Math.Abs(value) > Rounding)
        && (SignName().IsMatch(column.Stem) || (column.Values.All(value => Math.Abs(value) <= 1 + Rounding)
            && column.Values.Any(value => value is not (0 or 1))));

    private static bool IsNamelessSign(Candidate column) =>
        Nameless().IsMatch(column.Name) && column.Values.All(value => Math.Abs(value) == 1)
        && column.Values.Contains(1) && column.Values.Contains(-1) && column.Values.Skip(LeastRows).Any();

    /// <summary>Stays are whole numbers from 1, and the short ones are the most common.</summary>
    private static bool CountsStays(double[] values) =>
        values.Length >= LeastRows && values.All(value => value >= 1 && double.IsInteger(value))
        && 3 * (values.Average() - 1) < values.Max() - 1
        && 2 * values.Count(value => value == 1) >= values.CountBy(value => value).Max(count => count.Value);

    [GeneratedRegex("""
        (^|[/.]) (?<log>(log|ln)[_\ (]?)? ( w | wt | wgt | rwf? | [^/.]*(?<!un)weight(s|ing)?([_\ ]?factor)? ) \)? _* $
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex WeightName();

    [GeneratedRegex("(^|[/.])(mult(iplicit(y|ies))?|counts?|repeats)$", RegexOptions.IgnoreCase)]
    private static partial Regex CountName();

    // A whole word, which a capital may start or end, as in AvgSign.
    [GeneratedRegex(@"((?<!\p{L})|(?<=\p{Ll})(?=\p{Lu})|(?i:av[eg]?|det|mean))(?i:(sign|sgn|phase)s?)(?!\p{Ll})")]
    private static partial Regex SignWord();

    [GeneratedRegex(@"^\W*(sign|sgn)s?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex SignName();

    [GeneratedRegex(@"^column \d+$|^s$|\d\]$", RegexOptions.IgnoreCase)]
    private static partial Regex Nameless();

    // The group or record before a name, and the subscript or complex part after it.
    [GeneratedRegex(@"^.*[/.](?!(real|imag)$)|\[.*\]|\.(real|imag)$")]
    private static partial Regex AroundName();

    private sealed record Candidate(string Label, SeriesColumn Column, double[][] Chains)
    {
        /// <summary>What the file calls it. The values of a long table are known by their tag.</summary>
        public string Name { get; } =
            Label.Contains('[') || Label.Contains("_values", StringComparison.Ordinal)
                ? Column.Source?.Name ?? Column.Alias ?? Label
                : Label;

        public string Stem => field ??= AroundName().Replace(Name, "");

        public string Shown => SeriesTable.Excerpt(Name);

        public string Typed => Name.StartsWith("column ", StringComparison.Ordinal) ? Name["column ".Length..] : Shown;

        public IEnumerable<double> Values => Chains.SelectMany(chain => chain).Where(double.IsFinite);
    }
}
