using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// The series of some values that are measured at every τ. The first few are kept as curves, and all those of bosons as
/// sums over τ. Those of a projection only decay, and have no sums.
/// </summary>
internal sealed class TimeSeries
{
    private readonly HubbardStep step;
    private readonly Exchange exchange;
    private readonly Slots curves;
    private readonly bool isEven;

    // The times that are kept, the slices between two of them, and the series of one curve.
    private readonly int times, stride, kept;

    public TimeSeries(
        HubbardStep step, string name, WireKind kind, Exchange exchange, int curves, int others = 0, int? times = null)
    {
        (this.step, this.exchange, Curves, Values) = (step, exchange, curves, curves + others);
        this.times = times ?? step.Times;
        stride = Slices / (this.times - 1);
        isEven = exchange == Exchange.EvenBoson && !step.Model.IsProjected;
        kept = isEven ? (this.times + 1) / 2 : this.times;
        Wires = step.Wires.For(kind);
        this.curves = step.AddVector(name, (long)curves * kept);
        Sums = step.AddVector($"{name}_sum", exchange == Exchange.Fermion || step.Model.IsProjected ? 0 : Values);
    }

    public Wire[] Wires { get; }

    /// <summary>A value that does not depend on τ. It is measured where its errors are smallest.</summary>
    public int? Conserved { get; init; }

    public Exchange Exchange => exchange;

    public int Curves { get; }

    public int Values { get; }

    public int Slices => step.Model.System.Span;

    /// <summary>Δτ times the sum over 0 ≤ τ &lt; β.</summary>
    public Slots Sums { get; }

    /// <summary>The series of a curve at one of the times that are kept.</summary>
    public int At(int curve, int time) => curves[curve * kept + (time < kept ? time : times - 1 - time)];

    public bool Needs(int slice) => Sums.Count > 0 || slice % stride == 0;

    /// <summary>A slice's factor in a sum.</summary>
    public double WidthAt(int slice)
    {
        // Where the two ends differ, only the trapezoid has an error that is even in Δτ, as an extrapolation needs.
        double ofLast = isEven || step.IsExtrapolated ? 0.5 : 0;
        return step.Model.Dtau * (slice == 0 ? 1 - ofLast : slice == Slices ? ofLast : 1);
    }

    /// <summary>Writes all series, from the values of each slice in turn.</summary>
    public void Write(Span<double> table, Span<double> values)
    {
        for (int slice = 0; Conserved is int constant && slice <= Slices; slice++)
            table[slice * Values + constant] = table[(isEven ? Slices / 2 : 0) * Values + constant];
        for (int time = 0; time < kept; time++)
        {
            ReadOnlySpan<double> own = table[(time * stride * Values)..];
            ReadOnlySpan<double> mirror = isEven ? table[((Slices - time * stride) * Values)..] : own;
            for (int curve = 0; curve < Curves; curve++)
                values[curves[curve * kept + time]] = (own[curve] + mirror[curve]) / 2;
        }

        Span<double> sums = Sums.In(values);
        sums.Clear();
        for (int slice = 0; slice <= Slices; slice++)
        {
            double width = WidthAt(slice);
            for (int k = 0; k < sums.Length; k++)
                sums[k] += width * table[slice * Values + k];
        }
    }
}
