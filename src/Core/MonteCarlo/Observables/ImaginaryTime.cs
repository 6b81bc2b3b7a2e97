using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>How a function of τ follows from its spectrum.</summary>
internal enum Exchange
{
    /// <summary>G(τ) = ⟨c(τ)·c†(0)⟩ = ∫dω A(ω)·exp(−ωτ)/(1 + exp(−βω)), with G(0) + G(β) = 1.</summary>
    Fermion,

    /// <summary>C(τ) = ∫dω S(ω)·exp(−ωτ), over both signs of ω.</summary>
    Boson,

    /// <summary>The same with S(−ω) = exp(−βω)·S(ω). The elements at τ and β − τ are one and the same.</summary>
    EvenBoson,
}

/// <summary>Says that a vector is made of functions of τ, one after the other, each at the same times.</summary>
/// <param name="Exchange">Their kind.</param>
/// <param name="Beta">The last time. The first is 0.</param>
/// <param name="Times">The evenly spaced times of each function.</param>
/// <param name="Zone">Where the functions lie, if they have momenta. Its elements count functions.</param>
internal sealed record ImaginaryTime(Exchange Exchange, double Beta, int Times, BrillouinZone? Zone)
{
    /// <summary>The times.</summary>
    public double[] Taus => [.. Enumerable.Range(0, Times).Select(index => index * Beta / (Times - 1))];
}
