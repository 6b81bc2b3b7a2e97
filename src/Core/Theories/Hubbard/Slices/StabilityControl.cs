using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// Chooses the number of slices between two rebuilds from the drift that they find. It is part of a chain's state. The
/// interval changes only the rounding, never the Markov chain, so it keeps adapting after the warm-up.
/// </summary>
internal struct StabilityControl
{
    /// <summary>A sweep that drifts by more is repeated, with the same random numbers and half the interval.</summary>
    public const double Limit = 0.5 * Experiment.DriftLimit;

    private const double Target = 2e-7, Rounding = 1e-14, Hopeless = 1e-3;

    // The drift of a short interval grows as N^1.5, and is the Rounding on so many sites.
    private const double SitesOfRounding = 14, FewBlocks = 4;

    // Free fermions have no statistical error that would cover the rounding.
    private const double FreeTarget = 1e-12;
    private const int Window = 16, MostFailures = 4;

    private double interval, worstInWindow, failuresInWindow;

    public StabilityControl(SliceSystem system) => interval = system.FirstInterval;

    /// <summary>The largest drift of a sweep that was measured.</summary>
    public double Drift { get; private set; }

    public readonly int Blocks(SliceSystem system) => system.Blocks(IsBold(system) ? interval : (int)interval);

    /// <summary>Notes a sweep that had another engine's blocks, and so tells nothing of the interval.</summary>
    public void RecordOther(SweepClock clock, double drift)
    {
        Keep(clock, drift);
        if (EndsWindow(clock))
            ClearWindow();
    }

    /// <summary>Learns from a sweep.</summary>
    /// <param name="system">The slices.</param>
    /// <param name="clock">Which sweep it was.</param>
    /// <param name="first">The drift of its first attempt.</param>
    /// <param name="kept">That of the attempt which stands.</param>
    /// <exception cref="InvalidInputException">No interval is short enough.</exception>
    public void Record(SliceSystem system, SweepClock clock, double first, double kept)
    {
        Keep(clock, kept);
        worstInWindow = Math.Max(worstInWindow, first);
        failuresInWindow += kept > Hopeless ? 1 : 0;
        if (failuresInWindow >= MostFailures || double.IsInfinity(kept))
            throw Unstable(system, kept);
        if (!EndsWindow(clock))
            return;

        // The logarithm of the drift grows in proportion to the interval. One rare large value must not move it far.
        double blocks = Blocks(system), used = Math.Ceiling(system.Slices / blocks);
        double target = system.Lambda > 0 ? Target : FreeTarget, rounding = Rounding;
        if (IsBold(system))
        {
            used = system.Slices / blocks;
            target *= 1 + FewBlocks / blocks;
            rounding *= Math.Pow(system.Sites / SitesOfRounding, 1.5);
        }

        double growth = Math.Log(Math.Clamp(worstInWindow, 10 * rounding, 1) / rounding);
        double wanted = Math.Clamp(used * Math.Log(target / rounding) / growth, used / 2, 2 * used + 1);
        double longest = Math.Min(system.Slices, SliceSystem.LongestInterval);
        interval = Math.Clamp(interval + (wanted - interval) / 4, 1, longest);
        ClearWindow();
    }

    private void Keep(SweepClock clock, double drift) => Drift = clock.IsWarmup ? 0 : Math.Max(Drift, drift);

    private void ClearWindow() => (worstInWindow, failuresInWindow) = (0, 0);

    private static bool EndsWindow(SweepClock clock) => (clock.Sweep + 1) % Window == 0;

    // On a larger lattice the drift starts higher and grows more slowly. Where the blocks are few, one less then saves
    // enough to pay for some repeated sweeps.
    private static bool IsBold(SliceSystem system) => system is { Lambda: > 0, Sites: > 16 };

    private static InvalidInputException Unstable(SliceSystem system, double drift)
    {
        string found = double.IsFinite(drift) ? Invariant($"reach {drift:0.0e0}") : "overflow";
        return new InvalidInputException(
            $"The run cannot be made stable: rounding errors {found} even with a factorisation at every slice. "
            + Invariant($"One slice spans scales of e^{system.GrowthPerSlice:0}. ")
            + Invariant($"Use a smaller --dtau than {system.Dtau:G6}, such as {system.SafeDtau:G12}, or --dtau 0."));
    }
}
