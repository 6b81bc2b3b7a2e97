using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The wraps and rebuilds of a <see cref="TimeSliceEngine{TLanes, T}"/>, for one chain in each lane. It takes a real T
/// at a finite temperature. The blocks are fixed, since a chain's rounding must not depend on its neighbours.
/// </summary>
internal sealed unsafe class LaneEngine<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const double LogOfGrowth = 13;

    private readonly Hopping<TLanes, double> forward, backward;
    private readonly LaneMatrix<TLanes> fresh;
    private readonly int[] signs;

    public LaneEngine(SlicedModel model)
    {
        SliceSystem system = model.System;
        Blocks = BlocksOf(model);
        Field = new(system);
        (forward, backward) = (new(system.Cluster, system.Dtau), new(system.Cluster, -system.Dtau));
        fresh = new(system.Sites);
        signs = model.Spins == 1 ? [1] : [1, -1];
        Densities = [.. signs.Select(_ => new LaneDensity<TLanes>(system.Sites))];
        Products = [.. signs.Select(sign => new LaneStabilizer<TLanes>(system, sign, Field, forward))];
    }

    public int Blocks { get; }

    public LaneField<TLanes> Field { get; }

    /// <summary>The H of each spin that is followed.</summary>
    public LaneDensity<TLanes>[] Densities { get; }

    public LaneStabilizer<TLanes>[] Products { get; }

    /// <summary>log |det| over those spins, at the last <see cref="Rebuild"/>.</summary>
    public TLanes LogDeterminant { get; private set; }

    /// <summary>Computes H from the field and the bridges alone, at one end of the time axis.</summary>
    public void Restart(bool atTop)
    {
        foreach (LaneStabilizer<TLanes> products in Products)
            products.Reset(Blocks);
        Rebuild(atTop ? Blocks : 0);
    }

    /// <summary>Notes that the field has changed within a block.</summary>
    public void Forget(int block)
    {
        foreach (LaneStabilizer<TLanes> products in Products)
            products.Forget(block);
    }

    /// <summary>Computes H afresh at a boundary, and returns the drift, or NaN if a number is not finite.</summary>
    [MethodImpl(Hot)]
    public TLanes Rebuild(int boundary)
    {
        TLanes drift = 0.0, notFinite = 0.0;
        LogDeterminant = 0.0;
        for (int spin = 0; spin < signs.Length; spin++)
        {
            LogDeterminant += Products[spin].Solve(boundary, fresh);
            TLanes difference = 0.0, size = 1.0;
            TLanes* old = Densities[spin].Matrix.At(0, 0);
            for (TLanes* x = fresh.At(0, 0), end = fresh.At(0, fresh.Order); x < end; x++, old++)
            {
                TLanes change = TLanes.Abs(*x - *old);
                difference = TLanes.MaxNative(difference, change);
                size = TLanes.MaxNative(size, TLanes.Abs(*x));
                notFinite |= change - change;
                *old = *x;
            }

            drift = LaneMath.Max(drift, difference / size);
        }

        return drift + notFinite + LogDeterminant * 0.0;
    }

    /// <summary>H ← B·H·B⁻¹ for a slice, or back.</summary>
    [MethodImpl(Hot)]
    public void Step(int slice, bool upwards)
    {
        Field.Choose(slice);
        for (int spin = 0; spin < signs.Length; spin++)
        {
            // A real exp(−ΔτT) is symmetric.
            LaneMatrix<TLanes> h = Densities[spin].Matrix;
            TLanes* factors = Field.Diagonal(signs[spin]), inverses = Field.Diagonal(-signs[spin]);
            if (upwards)
            {
                h.ConjugateAndTranspose(factors, inverses);
                forward.MultiplyRight(h.Reals, transposed: false);
                h.Transpose();
                backward.MultiplyRight(h.Reals, transposed: false);
            }
            else
            {
                forward.MultiplyRight(h.Reals, transposed: false);
                h.Transpose();
                backward.MultiplyRight(h.Reals, transposed: false);
                h.ConjugateAndTranspose(factors, inverses);
            }
        }
    }

    public void Dispose()
    {
        IDisposable[] owned = [Field, forward, backward, fresh, .. Densities, .. Products];
        Array.ForEach(owned, part => part.Dispose());
    }

    // The drift grows as exp(rate·τ). The rate is fitted to small lattices with |U| up to 20, so that a few sweeps in a
    // hundred at most are repeated. Free fermions have no noise that would cover any rounding.
    private static int BlocksOf(SlicedModel model)
    {
        double width = model.Cluster.Hopping.Band.Highest - model.Cluster.Hopping.Band.Lowest;
        double rate = Math.Max(0.8 * width, 0.42 * width + 1.55 * Math.Abs(model.Interaction));
        return model.Interaction == 0
            ? model.System.ReservedBlocks
            : model.System.Blocks(Math.Clamp(LogOfGrowth / (rate * model.Dtau), 1, SliceSystem.LongestInterval));
    }
}
