namespace FastHS.Theories;

/// <summary>The Hubbard model at one finite time step, as the engine, the moves and the measurements see it.</summary>
internal sealed class SlicedModel(ClusterSymmetry symmetry, double interaction, double beta, SliceSystem system)
{
    public Cluster Cluster => system.Cluster;

    public ClusterSymmetry Symmetry => symmetry;

    public double Interaction => interaction;

    /// <summary>The length of the time axis: β, or 2Θ.</summary>
    public double Beta => beta;

    public bool IsProjected => system.IsProjected;

    /// <summary>The last τ of a function of τ.</summary>
    public double LongestTime => IsProjected ? beta * system.Span / system.Slices : beta;

    public SliceSystem System => system;

    public double Mu => system.Mu;

    public double Dtau => system.Dtau;

    public int Slices => system.Slices;

    public int Sites => system.Sites;

    /// <summary>The determinants to follow: 1 where one spin's gives the other's.</summary>
    public int Spins => Relation == SpinRelation.Independent ? 2 : 1;

    /// <inheritdoc cref="Cluster.IsHalfFilledAt"/>
    public bool IsHalfFilled { get; } = system.Cluster.IsHalfFilledAt(system.Mu) && system.Trial?.IsHalfFilled != false;

    public SpinRelation Relation => Interaction > 0
        ? IsHalfFilled && system.Trial?.IsMirrored != false ? SpinRelation.ParticleHole : SpinRelation.Independent
        : system.Trial?.AreSpinsAlike != false ? SpinRelation.Equal : SpinRelation.Independent;

    /// <summary>Whether the weight can be other than positive: det↑·det↓, or det² of a complex matrix.</summary>
    public bool HasSign =>
        Relation == SpinRelation.Independent || (Relation == SpinRelation.Equal && !Cluster.Hopping.IsReal);

    /// <summary>Whether that sign can cancel, which a mirrored trial state rules out.</summary>
    public bool HasSignProblem => HasSign && system.Trial?.IsMirrored != true;

    /// <summary>±1 on the sublattices. A frustrated lattice has none, and gets the signs in turn.</summary>
    public int Stagger(int site) => Cluster.Stagger?[site] ?? 1 - 2 * (site % 2);
}
