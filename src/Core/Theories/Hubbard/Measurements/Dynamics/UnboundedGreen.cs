using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>
/// <c>--measure green</c> in revisions 1 and 2, which stored runs go on with. It has no wire. It is measured once a
/// sweep, and so has a weight of its own.
/// </summary>
internal sealed class UnboundedGreen : HubbardMeasurement
{
    private readonly HubbardStep step;

    public UnboundedGreen(HubbardStep step)
    {
        this.step = step;
        Places = Places.Of(step.Model, charge: 1);
        Weight = step.Layout.AddSeries("green_weight", step.OfVector);
        Series = step.AddVector("green", (long)Places.Count * step.Times);
    }

    public Places Places { get; }

    public int Weight { get; }

    /// <summary>All times of each place in turn.</summary>
    public Slots Series { get; }

    public override IEnumerable<VectorObservable> Vectors =>
    [
        new("green", VectorGroup.Correlations, Series.All)
        {
            Denominator = Weight,
            Coordinates = Places.WithTimes(Places, step),
            Time = new(Exchange.Fermion, step.Model.Beta, step.Times, Places.Momenta?.Zone),
            Rounding = step.Free?.Rounding(free => free.Green(Places.Projection, step.Times)),

            // No bridge bounds it, and where it is small it rests on rare fields.
            Tail = KnownTail.Unknown,
            TailAdvice = "Where G(k, τ) is small it comes out too low. Use only the times nearer to 0 and β, or start "
                + "a new run with --revision 3.",
        },
    ];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        new UnboundedGreenProbe<TLanes, T>(step.Model, step.Times, bench.Bridge, this);
}
