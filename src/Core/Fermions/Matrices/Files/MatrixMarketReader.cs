using System.Numerics;
using System.Text;
using FastHS.Models;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary>
/// Reads one matrix: the header at once, so that a wrong shape is refused early, and the entries on request.
/// </summary>
internal sealed class MatrixMarketReader
{
    private readonly TextFile file;
    private readonly MatrixMarketBanner banner;
    private readonly long declared;
    private readonly int width;
    private LineReader lines;

    public MatrixMarketReader(TextFile file, bool mustBeSquare = true)
    {
        this.file = file;
        lines = new(file);
        string[] first = [];
        while (first.Length == 0 && lines.MoveNext())
            first = Words(lines.Current);
        banner = MatrixMarketBanner.Parse(file, Math.Max(1, lines.Number), first);

        string[]? size = NextRow();
        SizeLine = lines.Number;
        string form = banner.IsCoordinate ? "rows columns entries" : "rows columns";
        if (size?.Length != (banner.IsCoordinate ? 3 : 2))
            throw Error($"expected the size of the matrix, as '{form}'.");
        long rows = Whole(size[0]);
        long columns = Whole(size[1]);
        mustBeSquare |= banner.Symmetry != Symmetry.General;
        if (mustBeSquare && (rows != columns || rows == 0))
            throw Error($"the matrix is {rows}x{columns}, but it must be square and not empty.");
        if (Math.Max(rows, columns) > SquareMatrix.MaxOrder)
            throw Error(SquareMatrix.TooLarge(Math.Max(rows, columns)));

        (Order, width) = ((int)rows, (int)columns);
        long arrayEntries = banner.Symmetry == Symmetry.General ? rows * columns : rows * (rows + 1) / 2;
        declared = banner.IsCoordinate ? Whole(size[2]) : arrayEntries;
    }

    /// <summary>The rows.</summary>
    public int Order { get; }

    public int SizeLine { get; }

    /// <summary>Repeated entries add up.</summary>
    public SquareMatrix Read() => new(Order, ReadEntries());

    /// <inheritdoc cref="Read"/>
    public Complex[,] ReadDense()
    {
        List<MatrixEntry> entries = ReadEntries();
        var matrix = new Complex[Order, width];
        foreach ((int row, int column, Complex value) in entries)
            matrix[row, column] += value;
        return matrix;
    }

    private List<MatrixEntry> ReadEntries()
    {
        // The format leaves out a skew-symmetric array's diagonal, but MATLAB writes it, and scipy does if it is
        // complex.
        long count = CountRows();
        bool skipsDiagonal = !banner.IsCoordinate && banner.Symmetry == Symmetry.SkewSymmetric && count < declared;
        long expected = skipsDiagonal ? declared - Order : declared;

        List<MatrixEntry> entries = [];
        int row = skipsDiagonal ? 1 : 0;
        int column = 0;
        int side = 0;
        for (long read = 0; read < expected; read++)
        {
            string[] words = NextEntry()
                ?? throw Error($"the file ends after {read} entries, but line {SizeLine} promises {expected}.");
            if (banner.IsCoordinate)
                (row, column) = (Index(words[0], "row", Order), Index(words[1], "column", width));
            Complex value = banner.Parts switch
            {
                0 => 1,
                1 => Number(words[^1]),
                _ => new Complex(Number(words[^2]), Number(words[^1])),
            };
            if (value != 0)
                entries.Add(new(row, column, value));
            if (value != 0 && row != column && banner.Symmetry != Symmetry.General)
            {
                if (side == Math.Sign(column - row))
                    throw Error("there are entries on both sides of the diagonal. Give one triangle, "
                        + "or call the matrix 'general'.");
                side = Math.Sign(row - column);
                entries.Add(new(column, row, banner.Mirror(value)));
            }

            // An array goes on with the next column, from its top or from the diagonal.
            row++;
            if (!banner.IsCoordinate && row == Order)
            {
                column++;
                int firstOfTriangle = skipsDiagonal ? column + 1 : column;
                row = banner.Symmetry == Symmetry.General ? 0 : firstOfTriangle;
            }
        }

        return NextRow() is null
            ? entries
            : throw Error($"there are {count} entries, but line {SizeLine} promises {expected}.");
    }

    private static string[] Words(ReadOnlySpan<byte> line) =>
        Encoding.UTF8.GetString(line).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private InvalidInputException Error(string message) => file.Error(lines.Number, message);

    // The next line that holds more than a comment.
    private string[]? NextRow()
    {
        while (lines.MoveNext())
        {
            int comment = lines.Current.IndexOfAny("%#"u8);
            if (Words(comment < 0 ? lines.Current : lines.Current[..comment]) is [_, ..] words)
                return words;
        }

        return null;
    }

    private long CountRows()
    {
        LineReader start = lines;
        long count = 0;
        while (NextRow() is not null)
            count++;
        lines = start;
        return count;
    }

    private string[]? NextEntry()
    {
        string[]? words = NextRow();
        if (words is null || words.Length == banner.Parts + (banner.IsCoordinate ? 2 : 0))
            return words;
        string form = (banner.IsCoordinate ? "row column " : "")
            + banner.Parts switch { 0 => "", 1 => "value", _ => "real imaginary" };
        throw Error(
            $"expected '{form.Trim()}', as the first line announces, but found '{string.Join(' ', words.Take(6))}'.");
    }

    private double Number(string word) => NumberText.TryParse(word, out double value) && double.IsFinite(value)
        ? value
        : throw Error(
            $"'{word}' is not a finite number{(word.Contains(',') ? ". Use a decimal point, and no commas" : "")}.");

    private long Whole(string word) => Number(word) is >= 0 and < 1e15 and double value && double.IsInteger(value)
        ? (long)value
        : throw Error($"'{word}' is not a whole number, 0 or more.");

    private int Index(string word, string name, int last) =>
        Number(word) is >= 1 and double index && index <= last && double.IsInteger(index)
        ? (int)index - 1
        : throw Error($"there is no {name} {word}: indices go from 1 to {last}.");
}
