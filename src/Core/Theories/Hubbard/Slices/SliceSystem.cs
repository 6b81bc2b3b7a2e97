namespace FastHS.Theories;

/// <summary>Fermions that hop on a cluster, through the slices B_l = exp(−ΔτT)·exp(Δτμ ± λ·s_l).</summary>
internal sealed record SliceSystem(Cluster Cluster, int Slices, double Dtau, double Lambda, double Mu)
{
    /// <summary>The most slices between two factorisations, so that their plain product stays in range.</summary>
    public const int LongestInterval = 64;

    public int Sites => Cluster.Sites;

    /// <summary>The state at both ends of the time axis. Null at a finite temperature, where the ends meet.</summary>
    public TrialState? Trial { get; init; }

    public bool IsProjected => Trial is not null;

    /// <summary>Whether the field acts on both spins with the same sign, even where each has its own matrix.</summary>
    public bool IsAttractive { get; init; }

    /// <summary>The slice at which functions of τ start. They end as far from the other end.</summary>
    public int Origin { get; init; }

    /// <summary>The slices that functions of τ cover.</summary>
    public int Span => Slices - 2 * Origin;

    /// <summary>The slices at each end that are too near the trial state to be measured.</summary>
    public int Margin => IsProjected ? Slices / 4 : 0;

    /// <summary>
    /// The logarithm of the number that the kernels leave out of some slices, so that no large μ or offset of T
    /// overflows.
    /// </summary>
    public double LogFactor(int slices) => slices * Dtau * (Mu - Cluster.Hopping.Centre);

    /// <summary>A bound on log cond B: how fast a wrap can magnify rounding errors.</summary>
    public double GrowthPerSlice => 2 * Lambda + Dtau * (Cluster.Hopping.Band.Highest - Cluster.Hopping.Band.Lowest);

    /// <summary>A fraction of the step at which a slice grows by about e⁴ at most.</summary>
    public double SafeDtau => Dtau / Math.Pow(2, Math.Max(1, Math.Ceiling(Math.Log2(GrowthPerSlice / 2))));

    /// <summary>The interval with which a chain starts. The true growth is about half of the bound.</summary>
    public int FirstInterval => (int)Math.Clamp(24 / GrowthPerSlice, 1, Math.Min(Slices, LongestInterval));

    /// <summary>The blocks that memory is set aside for: enough to repeat a sweep at half the first interval.</summary>
    public int ReservedBlocks => Math.Min(Slices, 2 * Blocks(FirstInterval));

    /// <summary>Those of them that lie in the <see cref="Span"/>.</summary>
    public int ReservedInnerBlocks => ReservedBlocks - 2 * OuterBlocks(ReservedBlocks);

    public bool IsMeasured(int slice) => slice >= Margin && slice < Slices - Margin;

    /// <summary>The fewest blocks of about <paramref name="interval"/> slices at most.</summary>
    public int Blocks(double interval) => Math.Max(Origin > 0 ? 3 : 1, (int)Math.Ceiling(Slices / interval));

    /// <summary>Of so many blocks, those before the <see cref="Origin"/>.</summary>
    public int OuterBlocks(int blocks) =>
        Math.Min((blocks - 1) / 2, (int)(((long)blocks * Origin + Slices - 1) / Slices));

    /// <summary>
    /// The first slice of a block, where there are <paramref name="blocks"/> of nearly equal length. Both ends of the
    /// <see cref="Span"/> are boundaries.
    /// </summary>
    public int Boundary(int block, int blocks)
    {
        int outer = OuterBlocks(blocks);
        return block < outer ? (int)((long)block * Origin / outer)
            : block > blocks - outer ? Slices - Boundary(blocks - block, blocks)
            : Origin + (int)((long)(block - outer) * Span / (blocks - 2 * outer));
    }

    /// <summary>The time, in slices from the origin, of a boundary of the reserved inner blocks.</summary>
    public int TimeOf(int innerBoundary) =>
        Boundary(OuterBlocks(ReservedBlocks) + innerBoundary, ReservedBlocks) - Origin;
}
