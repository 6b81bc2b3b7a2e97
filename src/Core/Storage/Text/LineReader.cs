namespace FastHS.Storage.Text;

/// <summary>Walks the lines of a text, which may end in LF, CRLF or CR. A copy of the reader remembers its place.</summary>
internal struct LineReader(TextFile file)
{
    public const int MostLineBytes = 1 << 20;

    private int start, length, next;

    /// <summary>The number of the current line, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The current line, without its ending.</summary>
    public readonly ReadOnlySpan<byte> Current => file.Utf8.AsSpan(start, length);

    public bool MoveNext()
    {
        ReadOnlySpan<byte> rest = file.Utf8.AsSpan(next);
        if (rest.IsEmpty)
            return false;

        int end = rest.IndexOfAny((byte)'\n', (byte)'\r');
        (start, length) = (next, end < 0 ? rest.Length : end);
        Number++;
        if (length > MostLineBytes)
            throw file.Error(Number, "the line is longer than the limit of 1 MiB.");

        // CR CR LF is what a CRLF becomes when Windows translates it a second time.
        next += length + rest[length..] switch { [] => 0, [13, 13, 10, ..] => 3, [13, 10, ..] => 2, _ => 1 };
        return true;
    }
}
