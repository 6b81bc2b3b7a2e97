using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>What a wire carries from time 0 to τ.</summary>
internal enum WireKind
{
    /// <summary>One particle.</summary>
    Single,

    /// <summary>
    /// Two strands that the field's order lets pass together: a flipped spin for U &gt; 0, and a pair for U &lt; 0. Its
    /// size bounds every two-body function at a double zero of the weight.
    /// </summary>
    Soft,

    /// <summary>Two that must cross the gap which U opens: a charge for U &gt; 0, and a spin for U &lt; 0.</summary>
    Gapped,

    /// <summary>One hole. At a finite temperature that is a particle from the other end.</summary>
    Hole,
}

/// <summary>
/// A kind of worm that goes to the rare fields on which some functions of τ rest. Its size S(τ) in a field is Σ_i|a·b|,
/// averaged over the sources and over its pairs of strands.
/// </summary>
/// <param name="Kind">What it carries.</param>
/// <param name="Strands">Those pairs.</param>
/// <param name="State">Where a chain has its <see cref="WireWeights"/>.</param>
/// <param name="IsProjected">Whether it lies in a projection.</param>
internal sealed record Wire(WireKind Kind, StrandPair[] Strands, Slots State, bool IsProjected)
{
    public bool HasOneStrand => Kind is WireKind.Single or WireKind.Hole;

    /// <summary>The smallest mean size that its walks make up for.</summary>
    /// <remarks>
    /// A thermal particle that winds round the time axis holds two strands for as many steps as one over this.
    /// </remarks>
    public double LeastSize => HasOneStrand || IsProjected ? 1e-100 : 1e-4;

    /// <summary>What must be followed to know its size.</summary>
    public Followed Parts => Kind switch
    {
        WireKind.Single => Followed.Particle,
        WireKind.Hole => Followed.Hole,
        _ => Followed.Particle | Followed.Hole,
    };

    /// <remarks>
    /// With one matrix, spin down's particle is spin up's particle for U &lt; 0, and its hole at half filling. With
    /// two, a particle and a hole of one spin would put a pole in the weight. A pair suits the same fields.
    /// </remarks>
    public static StrandPair[] StrandsOf(WireKind kind, SlicedModel model)
    {
        const StrandKind Particle = StrandKind.Particle, Hole = StrandKind.Hole, None = StrandKind.None;
        StrandKind one = kind == WireKind.Hole ? Hole : Particle;
        bool hasOneMatrix = model.Spins == 1, areAlikeSoft = hasOneMatrix || model.System.IsAttractive;
        if (kind is WireKind.Single or WireKind.Hole)
            return hasOneMatrix ? [new(one, None)] : [new(one, None), new(None, one)];
        if (kind == WireKind.Soft == areAlikeSoft)
            return [new(Particle, Particle), new(Hole, Hole)];
        return hasOneMatrix ? [new(Particle, Hole)] : [new(Particle, Hole), new(Hole, Particle)];
    }
}
