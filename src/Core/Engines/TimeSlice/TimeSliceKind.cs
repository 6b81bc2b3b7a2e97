namespace FastHS.Engines;

/// <summary><c>--engine time-slice</c>, for a model with a <see cref="SliceSystem"/>.</summary>
internal sealed class TimeSliceKind : EngineKind
{
    // The work space of the engine and of the measurements, in N×N matrices.
    private const int WorkMatrices = 20;

    public override Engine Name => Engine.TimeSlice;

    public override bool UsesLapack => true;

    public override bool PaysForChanges => true;

    public override bool AppliesTo(Model model) => model is ISliceModel;

    public override int Width(Model model, SamplingOptions options) => 1;

    public override double Bytes(Model model, SamplingOptions options, int determinants)
    {
        var sliced = (ISliceModel)model;
        return sliced.Systems.Sum(step => Bytes(step.System, sliced.Spins));
    }

    public override double Flops(Model model, double acceptance)
    {
        var sliced = (ISliceModel)model;
        return sliced.Spins * sliced.Systems.Sum(step => step.Sweeps * Flops(step.System, acceptance));
    }

    /// <summary>Each spin has two stacks, with two matrices for each block.</summary>
    private static double Bytes(SliceSystem system, int spins)
    {
        double matrices = spins * 4.0 * (system.ReservedBlocks + 1) + WorkMatrices;
        return matrices * SliceMatrix.Bytes(system.Sites) + 48.0 * SliceMatrix.Padded(system.Sites) * system.Slices;
    }

    private static double Flops(SliceSystem system, double acceptance)
    {
        double n = system.Sites, updates = 2 * acceptance * n * n * n;
        double hops = 3 * n * n * (system.Lx + system.Ly + 4);
        double rebuilds = 10.3 * n * n * n * system.Blocks(system.FirstInterval);
        return system.Slices * (updates + hops) + rebuilds;
    }
}
