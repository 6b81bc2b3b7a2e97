namespace FastHS.Tests;

internal static class Allocation
{
    /// <summary>The bytes that about 1,000 sweeps of one chain allocate, once it is under way.</summary>
    public static long OfSweeps(Experiment experiment, int chain)
    {
        if (experiment.Options.Warmup is null)
            experiment.FixWarmup(100);
        using ISampler sampler = experiment.CreateSampler(experiment.Width);
        Chain[] chains = [experiment.CreateChain(chain)];
        sampler.Advance(chains, experiment.Warmup + 16, CancellationToken.None);
        long before = GC.GetAllocatedBytesForCurrentThread();
        sampler.Advance(chains, experiment.Warmup + 1000, CancellationToken.None);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
