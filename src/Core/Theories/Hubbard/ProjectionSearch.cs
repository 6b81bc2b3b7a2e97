using System.Runtime.InteropServices;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary>
/// <c>--projection auto</c>: short runs with a growing Θ, until the decay in one shows what the run itself needs.
/// </summary>
/// <param name="model">The model, with its Θ open.</param>
/// <param name="run">The run that is to follow.</param>
internal sealed class ProjectionSearch(HubbardModel model, Experiment run) : ModelSearch
{
    // The run must not repeat the random numbers that chose its Θ.
    private const ulong OtherStreams = 0x7468_6574_615F_7365;

    // A sign falls exponentially with Θ, so with one the search starts lower.
    private const double First = 6, FirstWithSign = 4, Shortest = 2, Longest = 128;

    // A decay is trusted for a Θ up to the first of these times its own, and a trial goes up to the second.
    private const double LeastGrowth = 1.5, MostGrowth = 2.5;

    // A sign below either leaves a trial too little to go by.
    private const double LeastSign = 0.05, LeastSignInErrors = 5;

    private const double ShareOfRun = 1.0 / 8, LeastSamples = 1024, MostSamples = 1e6;
    private const int FewestChains = 4, MostChains = 32, LongChain = 256, Warmup = 96;

    // How many times longer than a trial a run is taken to be, where nothing tells.
    private const double UnknownLength = 64;

    private readonly SamplingOptions options = run.Options;

    // Θ does not depend on the step, so a run without one tries its middle step.
    private readonly double dtau = model.IsExtrapolated ? model.Steps[1].Dtau : model.Dtau;

    public override bool ContinuesChains => false;

    private double Samples => SearchLimit.Of(run, double.PositiveInfinity) is var limit && double.IsFinite(limit)
        ? Math.Clamp(ShareOfRun * limit, LeastSamples / (Pilot.IsExpensive(run) ? 2 : 1), MostSamples)
        : LeastSamples;

    private bool HasSign => model.Sliced.HasSignProblem;

    private double Start => HasSign ? FirstWithSign : First;

    public override SearchTrial? Next(double[] record)
    {
        if (NextTheta(MemoryMarshal.Cast<double, Trial>(record)) is not double theta)
            return null;
        int chains = (int)Math.Clamp(Math.Min(run.ChainCount, Samples / LongChain), FewestChains, MostChains);
        SamplingOptions ofTrial = options with
        {
            Seed = options.Seed ^ OtherStreams,
            Chains = chains,
            Warmup = Warmup,
            Samples = (long)Math.Ceiling(Samples / chains) * chains,
            Estimator = Estimator.Bounded,
            Measure = null,
            Target = null,
            TargetError = null,
            FinestDtau = null,
            SaveFields = null,
            Observables = null,
        };
        Projector tried = model.Projector! with { Theta = SliceCount.Fitting(theta, dtau), IsAuto = false };
        return new(model.Theory.Plan(model.TrialAt(tried, dtau), ofTrial), Invariant($"trying Θ = {theta}"));
    }

    public override double[] Add(double[] record, Experiment trial, IReadOnlyList<Chain> chains)
    {
        RunResult result = trial.Summarize(chains);
        Estimate sign = result.Observables["sign"];
        bool isUsable = sign.Mean > Math.Max(LeastSign, LeastSignInErrors * sign.Error);
        double shareOfErrors = Math.Sqrt(result.Samples / Math.Max(result.Samples, RunSamples(result)));
        var check = new ProjectionCheck(((HubbardExperiment)trial).Profile!, chains, result);
        double theta = NextTheta(MemoryMarshal.Cast<double, Trial>(record))!.Value;

        // The sign falls exponentially with Θ.
        double limit = sign.Mean < 0.99 ? theta * Math.Log(LeastSign) / Math.Log(sign.Mean) : Longest;
        return [.. record, theta, isUsable ? Math.Min(check.Needed(shareOfErrors), limit) : 0];
    }

    public override Model Conclude(double[] record)
    {
        Trial[] trials = [.. MemoryMarshal.Cast<double, Trial>(record)];
        Trial[] usable = [.. trials.Where(one => one.IsUsable)];
        double theta = usable is [.., var last]
            ? trials.Length > usable.Length ? last.Theta : Extended(last)
            : trials is [] ? Extended(new(Start, Start)) : Shortest;
        if (!HasSign && run.Vectors.Any(vector => vector.OpenTimeStep is not null))
            theta = Math.Max(theta, Projector.LongestTime);
        double whole = Math.Min(HasSign ? Math.Round(theta) : Math.Ceiling(theta), Longest);
        return model.With(model.Projector! with { Theta = SliceCount.Fitting(whole, model.Dtau) });
    }

    // The run sees decays that a trial could not. Without a sign a margin is free: half of all slices measure.
    private double Extended(Trial last) =>
        Math.Clamp(last.Needed, (HasSign ? 1 : LeastGrowth) * last.Theta, MostGrowth * last.Theta);

    private double? NextTheta(ReadOnlySpan<Trial> trials) => trials switch
    {
        [] => Start,
        [{ IsUsable: false, Theta: > Shortest and var theta }] => Math.Ceiling(theta / 2),
        [{ IsUsable: true }, ..] and [.., { IsUsable: true, Theta: < Longest } last]
            when last.Needed > LeastGrowth * last.Theta =>
            Math.Min(Longest, Math.Ceiling(Math.Min(last.Needed, MostGrowth * last.Theta))),
        _ => null,
    };

    private double RunSamples(RunResult trial)
    {
        double forTarget = double.PositiveInfinity;
        if (options.TargetError is double goal && trial.Find(options.Target ?? "double_occupancy") is { } target)
            forTarget = trial.Samples * Math.Pow(target.Error / (target.Mean * goal), 2);
        double samples = SearchLimit.Of(run, double.IsNaN(forTarget) ? double.PositiveInfinity : forTarget);
        return double.IsFinite(samples) ? samples : UnknownLength * trial.Samples;
    }

    /// <summary>A short run, and the Θ that it asks for: 0 if its sign was too small. Checkpoints hold both.</summary>
    private readonly record struct Trial(double Theta, double Needed)
    {
        public bool IsUsable => Needed > 0;
    }
}
