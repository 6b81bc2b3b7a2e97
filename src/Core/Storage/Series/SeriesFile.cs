using FastHS.Storage.Text;

namespace FastHS.Storage.Series;

/// <summary>What the user says of a file's layout, where it cannot be told from the file.</summary>
/// <param name="Separator">The character between cells; a space stands for any run of blanks.</param>
/// <param name="DecimalComma">Whether 1,5 means one and a half.</param>
/// <param name="Transpose">Whether each row, not each column, is a series.</param>
internal sealed record ReadOptions(char? Separator = null, bool DecimalComma = false, bool Transpose = false);

/// <summary>Reads series from any supported format, which it tells by the content and never by the name.</summary>
internal static class SeriesFile
{
    public static SeriesTable Read(InputFile file, ReadOptions options)
    {
        if (NpyReader.Recognises(file.Bytes))
            return RowLabels.Apply(NpyReader.Read(file, options.Transpose));
        if (Hdf5Reader.Recognises(file.Bytes))
            return RowLabels.Apply(Hdf5Reader.Read(file, options.Transpose));

        var text = TextFile.Of(file);
        return text.Utf8.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'{', ..]
            ? PyerrorsReader.Read(text)
            : TextTableReader.Read(text, options);
    }
}
