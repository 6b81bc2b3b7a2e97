using System.Globalization;
using FastHS.Storage.Parameters;
using static System.FormattableString;

namespace FastHS.Storage.Series;

/// <summary>The wanted columns of several files, each file adding its chains.</summary>
internal sealed record SeriesSelection(SeriesColumn[] Columns, string[] Notes, Warning[] Warnings)
{
    /// <param name="tables">The files. Their columns are matched by name, or by number where they have none.</param>
    /// <param name="wanted">Names, numbers from 1, or lists of them with commas. None means every observable.</param>
    public static SeriesSelection Of(IReadOnlyList<SeriesTable> tables, IReadOnlyList<string> wanted)
    {
        SeriesTable first = tables[0];
        string[][] labels = [.. tables.Select(table => table.Labels())];
        List<string> notes = [.. tables.SelectMany(table => table.Notes)];
        int[] chosen = wanted.Count > 0
            ? [.. wanted.SelectMany(text => labels[0].Contains(text) ? [text] : text.Split(',')).Select(text => Find(first, labels[0], text.Trim())).Distinct()]
            : [.. Enumerable.Range(0, labels[0].Length).Where(i => first.Columns[i].Role is null)];
        if (chosen.Length == 0)
            throw new InvalidInputException($"{first.Name} holds no column of numbers.");

        if (wanted.Count == 0)
        {
            string[] others = [.. first.Columns.Index().Where(c => c.Item.Role is not null).Select(c => $"{SeriesTable.Describe(c.Index, c.Item.Name)} is {c.Item.Role}")];
            if (others.Length > 0)
                notes.Add($"Not analysed: {Few(others)}.");
            foreach ((SeriesTable table, string[] own) in tables.Zip(labels))
            {
                if (own.Where((label, i) => table.Columns[i].Role is null).Except(labels[0]).FirstOrDefault() is string extra)
                    throw Mismatch(table, first, extra);
            }
        }

        SeriesColumn[] columns = [.. chosen.Select(i => new SeriesColumn(labels[0][i], [.. tables.Zip(labels).SelectMany(file => ChainsOf(file.First, file.Second, labels[0][i]))]))];
        return new(columns, [.. notes], [.. tables.SelectMany(table => table.Warnings), .. Copies(tables)]);

        double[][] ChainsOf(SeriesTable table, string[] own, string label) => Array.IndexOf(own, label) is >= 0 and int at
            ? table.Columns[at].Problem is string problem
                ? throw new InvalidInputException(chosen.Length > 1 ? $"{problem} Mend it, or choose other columns with --column." : problem)
                : table.Columns[at].Chains
            : throw Mismatch(first, table, label);
    }

    private static InvalidInputException Mismatch(SeriesTable has, SeriesTable lacks, string label) => new(
        $"{has.Name} has '{SeriesTable.Excerpt(label)}' but {lacks.Name} does not. Several files are chains of one simulation: analyse others one by one.");

    private static int Find(SeriesTable table, string[] labels, string text)
    {
        // HDF5 paths may be typed with their leading slash.
        int at = Array.IndexOf(labels, text);
        if (at < 0 && int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number))
        {
            return number >= 1 && number <= labels.Length
                ? number - 1
                : throw new InvalidInputException(Invariant($"--column {number}: the columns of {table.Name} are numbered from 1 to {labels.Length}."));
        }

        if (at < 0 && labels.Where(label => label.Equals(text.TrimStart('/'), StringComparison.OrdinalIgnoreCase)).ToArray() is [string only])
            at = Array.IndexOf(labels, only);
        return at >= 0 ? at : throw new InvalidInputException(labels.Length == 0
            ? $"{table.Name} holds no column of numbers."
            : $"{table.Name} has no column '{text}'. Did you mean '{NearestName.Among(labels.Select(SeriesTable.Excerpt), text)}'? It has {Few(labels)}.");
    }

    private static string Few(string[] items) =>
        string.Join(", ", items.Take(8).Select(item => item.Length > 100 ? SeriesTable.Excerpt(item) : item)) + (items.Length > 8 ? Invariant($", and {items.Length - 8} more") : "");

    /// <summary>The same data twice would shrink the error by √2 for nothing.</summary>
    private static IEnumerable<Warning> Copies(IReadOnlyList<SeriesTable> tables) => tables.Index()
        .Select(later => (Copy: later.Item, Original: tables.Take(later.Index).FirstOrDefault(earlier => SameValues(earlier, later.Item))))
        .Where(pair => pair.Original is not null)
        .Select(pair => new Warning("repeated-chain", null, $"{pair.Copy.Name} holds the same values as {pair.Original!.Name}, so the errors are too small. Leave it out."));

    private static bool SameValues(SeriesTable a, SeriesTable b) => a.Columns.Count == b.Columns.Count && a.Columns.Zip(b.Columns).Reverse().All(pair =>
        pair.First.Chains.Length == pair.Second.Chains.Length && pair.First.Chains.Zip(pair.Second.Chains).All(chains => chains.First.AsSpan().SequenceEqual(chains.Second)));
}
