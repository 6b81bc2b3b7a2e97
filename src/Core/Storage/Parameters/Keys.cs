using static FastHS.Storage.Parameters.ParameterKind;

namespace FastHS.Storage.Parameters;

/// <summary>The parameters that several commands share, each declared once.</summary>
internal static class Keys
{
    public static readonly Parameter Model = new("model", ParameterKind.Text, "gross-neveu, toy or custom.") { Default = "gross-neveu" };
    public static readonly Parameter Size = new("size", ParameterKind.Text, "The lattice: LxT, or 8 for 8x8.") { Default = "8x8", Placeholder = "LxT" };
    public static readonly Parameter Mass = new("mass", Number, "One mass, or one per flavour with commas.") { Default = "-1.5" };
    public static readonly Parameter Coupling = new("coupling", Number, "The coupling g itself, not its root.") { Default = "4", Placeholder = "g" };
    public static readonly Parameter Flavors = new("flavors", Number, "Flavours; by default 2, or the number of masses.") { Placeholder = "Nf" };
    public static readonly Parameter Twist = new("twist", Number, "The twist of the boundary in space.") { Default = "0", Placeholder = "angle" };
    public static readonly Parameter Matrix = new("matrix", InputFile, "A custom model's matrix D, in Matrix Market format.");
    public static readonly Parameter Vertex = new("vertex", InputFile, "A custom model's vertex C, in Matrix Market format.");
    public static readonly Parameter Site = new("site", Number, "The site of a custom model where Q is measured, from 0; by default the first.");
    public static readonly Parameter Field = new("field", ParameterKind.Text, "gaussian, or he2 to he64; by default the smallest exact rule, at least he3.");

    public static readonly Parameter Update = new("update", ParameterKind.Text, "heat-bath or metropolis.") { Default = "heat-bath" };
    public static readonly Parameter Engine = new("engine", ParameterKind.Text, "auto (the fastest that applies), tree, dense or refactor.") { Default = "auto" };
    public static readonly Parameter Lapack = new("lapack", ParameterKind.Text, "auto, managed, mkl, openblas or a library's path; also FASTHS_LAPACK.");
    public static readonly Parameter Samples = new("samples", Number, "Measured sweeps over all chains; by default 1e5, or no limit with a target error or time.");
    public static readonly Parameter Warmup = new("warmup", Number, "Discarded sweeps per chain; by default chosen, and checked afterwards.");
    public static readonly Parameter Chains = new("chains", Number, "Independent chains; by default enough to fill the machine.");
    public static readonly Parameter Threads = new("threads", Number, "Threads; by default one per processor granted.");
    public static readonly Parameter Seed = new("seed", Number, "The seed of the random streams.") { Default = "1" };
    public static readonly Parameter Bilinears = new("bilinears", ParameterKind.Text, "Also measure this product of bilinears, such as 0:2,1:3.") { Placeholder = "i:j,..." };

    public static readonly Parameter TargetError = new("target-error", Number, "Stop at this relative error of Q, such as 1e-4.") { Placeholder = "error" };
    public static readonly Parameter MaxTime = new("max-time", ParameterKind.Text, "Stop after this time, such as 90s, 10m or 2h.") { Placeholder = "time" };
    public static readonly Parameter Shard = new("shard", ParameterKind.Text, "Run one share of the chains: i/n from 0, or auto under Slurm or MPI.") { Placeholder = "i/n" };
    public static readonly Parameter Out = new("out", ParameterKind.Text, "A folder for results, checkpoints and the report.") { Placeholder = "folder" };
    public static readonly Parameter CheckpointEvery = new("checkpoint-every", ParameterKind.Text, "The time between checkpoints.") { Default = "1m", Placeholder = "time" };
    public static readonly Parameter Json = new("json", Switch, "Print only JSON on standard output.");

    public static readonly Parameter Steps = new("steps", Number, "Reweight in this many steps; by default 10.");
    public static readonly Parameter Nodes = new("nodes", Number, "Reweight by Gauss-Legendre quadrature on this many nodes.");
    public static readonly Parameter P = new("p", Number, "The exponent of the Gaussian example T = exp(p x²), below 0.5; by default 0.3.");

    /// <summary>What is to be computed.</summary>
    public static readonly IReadOnlyList<Parameter> OfModel = [Model, Size, Mass, Coupling, Flavors, Twist, Matrix, Vertex, Site, Field];

    /// <summary>How it is sampled.</summary>
    public static readonly IReadOnlyList<Parameter> OfSampling = [Update, Engine, Lapack, Samples, Warmup, Chains, Threads, Seed];

    /// <summary>When a run stops, and where it is kept.</summary>
    public static readonly IReadOnlyList<Parameter> OfJob = [TargetError, MaxTime, Shard, Out, CheckpointEvery];

    /// <summary>What <c>reweight</c> adds.</summary>
    public static readonly IReadOnlyList<Parameter> OfReweighting = [Steps, Nodes, P];
}
