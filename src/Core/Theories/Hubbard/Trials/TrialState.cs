using System.Numerics;
using FastHS.Models;
using static FastHS.InvalidInputException;

namespace FastHS.Theories;

/// <summary>The Slater determinant that a projection starts from. Spin up has the index 0, and spin down 1.</summary>
/// <remarks>
/// Unless a user gives it, it is the Fermi sea of T. Both spins have the same orbitals where they can, which makes a
/// singlet and leaves out the low states of higher spin. A repulsive open shell may have a ground state of any spin, so
/// there the spins avoid each other, as Hund's rule has it, but not wholly.
/// </remarks>
internal sealed class TrialState
{
    private const string NameOfUp = "the trial state", NameOfDown = "the trial state of spin down";

    private readonly Cluster cluster;
    private readonly double interaction;
    private readonly Complex[][]?[] orbitals = new Complex[2][][];

    public TrialState(Cluster cluster, double interaction, GroundState asked)
    {
        (this.cluster, this.interaction) = (cluster, interaction);
        Given = (Complex[,]?)asked.Trial?.Clone();
        GivenDown = (Complex[,]?)asked.TrialDown?.Clone();
        Require(Given is not null || GivenDown is null, $"A trial state of spin down needs one of spin up: --trial.");
        (Up, Down) = asked.Particles ?? (Given is null
            ? ((Sites + 1) / 2, Sites / 2)
            : (Given.GetLength(1), (GivenDown ?? Given).GetLength(1)));
        if (Given is not null)
        {
            Complex[][] first = Checked(Given, GivenDown is null ? Math.Max(Up, Down) : Up, NameOfUp);
            orbitals[0] = first[..Math.Max(0, Up)];
            orbitals[1] = GivenDown is null ? first[..Math.Max(0, Down)] : Checked(GivenDown, Down, NameOfDown);
        }

        Require(Math.Min(Up, Down) >= 0 && Up + Down > 0, $"A ground state needs at least one particle.");
        Require(
            Math.Max(Up, Down) <= Sites,
            $"{Up} up and {Down} down particles do not fit: {Sites} sites hold at most {Sites} of each spin.");
        AreSpinsAlike = Up == Down && (GivenDown is null || Orbitals.SpanTheSame(OrbitalsOf(0), OrbitalsOf(1)));
        IsMirrored = CanMirror && (Given is null || Orbitals.AreOrthogonal(OrbitalsOf(0), Staggered(OrbitalsOf(1))));
    }

    public int Up { get; }

    public int Down { get; }

    /// <summary>The user's matrices, as they were given.</summary>
    public Complex[,]? Given { get; }

    /// <inheritdoc cref="Given"/>
    public Complex[,]? GivenDown { get; }

    public double Density => (double)(Up + Down) / Sites;

    public bool IsHalfFilled => Up == Down && Up + Down == Sites;

    /// <summary>For U ≤ 0, whether both spins have the same orbitals.</summary>
    public bool AreSpinsAlike { get; }

    /// <summary>Whether the particles of spin down are the holes of spin up, which leaves U &gt; 0 no sign.</summary>
    public bool IsMirrored { get; }

    /// <summary>Whether a spin has no particle to take away, or no room for one more.</summary>
    public bool HasEmptyOrFullSpin => Math.Min(Up, Down) == 0 || Math.Max(Up, Down) == Sites;

    /// <summary>Whether Lieb's theorems leave one ground state for these numbers of particles.</summary>
    public bool HasOneGroundState => IsPositive && IsConnected();

    /// <summary>Whether the states that it may mix are equal in energy, and alike but for a symmetry.</summary>
    public bool MixesOnlyEquals =>
        interaction == 0 || (Given is null && Seas.Sum(sea => sea.Carriers) == 1 && Seas.Any(sea => sea.IsDegenerate));

    /// <summary>Whether U might move particles between parts of the lattice that no hop joins.</summary>
    public bool HasSeparateParts => Given is null && interaction != 0 && !CanMirror && !IsConnected();

    /// <summary>
    /// Whether U might put a state of another symmetry below the sea's. Pairs gain from many levels at once.
    /// </summary>
    public bool IsNearlyOpen => !HasOneGroundState && Seas.Any(
        sea => sea.IsOpen || sea.Gap < Math.Max(2 * Math.Abs(interaction) / Sites, -interaction / 4));

    /// <summary>
    /// The Θ that parts the states of several particles in an open shell. On small clusters they lie 0.4 to 0.6 times
    /// |U|/N apart. Their spins differ, so no observable need show their mixture. A user's own state may have no such.
    /// </summary>
    public double LeastProjection
    {
        get
        {
            bool hasOneParticleOrHole = Seas.Sum(sea => sea.Carriers) <= 1;
            return Given is not null || interaction == 0 || hasOneParticleOrHole || HasOneGroundState
                ? 0
                : 8 * Sites / Math.Abs(interaction);
        }
    }

    private int Sites => cluster.Sites;

    private bool CanMirror =>
        interaction > 0 && Up + Down == Sites && cluster.IsHalfFilledAt(cluster.Hopping[0, 0].Real);

    // The ground state then overlaps every trial state that has no sign.
    private bool IsPositive => CanMirror || (interaction < 0 && Up == Down && cluster.Hopping.IsReal);

    private FermiSea[] Seas => field ??=
        [new(cluster, Up, ShellWidth, IsPositive), new(cluster, Down, ShellWidth, IsPositive)];

    // Two particles in extended orbitals interact by about U/N, and may find their lowest state among levels that near.
    private double ShellWidth => IsPositive ? 0 : Math.Abs(interaction) / Sites;

    public FermiSea SeaOf(int spin) => Seas[spin];

    /// <summary>A state with about the same shares of up and down particles on another number of sites.</summary>
    public GroundState OnOther(int sites, double theta) => new()
    {
        Projection = theta,
        Particles = ((int)Math.Ceiling((double)Up * sites / Sites), (int)((long)Down * sites / Sites)),
    };

    /// <summary>Orthonormal, and real if T is.</summary>
    public Complex[][] OrbitalsOf(int spin) => orbitals[spin] ??= spin switch
    {
        0 => SeaOf(0).Ordered(1)[..Up],
        _ when IsMirrored => Staggered(SeaOf(0).Ordered(1)[Up..]),
        _ => (interaction > 0 ? SeaOf(1).Ordered(-1, 0.5) : SeaOf(1).Ordered(1))[..Down],
    };

    private Complex[][] Staggered(Complex[][] some) =>
        [.. some.Select(orbital => orbital.Select((value, site) => value * cluster.Stagger![site]).ToArray())];

    private Complex[][] Checked(Complex[,] matrix, int count, string name)
    {
        (int rows, int columns) = (matrix.GetLength(0), matrix.GetLength(1));
        if (rows != Sites || columns != count || columns > rows)
        {
            string hint = columns == Sites && rows < Sites ? " It may be transposed." : "";
            throw new InvalidInputException(
                $"The matrix of {name} is {rows}x{columns}, but it needs a row for each of the {Sites} sites, and a "
                + $"column for each particle of one spin{(count == columns ? "" : $", of which there are {count}")}."
                + hint);
        }

        Require(
            !cluster.Hopping.IsReal || matrix.Cast<Complex>().All(value => value.Imaginary == 0),
            $"T is real, so {name} must be real too. For the waves k and −k, give their cosine and sine.");
        return Orbitals.Orthonormal(matrix, name);
    }

    private bool IsConnected()
    {
        HashSet<int> reached = [0];
        for (Stack<int> open = new([0]); open.TryPop(out int site);)
        {
            foreach (int other in cluster.Neighbours(site).Where(reached.Add))
                open.Push(other);
        }

        return reached.Count == Sites;
    }
}
