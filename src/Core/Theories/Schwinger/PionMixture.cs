using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastHS.Theories;

/// <summary>
/// The ensemble that bounds the pion. With pion(t) = Σ |G[sink, source]|² over the sinks t slices after the source, a
/// chain samples w·W, where W = 1 + Σ_t ρ_t·pion(t). Then
/// <code>
/// ⟨pion(t)⟩ = ⟨pion(t)/W⟩ / ⟨1/W⟩
/// </code>
/// and the two series are at most 1/ρ_t and 1. Each sweep has the weight of one term of W: the vacuum, or one sink.
/// Any ρ is right. A chain learns in its warm-up the one that gives the pion, and each t, its fair share.
/// </summary>
/// <param name="lattice">The lattice.</param>
/// <param name="isBounded">False keeps ρ = 0, which is the usual ensemble and estimator.</param>
internal sealed class PionMixture<T>(Lattice lattice, bool isBounded)
    where T : unmanaged, ILanes<T>
{
    // Far above the least double, so that no product with ρ overflows.
    private const double LeastMean = 1e-250;

    /// <summary>Σ_ab |G[x a, source b]|² of each site x, for <see cref="Measure"/>.</summary>
    public T[] Norms { get; } = new T[lattice.Sites];

    /// <summary>
    /// Moves the source without changing the ensemble. In the vacuum it is free. Otherwise it changes places with the
    /// sink, since D† = γ5·D·γ5 and ρ_t = ρ_(T−t) make the weight the same both ways.
    /// </summary>
    public void MoveSource(in PionState<T> state, ref RandomLanes<T> random)
    {
        T anywhere = Angle.Round(T.MultiplyAdd(random.Uniform(), lattice.Sites, -0.5));
        anywhere = T.Select(T.LessThan(anywhere, lattice.Sites), T.Abs(anywhere), 0.0);
        state.Source = T.Select(T.LessThan(state.Sink, 0.0), anywhere, state.Sink);
    }

    /// <summary>
    /// Writes pion(t)/W, draws the next sink, and returns 1/W. Here W includes the charge's factor, whose inverse is
    /// <paramref name="ofCharge"/>. That is common to all terms, so the sink does not depend on it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Measure(in PionState<T> state, SweepClock clock, T ofCharge, Span<T> pion, ref RandomLanes<T> random)
    {
        for (int lane = 0; lane < T.Count; lane++)
            SumSlices(lane, (int)state.Source[lane] / lattice.Space, pion);
        T inverse = T.Reciprocal(Total(state, pion)) * ofCharge;

        // Even without a warm-up, ρ must not stay 0.
        if (isBounded && (clock.IsWarmup || clock.Sweep == 0))
            Learn(state, clock, pion, inverse);

        T target = random.Uniform() * Total(state, pion);
        for (int lane = 0; lane < T.Count; lane++)
            LaneMath.Lane(ref state.Sink, lane) = DrawSink(state, lane, target[lane]);
        foreach (ref T value in pion)
            value *= inverse;
        return inverse;
    }

    private static T Total(in PionState<T> state, ReadOnlySpan<T> pion)
    {
        T total = 1.0;
        for (int t = 0; t < pion.Length; t++)
            total = T.MultiplyAdd(state.Rho[t], pion[t], total);
        return total;
    }

    // Sets ρ_t = 1/(T·⟨pion(t)⟩) after rounds of doubling length, each from its own sweeps alone.
    private static void Learn(in PionState<T> state, SweepClock clock, ReadOnlySpan<T> pion, T inverse)
    {
        state.WeightSum += inverse;
        for (int t = 0; t < pion.Length; t++)
            state.PionSums[t] = T.MultiplyAdd(pion[t], inverse, state.PionSums[t]);
        if (!BitOperations.IsPow2(clock.Sweep + 1))
            return;

        for (int t = 0; t < pion.Length; t++)
        {
            T mean = (state.PionSums[t] + state.PionSums[(pion.Length - t) % pion.Length]) * 0.5 / state.WeightSum;
            state.Rho[t] = T.LessThan(LeastMean, mean) & T.Reciprocal(mean * pion.Length);
        }

        state.PionSums.Clear();
        state.WeightSum = 0.0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSlices(int lane, int sourceSlice, Span<T> pion)
    {
        for (int t = 0; t < lattice.Time; t++)
        {
            double sum = 0;
            foreach (ref T norm in Norms.AsSpan((sourceSlice + t) % lattice.Time * lattice.Space, lattice.Space))
                sum += LaneMath.Lane(ref norm, lane);
            LaneMath.Lane(ref pion[t], lane) = sum;
        }
    }

    // The term of W in which a point of (0, W) falls.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawSink(in PionState<T> state, int lane, double target)
    {
        int sourceSlice = (int)state.Source[lane] / lattice.Space, sink = -1;
        double covered = 1;
        for (int site = 0; site < Norms.Length && covered < target; site++)
        {
            int t = (site / lattice.Space - sourceSlice + lattice.Time) % lattice.Time;
            double term = LaneMath.Lane(ref state.Rho[t], lane) * LaneMath.Lane(ref Norms[site], lane);
            covered += term;
            if (term > 0)
                sink = site;
        }

        return sink;
    }
}

/// <summary>A view of what a chain keeps of its <see cref="PionMixture{T}"/>.</summary>
internal readonly ref struct PionState<T>(Span<T> state, int time)
{
    private readonly Span<T> state = state;

    public ref T Source => ref state[0];

    /// <summary>−1 in the vacuum.</summary>
    public ref T Sink => ref state[1];

    /// <summary>Σ 1/W over the present round of the warm-up.</summary>
    public ref T WeightSum => ref state[2];

    /// <summary>Σ pion(t)/W over that round.</summary>
    public Span<T> PionSums => state.Slice(3, time);

    public Span<T> Rho => state.Slice(3 + time, time);

    public static int Length(int time) => 3 + 2 * time;
}
