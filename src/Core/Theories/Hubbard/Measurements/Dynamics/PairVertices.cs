using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The vertex parts of the pair susceptibilities, where <c>pairing</c> is measured beside <c>pair-tau</c>. They need
/// the mean G(τ) of each class of pairs on every slice.
/// </summary>
internal sealed class PairVertices(HubbardStep step) : HubbardMeasurement
{
    private readonly TimeSeries series =
        new(step, "mean_green", WireKind.Single, Exchange.Fermion, CurvesOf(step.Model), times: step.Model.Slices + 1);

    public override IEnumerable<Observable> Scalars
    {
        get
        {
            MeanGreen[] functions =
            [
                .. from slice in Enumerable.Range(0, series.Slices + 1)
                   let parts = Enumerable.Range(0, series.Curves).Select(curve => series.At(curve, slice))
                   select new MeanGreen(series.WidthAt(slice), [.. parts]),
            ];
            return step.Further.OfType<OperatorDynamics>()
                .Where(own => own.IsPair).Select(pair => pair.VertexPart(functions));
        }
    }

    /// <summary>The vertex parts, unless they need too many series. The run is of use without them.</summary>
    public static HubbardMeasurement Of(HubbardStep step, SlicedModel finest) =>
        (long)CurvesOf(finest) * (finest.Slices + 1) <= HubbardStep.MostElements
            ? new PairVertices(step)
            : new Omission("no-vertex",
                "The pair susceptibilities have no vertex parts, since those need G(τ) for too many pairs of sites.");

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        bench.Times.Add(new Evaluator<TLanes, T>(series, step.Model, bench.Times.At));

    private static int CurvesOf(SlicedModel model) =>
        model.Symmetry.Pairs.Count * (model.Cluster.Hopping.IsReal ? 1 : 2);

    private sealed unsafe class Evaluator<TLanes, T>(TimeSeries series, SlicedModel model, TwoTimes<TLanes, T> at)
        : TimeProbe(series), IDisposable
        where TLanes : unmanaged, ILanes<TLanes>
        where T : unmanaged, INumberBase<T>
    {
        private readonly PairClasses classes = model.Symmetry.Pairs;
        private readonly SliceMatrix<T> mean = new(at.Sites);

        public override Followed Parts => Followed.Particle;

        public void Dispose() => mean.Dispose();

        protected override void Evaluate(int slice, Complex weight, Span<double> values)
        {
            mean.Clear();
            for (int spin = 0; spin < model.Spins; spin++)
            {
                SliceMatrix<T> green = at.ParticleTransposed(spin);
                for (int j = 0; j < at.Sites; j++)
                    Columns<TLanes, T>.Add(green.Column(j), mean.Column(j), at.Sites, Scalar.From<T>(weight));
            }

            classes.Average(mean.View, charge: 1, model.Spins, values[..classes.Count], values[classes.Count..]);
        }
    }
}
