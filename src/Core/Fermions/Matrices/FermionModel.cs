using System.Numerics;

namespace FastHS.Models;

/// <summary>One term of a sparse matrix. Terms at the same place add up.</summary>
internal readonly record struct MatrixEntry(int Row, int Column, Complex Value);

/// <summary>
/// A four-fermion model after the Hubbard-Stratonovich transformation. Each flavour has a matrix D with σ_x·C added to
/// the diagonal block of site x, where σ = √g·φ, and a configuration has the weight ∏_f det D_f.
/// </summary>
public abstract class FermionModel : Model
{
    /// <summary>The most flavours that a Hermite rule of <see cref="Field.MaxOrder"/> points treats exactly.</summary>
    internal const int MaxFlavors = Field.MaxOrder - 1;

    internal FermionModel(double coupling, int flavors, int leastFlavors = 1)
        : base(coupling, flavors)
    {
        if (!double.IsFinite(coupling) || coupling < 0)
        {
            throw new InvalidInputException(
                Invariant($"The coupling must be a finite number, 0 or more, not {coupling}."));
        }

        CheckFlavors(flavors, leastFlavors);
    }

    /// <summary>Whether σ is the whole state, so that D is <see cref="Entries"/> with σ·C added.</summary>
    internal virtual bool HasMatrix => true;

    /// <summary>The indices per site, b.</summary>
    internal virtual int BlockSize => 2;

    /// <summary>The rows of D.</summary>
    internal int Order => Sites * BlockSize;

    /// <summary>The site where Q is measured.</summary>
    internal virtual int MeasuredSite => 0;

    /// <summary>Whether the model looks the same from every site, so that Q may be averaged over them.</summary>
    internal virtual bool IsUniform => true;

    /// <summary>The vertex C, column by column.</summary>
    internal virtual ReadOnlySpan<Complex> Vertex => new Complex[] { 1, 0, 0, 1 };

    /// <summary>The rank of C, which is the degree of det D in each σ_x.</summary>
    internal virtual int VertexRank => BlockSize;

    /// <summary>
    /// Flavours with the same matrix form a group and share its determinant. This is the size of each group.
    /// </summary>
    internal virtual IReadOnlyList<int> Multiplicities => [Flavors];

    /// <summary>The mass of each group of flavours; empty where the matrix has no masses.</summary>
    internal virtual IReadOnlyList<double> GroupMasses => [];

    /// <summary>Whether D and C are real.</summary>
    internal virtual bool IsReal => true;

    /// <summary>Whether the determinants and their minors are real, which a complex D may have too.</summary>
    internal virtual bool HasRealWeight => IsReal;

    /// <summary>
    /// Whether these are Wilson fermions on <see cref="Model.Shape"/>, or on one site without hopping, with C = 1 and
    /// εD real and antisymmetric. Then det D = Pf(εD)² ∝ (a + b·σ_x)² on every site.
    /// </summary>
    internal virtual bool HasPfaffian => false;

    /// <summary>Whether the weight and the minors can be anything but positive.</summary>
    internal bool HasPhase => !HasPfaffian && (!HasRealWeight || Multiplicities.Any(flavors => flavors % 2 != 0));

    /// <summary>The least n for which He_n gives the same expectation values as the Gaussian field.</summary>
    internal virtual int SmallestExactRule => Flavors + 1;

    private protected override Field UsualField =>
        SmallestExactRule <= Field.MaxOrder ? Field.Hermite(Math.Max(3, SmallestExactRule)) : Field.Gaussian;

    /// <summary>The model as one that <see cref="HasMatrix"/>. Refuses any other in the name of a method.</summary>
    internal static FermionModel For(string method, Model model) =>
        model as FermionModel is { HasMatrix: true } known
            ? known
            : throw new InvalidInputException(
                $"{method} is not available for the {model.Theory.Name} model. Use fasths run.");

    /// <summary>The group of a flavour.</summary>
    internal virtual int GroupOf(int flavor) => 0;

    /// <summary>The matrix D of a group of flavours at σ = 0.</summary>
    internal virtual IEnumerable<MatrixEntry> Entries(int group) => [];

    internal override Field Resolve(Field? field)
    {
        field ??= DefaultField;
        if (field.IsGaussian || field.Order >= SmallestExactRule)
            return field;
        string larger = SmallestExactRule <= Field.MaxOrder ? $"he{SmallestExactRule} or larger, or " : "";
        throw new InvalidInputException(
            $"The field {field} is not exact for this model with {Flavors} flavours: use {larger}gaussian.");
    }

    private protected static int CheckFlavors(int flavors, int least = 1) => flavors >= least && flavors <= MaxFlavors
        ? flavors
        : throw new InvalidInputException(
            $"The number of flavours must be from {least} to {MaxFlavors}, not {flavors}.");
}
