using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>A run of the Schwinger model.</summary>
internal sealed class SchwingerExperiment : ModelExperiment, IHasWholeNumbers, ISweepers
{
    public SchwingerExperiment(
        SchwingerModel model, SamplingOptions options, IEnumerable<Func<SchwingerExperiment, Measurement>> asked)
        : base(model, options)
    {
        Model = model;
        Quark = new(model, options.Field!);
        Slots = new(Layout, model.Lattice, hasSigma: model.Coupling > 0, HasChargeFactor, HasMesons && IsMixture);
        Usual = Add(new GaugeScalars(this));
        Measurement[] further = [.. asked.Select(make => Add(make(this)))];
        Pion = further.OfType<Pion>().FirstOrDefault();
        Mesons = further.OfType<Mesons>().FirstOrDefault();
        if (Pion is null && model is { ValenceMass: not null, Flavors: > 0 })
            throw new InvalidInputException("--valence-mass is the mass of the mesons' quarks. Add --measure mesons.");
        Counts = options.Revision > 1 ? new(Layout, "Charge", ChargeRange.Of(model), Usual.Sign) : null;
        AddUserObservables();
    }

    public override SchwingerModel Model { get; }

    public GaugeSlots Slots { get; }

    public GaugeScalars Usual { get; }

    public Pion? Pion { get; }

    public Mesons? Mesons { get; }

    public MeasuredQuark Quark { get; }

    public bool HasMesons => Model.Theory.IsMeasured(Options, Mesons.Name);

    public WholeCounts? Counts { get; }

    public bool IsPlain => Options.Estimator == Estimator.Plain;

    /// <summary>Whether the chains sample the <see cref="MesonSectors{T}"/>. Valence quarks have none.</summary>
    public bool IsMixture => Options.Measure is not null && !IsPlain && Quark.IsInSea;

    /// <summary>Whether each chain learns a <see cref="ChargeFactor{T}"/>. One or two sites have no charge.</summary>
    public bool HasChargeFactor => WithoutChargeFactor is null && Model.Sites > 2;

    /// <summary>The option that rules out a factor, if any. Saved fields keep the weight 1 where they can.</summary>
    public string? WithoutChargeFactor => Options switch
    {
        { Revision: 1 } => "--revision 1",
        { Estimator: Estimator.Plain } => "--estimator plain",
        { Moves: [] } => "--moves none",
        { SaveFields: not null } when !Model.HasPhase && !IsMixture => "--save-fields",
        _ => null,
    };

    /// <summary>Whether the ensemble may have more than the modulus of the model's weight.</summary>
    public bool HasAddedWeight => IsMixture || HasChargeFactor;

    public bool HasWeights => Model.HasPhase || HasAddedWeight;

    /// <summary>The least <see cref="MeasuredQuark.GapAt"/> of the flavours in the weight.</summary>
    public double Gap => Quark.GapAt(Model.Masses.DefaultIfEmpty(Model.MeasuredMass).Min());

    public override long LeastWarmup => IsMixture ? 256 : 0;

    public IReadOnlyList<(string Name, Func<long, long> Function)> WholeNumbers =>
        [("charge", charge => charge), ("charge_squared", charge => charge * charge)];

    public override ISampler CreateSampler(int lanes) => SamplerOf(this, lanes);

    Sweeper<T> ISweepers.Create<T>() => new SchwingerSweeper<T>(this);

    /// <summary>The factor that a chain has learned for the charged fields.</summary>
    public double FactorOf(Chain chain) => Slots.ChargeFactor is { } own ? Math.Max(1, chain.Field[own.First]) : 1;

    protected override IEnumerable<Warning> Notes(RunResult result)
    {
        // Elsewhere in the field Q is the topological charge.
        if (Model.Flavors > 0)
        {
            yield return new("names", "Q",
                "Q is the product of all fermion bilinears on a site. The topological charge is 'charge'.");
        }

        foreach (Warning note in Mesons?.Notes() ?? [])
            yield return note;
    }

    // What the chains did decides how they are read. Where no factor was needed, their samples have no weights, and
    // the faults of a rare charge are not the whole run's.
    protected override RunResult Analyze(IReadOnlyList<Chain> measured)
    {
        var charge = new FrozenCharge(this, measured);
        bool isUnweighted = !IsMixture && measured.All(chain => FactorOf(chain) == 1);
        IEnumerable<Observable> own = Usual.Scalars.Select(one =>
            isUnweighted && (one.IsSign || !Model.HasPhase) ? one with { Denominator = null } : one);
        Observable[] all = [.. own, .. Observables.Skip(Usual.Scalars.Count())];
        Observable[] watched =
            [.. all.Where(one => one.ShowsMixing && !(charge.IsRare && WholeNumbers.Any(n => n.Name == one.Name)))];
        return new Analyser(this, measured, all, watched, Vectors).Result(charge.Warnings);
    }
}
