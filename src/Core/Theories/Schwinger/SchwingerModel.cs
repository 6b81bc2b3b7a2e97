using FastHS.Parameters;
using FastHS.Theories;

namespace FastHS.Models;

/// <summary>
/// Wilson fermions in a dynamical U(1) gauge field in two dimensions, with or without a four-fermion term. D is that of
/// the Gross-Neveu model, with D[x, x + μ] times the link U_μ(x) and D[x + μ, x] times its conjugate. A
/// configuration has the weight exp(β·Σ_x Re P(x))·prior(σ)·∏_f det D_f, where P is the plaquette.
/// </summary>
public sealed class SchwingerModel : MassiveModel
{
    /// <summary>Beyond this, 1 − cos of a plaquette's angle nears the rounding of a sum over the lattice.</summary>
    private const double MaxBeta = 1e6;

    // What --mass says, which with no flavours is only the mass of the measured quarks.
    private readonly double firstMass;

    /// <summary>Creates the model with one mass for all flavours. With none it is quenched.</summary>
    public SchwingerModel(Lattice lattice, double beta, double mass, int flavors = 2, double coupling = 0)
        : this(lattice, beta, Repeat(mass, flavors, least: 0), coupling, mass)
    {
    }

    /// <summary>Creates the model with one mass per flavour.</summary>
    public SchwingerModel(Lattice lattice, double beta, IReadOnlyList<double> masses, double coupling)
        : this(lattice, beta, masses, coupling, firstMass: null)
    {
    }

    private SchwingerModel(
        Lattice lattice, double beta, IReadOnlyList<double> masses, double coupling, double? firstMass)
        : base(masses, coupling, leastFlavors: firstMass is null ? 1 : 0)
    {
        if (beta is not (>= 0 and <= MaxBeta))
            throw new InvalidInputException(Invariant($"The gauge field's beta must be from 0 to 1e6, not {beta}."));
        Lattice = lattice;
        Beta = beta;
        this.firstMass = CheckMass(firstMass ?? masses[0]);
        RequireNoFieldUnlessInSea();
    }

    /// <summary>The lattice.</summary>
    public Lattice Lattice { get; }

    /// <summary>The inverse gauge coupling β = 1/(ae)².</summary>
    public double Beta { get; }

    /// <summary>The mass of the quarks whose mesons are measured. Null means the first mass.</summary>
    public double? ValenceMass
    {
        get;
        init
        {
            field = value is double mass ? CheckMass(mass) : null;
            RequireNoFieldUnlessInSea();
        }
    }

    /// <inheritdoc/>
    public override int Sites => Lattice.Sites;

    /// <inheritdoc/>
    public override Lattice Shape => Lattice;

    /// <inheritdoc/>
    public override string Title => Invariant($"Schwinger {Lattice}, β = {Beta}, ") + (Flavors, ValenceMass) switch
    {
        (0, _) => Invariant($"quenched, valence m = {MeasuredMass}"),
        (_, null) => Couplings,
        _ => Invariant($"{Couplings}, valence m = {MeasuredMass}"),
    };

    internal double MeasuredMass => ValenceMass ?? firstMass;

    /// <summary>The flavours in the weight that have the <see cref="MeasuredMass"/>.</summary>
    internal int MeasuredFlavors => Masses.Count(MeasuredMass.Equals);

    internal override Theory Theory => SchwingerTheory.Instance;

    internal override bool HasMatrix => false;

    internal override bool IsReal => false;

    // D† = γ5·D·γ5.
    internal override bool HasRealWeight => true;

    private protected override IReadOnlyList<double> ListedMasses => Flavors == 0 ? [firstMass] : base.ListedMasses;

    internal override ParameterSet Describe(ParameterSet set) => base.Describe(set)
        .With(ModelKeys.Size, Lattice).With(ModelKeys.Beta, Beta).With(SchwingerTheory.ValenceMass, ValenceMass);

    internal override Model Resized(Lattice lattice) =>
        new SchwingerModel(lattice, Beta, Masses, Coupling, firstMass) { ValenceMass = ValenceMass };

    // Without the four-fermion term σ is 0, and no Hermite rule need stand for it.
    internal override Field Resolve(Field? field) => Coupling == 0 ? field ?? Field.Gaussian : base.Resolve(field);

    // A Gaussian σ reaches a pole of such a quark at any mass, and no Hermite rule is exact for it.
    private void RequireNoFieldUnlessInSea()
    {
        if (Coupling > 0 && MeasuredFlavors == 0)
        {
            throw new InvalidInputException(
                "With a four-fermion term, quarks that are not in the weight have no means at any mass. "
                + "Use --coupling 0, or measure a flavour of the weight.");
        }
    }
}
