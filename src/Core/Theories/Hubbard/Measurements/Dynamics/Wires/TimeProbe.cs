using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Some functions of τ at work in one sampler. The <see cref="TimeScan{TLanes, T}"/> says when to measure.</summary>
internal abstract class TimeProbe<TLanes, T>(TimeSeries series) : Probe
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    // All values of each slice in turn.
    private readonly double[] sums = new double[series.Values * (series.Slices + 1)];
    private readonly double[] latest = new double[series.Values * (series.Slices + 1)];
    private readonly bool[] waits = new bool[series.Slices + 1];

    public Wire[] Wires => series.Wires;

    /// <summary>What the engine must follow for it.</summary>
    public abstract Followed Parts { get; }

    public bool Uses(Wire wire) => Wires is [Wire first, ..] && (first.Kind == wire.Kind || Wires[^1].Kind == wire.Kind);

    /// <summary>Measures weight·O where the engine stands. That counts only after <see cref="Keep"/>.</summary>
    public void Measure(int slice, Complex weight)
    {
        waits[slice] = series.Needs(slice);
        if (waits[slice])
            Evaluate(slice, weight, latest.AsSpan(slice * series.Values, series.Values));
    }

    /// <summary>Adds what was measured at a slice, if anything, with a further factor.</summary>
    public void Keep(int slice, double factor)
    {
        if (!waits[slice])
            return;
        waits[slice] = false;

        // A walk may come nearer to a zero than the digits allow. Its step is then refused.
        for (int k = slice * series.Values; k < (slice + 1) * series.Values; k++)
            sums[k] += double.IsFinite(factor * latest[k]) ? factor * latest[k] : 0;
    }

    public override void Write(Span<double> state, bool atTop, Span<double> values)
    {
        series.Write(sums, values);
        Array.Clear(sums);
    }

    /// <summary>Writes the real part of weight·O for each of its values.</summary>
    protected abstract void Evaluate(int slice, Complex weight, Span<double> values);
}
