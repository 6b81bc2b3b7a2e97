using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The fermions' weight at one value of a site's fields.</summary>
/// <param name="Determinant">∏_f det D_f, on a scale on which it was positive when the site was opened.</param>
/// <param name="PropagatorNorm">Σ_ab |G[sink a, source b]|², or 0 where none is carried.</param>
internal readonly record struct SiteValue<T>(T Determinant, T PropagatorNorm)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SiteValue<T> Select(T mask, in SiteValue<T> whereSet, in SiteValue<T> whereClear) => new(
        T.Select(mask, whereSet.Determinant, whereClear.Determinant),
        T.Select(mask, whereSet.PropagatorNorm, whereClear.PropagatorNorm));
}

/// <summary>
/// All flavours in a gauge field: one engine for each mass. A lane with a sink samples |∏ det D| times the size of
/// the first engine's propagator, and a lane without one samples |∏ det D|. With no engine that is 1.
/// </summary>
/// <param name="engines">One for each group of flavours.</param>
/// <param name="flavors">The size of each group.</param>
/// <param name="volume">The number of sites.</param>
/// <param name="hasPropagator">Whether the first engine carries one.</param>
internal sealed class GaugeFermions<T>(IGaugeEngine<T>[] engines, int[] flavors, int volume, bool hasPropagator)
    : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly SiteResponse<T>[] responses = new SiteResponse<T>[engines.Length];
    private readonly ComplexLanes<T>[] units = new ComplexLanes<T>[engines.Length];
    private readonly Quadratic<T>[] determinants = new Quadratic<T>[engines.Length];
    private readonly SiteFields<T>[] sites = new SiteFields<T>[volume];
    private readonly bool isSingle = hasPropagator && flavors[0] == 1;
    private T source, sink;

    /// <summary>The open site.</summary>
    public int Site { get; private set; }

    /// <summary>Its phases and σ, which an update changes in place.</summary>
    public ref SiteFields<T> Fields => ref sites[Site];

    public ReadOnlySpan<int> Flavors => flavors;

    /// <summary>Each group's determinant at the phases that were opened or tried last.</summary>
    public ReadOnlySpan<Quadratic<T>> Determinants => determinants;

    /// <summary>The first engine's response at those phases.</summary>
    public ref readonly SiteResponse<T> Response => ref responses[0];

    /// <summary>Chooses the sites of the propagator for the builds that follow. A sink of −1 is none.</summary>
    public void Aim(T source, T sink)
    {
        this.source = source;
        this.sink = sink;
    }

    /// <summary>
    /// The size of a block of G in the mixture. It must not outgrow its flavours' determinants, or the weight would
    /// have no norm. So it is Σ|G|², but the root of that for a single flavour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T SizeOf(T norm) => isSingle ? T.Sqrt(norm) : norm;

    /// <summary>The factor that the propagator adds to each lane's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T SectorFactor(T propagatorNorm) => T.Select(T.LessThan(sink, 0.0), 1.0, SizeOf(propagatorNorm));

    /// <summary>The weight that is sampled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Weight(in SiteValue<T> value) => T.Abs(value.Determinant) * SectorFactor(value.PropagatorNorm);

    /// <summary>Takes in a configuration, and gets ready for a pass.</summary>
    public FermionWeight<T> Build(in GaugeField<T> field)
    {
        field.WriteSites(sites);
        T log = 0.0, sign = 1.0, norm = 0.0;
        for (int group = 0; group < engines.Length; group++)
        {
            FermionWeight<T> weight = engines[group].Build(sites, source, sink);
            log = T.MultiplyAdd(weight.Log, flavors[group], log);
            sign *= LaneMath.Power(weight.Sign, flavors[group]);
            norm += weight.PropagatorNorm;
        }

        return new(log, sign, norm);
    }

    /// <summary>Begins a step of a pass.</summary>
    /// <param name="step">The steps before it.</param>
    /// <param name="sinkHere">Whether to put the sink on this site, in a pass that was built with none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int step, bool sinkHere)
    {
        Site = step;
        foreach (IGaugeEngine<T> engine in engines)
            Site = engine.Open(step);
        for (int group = 0; group < engines.Length; group++)
        {
            engines[group].Respond(Fields, sinkHere, ref responses[group]);
            units[group] = responses[group].Unit(Fields.Sigma);
            determinants[group] = responses[group].Determinant(units[group]);
        }
    }

    /// <summary>Makes <see cref="At"/> and <see cref="Determinants"/> follow the site's present phases.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Try()
    {
        for (int group = 0; group < engines.Length; group++)
        {
            engines[group].Respond(Fields, sinkHere: false, ref responses[group]);
            determinants[group] = responses[group].Determinant(units[group]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SiteValue<T> At(T sigma)
    {
        T product = 1.0;
        for (int group = 0; group < determinants.Length; group++)
            product *= LaneMath.Power(determinants[group].At(sigma), flavors[group]);
        return new(product, hasPropagator ? responses[0].PropagatorNorm(sigma) : 0.0);
    }

    /// <summary>Ends the step, with the site's fields as they are now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close()
    {
        foreach (IGaugeEngine<T> engine in engines)
            engine.Close(Fields);
    }

    public void Dispose()
    {
        foreach (IGaugeEngine<T> engine in engines)
            engine.Dispose();
    }
}
