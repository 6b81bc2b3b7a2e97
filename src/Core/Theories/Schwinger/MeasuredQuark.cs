using FastHS.Fermions;
using FastHS.Models;
using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>The quarks that the mesons are made of, and what theory says about their poles.</summary>
internal sealed class MeasuredQuark(SchwingerModel model, Field field)
{
    private readonly Prior prior = new(field, model.Coupling);

    /// <summary>Whether their determinant is in the weight.</summary>
    public bool IsInSea => model.MeasuredFlavors > 0;

    /// <summary>The flavours that run in the loops of the η.</summary>
    public int LoopFlavors => IsInSea ? model.MeasuredFlavors : model.Flavors;

    /// <summary>The gap of their D; see <see cref="GapAt"/>.</summary>
    public double Gap => GapAt(model.MeasuredMass);

    /// <summary>Whether the weight has only a simple zero where the pion has its double pole.</summary>
    public bool IsSingleWithPoles => model.MeasuredFlavors == 1 && HasPoles;

    /// <summary>The tail of their observables where they are not in the weight.</summary>
    public KnownTail ValenceTail =>
        HasPoles ? KnownTail.NoMean : model.MeasuredMass is 0 or -4 ? KnownTail.Unknown : KnownTail.Finite;

    public string ValenceAdvice => HasPoles
        ? "The measured quarks are not in the weight, so nothing cancels the poles that they have at a negative mass. "
            + "Use a positive valence mass, or that of a dynamical flavour."
        : "Use a larger valence mass.";

    /// <summary>
    /// Whether the pion is that of a Gaussian σ. With one flavour it is no polynomial, so no Hermite rule is exact.
    /// </summary>
    public bool HasPion => model.MeasuredFlavors != 1 || model.Coupling == 0 || prior.IsGaussian;

    // Below −4 the doubler has a gap, as the fermion has above 0.
    private bool HasPoles => Gap < 0 && (model.Coupling > 0 || model.MeasuredMass > -4);

    /// <summary>
    /// If positive, a lower bound on the singular values of D. The hopping terms have the norm 2, and the diagonal is
    /// M = 2 + m + σ.
    /// </summary>
    public double GapAt(double mass)
    {
        if (prior.IsGaussian)
            return model.Coupling == 0 ? mass : double.NegativeInfinity;
        return mass + prior.Values[0];
    }
}
