using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary><c>--model hubbard</c>.</summary>
internal sealed class HubbardTheory : Theory<HubbardModel, HubbardStep>
{
    private const double DefaultBeta = 4, Rounding = 1e-9;

    public static Parameter Interaction { get; } =
        new("interaction", ParameterKind.Number, "Hubbard: the interaction U, of either sign, in units of the hopping.")
        {
            Default = "4",
            Placeholder = "U",
        };

    public static Parameter Temperature { get; } =
        new("temperature", ParameterKind.Number, "Hubbard: the temperature, in place of --beta.")
        {
            Placeholder = "T",
            InPlaceOf = ModelKeys.Beta.Name,
        };

    public static Parameter Dtau { get; } =
        new("dtau", ParameterKind.Number, "Hubbard: the time step, which divides beta or 2Θ; 0 extrapolates to none.")
        {
            Default = "0.1",
        };

    public static Parameter Slices { get; } =
        new("slices", ParameterKind.Number, "Hubbard: the number of time slices, in place of --dtau.")
        {
            Placeholder = "M",
            InPlaceOf = Dtau.Name,
        };

    public static HubbardTheory Instance { get; } = new();

    public override string Name => "hubbard";

    /// <summary>
    /// Revision 1 has no worms, and measures K beside the interaction's factor. Revisions 1 and 2 have no wire for G.
    /// </summary>
    public override int Revision => 3;

    public override IReadOnlyList<Parameter> Parameters =>
    [
        ModelKeys.Size, Interaction, DensityKeys.Mu, DensityKeys.Density, DensityKeys.Found, ModelKeys.Beta,
        Temperature, Dtau, Slices, .. ProjectionKeys.All, .. HubbardLatticeKeys.All,
    ];

    public override bool HasTimeStep => true;

    public override IReadOnlyList<Move> Moves { get; } = [new LineMove(), new WormMove()];

    protected override IReadOnlyList<MeasureOption<HubbardStep>> Measures =>
    [
        new("correlations", step => new Correlations(step), "correlators"),
        new("green", GreenOf, "correlators", "dynamics"),
        new("susceptibility", step => new Susceptibilities(step)),
        new("structure-factors", step => new StructureFactors(step)),
        new("pairing", step => new OperatorOrders(step, PairChannels.Of(step.Model.Cluster))),
        new("spin-tau", step => new SpinDynamics(step), "dynamics"),
        new("charge-tau", ChargeDynamics.Of, "dynamics"),
        new("pair-tau", step => new PairDynamics(step), "dynamics"),
        new("current-tau", CurrentDynamics.Of, "dynamics"),
    ];

    /// <summary>How many of the functions of τ some options ask for.</summary>
    public int FunctionsOfTime(SamplingOptions options) =>
        Measures.Count(option => option.Groups.Contains("dynamics") && option.IsAskedBy(options));

    public override IReadOnlyList<Parameter> Findings(ParameterSet parameters) =>
        parameters.Has(DensityKeys.Density) ? [DensityKeys.Mu, DensityKeys.Found] : ProjectionKeys.Findings(parameters);

    public override Model Read(ParameterSet parameters)
    {
        GroundState? state = ProjectionKeys.Read(parameters);
        HubbardLattice lattice = HubbardLatticeKeys.Read(parameters);
        double interaction = parameters[Interaction]!.Number();
        HubbardOperator[] operators = HubbardLatticeKeys.ReadOperators(parameters);
        IReadOnlyList<Quantity<GreenFunctions>> own = parameters.Text(ModelKeys.Declaration) is { } saved
            ? Declaration.Read(saved).Unmeasurable<GreenFunctions>()
            : [];
        if (state is not null)
        {
            if (state.Projection is null)
                parameters.Refuse("needs a given Θ, and not --projection auto: give --dtau", Slices);
            double step = DtauOf(parameters, 2 * state.Projection ?? 1);
            return ProjectionKeys.WithRecord(
                parameters, new(lattice, interaction, state, step) { Operators = operators, Observables = own });
        }

        (double beta, double mu) = (BetaOf(parameters), parameters[DensityKeys.Mu]!.Number());
        return DensityKeys.Read(parameters, new(lattice, interaction, beta, mu, DtauOf(parameters, beta))
        {
            Operators = operators,
            Observables = own,
        });
    }

    protected override IReadOnlyList<EngineKind> Engines(HubbardModel model) =>
        [new TimeSliceKind(model), new SliceLanesKind(model)];

    protected override ModelExperiment Plan(
        HubbardModel model, SamplingOptions options, IReadOnlyList<Func<HubbardStep, Measurement>> asked) =>
        HubbardExperiment.Plan(model, options, asked);

    private static Measurement GreenOf(HubbardStep step) =>
        step.Options.Revision < 3 ? new UnboundedGreen(step) : new GreenDynamics(step);

    // A run records both of two alternatives, so they may come together if they agree.
    private static double BetaOf(ParameterSet parameters)
    {
        double? beta = parameters.Number(ModelKeys.Beta);
        if (parameters[Temperature] is not { } temperature)
            return beta ?? DefaultBeta;
        double inverse = temperature.Number() > 0 ? 1 / temperature.Number() : throw temperature.Refusal("above 0");
        if (Math.Abs(inverse - beta ?? 0) > Rounding * inverse)
            parameters.Refuse(Invariant($"stands in place of beta, which is {beta}: give one of the two"), Temperature);
        return beta ?? inverse;
    }

    private static double DtauOf(ParameterSet parameters, double beta)
    {
        double dtau = parameters[Dtau]!.Number();
        if (parameters.Integer(Slices, most: SliceCount.Most) is int slices)
        {
            if (!parameters.Has(Dtau))
                return beta / slices;
            if (!(Math.Abs(slices * dtau - beta) <= Rounding * beta))
            {
                string name = parameters.Has(ProjectionKeys.Theta) ? "2Θ" : "beta";
                parameters.Refuse(
                    Invariant($"and dtau = {dtau} do not make {name} = {beta}: give one of the two, as a flag"),
                    Slices);
            }
        }

        // The default step seldom divides 1/T, so it gives way to the next smaller one that does.
        double count = beta / dtau;
        bool divides = Math.Abs(count - Math.Round(count)) <= Rounding * count;
        return parameters.Has(Temperature) && !parameters.Has(Dtau) && !divides ? beta / Math.Ceiling(count) : dtau;
    }
}
