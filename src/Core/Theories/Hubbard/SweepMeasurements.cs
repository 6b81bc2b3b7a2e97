namespace FastHS.Theories;

/// <summary>All that one sweep of the Hubbard model measures, and the series that it makes of it.</summary>
internal sealed class SweepMeasurements<TLanes> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    // Neighbouring slices are so alike that measuring on each gains nothing.
    private const int Stride = 2;

    private readonly HubbardModel model;
    private readonly HubbardSeries series;
    private readonly TimeSliceEngine<TLanes> engine;
    private readonly bool isBounded;
    private readonly BridgeLink<TLanes> bridge;
    private readonly EqualTimeMeasurement<TLanes> equalTime;
    private readonly CorrelationMeasurement<TLanes>? correlations;
    private readonly GreenMeasurement<TLanes>? green;
    private SiteSums inVacuum, withBridge;
    private EqualTimeSums sums;
    private double rho, sizeSum, inverseSum;

    public SweepMeasurements(
        HubbardModel model, SamplingOptions options, HubbardSeries series, TimeSliceEngine<TLanes> engine)
    {
        this.model = model;
        this.engine = engine;
        this.series = series;
        isBounded = options.Estimator == Estimator.Bounded;
        bridge = new BridgeLink<TLanes>(engine);
        equalTime = new EqualTimeMeasurement<TLanes>(model, engine, isSymmetric: options.Revision > 1);
        correlations = series.HasCorrelations ? new CorrelationMeasurement<TLanes>(model, engine) : null;
        green = series.HasGreen ? new GreenMeasurement<TLanes>(model, series.Times, engine) : null;
    }

    /// <summary>Where the update of a slice adds its on-site observables. Only those of the vacuum count.</summary>
    public ref SiteSums OnSite => ref bridge.IsVacuum ? ref inVacuum : ref withBridge;

    public bool IsVacuum => bridge.IsVacuum;

    /// <summary>The ρ with which a chain starts. It is 0, and stays so, for the plain estimator.</summary>
    public BridgeShare FirstShare => isBounded ? new BridgeShare(Slices) : default;

    private int Slices => (model.Slices + Stride - 1) / Stride;

    public void Begin(in BridgeShare share)
    {
        rho = share.Rho;
        inVacuum = default;
        withBridge = default;
        sums = default;
        sizeSum = 0;
        inverseSum = 0;
        correlations?.Clear();
    }

    public bool IsDue(int slice) => slice % Stride == 0 && bridge.IsFree(slice);

    /// <summary>Measures where the engine stands, which is due, and draws the sector. Returns the new sign.</summary>
    public double Visit(int slice, double sign, ref RandomLanes<Lanes1> random)
    {
        sign *= bridge.Remove();
        double weight = bridge.Weigh(rho);
        sizeSum += bridge.Size / weight;
        inverseSum += 1 / weight;
        equalTime.Add(slice, sign / weight, bridge.SquareNorm, ref sums);
        correlations?.Add(sign / weight);
        return sign * bridge.Draw(slice, weight, ref random);
    }

    public void Teach(ref BridgeShare share, long sweep) => share.Learn(sweep, Slices, sizeSum, inverseSum);

    /// <summary>Writes the series, with the engine at an end of the time axis.</summary>
    public void Write(bool atTop, Span<double> values)
    {
        WriteOnSite(values);
        values[HubbardSeries.Weight] = sums.Weight / Slices;
        values[HubbardSeries.KineticEnergy] = sums.KineticEnergy / Slices;
        values[HubbardSeries.StructureFactor] = sums.StructureFactor / Slices;
        correlations?.Write(Slices, values[HubbardSeries.Scalars..series.GreenWeight]);
        if (green is not null)
            WriteGreen(green, atTop, values[..(int)series.GreenEnd]);
    }

    public void Dispose()
    {
        bridge.Dispose();
        equalTime.Dispose();
        correlations?.Dispose();
        green?.Dispose();
    }

    private void WriteOnSite(Span<double> values)
    {
        double sites = (double)model.Sites * model.Slices;
        double vacuum = isBounded ? (double)inVacuum.Slices / model.Slices : 1;
        double sign = isBounded ? inVacuum.Sign / sites : sums.Weight / Slices;
        double density = isBounded ? inVacuum.Density / sites : sums.Density / Slices;
        double pairs = isBounded ? inVacuum.DoubleOccupancy / sites : sums.DoubleOccupancy / Slices;

        // For U < 0 at half filling, n → 1 − n gives a configuration of the same weight: take the mean of the two.
        if (model.IsHalfFilled && model.Relation == SpinRelation.Equal)
            pairs -= (density - vacuum) / 2;
        values[HubbardSeries.Vacuum] = vacuum;
        values[HubbardSeries.Sign] = model.Relation == SpinRelation.Independent ? sign : vacuum;
        values[HubbardSeries.Density] = model.IsHalfFilled ? vacuum : density;
        values[HubbardSeries.DoubleOccupancy] = pairs;
    }

    /// <summary>Measures G(k,τ) from slice 0, which lies at both ends of the time axis.</summary>
    private void WriteGreen(GreenMeasurement<TLanes> measurement, bool atTop, Span<double> values)
    {
        values[series.GreenWeight..].Clear();
        if (!bridge.IsFree(0))
            return;
        Bridge up = engine.Spins[0].Bridge, down = engine.Spins[^1].Bridge;
        if (up.Exists)
        {
            engine.SetBridges(default, default);
            engine.Restart(engine.Blocks, atTop);
        }

        values[series.GreenWeight] = engine.Sign / bridge.Weigh(rho);
        measurement.Write(values[series.GreenWeight], values[series.GreenStart..]);
        if (up.Exists)
        {
            engine.SetBridges(up, down);
            engine.Restart(engine.Blocks, atTop);
        }
    }
}
