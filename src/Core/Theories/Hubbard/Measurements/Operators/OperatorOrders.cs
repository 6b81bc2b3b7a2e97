using System.Numerics;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Parameters;

namespace FastHS.Theories;

/// <summary>An operator with its name in the results.</summary>
internal sealed record NamedOperator(string Name, HubbardOperator Operator)
{
    /// <summary>Those of <c>--operator</c>, which are counted within each kind.</summary>
    public static IEnumerable<NamedOperator> Numbered(IReadOnlyList<HubbardOperator> all) => all.Select((own, k) =>
    {
        int earlier = all.Take(k).Count(other => other.Kind == own.Kind);
        return new NamedOperator($"{Setting.NameOf(own.Kind)}_operator{(earlier > 0 ? $"_{earlier + 1}" : "")}", own);
    });
}

/// <summary>⟨O†O⟩/N of some operators, with the vertex part of a pair and the connected part of a charge.</summary>
internal sealed class OperatorOrders : HubbardMeasurement
{
    private readonly List<Observable> scalars = [];
    private readonly List<OperatorSeries> all = [];
    private readonly bool lacksVertices;

    public OperatorOrders(HubbardStep step, IEnumerable<NamedOperator> operators)
    {
        foreach ((string name, HubbardOperator own) in operators)
        {
            int square = step.Layout.AddSeries(name);
            string[] parts = own.Kind == OperatorKind.Charge ? [$"{name}_real", $"{name}_imaginary"] : [];
            Slots mean = step.Layout.AddSeries(parts);
            all.Add(new(own, square, mean));
            double rare = RareVisit(step.Model, own);
            scalars.Add(step.Mean(name, square) with { RareVisit = rare });
            if (own.Kind == OperatorKind.Pair && step.Model.System.Trial is { } trial && trial.Up != trial.Down)
            {
                lacksVertices = true;
            }
            else if (own.Kind == OperatorKind.Pair)
            {
                scalars.Add(step.Function($"{name}_vertex", step.MeanDensity.VertexPart(square, own.Matrix.Entries)));
            }
            else if (own.Kind == OperatorKind.Charge)
            {
                var connected = MeansFormula.Variance(square, [.. mean.All], step.Usual.Weight, factor: 1);
                scalars.Add(step.Function($"{name}_connected", connected) with { RareVisit = rare });
            }
        }
    }

    public override IEnumerable<Observable> Scalars => scalars;

    // They are made of one mean H for both spins.
    public override IEnumerable<Warning> Notes =>
        lacksVertices ? [new("no-vertex", null, "With unequal spins, pairs have no vertex parts.")] : [];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) =>
        new OperatorProbe<TLanes, T>(bench.Densities, bench.Bridge.Places, all);

    /// <summary>That of the part of the operator that is conserved.</summary>
    public static double RareVisit(SlicedModel model, HubbardOperator own)
    {
        var diagonal = new Complex[model.Sites];
        foreach (MatrixEntry entry in own.Matrix.Entries.Where(entry => entry.Row == entry.Column))
            diagonal[entry.Row] += entry.Value;
        return RareSectors.ShareOf(diagonal, model.Cluster.Hopping) * own.Kind switch
        {
            OperatorKind.Spin => RareSectors.OfSpin(model),
            OperatorKind.Charge => RareSectors.OfCharge(model),
            _ => 0,
        };
    }
}
