using FastHS.Sampling;

namespace FastHS.Spectra;

/// <summary>The spectra of one vector, such as A(k, ω) for <c>green</c>.</summary>
public sealed record VectorSpectra
{
    internal VectorSpectra(string name) => Name = name;

    /// <summary>The vector's name.</summary>
    public string Name { get; }

    /// <summary>
    /// Whether these are A(ω), with G(τ) = ∫dω A(ω)·exp(−ωτ)/(1 + exp(−βω)). If not they are S(ω), with
    /// C(τ) = ∫dω S(ω)·exp(−ωτ).
    /// </summary>
    public bool IsFermionic { get; internal init; }

    /// <summary>Whether S(−ω) = exp(−βω)·S(ω), so that the positive frequencies say all.</summary>
    public bool IsEven { get; internal init; }

    /// <summary>The evenly spaced ω of every spectrum.</summary>
    public IReadOnlyList<double> Frequencies { get; internal init; } = [];

    /// <summary>Where each spectrum lies. Empty if the vector is one function.</summary>
    public IReadOnlyList<Coordinate> Coordinates { get; internal init; } = [];

    /// <summary>All the momenta that the spectra stand for, if they have any. Its elements count spectra.</summary>
    public BrillouinZone? Zone { get; internal init; }

    /// <summary>One for each function of τ.</summary>
    public IReadOnlyList<SpectralFunction> Spectra { get; internal init; } = [];
}
