using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Which of a spin's <see cref="Propagators{TLanes, T}"/> are followed.</summary>
[Flags]
internal enum Followed
{
    None = 0,
    Particle = 1,
    Hole = 2,

    /// <summary>The equal-time matrices of both times.</summary>
    Densities = 4,

    All = Particle | Hole | Densities,
}

/// <summary>
/// One spin's Green's functions between time 0 and the slice τ where the engine stands. A row is a site at 0, and a
/// column one at τ.
/// </summary>
/// <remarks>
/// They follow a flip at x as H does. With its factor f = Δ/r, and p and h for the particle and the hole,
///     p ← p − f·p[·,x]·H[·,x]ᵀ,    h ← h − f·h[·,x]·(H[x,·] − e_x),    G(0,0) ← G(0,0) − f·h[·,x]·p[·,x]ᵀ.
/// </remarks>
internal sealed unsafe class Propagators<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly DelayedMatrix<TLanes, T> particle, hole, origin;
    private readonly (Followed Part, DelayedMatrix<TLanes, T> Now, SliceMatrix<T> Kept)[] all;
    private readonly Matrix<T> lines;

    public Propagators(int sites)
    {
        (particle, hole, origin) = (new(sites), new(sites), new(sites));
        all =
        [
            (Followed.Particle, particle, new(sites)), (Followed.Hole, hole, new(sites)),
            (Followed.Densities, origin, new(sites)),
        ];
        lines = new(sites, 3);
    }

    /// <summary>Those that are named here are known after the engine's next rebuild.</summary>
    public Followed Parts { get; set; }

    /// <summary>p[j,i] = ⟨c_i(τ)·c†_j(0)⟩.</summary>
    public SliceMatrix<T> Particle => particle.Matrix;

    /// <summary>h[j,i] = ⟨c†_i(τ)·c_j(0)⟩.</summary>
    public SliceMatrix<T> Hole => hole.Matrix;

    /// <summary>G(0,0) = 1 − H at time 0.</summary>
    public SliceMatrix<T> Origin => origin.Matrix;

    public bool Has(Followed part) => (Parts & part) != 0;

    /// <summary>Follows a flip, before H does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flip(int site, T factor, DensityMatrix<TLanes, T> density)
    {
        T* ofParticle = lines.View.At(0, 0), ofHole = lines.View.At(0, 1), ofDensity = lines.View.At(0, 2);
        if (Has(Followed.Particle))
        {
            particle.GetColumn(site, ofParticle);
            density.GetColumn(site, ofDensity);
            particle.Subtract(ofParticle, ofDensity, factor);
        }

        if (Has(Followed.Hole))
        {
            hole.GetColumn(site, ofHole);
            density.GetRow(site, ofDensity);
            ofDensity[site] -= T.One;
            hole.Subtract(ofHole, ofDensity, factor);
        }

        if (Has(Followed.Densities))
            origin.Subtract(ofHole, ofParticle, factor);
    }

    public void Flush()
    {
        foreach ((Followed part, DelayedMatrix<TLanes, T> now, _) in all)
        {
            if (Has(part))
                now.Flush();
        }
    }

    /// <summary>Keeps them, while no update waits, for <see cref="Recall"/>.</summary>
    public void Remember()
    {
        foreach ((Followed part, DelayedMatrix<TLanes, T> now, SliceMatrix<T> kept) in all)
        {
            if (Has(part))
                kept.CopyFrom(now.Matrix);
        }
    }

    public void Recall()
    {
        foreach ((Followed part, DelayedMatrix<TLanes, T> now, SliceMatrix<T> kept) in all)
        {
            if (Has(part))
                now.Matrix.CopyFrom(kept);
        }
    }

    public void Dispose()
    {
        foreach ((_, DelayedMatrix<TLanes, T> now, SliceMatrix<T> kept) in all)
        {
            now.Dispose();
            kept.Dispose();
        }

        lines.Dispose();
    }
}
