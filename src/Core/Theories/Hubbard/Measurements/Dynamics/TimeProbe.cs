using System.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Some functions of τ at work in one sampler. The <see cref="TimeScan{TLanes, T}"/> says when to measure.
/// </summary>
internal abstract class TimeProbe(TimeSeries series) : Probe, ITimeProbe
{
    // All values of each slice in turn.
    private readonly double[] sums = new double[series.Values * (series.Slices + 1)];
    private readonly double[] latest = new double[series.Values * (series.Slices + 1)];
    private readonly bool[] waits = new bool[series.Slices + 1];

    public Wire[] Wires => series.Wires;

    public abstract Followed Parts { get; }

    public void Measure(int slice, Complex weight)
    {
        waits[slice] = series.Needs(slice);
        if (waits[slice])
            Evaluate(slice, weight, latest.AsSpan(slice * series.Values, series.Values));
    }

    public void Keep(int slice, double factor, bool isOfWalk)
    {
        if (!waits[slice])
            return;
        waits[slice] = false;
        for (int k = slice * series.Values; k < (slice + 1) * series.Values; k++)
            sums[k] += !isOfWalk || double.IsFinite(factor * latest[k]) ? factor * latest[k] : 0;
    }

    public override void Write(Span<double> state, bool atTop, Span<double> values)
    {
        series.Write(sums, values);
        Array.Clear(sums);
    }

    /// <summary>Writes the real part of weight·O for each of its values.</summary>
    protected abstract void Evaluate(int slice, Complex weight, Span<double> values);
}
