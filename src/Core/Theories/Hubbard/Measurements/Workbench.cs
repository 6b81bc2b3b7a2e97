using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>What the probes of one sampler work with. A shared part costs nothing until a probe asks for it.</summary>
internal sealed class Workbench<TLanes, T>(HubbardStep step, SliceChain<TLanes, T> chain, BridgeLink<TLanes, T> bridge)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly List<Probe> shared = [];

    public BridgeLink<TLanes, T> Bridge => bridge;

    /// <summary>The parts that were asked for. They visit a slice before the probes that use them.</summary>
    public IReadOnlyList<Probe> Shared => shared;

    public SpinDensities<TLanes, T> Densities =>
        field ??= Share(new SpinDensities<TLanes, T>(step.Model, bridge.Engine));

    public CorrelationSums<TLanes, T> Correlations => field ??= Share(new CorrelationSums<TLanes, T>(Densities));

    public DensitySum<TLanes, T> DensitySum => field ??= Share(new DensitySum<TLanes, T>(Densities));

    public TimeScan<TLanes, T> Times => field ??= Share(new TimeScan<TLanes, T>(step.Wires, chain, bridge));

    private TProbe Share<TProbe>(TProbe probe)
        where TProbe : Probe
    {
        shared.Add(probe);
        return probe;
    }
}
