using FastHS.Models;
using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// One operator's ⟨O†(τ)·O(0)⟩/N, or for a pair ⟨O(τ)·O†(0)⟩/N, and its sum. A charge lacks its disconnected part,
/// whose Hermitian and other part follow the curve among its values.
/// </summary>
internal sealed class OperatorDynamics(HubbardStep step, NamedOperator named) : TimeMeasurement(
    step,
    new(step, $"{named.Name}_tau", KindOf(step, named.Operator.Kind == OperatorKind.Spin), Exchange.Boson, curves: 1,
        others: named.Operator.Kind == OperatorKind.Charge ? 2 : 0))
{
    private static readonly int[] Means = [1, 2];

    public override IEnumerable<Observable> Scalars
    {
        get
        {
            if (Model.IsProjected)
                return [];
            Observable sum = Susceptibility($"{named.Name}_susceptibility", 0, OwnRareVisit);
            if (IsCharge)
                return [sum with { Denominator = null, Formula = ConnectedSum(0, Means) }];
            return named.Name == PairChannels.OnSite ? [sum with { Name = "pair_susceptibility" }, sum] : [sum];
        }
    }

    public override IEnumerable<VectorObservable> Vectors =>
    [
        Function($"{named.Name}_tau", 0, null, _ => OwnRareVisit) with
        {
            Formulas = IsCharge ? Connected(0, Means) : [],
        },
    ];

    private bool IsCharge => named.Operator.Kind == OperatorKind.Charge;

    private double OwnRareVisit => OperatorOrders.RareVisit(Model, named.Operator)
        + RareVisit * named.Operator.Matrix.Entries.Sum(entry => Math.Pow(entry.Value.Magnitude, 2)) / Model.Sites;

    public bool IsPair => named.Operator.Kind == OperatorKind.Pair;

    /// <summary>A pair's susceptibility, less the same made of the mean G at each slice.</summary>
    public Observable VertexPart(IReadOnlyList<MeanGreen> functions) =>
        Susceptibility(VertexName, 0, OwnRareVisit) with
        {
            Denominator = null,
            Formula = new PairVertex(Model, named.Operator.Matrix.Entries)
                .Of(Series.Sums[0], Step.Wires.Weight, functions),
        };

    protected override IEnumerable<string> Dependents => IsPair && Step.Further.OfType<PairVertices>().Any()
        ? base.Dependents.Append(VertexName)
        : base.Dependents;

    private string VertexName => $"{named.Name}_vertex_susceptibility";

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) => bench.Times.Add(
        new OperatorTimeProbe<TLanes, T>(Series, named.Operator, bench.Times.At));
}
