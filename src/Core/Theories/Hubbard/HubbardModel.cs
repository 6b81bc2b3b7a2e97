using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using FastHS.Parameters;
using FastHS.Storage;
using FastHS.Theories;
using static FastHS.InvalidInputException;

namespace FastHS.Models;

/// <summary>
/// The Hubbard model H = K + V, where K = Σ T[i,j] c†_i c_j for both spins, and
/// V = Σ U (n↑ − ½)(n↓ − ½) − μ (n↑ + n↓). What is sampled is Z = Tr (exp(−ΔτK)·exp(−ΔτV))^M, with β = M·Δτ.
/// With Δτ = 0, a run samples three steps and extrapolates. A <see cref="GroundState"/> takes the place of β and μ.
/// </summary>
/// <remarks>
/// Hirsch's field s = ±1 decouples the interaction exactly. With cosh λ = exp(Δτ|U|/2), exp(−ΔτU (n↑ − ½)(n↓ − ½)) is
/// proportional to Σ_s exp(λs (n↑ − n↓)) for U &gt; 0, and to Σ_s exp(λs (n↑ + n↓ − 1)) for U &lt; 0.
/// <see cref="Model.Coupling"/> is λ².
/// </remarks>
public sealed class HubbardModel : Model
{
    private const double LargestExponent = 100;
    private const string TwoConstructors = "Their first parameters differ, and the older one has priority.";

    private readonly ClusterSymmetry symmetry;

    /// <summary>Creates the model on a periodic rectangle, with T = −1 between neighbours.</summary>
    /// <param name="lattice">Lx×Ly. An extent of 2 has one bond, and an extent of 1 has none.</param>
    /// <param name="interaction">U, of either sign.</param>
    /// <param name="beta">The inverse temperature: a multiple of <paramref name="dtau"/>.</param>
    /// <param name="mu">The chemical potential, which is 0 at half filling.</param>
    /// <param name="dtau">The time step Δτ, or 0 for the limit of no time step.</param>
    [OverloadResolutionPriority(1)]
    [SuppressMessage("ApiDesign", "RS0026", Justification = TwoConstructors)]
    public HubbardModel(Lattice lattice, double interaction, double beta, double mu = 0, double dtau = 0.1)
        : this(new HubbardLattice(UnitCell.Square(), lattice.Space, lattice.Time), interaction, beta, mu, dtau)
    {
    }

    /// <summary>Creates the model on any lattice.</summary>
    /// <param name="lattice">The sites, and T.</param>
    /// <param name="interaction">U, of either sign.</param>
    /// <param name="beta">The inverse temperature: a multiple of <paramref name="dtau"/>.</param>
    /// <param name="mu">The chemical potential.</param>
    /// <param name="dtau">The time step Δτ, or 0 for the limit of no time step.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = TwoConstructors)]
    public HubbardModel(HubbardLattice lattice, double interaction, double beta, double mu = 0, double dtau = 0.1)
        : this(new ClusterSymmetry(new(lattice)), interaction, beta, mu, dtau)
    {
    }

    /// <summary>Creates the model at zero temperature, with fixed numbers of particles.</summary>
    /// <param name="lattice">The sites, and T.</param>
    /// <param name="interaction">U, of either sign.</param>
    /// <param name="state">The particles, the trial state and Θ.</param>
    /// <param name="dtau">The time step Δτ, which must divide 2Θ, or 0 for the limit of no time step.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "Only this one takes a ground state.")]
    public HubbardModel(HubbardLattice lattice, double interaction, GroundState state, double dtau = 0.1)
        : this(new ClusterSymmetry(new(lattice)), interaction, state, dtau)
    {
    }

    private HubbardModel(ClusterSymmetry symmetry, double interaction, GroundState state, double dtau)
        : this(symmetry, interaction, beta: 0, mu: 0, dtau,
            new(new(symmetry.Cluster, interaction, state), state.Projection, IsAuto: state.Projection is null))
    {
    }

    private HubbardModel(
        ClusterSymmetry symmetry, double interaction, double beta, double mu, double dtau, Projector? projector = null)
        : base(Math.Pow(LambdaOf(interaction, mu, dtau, symmetry.Cluster), 2), flavors: 2)
    {
        this.symmetry = symmetry;
        Lattice = Cluster.Box is { } box ? new((int)box.Extents.X, (int)box.Extents.Y) : new(Cluster.Sites, 1);
        Interaction = interaction;
        Projector = projector;
        PlannedMu = mu;
        Dtau = Math.Abs(dtau);

        // Until Θ is found, the model stands in with the shortest that has all times of a function of τ.
        double? theta = projector is null ? null : projector.Theta ?? SliceCount.Fitting(Projector.LongestTime, Dtau);
        Length = 2 * theta ?? beta;
        string name = IsProjected ? "The projection" : "beta";
        Require(double.IsFinite(Length) && Length > 0, $"{name} must be a positive number, not {theta ?? beta}.");
        Slices = IsExtrapolated ? 0 : SliceCount.Of(Length, dtau, IsProjected);
    }

    /// <summary>The cells Lx and Ly along the first two directions; N×1 for a matrix alone.</summary>
    public Lattice Lattice { get; }

    /// <summary>U.</summary>
    public double Interaction { get; }

    /// <summary>The inverse temperature β; +∞ in a ground state.</summary>
    public double Beta => IsProjected ? double.PositiveInfinity : Length;

    /// <summary>Θ; NaN where a run is to find it, and null at a finite temperature.</summary>
    public double? Projection => Projector is null ? null : Projector.Theta ?? double.NaN;

    /// <summary>The particles of each spin in a ground state; null at a finite temperature.</summary>
    public (int Up, int Down)? Particles => Projector?.Trial is { } trial ? (trial.Up, trial.Down) : null;

    /// <summary>The chemical potential μ; NaN where a run is to find it from the <see cref="Density"/>.</summary>
    public double Mu => Target is { Mu: null } ? double.NaN : PlannedMu;

    /// <summary>The particles per site that <see cref="WithDensity"/> asked for, or null.</summary>
    public double? Density => Target?.Density;

    /// <summary>The time step Δτ, or 0 for the limit of no time step.</summary>
    public double Dtau { get; }

    /// <summary>The number of time slices, M = β/Δτ or 2Θ/Δτ; 0 with no time step.</summary>
    public int Slices { get; }

    /// <summary>The sites of one time slice, N.</summary>
    public override int Sites => Cluster.Sites;

    /// <inheritdoc/>
    public override string Title =>
        Invariant($"Hubbard {Cluster.Lattice}, U = {Interaction}, {Filling}, {Coldness}, Δτ = {Dtau:G12}");

    /// <inheritdoc/>
    public override Lattice Shape => Lattice;

    /// <inheritdoc/>
    public override SiteGraph Graph => field ??= Cluster.ToGraph();

    /// <summary>Your own functions of the Green's functions, which every run of this model also measures.</summary>
    public IReadOnlyList<Quantity<GreenFunctions>> Observables { get; init; } = [];

    /// <summary>Orders of your own, whose structure factors every run of this model also measures.</summary>
    public IReadOnlyList<HubbardOperator> Operators
    {
        get;
        init => field = value.FirstOrDefault(own => own.Matrix.Order != Sites) is { } other
            ? throw new InvalidInputException(
                $"An operator's matrix has {other.Matrix.Order} rows, but the lattice has {Sites} sites.")
            : [.. value];
    } = [];

    internal Cluster Cluster => symmetry.Cluster;

    internal Projector? Projector { get; }

    internal bool IsProjected => Projector is not null;

    /// <summary>The length of the time axis: β or 2Θ.</summary>
    internal double Length { get; }

    internal DensityTarget? Target { get; private init; }

    /// <summary>μ, or until that is found a value that needs the same engine and memory.</summary>
    internal double PlannedMu { get; }

    /// <summary>The μ at which particles and holes are alike, if there is one.</summary>
    internal double? SymmetricMu => Cluster.IsHalfFilledAt(FirstEnergy) ? FirstEnergy : null;

    /// <summary>The model on its time slices. With no time step, on the finest that are sampled.</summary>
    internal SlicedModel Sliced => field ??= IsExtrapolated ? Ladder.Steps[0] : WithStep(Dtau, perCoarsest: 1);

    /// <summary>The steps that a run samples, the finest first.</summary>
    internal IReadOnlyList<SlicedModel> Steps => IsExtrapolated ? Ladder.Steps : [Sliced];

    /// <summary>Whether it is the limit of no time step, which a run reaches from several steps.</summary>
    internal bool IsExtrapolated => Dtau == 0;

    /// <summary>With no time step: those that are sampled.</summary>
    internal TimeStepLadder Ladder
    {
        get => field ??= new(this, TimeStepLadder.DefaultFinest(this));
        private init;
    }

    internal override Theory Theory => HubbardTheory.Instance;

    internal override IReadOnlyList<ModelFile> Files => Declaration is { } own ? [.. Matrices, own.File] : Matrices;

    internal override string Digest =>
        string.Concat(Matrices.Select(file => Convert.ToHexStringLower(Sha256.Of(file.Name + file.Text()))))
        + Declaration?.Digest;

    internal override string SizeName => Cluster.Lattice.SizeName;

    private protected override Field UsualField => Field.Hermite(2);

    private double FirstEnergy => Cluster.Hopping[0, 0].Real + 0.0;

    private string Coldness => Projector is null ? Invariant($"β = {Beta:G12}")
        : Projector.Theta is double theta ? Invariant($"Θ = {theta:G12}")
        : "Θ = auto";

    private string Filling => Particles is var (up, down) ? Invariant($"{up}↑ {down}↓")
        : Target is null ? Invariant($"μ = {Mu}")
        : Target.Mu is null ? Invariant($"n = {Density}")
        : Invariant($"n = {Density}, μ = {Mu}");

    private ModelFile[] Matrices =>
        [.. HubbardLatticeKeys.FilesOf(Cluster.Lattice, Operators), .. ProjectionKeys.FilesOf(Projector?.Trial)];

    private Declaration? Declaration =>
        Observables.Count == 0 ? null : new(Sites, StateLength: 0, [.. Observables.Select(own => own.Shape)]);

    /// <summary>
    /// The model at a density, in place of its μ. A run first finds μ, which its result has as <c>Found["mu"]</c>.
    /// </summary>
    /// <param name="density">The particles per site, between 0 and 2.</param>
    public HubbardModel WithDensity(double density) => IsProjected
        ? throw new InvalidInputException("A ground state has fixed numbers of particles, in place of a density.")
        : With(DensityTarget.Of(density) with { Mu = density == 1 ? SymmetricMu : null });

    internal HubbardModel With(DensityTarget target) =>
        new(symmetry, Interaction, Beta, target.Mu ?? FirstEnergy + 1, Dtau)
        {
            Target = target,
            Observables = Observables,
            Operators = Operators,
        };

    internal HubbardModel With(Projector projector) => new(symmetry, Interaction, beta: 0, mu: 0, Dtau, projector)
    {
        Observables = Observables,
        Operators = Operators,
    };

    /// <summary>The model at a Θ that a search tries, without a program's own measurements.</summary>
    internal HubbardModel TrialAt(Projector projector, double dtau) =>
        new(symmetry, Interaction, beta: 0, mu: 0, dtau, projector);

    /// <summary>The model at a μ that a search tries, with or without a program's own measurements.</summary>
    internal HubbardModel TrialAt(double mu, bool measuresAll) => new(symmetry, Interaction, Beta, mu, Dtau)
    {
        Observables = measuresAll ? Observables : [],
        Operators = measuresAll ? Operators : [],
    };

    internal override Model WithFindingsOf(ParameterSet set) =>
        IsProjected ? ProjectionKeys.WithRecord(set, this) : DensityKeys.WithRecord(set, this);

    internal override ParameterSet Describe(ParameterSet set) => HubbardLatticeKeys
        .Describe(IsProjected ? ProjectionKeys.Describe(set, this) : DensityKeys.Describe(set, this), Cluster.Lattice)
        .With(HubbardTheory.Temperature, set.Number(HubbardTheory.Temperature))
        .With(HubbardTheory.Slices, set.Integer(HubbardTheory.Slices))
        .With(HubbardTheory.Interaction, Interaction)
        .With(ModelKeys.Beta, IsProjected ? null : Beta)
        .With(HubbardTheory.Dtau, Dtau);

    /// <summary>The model at a step, so many of which make the coarsest step of its run.</summary>
    internal SlicedModel WithStep(double dtau, int perCoarsest)
    {
        double lambda = LambdaOf(Interaction, PlannedMu, dtau, Cluster);
        int slices = SliceCount.Of(Length, dtau, IsProjected);
        return new(symmetry, Interaction, Length, new(Cluster, slices, dtau, lambda, PlannedMu)
        {
            IsAttractive = Interaction <= 0,
            Trial = Projector?.Trial,
            Origin = IsProjected ? perCoarsest * Projector.OriginOf(slices / perCoarsest, dtau * perCoarsest) : 0,
        });
    }

    internal HubbardModel WithFinestStep(double dtau) => new(symmetry, Interaction, Length, PlannedMu, 0, Projector)
    {
        Target = Target,
        Ladder = new(this, dtau),
        Observables = Observables,
        Operators = Operators,
    };

    // A matrix has one size, and a twist or a flux may not fit a smaller one.
    internal override Model Resized(Lattice lattice)
    {
        if (lattice == Lattice || Cluster.Lattice.Matrix is not null || Operators.Count > 0)
            return this;
        try
        {
            HubbardLattice other = Cluster.Lattice.Resized(lattice);
            if (Projector is { Trial: var trial })
                return new HubbardModel(other, Interaction, trial.OnOther(new Cluster(other).Sites, Length / 2), Dtau);
            var resized = new HubbardModel(other, Interaction, Beta, PlannedMu, Dtau);
            return Density is double density ? resized.WithDensity(density) : resized;
        }
        catch (InvalidInputException)
        {
            return this;
        }
    }

    internal override Field Resolve(Field? field) => field is null || field.Order == 2
        ? DefaultField
        : throw new InvalidInputException(
            $"The Hubbard model uses Hirsch's field he2, which is exact for it, and not {field}. Leave out --field.");

    private static double LambdaOf(double interaction, double mu, double dtau, Cluster cluster)
    {
        Require(double.IsFinite(interaction), $"The interaction must be a finite number, not {interaction}.");
        Require(double.IsFinite(mu), $"The chemical potential must be a finite number, not {mu}.");
        Require(double.IsFinite(dtau) && dtau >= 0, $"The time step dtau must be a positive number or 0, not {dtau}.");
        double hopping = cluster.Hopping.Entries.Select(entry => entry.Value.Magnitude).Append(1).Max();
        double largest = Math.Max(hopping, Math.Max(Math.Abs(interaction), Math.Abs(mu)));
        Require(
            dtau * largest <= LargestExponent,
            $"The time step {dtau} is too long for an energy of {largest}. Use a dtau below {1 / largest:G2}.");
        return Math.Acosh(Math.Exp(dtau * Math.Abs(interaction) / 2));
    }
}
