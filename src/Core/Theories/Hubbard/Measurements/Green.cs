using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>
/// <c>--measure green</c>: G(k,τ), or G(τ) on each site where there are no momenta. It is measured once a sweep, and so
/// has a weight of its own.
/// </summary>
internal sealed class Green : HubbardMeasurement
{
    private readonly HubbardStep step;
    private readonly MomentumClasses? momenta;

    public Green(HubbardStep step)
    {
        this.step = step;
        momenta = step.Model.Cluster.Box is null ? null : step.Model.Symmetry.Momenta(charge: 1);
        Weight = step.Layout.AddSeries("green_weight", step.OfVector);
        Series = step.AddVector("green", (long)(momenta?.Members.Count ?? step.Model.Sites) * step.Times);
    }

    public int Weight { get; }

    /// <summary>All times of each orbital in turn.</summary>
    public Slots Series { get; }

    public Projection Projection => momenta?.Transform ?? new Projection(step.Model.Sites);

    /// <summary>At half filling, the orbital whose G at β − τ is each one's at τ. Otherwise null.</summary>
    public int[]? Partners => !step.Model.IsHalfFilled ? null
        : momenta is null ? [.. Enumerable.Range(0, step.Model.Sites)] : momenta.Staggered;

    public override IEnumerable<VectorObservable> Vectors =>
    [
        new("green", VectorGroup.Correlations, Series.All)
        {
            Denominator = Weight,
            Coordinates =
            [
                Axis("tau", element => element % step.Times * step.Model.Beta / (step.Times - 1)),
                .. momenta?.Coordinates.Select(axis => Axis(axis.Name, element => axis.Values[element / step.Times]))
                    ?? [Axis("site", element => element / step.Times)],
            ],
            Time = new(Exchange.Fermion, step.Model.Beta, step.Times, momenta?.Zone),
            Rounding = step.Free?.Rounding(free => free.Green(Projection, step.Times)),

            // No bridge bounds it, and where it is small it rests on rare fields.
            Tail = KnownTail.Unknown,
            TailAdvice = "Where G(k, τ) is small it comes out too low. Use only the times nearer to 0 and β.",
        },
    ];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        new GreenProbe<TLanes, T>(step.Model, step.Times, bench.Bridge, this);

    private Coordinate Axis(string name, Func<int, double> valueOf) =>
        new(name, [.. Enumerable.Range(0, Series.Count).Select(valueOf)]);
}
