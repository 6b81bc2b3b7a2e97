namespace FastHS.Theories;

/// <summary>
/// A further factor 1 + ε·e_i·e_jᵀ in one spin's product, just before a slice. It is part of a chain's state.
/// </summary>
/// <param name="slice">The slice that follows it.</param>
/// <param name="row">i.</param>
/// <param name="column">j.</param>
/// <param name="strength">ε, which is not −1. With 0 there is no bridge.</param>
internal readonly struct Bridge(int slice, int row, int column, double strength)
{
    // Doubles, so that the state holds nothing but ordinary numbers.
    private readonly double slice = slice, row = row, column = column;

    public int Row => (int)row;

    public int Column => (int)column;

    public double Strength { get; } = strength;

    public bool Exists => Strength != 0;

    public Bridge Inverse => new((int)slice, Row, Column, row == column ? -Strength / (1 + Strength) : -Strength);

    /// <summary>|ε|. A typical element of H is 1/√N, so the two parts of 1 ± ε·H[j,i] are then alike.</summary>
    public static double StrengthOn(int sites) => Math.Sqrt(2 * sites);

    public bool IsAt(int other) => slice == other && Exists;
}
