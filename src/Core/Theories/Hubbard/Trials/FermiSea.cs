using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using CreateMatrix = MathNet.Numerics.LinearAlgebra.CreateMatrix;
using Symmetricity = MathNet.Numerics.LinearAlgebra.Symmetricity;

namespace FastHS.Theories;

/// <summary>The levels of T, filled from below with the particles of one spin.</summary>
/// <param name="cluster">The sites and T.</param>
/// <param name="count">The particles.</param>
/// <param name="width">Levels that lie nearer than this at the edge of the sea count as one shell.</param>
/// <param name="keepsHolesAlike">Whether a choice within a shell should keep particles and holes alike.</param>
internal sealed class FermiSea(Cluster cluster, int count, double width, bool keepsHolesAlike)
{
    // Stored runs rely on these random numbers.
    private const ulong Seed = 0x7472_6961_6C;

    private readonly double[] levels = cluster.Hopping.Spectrum.Levels;
    private readonly Complex[][] orbitals = cluster.Hopping.Spectrum.Orbitals;
    private readonly double rounding = 1e-9 * cluster.Hopping.Spectrum.Levels.Max(Math.Abs);

    /// <summary>The distance from the last particle's level to the next; +∞ if either is missing.</summary>
    public double Gap =>
        count > 0 && count < levels.Length ? levels[count] - levels[count - 1] : double.PositiveInfinity;

    /// <summary>Whether the last particle has a choice of levels.</summary>
    public bool IsOpen => Gap <= width + rounding;

    /// <summary>Whether all those are equal.</summary>
    public bool IsDegenerate => IsOpen && levels[Shell.End - 1] - levels[Shell.First] <= rounding;

    /// <summary>The levels that are partly filled, if the shell is open.</summary>
    public (int First, int End) Shell => (FirstFrom(levels[count] - width), EndAt(levels[count - 1] + width));

    /// <summary>The fewer of the particles and the holes in an open shell.</summary>
    public int Carriers => IsOpen ? Math.Min(count - Shell.First, Shell.End - count) : 0;

    /// <summary>The orbitals of the lowest level that has room.</summary>
    public Complex[][] FirstEmpty => IsOpen ? orbitals[Shell.First..Shell.End] : orbitals[count..EndAt(levels[count])];

    /// <summary>Those of the highest that has a particle.</summary>
    public Complex[][] LastFull => IsOpen ? FirstEmpty : orbitals[FirstFrom(levels[count - 1])..count];

    /// <summary>
    /// All orbitals, the filled ones first. An open shell is split by random hopping, so that no symmetry can keep the
    /// choice from the ground state.
    /// </summary>
    /// <param name="mixture">The share of each of several independent hoppings.</param>
    public Complex[][] Ordered(params double[] mixture)
    {
        if (!IsOpen)
            return orbitals;
        (int first, int end) = Shell;
        Complex[][] shell = orbitals[first..end], moved = RandomHops(shell, mixture);
        var split = CreateMatrix.Dense(shell.Length, shell.Length, (a, b) =>
            Orbitals.Overlap(shell[a], moved[b]) + Orbitals.Overlap(moved[a], shell[b]));
        Complex[][] turns = split.Evd(Symmetricity.Hermitian).EigenVectors.ToColumnArrays();
        return [.. orbitals[..first], .. turns.Select(turn => Orbitals.Combine(shell, turn)), .. orbitals[end..]];
    }

    private int FirstFrom(double energy) => levels.Count(level => level < energy - rounding);

    private int EndAt(double energy) => levels.Count(level => level <= energy + rounding);

    private Complex[][] RandomHops(Complex[][] shell, double[] mixture)
    {
        Complex[][] moved = [.. shell.Select(_ => new Complex[cluster.Sites])];

        // Hops between two sublattices keep particles and holes alike, but cannot split the levels of an excess of one.
        bool isAcross = keepsHolesAlike && cluster.IsBipartite && cluster.Stagger!.Sum() == 0;
        var random = new RandomLanes<Lanes1> { [0] = RandomState.For(Seed, 0) };
        foreach (double share in mixture)
        {
            for (int pair = 0; pair < cluster.Sites * cluster.Sites; pair++)
            {
                (int i, int j) = Math.DivRem(pair, cluster.Sites);
                double hop = share * (random.Uniform()[0] - 0.5);
                bool isAllowed = !isAcross || cluster.Stagger![i] != cluster.Stagger[j];
                for (int k = 0; isAllowed && k < shell.Length; k++)
                    moved[k][i] += hop * shell[k][j];
            }
        }

        return moved;
    }
}
