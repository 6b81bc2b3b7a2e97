using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Takes the probes of one time step through a sweep, together with the bridge that bounds them.</summary>
internal sealed class SweepMeasurements<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly UsualScalars.Sums<TLanes, T> usual;
    private readonly Probe[] probes;

    public SweepMeasurements(HubbardStep step, SliceChain<TLanes, T> chain)
    {
        Bridge = new BridgeLink<TLanes, T>(chain.Engine);
        usual = new(step.Usual, Bridge);
        var bench = new Workbench<TLanes, T>(step, chain, Bridge);
        Probe[] further = [.. step.Further.Select(measurement => measurement.CreateProbe(bench))];
        probes = [usual, .. bench.Shared, .. further];
    }

    public BridgeLink<TLanes, T> Bridge { get; }

    public UsualScalars.Sums<TLanes, T> Usual => usual;

    /// <inheritdoc cref="UsualScalars.Sums{TLanes, T}.OnSite"/>
    public ref SiteSums OnSite(int slice) => ref usual.OnSite(slice);

    public void Begin(SweepClock clock, in SteppedWeight weight)
    {
        Bridge.Begin(weight);
        foreach (Probe probe in probes)
            probe.Begin(clock);
    }

    /// <summary>Measures where the engine stands, which is due, and draws the sector. Returns the new sign.</summary>
    public T Visit(int slice, T sign, ref RandomLanes<Lanes1> random)
    {
        sign *= Bridge.Remove();
        Complex weight = Scalar.ToComplex(sign / Bridge.Weigh());
        bool isMeasured = Bridge.Engine.System.IsMeasured(slice);
        foreach (Probe probe in probes)
        {
            if (isMeasured || probe.VisitsMargins)
                probe.Visit(slice, weight);
        }

        return sign * Bridge.Draw(slice, ref random);
    }

    /// <inheritdoc cref="Probe.Write"/>
    public void Write(Span<double> state, bool atTop, Span<double> values)
    {
        foreach (Probe probe in probes)
            probe.Write(state, atTop, values);
    }

    public void Dispose()
    {
        Bridge.Dispose();
        foreach (IDisposable probe in probes.OfType<IDisposable>())
            probe.Dispose();
    }
}
