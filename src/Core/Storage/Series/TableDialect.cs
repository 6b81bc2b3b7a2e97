using System.Text.RegularExpressions;
using FastHS.Storage.Text;

namespace FastHS.Storage.Series;

/// <summary>How a text table separates its cells and marks its decimals.</summary>
internal sealed partial record TableDialect(char Separator, bool DecimalComma)
{
    /// <summary>The reading under which most cells are numbers. Where two readings give different numbers equally well, it refuses.</summary>
    public static TableDialect Detect(TextFile file, TableSample sample, ReadOptions options)
    {
        // Titles and headers are above, so the second half is data.
        SampleLine[] data = [.. sample.Lines.Skip(sample.Lines.Count / 2)];
        char[] candidates = options.Separator is char given
            ? [given]
            : [.. "\t;|, ".Where(c => c == ' ' || (2 * data.Count(line => Cells.Split(line.Data, c).Length > 1) > data.Length && !(c == ',' && options.DecimalComma)))];
        TableDialect best = candidates.Select(c => new TableDialect(c, options.DecimalComma || PrefersComma(data, c)))
            .MaxBy(dialect => dialect.Score(sample, data))!;

        if (options is { Separator: null, DecimalComma: false } && best.Separator == ',' && sample.Lines.All(line => !line.Data.Contains(',') || WholeCommaDigits().IsMatch(line.Data)))
            best = OneColumnOrTwo(file, sample, data) ?? best;

        string[] withComma = [.. sample.Lines.SelectMany(line => best.Split(line.Data)).Where(cell => cell.Contains(',') && best.KindOf(cell) == CellKind.Number)];
        if (!options.DecimalComma && best.Separator != ';' && withComma.Length > 0 && withComma.All(cell => Thousands().IsMatch(cell)))
        {
            throw file.Error(
                sample.Lines.First(line => line.Data.Contains(withComma[0], StringComparison.Ordinal)).Number,
                $"the comma in '{withComma[0]}' may mark decimals or thousands. Use --decimal-comma, or save the file without thousands marks.");
        }

        return best;
    }

    public string[] Split(string line) => Cells.Split(line, Separator);

    public CellKind KindOf(string cell) => Cells.KindOf(cell, DecimalComma);

    private static bool PrefersComma(SampleLine[] data, char separator) => data.SelectMany(line => Cells.Split(line.Data, separator))
        .Sum(cell => (Cells.KindOf(cell, true) == CellKind.Number ? 1 : 0) - (Cells.KindOf(cell, false) == CellKind.Number ? 1 : 0)) > 0;

    /// <summary>Lines such as 12,5 are one decimal number or two whole ones. Returns the first reading, or null for the second.</summary>
    private static TableDialect? OneColumnOrTwo(TextFile file, TableSample sample, SampleLine[] data)
    {
        string[][] pairs = [.. sample.Lines.Select(line => Cells.Split(line.Data, ',')).Where(cells => cells.Length == 2)];
        bool oneName = Cells.Split(sample.Lines[0].Data, ' ') is [string name] && Cells.KindOf(name, true) == CellKind.Text;
        if (oneName || pairs.Any(pair => pair[1] is ['0', >= '0' and <= '9', ..] || pair[0] == "-0"))
            return new(' ', true);

        bool twoNames = sample.Comments.Any(line => line.Text.Count(',') == 1);
        bool counts = pairs.Length > 2 && RowLabels.Counts([.. pairs.Select(pair => NumberText.TryParse(pair[0], out double x) ? x : 0)], 1);
        SampleLine example = data.First(line => line.Data.Contains(','));
        return twoNames || counts ? null : throw file.Error(
            example.Number, $"'{example.Data.Trim()}' may be one number or two. Use --decimal-comma for one, or --separator comma for two.");
    }

    private double Score(TableSample sample, SampleLine[] data)
    {
        string[][] rows = [.. data.Select(line => Split(line.Data))];
        int width = rows.CountBy(row => row.Length).MaxBy(pair => pair.Value).Key;
        string[] cells = [.. rows.SelectMany(row => row).Where(cell => cell.Any(char.IsDigit))];
        double numbers = cells.Count(cell => KindOf(cell) == CellKind.Number) / (cells.Length + 1e-9);
        double even = rows.Count(row => row.Length == width) / (double)rows.Length;

        // Blanks split anything, a number with spaces between its thousands too. A header with real separators outweighs them.
        bool header = Separator != ' ' && sample.Lines.Take(20).Select(line => Split(line.Text))
            .Any(row => row.Length == width && row.All(cell => KindOf(cell) == CellKind.Text));
        return Math.Round(numbers * even * (header ? 2 : 1), 6);
    }

    [GeneratedRegex(@"^\s*[+−-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?\s*$")]
    private static partial Regex WholeCommaDigits();

    [GeneratedRegex("^[+−-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}
