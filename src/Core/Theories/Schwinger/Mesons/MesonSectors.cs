using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The sectors that bound the mesons. The terms of its <see cref="Mixture{T}"/> are the sizes of G[sink, source],
/// summed over the sinks t slices after the source, and for the η those of all G[x,x]. Each sweep has the weight of the
/// vacuum, of one sink, or of one loop.
/// </summary>
/// <param name="slots">Where the chain keeps its source, its sink and its weights.</param>
/// <param name="isBounded">False keeps ρ = 0, which is the usual ensemble and estimator.</param>
internal sealed class MesonSectors<T>(GaugeSlots slots, bool isBounded)
    where T : unmanaged, ILanes<T>
{
    private readonly Lattice lattice = slots.Lattice;
    private readonly Mixture<T> mixture = new(slots.Lattice.Time);
    private readonly T[] terms = new T[slots.Lattice.Time];

    /// <summary>The size of G[x, source] on each site x, for <see cref="Weigh"/>.</summary>
    public SiteValues<T> Sinks { get; } = new(slots.Lattice);

    /// <summary>That of G[x,x].</summary>
    public SiteValues<T> Loops { get; } = new(slots.Lattice);

    /// <summary>
    /// Moves the source without changing the ensemble. In the vacuum and in a loop it is free. Otherwise it changes
    /// places with the sink, since D† = γ5·D·γ5 and ρ_t = ρ_(T−t) make the weight the same both ways.
    /// </summary>
    public T MoveSource(Span<T> state, ref RandomLanes<T> random)
    {
        T anywhere = Angle.Round(T.MultiplyAdd(random.Uniform(), lattice.Sites, -0.5));
        anywhere = T.Select(T.LessThan(anywhere, lattice.Sites), T.Abs(anywhere), 0.0);
        T isFree = T.LessThan(state[slots.Sink], 0.0);
        if (slots.Loops is { } loops)
            isFree |= T.Equal(state[loops.IsInLoop], 1.0);
        return state[slots.Source] = T.Select(isFree, anywhere, state[slots.Sink]);
    }

    /// <summary>
    /// Draws the next sector, and returns 1/W. Here W includes the charge's factor, whose inverse is
    /// <paramref name="ofCharge"/>. That is common to all terms, so the sector does not depend on it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Weigh(Span<T> state, SweepClock clock, T ofCharge, ref RandomLanes<T> random)
    {
        var weights = new MirroredWeights<T>(slots.PionWeights.In(state));
        Sinks.SumSlices(state[slots.Source], terms);
        T allLoops = slots.Loops is null ? 0.0 : Loops.Total();
        T inverse = T.Reciprocal(mixture.Weigh(weights, terms) + LoopRho(state) * allLoops) * ofCharge;

        // Even without a warm-up, ρ must not stay 0.
        if (isBounded && (clock.IsWarmup || clock.Sweep == 0))
        {
            weights.Learn(terms, inverse, clock.Sweep);
            if (slots.Loops is { } loops)
                new MirroredWeights<T>(loops.Weight.In(state)).Learn(new(in allLoops), inverse, clock.Sweep);
        }

        T beforeLoops = mixture.Weigh(weights, terms), rho = LoopRho(state);
        T target = random.Uniform() * (beforeLoops + rho * allLoops), isLoop = T.LessThan(beforeLoops, target);
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref double source = ref LaneMath.Lane(ref state[slots.Source], lane);
            ref double sink = ref LaneMath.Lane(ref state[slots.Sink], lane);
            if (beforeLoops[lane] < target[lane])
                source = sink = DrawLoop(lane, (target[lane] - beforeLoops[lane]) / rho[lane]);
            else
                sink = DrawSink(weights.Rho, (int)source, lane, target[lane]);
        }

        if (slots.Loops is { IsInLoop: int flag })
            state[flag] = isLoop & 1.0;
        return inverse;
    }

    private T LoopRho(Span<T> state) =>
        slots.Loops is { } loops ? new MirroredWeights<T>(loops.Weight.In(state)).Rho[0] : 0.0;

    // The sink in whose part of W a point of (0, W) falls. That is finer than the mixture's terms, which are slices.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawSink(Span<T> rho, int source, int lane, double target)
    {
        int sourceSlice = source / lattice.Space, sink = -1;
        double covered = 1;
        for (int site = 0; site < lattice.Sites && covered < target; site++)
        {
            int t = (site / lattice.Space - sourceSlice + lattice.Time) % lattice.Time;
            double term = LaneMath.Lane(ref rho[t], lane) * LaneMath.Lane(ref Sinks[site], lane);
            covered += term;
            if (term > 0)
                sink = site;
        }

        return sink;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawLoop(int lane, double target)
    {
        int site = 0;
        while (site < lattice.Sites - 1 && (target -= LaneMath.Lane(ref Loops[site], lane)) > 0)
            site++;
        return site;
    }
}
