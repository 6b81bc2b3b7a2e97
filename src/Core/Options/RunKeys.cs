using FastHS.Sampling;

namespace FastHS.Parameters;

/// <summary>The parameters that say how to sample, what to measure and where to keep it.</summary>
internal static class RunKeys
{
    public static Parameter Field { get; } =
        Parameter.Text("field", "gaussian, or he2 to he64; by default the smallest exact rule, at least he3.");

    public static Parameter Update { get; } = Parameter.Text("update", "heat-bath or metropolis.", "heat-bath");

    public static Parameter Engine { get; } = Parameter.Text(
        "engine", $"{Wording.Or(Enum.GetValues<Engine>().Select(engine => Setting.NameOf(engine)))}.", "auto");

    public static Parameter Lapack { get; } =
        Parameter.Text("lapack", "auto, managed, mkl, openblas, system or a path; also FASTHS_LAPACK.");

    public static Parameter Samples { get; } = Parameter.Number(
        "samples", "Measured sweeps over all chains; by default 1e5, or no limit with a target error or time.");

    public static Parameter Warmup { get; } = Parameter.Number(
        "warmup", "Discarded sweeps per chain, or auto: as many as a few chains need to agree.", "auto");

    public static Parameter MaxWarmup { get; } = Parameter.Number(
        "max-warmup", "The most sweeps that --warmup auto takes; by default no more than are measured.");

    public static Parameter Start { get; } = Parameter.Text(
        "start", "spread, hot (from the prior), cold (ordered), a value of σ, or two for the halves of the lattice.",
        "spread");

    public static Parameter Moves { get; } = Parameter.Text("moves", "Updates of many sites at once.", "auto");

    public static Parameter Chains { get; } =
        Parameter.Number("chains", "Independent chains; by default enough to fill the machine, if they can be long.");

    public static Parameter Threads { get; } =
        Parameter.Number("threads", "Threads; by default one per processor granted.");

    public static Parameter Seed { get; } = Parameter.Number("seed", "The seed of the random streams.", "1");

    public static Parameter Bilinears { get; } =
        Parameter.Text("bilinears", "Also measure a product of bilinears, such as 0:2,1:3, or several with / between.",
            shownAs: "i:j,...");

    public static Parameter Measure { get; } =
        Parameter.Text("measure", "Also measure these, with commas.", shownAs: "names");

    public static Parameter Estimator { get; } =
        Parameter.Text("estimator", "bounded, or plain for the usual ensemble and estimator, to compare.", "bounded");

    public static Parameter SaveFields { get; } =
        Parameter.Number("save-fields", "Keep every n-th configuration, with its weight, for export.", shownAs: "n");

    public static Parameter FinestDtau { get; } = Parameter.Number(
        "finest-dtau", "Hubbard with --dtau 0: the finest of the three steps; by default it follows U.",
        shownAs: "dtau");

    public static Parameter MaxSearch { get; } = Parameter.Number(
        "max-search", "The most sweeps of the search for mu, or 8 times a trial of Θ; by default the samples.",
        shownAs: "n");

    public static Parameter Revision { get; } = Parameter.Number(
        "revision", "Hubbard and Schwinger: 1 to sample and measure as FastHS 1.1 did; by default the latest.",
        shownAs: "n");

    /// <summary>The names of a program's <see cref="UserObservable"/>s, which only a saved run has.</summary>
    public static Parameter UserObservables { get; } =
        Parameter.Text("user-observables", "The observables that a program measured itself.");

    /// <summary>A saved run's record that its pilot ended before the chains had met. No help offers it.</summary>
    public static Parameter Pilot { get; } = Parameter.Text("pilot", help: "");

    public static Parameter TargetError { get; } =
        Parameter.Number("target-error", "Stop at this relative error of the target, such as 1e-4.", shownAs: "error");

    public static Parameter Target { get; } =
        Parameter.Text("target", "What --target-error is about: an observable, or an element of a vector such as C1[3] "
            + "or spin[dx=1,dy=0]; by default Q, or the model's main one.", shownAs: "name");

    public static Parameter MaxTime { get; } =
        Parameter.Text("max-time", "Stop after this time, such as 90s, 10m or 2h.", shownAs: "time");

    public static Parameter Shard { get; } =
        Parameter.Text("shard", "Run one share of the chains: i/n from 0, or auto under Slurm or MPI.", shownAs: "i/n");

    public static Parameter Out { get; } =
        Parameter.Text("out", "A folder for results, checkpoints and the report.", shownAs: "folder");

    public static Parameter CheckpointEvery { get; } =
        Parameter.Text("checkpoint-every", "The time between checkpoints.", "1m", shownAs: "time");

    public static Parameter Json { get; } = new("json", ParameterKind.Switch, "Print only JSON on standard output.");

    public static Parameter Steps { get; } = Parameter.Number("steps", "Reweight in this many steps; by default 10.");

    public static Parameter Nodes { get; } = Parameter.Number(
        "nodes", "Reweight by Gauss-Legendre quadrature on this many nodes.") with
    { InPlaceOf = "steps" };

    public static Parameter P { get; } =
        Parameter.Number("p", "The exponent of the Gaussian example T = exp(p x²), below 0.5; by default 0.3.");
}
