using System.Numerics;
using FastHS.Models;
using FastHS.Storage;

namespace FastHS.Theories;

/// <summary>A square matrix as the list of its terms.</summary>
internal sealed record SquareMatrix(int Order, IReadOnlyList<MatrixEntry> Entries)
{
    /// <summary>The most rows of a matrix that a user gives.</summary>
    public const int MaxOrder = 16384;

    public bool IsReal => Entries.All(entry => entry.Value.Imaginary == 0);

    /// <summary>Takes the elements row by row. <paramref name="name"/> is what messages call the matrix.</summary>
    public static SquareMatrix FromRows<T>(ReadOnlySpan<T> elements, string name)
        where T : INumberBase<T>
    {
        int order = (int)Math.Sqrt(elements.Length);
        if (order == 0 || order * order != elements.Length)
            throw new InvalidInputException($"The {name} has {elements.Length} elements, which do not fill a square.");

        List<MatrixEntry> entries = [];
        for (int k = 0; k < elements.Length; k++)
        {
            (int row, int column) = Math.DivRem(k, order);
            if (!T.IsFinite(elements[k]))
                throw new InvalidInputException(
                    $"The {name} is not finite in row {row}, column {column} (counted from 0).");
            if (!T.IsZero(elements[k]))
                entries.Add(new(row, column, Complex.CreateChecked(elements[k])));
        }

        return new SquareMatrix(order, entries);
    }

    /// <inheritdoc cref="FromRows"/>
    public static SquareMatrix Of(Complex[,] elements, string name)
    {
        (int rows, int columns) = (elements.GetLength(0), elements.GetLength(1));
        InvalidInputException.Require(rows == columns, $"The {name} is {rows}x{columns}, but it must be square.");
        return FromRows<Complex>([.. elements.Cast<Complex>()], name);
    }

    public static string TooLarge(long order) =>
        $"A matrix of {order} rows is too large: "
        + Invariant($"its inverse would need {16e-9 * order * order:G3} GB, ")
        + $"and the limit is {MaxOrder} rows.";

    /// <summary>A hash of the terms of some matrices. Checkpoints hold it, so it must never change.</summary>
    public static string DigestOf(params SquareMatrix[] matrices)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (SquareMatrix matrix in matrices)
        {
            writer.Write(matrix.Order);
            foreach (MatrixEntry entry in matrix.Entries)
            {
                // Adding 0 makes −0 and +0 alike.
                writer.Write(entry.Row);
                writer.Write(entry.Column);
                writer.Write(entry.Value.Real + 0.0);
                writer.Write(entry.Value.Imaginary + 0.0);
            }
        }

        return Convert.ToHexStringLower(Sha256.Of(bytes.ToArray()));
    }

    /// <summary>A Matrix Market file that reads back to the same terms in the same order.</summary>
    public string ToText() => MatrixMarketWriter.TextOf(Order, Order, Entries);

    /// <summary>All elements, column by column.</summary>
    public Complex[] ToColumns()
    {
        var elements = new Complex[Order * Order];
        foreach ((int row, int column, Complex value) in Entries)
            elements[column * Order + row] += value;
        return elements;
    }
}
