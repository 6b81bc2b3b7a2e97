using System.Runtime.CompilerServices;

namespace FastHS.Theories;

/// <summary>
/// A sweep of the Schwinger model: every site's σ and its four links, then one winding, and with the pion a second
/// pass that only measures. It builds the engines from the state each time, so rounding cannot build up.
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
    private readonly GaugeSiteUpdate<T> update;
    private readonly WindingMove<T> winding;
    private readonly LinkAverage<T> average;
    private readonly PionMixture<T>? pion;
    private readonly WholeCounts? counts;
    private readonly int seriesCount;
    private readonly bool hasChargeFactor;
    private readonly long warmup;
    private readonly T[] copy;
    private RandomLanes<T> random;
    private T weight = 1.0;

    // The sum over the measured sites of the inverse of the charge's factor.
    private T siteInverses;

    /// <param name="experiment">What to sample.</param>
    /// <param name="createEngine">Makes the engine of a mass.</param>
    public SchwingerSweeper(SchwingerExperiment experiment, Func<TreePlan, double, IGaugeEngine<T>> createEngine)
    {
        SchwingerModel model = experiment.Model;
        lattice = model.Lattice;
        prior = new Prior(experiment.Options.Field!, model.Coupling);
        start = experiment.Options.Start ?? FieldStart.Spread;
        firstField = new(model, experiment.Options.Field!, start);
        IEnumerable<IGaugeEngine<T>> engines = model.GroupMasses.Select((mass, group) =>
            createEngine(new TreePlan(lattice, border: experiment.MeasuresPion && group == 0 ? 2 : 0), mass));
        fermions = new([.. engines], [.. model.Multiplicities], lattice.Sites, experiment.MeasuresPion);
        update = new(fermions, prior, experiment.Options.Update, model.Beta);
        winding = new(fermions, lattice, model.Beta);
        average = new(fermions, prior, model.Beta);
        pion = experiment.MeasuresPion ? new(lattice, experiment.IsMixture) : null;
        counts = experiment.Counts;
        hasChargeFactor = experiment.HasChargeFactor;
        warmup = experiment.Warmup;
        seriesCount = experiment.SeriesNames.Count;
        copy = new T[experiment.StateLength];
    }

    public override ref RandomLanes<T> Random => ref random;

    public override (T Real, T Imaginary) Weight => (weight, 0.0);

    public override void Bind(ReadOnlySpan<int> chains) => chains.CopyTo(this.chains);

    public override void Start(Span<T> state)
    {
        var chain = new SchwingerState<T>(lattice, state);
        for (int lane = 0; lane < T.Count; lane++)
            DrawFirstField(chain.Field, lane);
        chain.Direction = T.Select(T.LessThan(random.Uniform(), 0.5), -1.0, 1.0);
        chain.Charge = chain.Field.Sums().Charge;
        chain.Pion.Sink = -1.0;
        if (hasChargeFactor)
            chain.ChargeFactor.Value = 1.0;
    }

    // Every sweep builds the engines anew.
    public override void Reset(ReadOnlySpan<T> state)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sweep(Span<T> state, SweepClock clock, Span<T> values)
    {
        var chain = new SchwingerState<T>(lattice, state);
        ChargeWeight<T> charge = new(chain.Charge, hasChargeFactor ? chain.ChargeFactor.Value : 1.0);
        average.Clear();
        siteInverses = 0.0;
        fermions.Aim(chain.Pion.Source, chain.Pion.Sink);
        FermionWeight<T> whole = UpdateSites(chain.Field, ref charge);
        if (hasChargeFactor)
            winding.MoveOrigin(clock.Sweep);
        GaugeSums<T> sums = winding.Attempt(chain.Field, ref whole, ref charge, ref chain.Direction, ref random);
        chain.LogDeterminant = whole.Log;

        // With the pion the sites are measured on one configuration, and share its 1/W.
        T inverseWeight = charge.Inverse, ofSites = 1.0;
        if (pion is not null)
        {
            Span<T> correlator = values.Slice(SchwingerExperiment.FirstPionSeries, lattice.Time);
            pion.MoveSource(chain.Pion, ref random);
            MeasureSites(chain, pion.Norms);
            ofSites = inverseWeight = pion.Measure(chain.Pion, clock, inverseWeight, correlator, ref random);
            foreach (ref T value in correlator)
                value *= whole.Sign;
        }

        weight = whole.Sign * inverseWeight;
        Record(chain, sums, ofSites, values);
        chain.Charge = sums.Charge;
        if (hasChargeFactor && clock.IsWarmup)
            chain.ChargeFactor.Learn(clock.Sweep, warmup, winding.Last);
    }

    /// <summary>Compares the product of all the last sweep's ratios with the determinant itself.</summary>
    public override T Refresh(ReadOnlySpan<T> state)
    {
        state.CopyTo(copy);
        var chain = new SchwingerState<T>(lattice, copy);
        return T.Abs(fermions.Build(chain.Field).Log - chain.LogDeterminant);
    }

    public SweepParts Parts(AlignedBuffer<T> state)
    {
        var values = new T[seriesCount];
        return new(
            Active: () => Sweep(state.Span, new SweepClock(Sweep: 1, IsWarmup: false), values),
            Rebuild: () => fermions.Build(new GaugeField<T>(lattice, state.Span)));
    }

    public override void Dispose()
    {
        fermions.Dispose();
        winding.Dispose();
    }

    // A spread start gives every other chain ordered links, of charge 0, and the rest random ones, of any charge.
    private void DrawFirstField(in GaugeField<T> field, int lane)
    {
        bool isHot = start == FieldStart.Hot || (start == FieldStart.Spread && (chains[lane] & 1) == 0);
        double roughness = isHot ? Math.PI : OrderedRoughness;
        RandomLanes<Lanes1> stream = default;
        stream[0] = random[lane];
        foreach (ref T angle in field.Links)
            LaneMath.Lane(ref angle, lane) = (2 * stream.Uniform()[0] - 1) * roughness;
        for (int site = 0; site < lattice.Sites; site++)
            LaneMath.Lane(ref field.Sigma[site], lane) = firstField.Draw(chains[lane], site, attempt: 0, ref stream);
        random[lane] = stream[0];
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
                sigma = update.DrawSigma(sigma, ref random);
                field.Sigma[fermions.Site] = sigma;
                value = fermions.At(sigma);
            }

            // In the mixture, W is known only for the configuration that the sweep leaves.
            if (pion is null)
                MeasureSite(field, sign, charge.Inverse);
            for (int port = 0; port < SiteFields<T>.Ports; port++)
                update.MoveLink(field, port, ref value, ref charge, ref random);
            fermions.Close();
            ratio.Multiply(value.Determinant / opened);
            sign ^= value.Determinant & -0.0;
        }

        return new(before.Log + ratio.Log, sign, value.PropagatorNorm);
    }

    // One pass gives the propagator from the source to every site, and the local estimators.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureSites(in SchwingerState<T> chain, Span<T> norms)
    {
        fermions.Aim(chain.Pion.Source, sink: -1.0);
        T sign = fermions.Build(chain.Field).Sign;
        for (int step = 0; step < lattice.Sites; step++)
        {
            fermions.Open(step, sinkHere: true);
            norms[fermions.Site] = fermions.At(fermions.Fields.Sigma).PropagatorNorm;
            MeasureSite(chain.Field, sign, ofCharge: 1.0);
            fermions.Close();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureSite(in GaugeField<T> field, T sign, T ofCharge)
    {
        average.Add(field, sign * ofCharge);
        siteInverses += ofCharge;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(in SchwingerState<T> chain, in GaugeSums<T> sums, T ofSites, Span<T> values)
    {
        T sigma = 0.0;
        foreach (T value in chain.Field.Sigma)
            sigma += value;
        values[(int)GaugeSeries.ChargeChanges] = ~T.Equal(sums.Charge, chain.Charge) & 1.0;
        values[(int)GaugeSeries.InverseWeight] = ofSites * (siteInverses / lattice.Sites);
        values[(int)GaugeSeries.Sign] = weight;
        values[(int)GaugeSeries.Plaquette] = weight * sums.Plaquette;
        values[(int)GaugeSeries.Charge] = weight * sums.Charge;
        values[(int)GaugeSeries.ChargeSquared] = weight * sums.Charge * sums.Charge;
        values[(int)GaugeSeries.Field] = weight * sigma / lattice.Sites;
        counts?.Record(sums.Charge, weight, values);

        // These carry their signs already.
        T perSite = ofSites / lattice.Sites;
        values[(int)GaugeSeries.SiteSign] = perSite * average.Sign;
        values[(int)GaugeSeries.Q] = perSite * average.Q;
        values[(int)GaugeSeries.Condensate] = perSite * average.Condensate;
        values[(int)GaugeSeries.PlainSign] = perSite * average.PlainSign;
        values[(int)GaugeSeries.PlainQ] = perSite * average.PlainQ;
        values[(int)GaugeSeries.PlainCondensate] = perSite * average.PlainCondensate;
    }
}
