using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>What one spin carries from time 0 to the slice where the engine stands.</summary>
internal enum StrandKind
{
    /// <summary>Nothing. The amplitude is 1 on every site.</summary>
    None = 0,

    /// <summary>One more particle: the amplitude is a column of G(τ,0).</summary>
    Particle = 1,

    /// <summary>One fewer: the amplitude is a row of G(0,τ).</summary>
    Hole = -1,
}

/// <summary>
/// The amplitude v of a particle or a hole that starts on one site at time 0, on each site of the present slice. It
/// follows the flips and the wraps of H at a cost of O(N) and O(N²) at most.
/// </summary>
/// <remarks>
/// If a flip at x multiplies the slice's factor by 1 + Δ and the determinant by r, the new amplitude v' has no pole in
///     r·v' = r·v − Δ·v_x·H[·,x] for a particle,    r·v' = r·v − Δ·v_x·(H[x,·] − e_x) for a hole.
/// </remarks>
internal sealed unsafe class Strand<TLanes, T>(int sites, int spin, DensityMatrix<TLanes, T> density) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly Matrix<T> line = new(sites, 1), strip = new(Hopping<TLanes, T>.Rows, sites);
    private readonly T[] kept = new T[SliceMatrix.Padded(sites)];
    private double triedDelta;

    public StrandKind Kind { get; private set; }

    /// <summary>The power of the field's diagonal exp(λs) that a slice multiplies v by.</summary>
    public int Power => (int)Kind * spin;

    /// <summary>r for the flip that was last tried.</summary>
    public T Ratio { get; private set; }

    /// <summary>The site on which it starts.</summary>
    public int Source { get; private set; }

    /// <summary>v, padded with zeros.</summary>
    public T[] Amplitudes { get; } = new T[SliceMatrix.Padded(sites)];

    /// <summary>r·v' for the flip that was last tried.</summary>
    public T[] Flipped { get; } = new T[SliceMatrix.Padded(sites)];

    /// <summary>The amplitudes of a particle or a hole are known after the engine's next rebuild.</summary>
    public void Begin(StrandKind kind, int source)
    {
        (Kind, Source) = (kind, source);
        Array.Clear(Amplitudes);
        Array.Fill(Amplitudes, T.One, 0, sites);
    }

    /// <summary>Fills <see cref="Flipped"/> for a flip that multiplies a site's factor by 1 + Δ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Try(int site, double delta)
    {
        T* h = line.View.Pointer;
        if (Kind == StrandKind.Hole)
            density.GetRow(site, h);
        else
            density.GetColumn(site, h);
        T ratio = T.One + delta * h[site], pull = Kind == StrandKind.None ? T.Zero : delta * Amplitudes[site];
        if (Kind == StrandKind.Hole)
            h[site] -= T.One;
        for (int i = sites; i < Flipped.Length; i++)
            h[i] = T.Zero;
        Span<TLanes> v = Lanes(Amplitudes), flipped = Lanes(Flipped);
        for (int i = 0; i < flipped.Length; i++)
            flipped[i] = Packed<TLanes, T>.Times(v[i], ratio) - Packed<TLanes, T>.Times(((TLanes*)h)[i], pull);
        (triedDelta, Ratio) = (delta, ratio);
    }

    /// <summary>Makes the flip that was last tried, in v. Returns its factor Δ/r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Accept()
    {
        T inverse = T.One / Ratio;
        Span<TLanes> v = Lanes(Amplitudes), flipped = Lanes(Flipped);
        for (int i = 0; Kind != StrandKind.None && i < v.Length; i++)
            v[i] = Packed<TLanes, T>.Times(flipped[i], inverse);
        return triedDelta * inverse;
    }

    public void Remember() => Amplitudes.CopyTo(kept, 0);

    public void Recall() => kept.CopyTo(Amplitudes, 0);

    /// <summary>v ← E·v for a particle, and v ← Eᵀ·v for a hole.</summary>
    public void Hop(Hopping<TLanes, T> hopping)
    {
        MatrixView<T> rows = strip.View;
        for (int i = 0; i < sites; i++)
            *rows.At(0, i) = Amplitudes[i];
        hopping.MultiplyStrip(rows.Pointer, rows.Stride, transposed: Kind == StrandKind.Particle);
        for (int i = 0; i < sites; i++)
            Amplitudes[i] = *rows.At(0, i);
    }

    /// <summary>v ← factor·D·v, for a diagonal D.</summary>
    public void Scale(double* diagonal, double factor)
    {
        for (int i = 0; i < sites; i++)
            Amplitudes[i] *= factor * diagonal[i];
    }

    /// <summary>Takes amplitudes that were computed afresh, and returns the largest change over the largest.</summary>
    public double Replace(ReadOnlySpan<T> fresh)
    {
        double change = 0, size = 0;
        for (int i = 0; i < sites; i++)
        {
            change = Math.Max(change, Scalar.Size(fresh[i] - Amplitudes[i]));
            size = Math.Max(size, Scalar.Size(fresh[i]));
            Amplitudes[i] = fresh[i];
        }

        return double.IsFinite(change / size) ? change / size : double.PositiveInfinity;
    }

    public void Dispose()
    {
        line.Dispose();
        strip.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<TLanes> Lanes(T[] values) => MemoryMarshal.Cast<T, TLanes>(values.AsSpan());
}
