using System.Numerics;
using FastHS.Models;

namespace FastHS.Theories;

/// <summary>Matrix Market text that reads back to the same bits.</summary>
internal static class MatrixMarketWriter
{
    public static string TextOf(int rows, int columns, IReadOnlyList<MatrixEntry> entries)
    {
        bool isReal = entries.All(entry => entry.Value.Imaginary == 0);
        IEnumerable<string> lines = entries.Select(entry =>
            Invariant($"{entry.Row + 1} {entry.Column + 1} {entry.Value.Real}")
            + (isReal ? "\n" : Invariant($" {entry.Value.Imaginary}\n")));
        return $"%%MatrixMarket matrix coordinate {(isReal ? "real" : "complex")} general\n"
            + Invariant($"{rows} {columns} {entries.Count}\n") + string.Concat(lines);
    }

    public static string TextOf(Complex[,] matrix) => TextOf(matrix.GetLength(0), matrix.GetLength(1),
    [
        .. from column in Enumerable.Range(0, matrix.GetLength(1))
           from row in Enumerable.Range(0, matrix.GetLength(0))
           where matrix[row, column] != 0
           select new MatrixEntry(row, column, matrix[row, column] + Complex.Zero),
    ]);
}
