namespace FastHS.MonteCarlo;

/// <summary>Keeps an automatic warm-up to half of a run's time.</summary>
/// <param name="experiment">The job.</param>
/// <param name="chains">How many chains it has here, all of which must make the warm-up.</param>
internal sealed class WarmupClock(Experiment experiment, int chains)
{
    // The least seen, since the first sweeps also pay for compiling.
    private double secondsPerSweep = double.PositiveInfinity;
    private int steps;

    /// <summary>The time that the chains which the pilot lacks take for a sweep, over the pilot's.</summary>
    private double Others
    {
        get
        {
            int pilot = Pilot.ChainCount(experiment);
            double atOnce = experiment.Options.Threads!.Value * (double)experiment.Width;
            return Math.Ceiling(Math.Max(0, chains - pilot) / atOnce) / Math.Ceiling(pilot / atOnce);
        }
    }

    /// <summary>Takes the time of some sweeps of all the pilot's chains.</summary>
    public void Record(long sweeps, TimeSpan time)
    {
        if (sweeps == 0)
            return;
        secondsPerSweep = Math.Min(secondsPerSweep, time.TotalSeconds / sweeps);
        steps++;
    }

    /// <summary>Whether a warm-up of twice this length would leave as much time to measure as it took.</summary>
    public bool AllowsDoubling(long length, double secondsLeft)
    {
        double whole = 2 * length * secondsPerSweep * (1 + Others), still = whole - length * secondsPerSweep;
        return steps < 2 || whole <= secondsLeft - still;
    }
}
