using System.Runtime.CompilerServices;
using FastHS.Fermions;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>
/// A sweep of the Schwinger model: every site's σ and its four links, then the moves, and for mesons or quenched
/// quarks a pass that only measures. It builds the engines from the state each time, so rounding cannot build up.
/// </summary>
internal sealed class SchwingerSweeper<T> : Sweeper<T>, ITimedInParts<T>
    where T : unmanaged, ILanes<T>
{
    // An ordered start is slightly rough, since a field of exactly 1 can make a determinant vanish.
    private const double OrderedRoughness = 0.1;

    private readonly Lattice lattice;
    private readonly Prior prior;
    private readonly FieldStart start;
    private readonly FirstField firstField;
    private readonly int[] chains = new int[T.Count];
    private readonly GaugeFermions<T> fermions;
    private readonly GaugeFermions<T>? valence;
    private readonly GaugeSiteUpdate<T> update;
    private readonly GaugeChain<T> chain;
    private readonly MoveStep<T>[] moves;
    private readonly LinkAverage<T> average;
    private readonly MesonProbe<T>? mesons;
    private readonly bool measuresInUpdate;
    private readonly SchwingerExperiment experiment;
    private readonly GaugeSlots slots;
    private readonly long warmup;
    private readonly T[] copy;
    private T weight = 1.0;

    // The sum over the measured sites of the inverse of the charge's factor.
    private T siteInverses;

    public SchwingerSweeper(SchwingerExperiment experiment)
    {
        SchwingerModel model = experiment.Model;
        SamplingOptions options = experiment.Options;
        bool hasMesons = experiment.Pion is not null, isInSea = experiment.Quark.IsInSea;
        this.experiment = experiment;
        slots = experiment.Slots;
        lattice = model.Lattice;
        prior = new Prior(options.Field!, model.Coupling);
        start = options.Start!;
        firstField = new(model, options.Field!, start);
        var groups = model.GroupMasses.Zip(model.Multiplicities).OrderBy(group => group.First != model.MeasuredMass);
        fermions = FermionsOf([.. groups], hasMesons && isInSea);
        valence = isInSea ? null : FermionsOf([(model.MeasuredMass, 1)], hasMesons);
        update = new(fermions, prior, options.Update, model.Beta);
        chain = new(fermions, slots, model.Beta);
        moves = [.. experiment.MovesAs<GaugeMove>().Select(move => move.Create(chain))];
        average = new(fermions, prior, model.Beta);
        mesons = hasMesons ? new(experiment) : null;

        // In the mixture, W is known only for the configuration that the sweep leaves.
        measuresInUpdate = model.Flavors > 0 && !(hasMesons && isInSea);
        warmup = experiment.Warmup;
        copy = new T[experiment.Layout.StateLength];
    }

    public override ref RandomLanes<T> Random => ref chain.Random;

    public override (T Real, T Imaginary) Weight => (weight, 0.0);

    public override void Bind(ReadOnlySpan<int> chains) => chains.CopyTo(this.chains);

    public override void Start(Span<T> state)
    {
        GaugeField<T> field = slots.FieldIn(state);
        for (int lane = 0; lane < T.Count; lane++)
            DrawFirstField(field, lane);
        state[slots.Direction] = T.Select(T.LessThan(Random.Uniform(), 0.5), -1.0, 1.0);
        state[slots.Charge] = field.Sums().Charge;
        state[slots.Sink] = -1.0;
        if (slots.ChargeFactor is { } factor)
            new ChargeFactor<T>(factor.In(state)).Value = 1.0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sweep(Span<T> state, SweepClock clock, Span<T> values)
    {
        GaugeField<T> field = slots.FieldIn(state);
        var factor = new ChargeFactor<T>(slots.ChargeFactor.GetValueOrDefault().In(state));
        chain.Charge = new(state[slots.Charge], slots.ChargeFactor is null ? 1.0 : factor.Value);
        average.Clear();
        siteInverses = 0.0;
        fermions.Aim(state[slots.Source], state[slots.Sink]);
        chain.Weight = UpdateSites(field, ref chain.Charge);
        chain.Sums = field.Sums();
        foreach (MoveStep<T> move in moves)
            move.Make(state, clock, values);
        state[slots.LogDeterminant] = chain.Weight.Log;

        T inverseWeight = chain.Charge.Inverse, ofSites = 1.0, valenceCondensate = 0.0;
        T source = mesons is null ? 0.0 : mesons.Sectors.MoveSource(state, ref Random);
        if (valence is not null)
        {
            valenceCondensate = MeasureValence(valence, field, source);
        }
        else if (mesons is not null)
        {
            // The sites are measured on one configuration, and share its 1/W.
            MeasureSea(mesons, field, source);
            ofSites = inverseWeight = mesons.Sectors.Weigh(state, clock, inverseWeight, ref Random);
        }

        weight = chain.Weight.Sign * inverseWeight;
        mesons?.Record(source, weight, values);
        Record(field, state[slots.Charge], ofSites, values);
        if (fermions.Flavors.IsEmpty)
            values[experiment.Usual.Condensate] = weight * valenceCondensate;
        state[slots.Charge] = chain.Sums.Charge;
        if (slots.ChargeFactor is not null && clock.IsWarmup)
            factor.Learn(clock.Sweep, warmup, chain.LastWinding);
    }

    /// <summary>Compares the product of all the last sweep's ratios with the determinant itself.</summary>
    public override T Refresh(ReadOnlySpan<T> state)
    {
        state.CopyTo(copy);
        return T.Abs(fermions.Build(slots.FieldIn<T>(copy)).Log - state[slots.LogDeterminant]);
    }

    public SweepParts Parts(AlignedBuffer<T> state)
    {
        var values = new T[experiment.Layout.SeriesNames.Count];
        return new(
            Active: () => Sweep(state.Span, new SweepClock(Sweep: 1, IsWarmup: false), values),
            Rebuild: () => fermions.Build(slots.FieldIn(state.Span)));
    }

    public override void Dispose()
    {
        fermions.Dispose();
        valence?.Dispose();
    }

    private GaugeFermions<T> FermionsOf((double Mass, int Flavors)[] groups, bool hasPropagator)
    {
        IEnumerable<IGaugeEngine<T>> engines = groups.Select((group, index) =>
            ((GaugeEngineKind)experiment.Engine).Create<T>(
                new TreePlan(lattice, border: hasPropagator && index == 0 ? 2 : 0), group.Mass, experiment.Options));
        return new([.. engines], [.. groups.Select(group => group.Flavors)], lattice.Sites, hasPropagator);
    }

    // A spread start gives every other chain ordered links, of charge 0, and the rest random ones, of any charge.
    private void DrawFirstField(in GaugeField<T> field, int lane)
    {
        bool isHot = start == FieldStart.Hot || (start == FieldStart.Spread && (chains[lane] & 1) == 0);
        double roughness = isHot ? Math.PI : OrderedRoughness;
        RandomLanes<Lanes1> stream = default;
        stream[0] = Random[lane];
        foreach (ref T angle in field.Links)
            LaneMath.Lane(ref angle, lane) = (2 * stream.Uniform()[0] - 1) * roughness;
        for (int site = 0; site < lattice.Sites; site++)
            LaneMath.Lane(ref field.Sigma[site], lane) = firstField.Draw(chains[lane], site, attempt: 0, ref stream);
        Random[lane] = stream[0];
    }

    // Returns the weight of the field that it leaves.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FermionWeight<T> UpdateSites(in GaugeField<T> field, ref ChargeWeight<T> charge)
    {
        FermionWeight<T> before = fermions.Build(field);
        LogProduct<T> ratio = new();
        T sign = before.Sign;
        SiteValue<T> value = default;
        for (int step = 0; step < lattice.Sites; step++)
        {
            fermions.Open(step, sinkHere: false);
            ref T sigma = ref fermions.Fields.Sigma;
            value = fermions.At(sigma);
            T opened = value.Determinant;
            if (prior.Scale > 0)
            {
                sigma = update.DrawSigma(sigma, ref Random);
                field.Sigma[fermions.Site] = sigma;
                value = fermions.At(sigma);
            }

            if (measuresInUpdate)
                MeasureSite(field, sign, charge.Inverse);
            for (int port = 0; port < SiteFields<T>.Ports; port++)
                update.MoveLink(field, port, ref value, ref charge, ref Random);
            fermions.Close();
            ratio.Multiply(value.Determinant / opened);
            sign ^= value.Determinant & -0.0;
        }

        return new(before.Log + ratio.Log, sign, value.PropagatorNorm);
    }

    // One pass gives the propagator from the source to every site, and the local estimators.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureSea(MesonProbe<T> probe, in GaugeField<T> field, T source)
    {
        fermions.Aim(source, sink: -1.0);
        T sign = fermions.Build(field).Sign;
        for (int step = 0; step < lattice.Sites; step++)
        {
            fermions.Open(step, sinkHere: true);
            probe.Add(fermions);
            MeasureSite(field, sign, ofCharge: 1.0);
            fermions.Close();
        }
    }

    // The same pass for quarks that are not in the weight. Returns their condensate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T MeasureValence(GaugeFermions<T> quarks, in GaugeField<T> field, T source)
    {
        quarks.Aim(source, sink: -1.0);
        quarks.Build(field);
        T traces = 0.0;
        for (int step = 0; step < lattice.Sites; step++)
        {
            quarks.Open(step, sinkHere: true);
            mesons?.Add(quarks);
            traces += quarks.Response.Loop(quarks.Fields.Sigma).Scalar;
            quarks.Close();
        }

        return traces / lattice.Sites;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureSite(in GaugeField<T> field, T sign, T ofCharge)
    {
        average.Add(field, sign * ofCharge);
        siteInverses += ofCharge;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(in GaugeField<T> field, T chargeBefore, T ofSites, Span<T> values)
    {
        GaugeScalars series = experiment.Usual;
        GaugeSums<T> sums = chain.Sums;
        T sigma = 0.0;
        foreach (T value in field.Sigma)
            sigma += value;
        values[series.ChargeChanges] = ~T.Equal(sums.Charge, chargeBefore) & 1.0;
        values[series.InverseWeight] = ofSites * (siteInverses / lattice.Sites);
        values[series.Sign] = weight;
        values[series.Plaquette] = weight * sums.Plaquette;
        values[series.Charge] = weight * sums.Charge;
        values[series.ChargeSquared] = weight * sums.Charge * sums.Charge;
        values[series.Field] = weight * sigma / lattice.Sites;
        experiment.Counts?.Record(sums.Charge, weight, values);

        // These carry their signs already.
        T perSite = ofSites / lattice.Sites;
        values[series.SiteSign] = perSite * average.Sign;
        values[series.Q] = perSite * average.Q;
        values[series.Condensate] = perSite * average.Condensate;
        values[series.PlainSign] = perSite * average.PlainSign;
        values[series.PlainQ] = perSite * average.PlainQ;
        values[series.PlainCondensate] = perSite * average.PlainCondensate;
    }
}
