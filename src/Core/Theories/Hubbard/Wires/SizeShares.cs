using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Parts each function of τ between the sweeps and the walks of its wires, field by field.</summary>
/// <remarks>
/// With a wire's size S and a threshold c, its walks take the share max(0, 1 − c/S) of a function O. What is left goes
/// to the function's next wire, and then to the sweeps. O is at most about as large as S, so the sweeps' part is
/// bounded by c, and the walks' by their weight.
/// </remarks>
internal sealed class SizeShares<TLanes, T>(TwoTimes<TLanes, T> at)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const int Kinds = 4;

    private readonly List<ITimeProbe> probes = [];
    private readonly double[] sizes = new double[Kinds];
    private readonly double[][] thresholds =
        [.. Enumerable.Range(0, Kinds).Select(_ => new double[at.Engine.System.Span + 1])];

    public TwoTimes<TLanes, T> At => at;

    public void Add(ITimeProbe probe) => probes.Add(probe);

    public void SetThresholds(Wire wire, WireWeights weights) =>
        weights.GetThresholds(at.Engine.System, thresholds[(int)wire.Kind]);

    /// <summary>What the engine must follow for the walks of a wire, or for the sweeps.</summary>
    public Followed PartsFor(Wire? walker)
    {
        Followed parts = walker?.Parts ?? Followed.None;
        foreach (ITimeProbe probe in probes)
        {
            if (walker is null || Uses(probe, walker))
                parts |= probe.Parts | (probe.Wires is [Wire first, ..] ? first.Parts : Followed.None);
        }

        return parts;
    }

    /// <summary>Measures weight·O where the engine stands, times the share of a wire's walks over its size.</summary>
    /// <returns>That wire's share of a function that has no other.</returns>
    public double MeasureWalk(Wire walker, int slice, Complex weight)
    {
        Forget();
        double excess = 1 - Rest(walker, slice);
        for (int k = 0; excess > 0 && k < probes.Count; k++)
        {
            if (Uses(probes[k], walker))
                probes[k].Measure(slice, weight * (RestBefore(walker, probes[k], slice) * excess / SizeOf(walker)));
        }

        return excess;
    }

    /// <summary>Measures weight·O where the engine stands, times the share of the sweeps.</summary>
    public void MeasureSweep(int slice, Complex weight)
    {
        Forget();
        foreach (ITimeProbe probe in probes)
        {
            probe.Measure(slice, weight * RestBefore(null, probe, slice));
            probe.Keep(slice, 1, isOfWalk: false);
        }
    }

    /// <summary>Adds what a walk has measured at a slice, with a further factor.</summary>
    public void Keep(int slice, double factor)
    {
        foreach (ITimeProbe probe in probes)
            probe.Keep(slice, factor, isOfWalk: true);
    }

    private static bool Uses(ITimeProbe probe, Wire wire) =>
        probe.Wires[0].Kind == wire.Kind || probe.Wires[^1].Kind == wire.Kind;

    private void Forget()
    {
        at.Forget();
        Array.Fill(sizes, -1);
    }

    private double RestBefore(Wire? walker, ITimeProbe probe, int slice)
    {
        double rest = 1;
        for (int k = 0; k < probe.Wires.Length && probe.Wires[k].Kind != walker?.Kind; k++)
            rest *= Rest(probe.Wires[k], slice);
        return rest;
    }

    private double Rest(Wire wire, int slice) => Math.Min(1, thresholds[(int)wire.Kind][slice] / SizeOf(wire));

    private double SizeOf(Wire wire)
    {
        ref double size = ref sizes[(int)wire.Kind];
        return size < 0 ? size = at.Size(wire) : size;
    }
}
