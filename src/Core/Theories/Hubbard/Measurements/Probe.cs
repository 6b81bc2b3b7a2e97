using System.Numerics;
using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>A measurement at work in one sampler, which disposes it if need be.</summary>
internal abstract class Probe
{
    /// <summary>One that only writes, from the sums that others have made.</summary>
    public static Probe Writing(Action<Span<double>> write) => new Writer(write);

    /// <summary>Whether it also visits the slices of a projection that are too near the ends for results.</summary>
    public virtual bool VisitsMargins => false;

    /// <summary>Starts a pass through the slices. One with too much rounding is begun again.</summary>
    public virtual void Begin(SweepClock clock)
    {
    }

    /// <summary>
    /// Measures at a slice, where the engine stands without a bridge. The weight is sign/W. Every observable is
    /// Hermitian, so a series keeps only the real part of weight·O.
    /// </summary>
    public virtual void Visit(int slice, Complex weight)
    {
    }

    /// <summary>Writes its series of the sweep, with the engine at an end of the time axis.</summary>
    public virtual void Write(Span<double> state, bool atTop, Span<double> values)
    {
    }

    private sealed class Writer(Action<Span<double>> write) : Probe
    {
        public override void Write(Span<double> state, bool atTop, Span<double> values) => write(values);
    }
}
