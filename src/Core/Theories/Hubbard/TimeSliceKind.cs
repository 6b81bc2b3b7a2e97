using FastHS.Models;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary><c>--engine time-slice</c>.</summary>
internal sealed class TimeSliceKind(HubbardModel model) : EngineKind
{
    // The work space of the engine and of the measurements, in N×N matrices.
    private const int WorkMatrices = 20;

    // That of all functions of τ, and the further one for each of the user's operators.
    private const int TimeMatrices = 44, OperatorMatrices = 2;

    public override Engine Name => Engine.TimeSlice;

    public override bool UsesLapack => true;

    public override bool PaysForChanges => true;

    public override int ProfileExtent => model.Cluster.Box is { Extents.Z: > 2 } or { Orbitals: > 1 } ? 8 : 16;

    private bool IsReal => model.Cluster.Hopping.IsReal;

    public override double Bytes(SamplingOptions options, int copies = 1) =>
        (IsReal ? 1 : 2) * model.Steps.Sum(step => Bytes(step.System, step.Spins) + BytesOfTime(step.System, options));

    // A coarser step sweeps less often.
    public override double Flops(double acceptance = 0.5) => (IsReal ? 1 : 4) * model.Sliced.Spins
        * model.Steps.Zip(TimeStepLadder.Ratios, (step, ratio) => Flops(step.System, acceptance) / ratio).Sum();

    /// <summary>Each spin has two stacks, with two matrices for each block, or three narrow ones.</summary>
    private static double Bytes(SliceSystem system, int spins)
    {
        double each = ShareOfColumns(system) is double share ? share * (2 + share) : 2;
        double matrices = spins * 2 * each * (system.ReservedBlocks + 1) + WorkMatrices;
        return matrices * SliceMatrix.Bytes(system.Sites) + 48.0 * SliceMatrix.Padded(system.Sites) * system.Slices;
    }

    /// <summary>Each function also keeps two tables of at most N values for each slice.</summary>
    private double BytesOfTime(SliceSystem system, SamplingOptions options)
    {
        int functions = HubbardTheory.Instance.FunctionsOfTime(options);
        if (functions == 0)
            return 0;
        double matrices = TimeMatrices + OperatorMatrices * model.Operators.Count;
        matrices += system.IsProjected ? model.Sliced.Spins * 3 * (system.ReservedInnerBlocks + 1) : 0;
        return matrices * SliceMatrix.Bytes(system.Sites) + 16.0 * (functions + 1) * system.Sites * system.Slices;
    }

    private static double? ShareOfColumns(SliceSystem system) =>
        system.Trial is { } trial ? (double)Math.Max(trial.Up, trial.Down) / system.Sites : null;

    private static double Flops(SliceSystem system, double acceptance)
    {
        double n = system.Sites, updates = 2 * acceptance * n * n * n;
        double? share = ShareOfColumns(system);
        double hops = (2 + (share ?? 1)) * n * n * 2 * HoppingStage.TermsPerElement(system.Cluster);
        double rebuilds = (share * (2 + 6 * share) ?? 10.3) * n * n * n * system.Blocks(system.FirstInterval);
        return system.Slices * (updates + hops) + rebuilds;
    }
}
