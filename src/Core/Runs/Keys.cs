using FastHS.Models;
using FastHS.Runs;
using FastHS.Sampling;

namespace FastHS.Parameters;

/// <summary>The parameters that several commands or theories share. Their help lists what the theories offer.</summary>
public static class Keys
{
    /// <summary>The theory.</summary>
    public static Parameter Model => field ??=
        ModelKeys.Model with { Help = $"{Wording.Or(TheoryCatalog.Names)}.", Default = TheoryCatalog.Names[0] };

    /// <summary>Further observables to measure.</summary>
    public static Parameter Measure => field ??= RunKeys.Measure with
    {
        Help = $"Also measure these, with commas. {TheoryCatalog.Offers(theory => theory.MeasureNames)}",
    };

    /// <summary>The updates of many sites at once.</summary>
    public static Parameter Moves => field ??= RunKeys.Moves with
    {
        Help = "Updates of many sites at once: auto, none, or some with commas. "
            + TheoryCatalog.Offers(theory => theory.Moves.Select(move => move.Name)),
    };

    /// <summary>The lattice.</summary>
    public static Parameter Size => ModelKeys.Size;

    /// <summary>The masses.</summary>
    public static Parameter Mass => ModelKeys.Mass;

    /// <summary>The hopping parameters, in place of the masses.</summary>
    public static Parameter Kappa => ModelKeys.Kappa;

    /// <summary>The four-fermion coupling.</summary>
    public static Parameter Coupling => ModelKeys.Coupling;

    /// <summary>The number of flavours.</summary>
    public static Parameter Flavors => ModelKeys.Flavors;

    /// <summary>The twist of the boundary.</summary>
    public static Parameter Twist => ModelKeys.Twist;

    /// <summary>The inverse temperature, or the inverse gauge coupling.</summary>
    public static Parameter Beta => ModelKeys.Beta;

    /// <summary>The prior of the field.</summary>
    public static Parameter Field => RunKeys.Field;

    /// <summary>The update of a site.</summary>
    public static Parameter Update => RunKeys.Update;

    /// <summary>The engine.</summary>
    public static Parameter Engine => RunKeys.Engine;

    /// <summary>The LAPACK library.</summary>
    public static Parameter Lapack => RunKeys.Lapack;

    /// <summary>The measured sweeps.</summary>
    public static Parameter Samples => RunKeys.Samples;

    /// <summary>The discarded sweeps.</summary>
    public static Parameter Warmup => RunKeys.Warmup;

    /// <summary>The limit of an automatic warm-up.</summary>
    public static Parameter MaxWarmup => RunKeys.MaxWarmup;

    /// <summary>Where the chains begin.</summary>
    public static Parameter Start => RunKeys.Start;

    /// <summary>The number of chains.</summary>
    public static Parameter Chains => RunKeys.Chains;

    /// <summary>The number of threads.</summary>
    public static Parameter Threads => RunKeys.Threads;

    /// <summary>The seed.</summary>
    public static Parameter Seed => RunKeys.Seed;

    /// <summary>Products of bilinears to measure.</summary>
    public static Parameter Bilinears => RunKeys.Bilinears;

    /// <summary>The estimator of the further observables.</summary>
    public static Parameter Estimator => RunKeys.Estimator;

    /// <summary>How often to keep a configuration.</summary>
    public static Parameter SaveFields => RunKeys.SaveFields;

    /// <summary>The names of a program's <see cref="UserObservable"/>s, which only a saved run has.</summary>
    public static Parameter UserObservables => RunKeys.UserObservables;

    /// <summary>The relative error to stop at.</summary>
    public static Parameter TargetError => RunKeys.TargetError;

    /// <summary>The observable that the target error is about.</summary>
    public static Parameter Target => RunKeys.Target;

    /// <summary>The time limit.</summary>
    public static Parameter MaxTime => RunKeys.MaxTime;

    /// <summary>The share of the chains to run.</summary>
    public static Parameter Shard => RunKeys.Shard;

    /// <summary>The run folder.</summary>
    public static Parameter Out => RunKeys.Out;

    /// <summary>The time between checkpoints.</summary>
    public static Parameter CheckpointEvery => RunKeys.CheckpointEvery;

    /// <summary>Whether to print JSON.</summary>
    public static Parameter Json => RunKeys.Json;

    /// <summary>The steps of a reweighting.</summary>
    public static Parameter Steps => RunKeys.Steps;

    /// <summary>The quadrature nodes of a reweighting.</summary>
    public static Parameter Nodes => RunKeys.Nodes;

    /// <summary>The exponent of the Gaussian example.</summary>
    public static Parameter P => RunKeys.P;

    /// <summary>The steps of a reweighting that names neither steps nor nodes.</summary>
    public static int DefaultSteps => 10;

    /// <summary>What is to be computed: the parameters of all theories.</summary>
    public static IReadOnlyList<Parameter> OfModel => [Model, .. TheoryCatalog.Parameters, Field];

    /// <summary>How it is sampled.</summary>
    public static IReadOnlyList<Parameter> OfSampling =>
        [Update, Moves, Engine, Lapack, Samples, Start, Warmup, MaxWarmup, RunKeys.Pilot, Chains, Threads, Seed];

    /// <summary>What a plain run measures besides its model's usual observables.</summary>
    public static IReadOnlyList<Parameter> OfMeasuring =>
        [Bilinears, Measure, Estimator, SaveFields, RunKeys.FinestDtau, RunKeys.MaxSearch, RunKeys.Revision];

    /// <summary>When a run stops, and where it is kept.</summary>
    public static IReadOnlyList<Parameter> OfJob => [TargetError, Target, MaxTime, Shard, Out, CheckpointEvery];

    /// <summary>What <c>reweight</c> adds.</summary>
    public static IReadOnlyList<Parameter> OfReweighting => [Steps, Nodes, P];
}
