using FastHS.Storage.Text;
using static System.FormattableString;

namespace FastHS.Storage.Series;

/// <summary>What the user says of a file's layout, where it cannot be told from the file.</summary>
/// <param name="Separator">The character between cells; a space stands for any run of blanks.</param>
/// <param name="DecimalComma">Whether 1,5 means one and a half.</param>
/// <param name="Transpose">Whether each row, not each column, is a series.</param>
internal sealed record ReadOptions(char? Separator = null, bool DecimalComma = false, bool Transpose = false)
{
    public Axis[]? Axes { get; init; }

    /// <summary>The columns that say which quantity a row holds; null to find them.</summary>
    public string[]? By { get; init; }

    /// <summary>The column that numbers the chains; null to find it.</summary>
    public string? Chain { get; init; }

    /// <summary>Whether all files are one chain, so that rows are grouped only once they have been joined.</summary>
    public bool Joins { get; init; }

    public (int First, int Last)? Lines { get; init; }
}

/// <summary>Reads series from any supported format, which it tells by the content and never by the name.</summary>
internal static class SeriesFile
{
    public static SeriesTable Read(InputFile file, ReadOptions options)
    {
        SeriesTable table = TableOf(file, options);
        if (file.WasLocked)
            table.Notes.Add($"{file.Name} is open in another program. What that has flushed so far was read.");
        return table;
    }

    private static SeriesTable TableOf(InputFile file, ReadOptions options)
    {
        if (ArraysIn(file) is { } arrays)
        {
            SeriesTable table = ArrayTable.Of(file.Name, arrays, options);
            int first = options.Lines?.First ?? 1;
            return RowGroups.Fill(table, [new([.. table.Columns], row => Invariant($"row {row + first}"))], options);
        }

        var text = TextFile.Of(file);
        if (options.Lines is (int from, int to))
            text = text.Between(from, to);
        if (text.Utf8.AsSpan().TrimStart(" \t\r\n"u8) is not [(byte)'{', ..])
            return TextTableReader.Read(TerminalCodes.Strip(text), options);
        return options is { Axes: null, By: null or [], Chain: null }
            ? PyerrorsReader.Read(text)
            : throw new InvalidInputException($"--axes, --by and --chain do not apply to pyerrors' {file.Name}.");
    }

    private static BinaryArray[]? ArraysIn(InputFile file)
    {
        if (NpyReader.Recognises(file.Bytes))
            return [NpyReader.Read(file)];
        return NpzReader.TryRead(file) ?? (Hdf5Reader.Recognises(file.Bytes) ? Hdf5Reader.Read(file) : null);
    }
}
