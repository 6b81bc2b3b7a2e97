using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// How the fermions depend on one site's σ, at given links. With A = Constant + σ·Slope,
/// <code>
/// det D ∝ Scale·det A            G[sink, source] = Direct − (SinkConstant + σ·SinkSlope)·A⁻¹·Source
/// </code>
/// The complex constant of proportion depends on neither σ nor the site's links.
/// </summary>
internal struct SiteResponse<T>
    where T : unmanaged, ILanes<T>
{
    public ComplexLanes<T> Scale;
    public SpinMatrix<T> Constant, Slope;

    /// <summary>Filled only by an engine that carries a propagator.</summary>
    public SpinMatrix<T> Direct, SinkConstant, SinkSlope, Source;

    /// <summary>The factor that makes det D real, positive at this σ, and of the order of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly ComplexLanes<T> Unit(T sigma)
    {
        ComplexLanes<T> present = (Constant + Slope * sigma).Determinant;
        T size = T.Sqrt(present.Norm + Slope.Determinant.Norm);
        return (Scale * present).Conjugate * T.Reciprocal(Scale.Norm * T.Sqrt(present.Norm) * size);
    }

    /// <summary>det D times a <see cref="Unit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly Quadratic<T> Determinant(in ComplexLanes<T> unit)
    {
        ComplexLanes<T> factor = Scale * unit;
        return new(
            (factor * Constant.Determinant).Re,
            (factor * SpinMatrix<T>.MixedDeterminant(Constant, Slope)).Re,
            (factor * Slope.Determinant).Re);
    }

    /// <summary>Σ_ab |G[sink a, source b]|².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly T PropagatorNorm(T sigma) => Scaled(sigma, out T squaredScale).Norm / squaredScale;

    /// <summary>
    /// −tr(G†·γ_t·G) for that block: its row of the lower spin, which goes forward in time, less the upper.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly T AxialNorm(T sigma)
    {
        SpinMatrix<T> g = Scaled(sigma, out T squaredScale);
        return (g.M10.Norm + g.M11.Norm - (g.M00.Norm + g.M01.Norm)) / squaredScale;
    }

    /// <summary>
    /// The site's own block of G. That is A⁻¹·Slope up to a rotation by ε = iγ5, which changes none of its figures.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly QuarkLoop<T> Loop(T sigma)
    {
        SpinMatrix<T> a = Constant + Slope * sigma;
        SpinMatrix<T> g = a.Adjugate * Slope * ComplexLanes<T>.Reciprocal(a.Determinant);
        return new((g.M00 + g.M11).Re, (g.M10 - g.M01).Im, g.Norm);
    }

    // G[sink, source] times det A.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly SpinMatrix<T> Scaled(T sigma, out T squaredScale)
    {
        SpinMatrix<T> a = Constant + Slope * sigma, sink = SinkConstant + SinkSlope * sigma;
        ComplexLanes<T> determinant = a.Determinant;
        squaredScale = determinant.Norm;
        return Direct * determinant - sink * (a.Adjugate * Source);
    }
}

/// <summary>The block G[x,x] of one site.</summary>
/// <param name="Scalar">tr G.</param>
/// <param name="Pseudoscalar">tr γ5·G, which is real.</param>
/// <param name="Norm">Σ_ab |G_ab|².</param>
internal readonly record struct QuarkLoop<T>(T Scalar, T Pseudoscalar, T Norm);

/// <summary>
/// A determinant as a function of one site's σ. <paramref name="C2"/> is the minor without that site.
/// </summary>
internal readonly record struct Quadratic<T>(T C0, T C1, T C2)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(T sigma) => T.MultiplyAdd(T.MultiplyAdd(C2, sigma, C1), sigma, C0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Slope(T sigma) => T.MultiplyAdd(C2 + C2, sigma, C1);
}
