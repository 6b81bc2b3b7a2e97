using static System.FormattableString;

namespace FastHS.Models;

/// <summary>
/// A four-fermion model after the Hubbard-Stratonovich transformation. Each flavour has a matrix D with σ_x·C added to
/// the diagonal block of site x, where σ = √g·φ, and a configuration has the weight ∏_f det D_f.
/// </summary>
/// <remarks>
/// Code outside a theory's folder asks a model what it is like, through the members here, and never what type it has.
/// This part describes the model to users and plans its runs. Model.Matrix.cs describes its matrix to the engines.
/// </remarks>
public abstract partial class Model
{
    /// <summary>The most flavours that a Hermite rule of <see cref="Field.MaxOrder"/> points treats exactly.</summary>
    internal const int MaxFlavors = Field.MaxOrder - 1;

    internal Model(double coupling, int flavors)
    {
        if (!double.IsFinite(coupling) || coupling < 0)
        {
            throw new InvalidInputException(
                Invariant($"The coupling must be a finite number, 0 or more, not {coupling}."));
        }

        Coupling = coupling;
        Flavors = CheckFlavors(flavors);
    }

    /// <summary>The coupling g itself, not √g.</summary>
    public double Coupling { get; }

    /// <summary>The number of flavours Nf.</summary>
    public int Flavors { get; }

    /// <summary>The number of sites V.</summary>
    public abstract int Sites { get; }

    /// <summary>The model with its parameters, as in "Gross-Neveu 8x8, m = -1.5, g = 4, Nf = 2".</summary>
    public abstract string Title { get; }

    /// <summary>The lattice that <c>--size</c> gives; null for a model without one.</summary>
    public virtual Lattice? Shape => null;

    /// <summary>The smallest exact Hermite rule, and at least He_3.</summary>
    public Field DefaultField =>
        SmallestExactRule <= Field.MaxOrder ? Field.Hermite(Math.Max(3, SmallestExactRule)) : Field.Gaussian;

    internal abstract Theory Theory { get; }

    /// <summary>What <c>--measure</c> may name.</summary>
    internal virtual IReadOnlyList<string> Measures => Measurements.NamesFor(this);

    /// <summary>The files that a run folder keeps of this model, each with the parameter that names it.</summary>
    internal virtual IReadOnlyList<ModelFile> Files => [];

    /// <summary>A hash of the numbers in <see cref="Files"/>, however the files spell them.</summary>
    internal virtual string Digest => "";

    /// <summary>The set with the parameters that <see cref="Theory.Read"/> makes this model from.</summary>
    internal abstract ParameterSet Describe(ParameterSet set);

    /// <summary>A plain run of this model, with every choice made.</summary>
    internal virtual Experiment Plan(SamplingOptions options) =>
        Measurements.Plan(this, options) ?? LocalExperiments.Plan(this, options);

    /// <summary>The same model on another lattice, if it has a <see cref="Shape"/>.</summary>
    internal virtual Model Resized(Lattice lattice) => this;

    /// <summary>
    /// The field to use when <paramref name="field"/> was asked for. Refuses a rule that is too small to be exact.
    /// </summary>
    internal virtual Field Resolve(Field? field)
    {
        field ??= DefaultField;
        if (field.IsGaussian || field.Order >= SmallestExactRule)
            return field;
        string larger = SmallestExactRule <= Field.MaxOrder ? $"he{SmallestExactRule} or larger, or " : "";
        throw new InvalidInputException(
            $"The field {field} is not exact for this model with {Flavors} flavours: use {larger}gaussian.");
    }

    private protected static int CheckFlavors(int flavors) => flavors is >= 1 and <= MaxFlavors
        ? flavors
        : throw new InvalidInputException($"The number of flavours must be from 1 to {MaxFlavors}, not {flavors}.");
}

/// <summary>A file that defines a model.</summary>
/// <param name="Parameter">The parameter that names it.</param>
/// <param name="Name">Its name in a run folder.</param>
/// <param name="Text">Makes its contents.</param>
internal sealed record ModelFile(Parameter Parameter, string Name, Func<string> Text);
