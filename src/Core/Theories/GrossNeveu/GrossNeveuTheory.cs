using FastHS.Fermions;
using FastHS.Models;
using FastHS.Parameters;

namespace FastHS.Theories;

/// <summary><c>--model gross-neveu</c>.</summary>
internal sealed class GrossNeveuTheory : MatrixTheory
{
    public static GrossNeveuTheory Instance { get; } = new();

    public override string Name => "gross-neveu";

    public override IReadOnlyList<Parameter> Parameters =>
        [ModelKeys.Size, ModelKeys.Mass, ModelKeys.Kappa, ModelKeys.Coupling, ModelKeys.Flavors, ModelKeys.Twist];

    protected override IReadOnlyList<MeasureOption<PlainExperiment>> Measures =>
        [Susceptibility.Option, Correlators.Option];

    public override Model Read(ParameterSet parameters) => new GrossNeveuModel(
        Lattice.Parse(parameters.Text(ModelKeys.Size)!),
        MassiveModel.ReadMasses(parameters),
        parameters[ModelKeys.Coupling]!.Number(),
        parameters[ModelKeys.Twist]!.Number());
}
