namespace FastHS.Parameters;

/// <summary>
/// The parameters that several commands or theories share, each declared once. A theory's own are in its folder.
/// </summary>
public static class Keys
{
    /// <summary>The theory.</summary>
    public static Parameter Model =>
        field ??= Text("model", $"{Wording.Or(TheoryCatalog.Names)}.", TheoryCatalog.Names[0]);

    /// <summary>The lattice.</summary>
    public static Parameter Size { get; } = Text("size", "The lattice: LxT, or 8 for 8x8.", "8x8", shownAs: "LxT");

    /// <summary>The masses.</summary>
    public static Parameter Mass { get; } = Number("mass", "One mass, or one per flavour with commas.", "-1.5");

    /// <summary>The four-fermion coupling.</summary>
    public static Parameter Coupling { get; } =
        Number("coupling", "The coupling g itself, not its root.", "4", shownAs: "g");

    /// <summary>The number of flavours.</summary>
    public static Parameter Flavors { get; } =
        Number("flavors", "Flavours; by default 2, or the number of masses.", shownAs: "Nf");

    /// <summary>The twist of the boundary.</summary>
    public static Parameter Twist { get; } =
        Number("twist", "The twist of the boundary in space.", "0", shownAs: "angle");

    /// <summary>The inverse temperature, or the inverse gauge coupling.</summary>
    public static Parameter Beta { get; } =
        Number("beta", "Hubbard: the inverse temperature, by default 4. Schwinger: 1/e², by default 2.");

    /// <summary>The prior of the field.</summary>
    public static Parameter Field { get; } =
        Text("field", "gaussian, or he2 to he64; by default the smallest exact rule, at least he3.");

    /// <summary>The update of a site.</summary>
    public static Parameter Update { get; } = Text("update", "heat-bath or metropolis.", "heat-bath");

    /// <summary>The engine.</summary>
    public static Parameter Engine => field ??= Text("engine", EngineCatalog.Help, "auto");

    /// <summary>The LAPACK library.</summary>
    public static Parameter Lapack { get; } =
        Text("lapack", "auto, managed, mkl, openblas, system or a path; also FASTHS_LAPACK.");

    /// <summary>The measured sweeps.</summary>
    public static Parameter Samples { get; } =
        Number("samples", "Measured sweeps over all chains; by default 1e5, or no limit with a target error or time.");

    /// <summary>The discarded sweeps.</summary>
    public static Parameter Warmup { get; } =
        Number("warmup", "Discarded sweeps per chain, or auto: as many as a few chains need to agree.", "auto");

    /// <summary>The limit of an automatic warm-up.</summary>
    public static Parameter MaxWarmup { get; } =
        Number("max-warmup", "The most sweeps that --warmup auto takes; by default no more than are measured.");

    /// <summary>Where the chains begin.</summary>
    public static Parameter Start { get; } = Text(
        "start", "spread, hot (from the prior), cold (ordered), a value of σ, or two for the halves of the lattice.",
        "spread");

    /// <summary>The updates of many sites at once.</summary>
    public static Parameter Moves { get; } =
        Text("moves", "Updates of many sites at once: auto, none, or flip, lines and loops with commas.", "auto");

    /// <summary>The number of chains.</summary>
    public static Parameter Chains { get; } =
        Number("chains", "Independent chains; by default enough to fill the machine, if they can be long.");

    /// <summary>The number of threads.</summary>
    public static Parameter Threads { get; } = Number("threads", "Threads; by default one per processor granted.");

    /// <summary>The seed.</summary>
    public static Parameter Seed { get; } = Number("seed", "The seed of the random streams.", "1");

    /// <summary>Products of bilinears to measure.</summary>
    public static Parameter Bilinears { get; } =
        Text("bilinears", "Also measure a product of bilinears, such as 0:2,1:3, or several with / between.",
            shownAs: "i:j,...");

    /// <summary>Further observables to measure.</summary>
    public static Parameter Measure { get; } = Text(
        "measure",
        "Also measure these, with commas: correlators, susceptibility; pion; for Hubbard, correlations, green.",
        shownAs: "names");

    /// <summary>The estimator of the further observables.</summary>
    public static Parameter Estimator { get; } =
        Text("estimator", "bounded, or plain for the usual ensemble and estimator, to compare.", "bounded");

    /// <summary>How often to keep a configuration.</summary>
    public static Parameter SaveFields { get; } =
        Number("save-fields", "Keep every n-th configuration, with its weight, for export.", shownAs: "n");

    /// <summary>The finest time step of an extrapolation.</summary>
    internal static Parameter FinestDtau { get; } = Number(
        "finest-dtau", "Hubbard with --dtau 0: the finest of the three steps; by default it follows U.",
        shownAs: "dtau");

    /// <summary>Which sampler of a theory to use.</summary>
    internal static Parameter Revision { get; } = Number(
        "revision", "Hubbard and Schwinger: 1 to sample and measure as FastHS 1.1 did; by default the latest.",
        shownAs: "n");

    /// <summary>The names of a program's <see cref="UserObservable"/>s, which only a saved run has.</summary>
    public static Parameter UserObservables { get; } =
        Text("user-observables", "The observables that a program measured itself.");

    /// <summary>A saved run's record that its pilot ended before the chains had met. No help offers it.</summary>
    internal static Parameter Pilot { get; } = Text("pilot", help: "");

    /// <summary>The relative error to stop at.</summary>
    public static Parameter TargetError { get; } =
        Number("target-error", "Stop at this relative error of the target, such as 1e-4.", shownAs: "error");

    /// <summary>The observable that the target error is about.</summary>
    public static Parameter Target { get; } =
        Text("target", "The observable that --target-error is about; by default Q, or the model's main one.",
            shownAs: "name");

    /// <summary>The time limit.</summary>
    public static Parameter MaxTime { get; } =
        Text("max-time", "Stop after this time, such as 90s, 10m or 2h.", shownAs: "time");

    /// <summary>The share of the chains to run.</summary>
    public static Parameter Shard { get; } =
        Text("shard", "Run one share of the chains: i/n from 0, or auto under Slurm or MPI.", shownAs: "i/n");

    /// <summary>The run folder.</summary>
    public static Parameter Out { get; } =
        Text("out", "A folder for results, checkpoints and the report.", shownAs: "folder");

    /// <summary>The time between checkpoints.</summary>
    public static Parameter CheckpointEvery { get; } =
        Text("checkpoint-every", "The time between checkpoints.", "1m", shownAs: "time");

    /// <summary>Whether to print JSON.</summary>
    public static Parameter Json { get; } = new("json", ParameterKind.Switch, "Print only JSON on standard output.");

    /// <summary>The steps of a reweighting.</summary>
    public static Parameter Steps { get; } = Number("steps", "Reweight in this many steps; by default 10.");

    /// <summary>The quadrature nodes of a reweighting.</summary>
    public static Parameter Nodes { get; } =
        Number("nodes", "Reweight by Gauss-Legendre quadrature on this many nodes.") with { InPlaceOf = "steps" };

    /// <summary>The steps of a reweighting that names neither steps nor nodes.</summary>
    public static int DefaultSteps => ReweightingParameters.DefaultSteps;

    /// <summary>The exponent of the Gaussian example.</summary>
    public static Parameter P { get; } =
        Number("p", "The exponent of the Gaussian example T = exp(p x²), below 0.5; by default 0.3.");

    /// <summary>What is to be computed: the parameters of all theories.</summary>
    public static IReadOnlyList<Parameter> OfModel => [Model, .. TheoryCatalog.Parameters, Field];

    /// <summary>How it is sampled.</summary>
    public static IReadOnlyList<Parameter> OfSampling =>
        [Update, Moves, Engine, Lapack, Samples, Start, Warmup, MaxWarmup, Pilot, Chains, Threads, Seed];

    /// <summary>What a plain run measures besides its model's usual observables.</summary>
    public static IReadOnlyList<Parameter> OfMeasuring =>
        [Bilinears, Measure, Estimator, SaveFields, FinestDtau, Revision];

    /// <summary>When a run stops, and where it is kept.</summary>
    public static IReadOnlyList<Parameter> OfJob => [TargetError, Target, MaxTime, Shard, Out, CheckpointEvery];

    /// <summary>What <c>reweight</c> adds.</summary>
    public static IReadOnlyList<Parameter> OfReweighting => [Steps, Nodes, P];

    private static Parameter Text(string name, string help, string? byDefault = null, string? shownAs = null) =>
        new(name, ParameterKind.Text, help) { Default = byDefault, Placeholder = shownAs };

    private static Parameter Number(string name, string help, string? byDefault = null, string? shownAs = null) =>
        Text(name, help, byDefault, shownAs) with { Kind = ParameterKind.Number };
}
