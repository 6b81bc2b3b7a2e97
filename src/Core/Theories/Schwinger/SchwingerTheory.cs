using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary><c>--model schwinger</c>.</summary>
internal sealed class SchwingerTheory : Theory<SchwingerModel, SchwingerExperiment>
{
    public static Parameter ValenceMass { get; } = Parameter.Number(
        "valence-mass", "Schwinger: the mass of the measured quarks. By default the first mass.", shownAs: "m");

    public static SchwingerTheory Instance { get; } = new();

    public override string Name => "schwinger";

    /// <summary>Revision 1 has no factor for rare charges, a fixed origin of the winding, and no counts.</summary>
    public override int Revision => 2;

    public override IReadOnlyList<Parameter> Parameters =>
    [
        ModelKeys.Size,
        ModelKeys.Beta with { Default = "2" },
        ModelKeys.Mass with { Default = "0.1" },
        ModelKeys.Kappa,
        ValenceMass,
        ModelKeys.Coupling with { Default = "0" },
        ModelKeys.Flavors,
    ];

    public override IReadOnlyList<Move> Moves { get; } = [new WindingMove()];

    protected override IReadOnlyList<MeasureOption<SchwingerExperiment>> Measures => [Pion.Option, Mesons.Option];

    public override Model Read(ParameterSet parameters)
    {
        var lattice = Lattice.Parse(parameters.Text(ModelKeys.Size)!);
        double beta = parameters[ModelKeys.Beta]!.Number(), coupling = parameters[ModelKeys.Coupling]!.Number();
        double? valence = parameters.Number(ValenceMass);
        if (parameters.Integer(ModelKeys.Flavors, 0, FermionModel.MaxFlavors) != 0)
        {
            double[] masses = MassiveModel.ReadMasses(parameters);
            return new SchwingerModel(lattice, beta, masses, coupling) { ValenceMass = valence };
        }

        (double[] listed, Setting source) = HoppingParameter.ListedMasses(parameters);
        return listed is [double mass]
            ? new SchwingerModel(lattice, beta, mass, flavors: 0, coupling) { ValenceMass = valence }
            : throw source.Refusal("one number with --flavors 0");
    }

    protected override IReadOnlyList<EngineKind> Engines(SchwingerModel model) =>
        [new GaugeTreeKind(model), new GaugeDenseKind(model)];

    protected override ModelExperiment Plan(
        SchwingerModel model, SamplingOptions options, IReadOnlyList<Func<SchwingerExperiment, Measurement>> asked) =>
        options.Products is []
            ? new SchwingerExperiment(model, SamplingPlan.Resolve(model, options), asked)
            : throw new InvalidInputException(
                "Bilinears are not available for the schwinger model, where those between sites are not gauge "
                + "invariant. Use --measure pion.");
}
