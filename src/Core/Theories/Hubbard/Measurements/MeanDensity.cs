using FastHS.Models;
using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>The mean H of a spin, as one number for each class of pairs. Vertex parts are functions of it.</summary>
internal sealed class MeanDensity(HubbardStep step) : HubbardMeasurement
{
    private readonly PairClasses classes = step.Model.Symmetry.Pairs;
    private readonly Slots real = step.AddVector("mean_density", step.Model.Symmetry.Pairs.Count);
    private readonly Slots imaginary = step.AddVector(
        "mean_density_imaginary", step.Model.Cluster.Hopping.IsReal ? 0 : step.Model.Symmetry.Pairs.Count);

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench)
    {
        (DensitySum<TLanes, T> sum, int visits) = (bench.DensitySum, bench.Bridge.Places);
        return Probe.Writing(
            values => classes.Average(sum.Matrix.View, charge: 1, visits, real.In(values), imaginary.In(values)));
    }

    /// <summary>A pair structure factor with a matrix A, less the same made of the mean H.</summary>
    public MeansFormula VertexPart(int series, IReadOnlyList<MatrixEntry> form) =>
        new PairVertex(step.Model, form).Of(series, step.Usual.Weight, [new(1, [.. real.All, .. imaginary.All])]);
}
