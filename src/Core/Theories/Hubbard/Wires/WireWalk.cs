using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Walks that measure the share of some functions of τ that lies above their wire's threshold.</summary>
/// <remarks>
/// On average a walk begins ⟨S⟩/2A steps at each boundary in each direction. So the sum over its steps of weight·O/S
/// has the mean ⟨O⟩/2, among the upward steps through a slice and among the downward ones. A step with the ratio R is R
/// times less likely than its reverse, so the factor 1/(1 + R) shares that mean between the two, and keeps it bounded.
/// With only one end to start from, there are twice as many steps.
/// </remarks>
internal sealed class WireWalk<TLanes, T>(SizeShares<TLanes, T> shares) : WormWalk<TLanes, T>(shares.At.Engine)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    // The limits of a walk, in the steps that a head needs to diffuse across. The warm-up can learn from a part of one.
    private const int LongestInWarmup = 16, Longest = 10_000;

    private const double Rounding = 1e-9;

    private readonly double[] scales = new double[shares.At.Engine.System.ReservedInnerBlocks + 1];
    private readonly double[] visits = new double[shares.At.Engine.System.ReservedInnerBlocks + 1];
    private Wire? wire;
    private WireCounts counts;
    private double factor, excessAtStart;
    private bool isAtStart;

    /// <summary>Walks each wire a few times, and puts the field back. The engine must then restart.</summary>
    /// <param name="wires">The wires.</param>
    /// <param name="walks">How many times.</param>
    /// <param name="chance">The probability with which a sweep that measures does this.</param>
    /// <param name="state">The chain's state.</param>
    /// <param name="isWarmup">Whether the results are discarded.</param>
    /// <param name="random">The chain's stream.</param>
    public void Run(
        IReadOnlyList<Wire> wires, int walks, double chance, Span<double> state, bool isWarmup,
        ref RandomLanes<Lanes1> random)
    {
        factor = (HasTwoEnds ? 2 : 1) / (walks * chance);
        SaveField();
        ResetEngine();
        for (int k = 0; k < wires.Count; k++)
        {
            wire = wires[k];
            shares.At.Follow(shares.PartsFor(wire));
            for (int walk = 0; walk < walks; walk++)
                RunOne(wire.Strands, new(wire, state), isWarmup, ref random);
        }

        shares.At.Follow(Followed.None);
        RestoreField();
    }

    protected override double Scale(int boundary) => IsAtAnEnd(boundary) ? Head.Size() : scales[boundary];

    protected override void Visit(int slice, double weight)
    {
        double excess = shares.MeasureWalk(wire!, slice, Scalar.ToComplex(Head.Sign * weight));
        if (isAtStart)
            (excessAtStart, isAtStart) = (excess, false);
    }

    protected override bool Accepts(int start, int goal, double ratio, double uniform)
    {
        // Two blocks share a boundary, and each has half of it.
        (int lower, int upper) = (Math.Min(start, goal), Math.Max(start, goal));
        (int first, int last) = (Engine.System.TimeOf(lower), Engine.System.TimeOf(upper));
        for (int slice = first; slice <= last; slice++)
        {
            bool isShared = (slice == first && lower > 0) || (slice == last && upper < Blocks);
            shares.Keep(slice, factor / (1 + ratio) / (isShared ? 2 : 1));
        }

        visits[start] += HasTwoEnds || start == Blocks ? 1 : 0.5;
        bool isFarthest = start == (HasTwoEnds ? Blocks / 2 : Blocks);
        if (isFarthest || (!IsAtAnEnd(start) && scales[start] <= wire!.LeastSize * (1 + Rounding)))
        {
            counts.FarVisits++;
            counts.FarExcess += excessAtStart;
        }

        isAtStart = true;
        return uniform < ratio;
    }

    private void RunOne(StrandPair[] pairs, WireWeights weights, bool isWarmup, ref RandomLanes<Lanes1> random)
    {
        weights.Scales.CopyTo(scales);
        Array.Clear(visits);
        (counts, isAtStart) = (weights.Counts, true);
        StrandPair strands = pairs[(int)(random.Uniform()[0] * pairs.Length)];
        int source = (int)(random.Uniform()[0] * Engine.System.Sites);
        bool upwards = !HasTwoEnds || random.Uniform()[0] < 0.5;
        long steps = (long)Blocks * (Blocks + 8) * (isWarmup ? LongestInWarmup : Longest);
        if (!Walk(strands, source, upwards, steps, ref random))
        {
            RestoreField();
            counts.Lost += isWarmup ? 0 : 1;
        }

        counts.Trips += !isWarmup && counts.FarVisits > weights.Counts.FarVisits ? 1 : 0;
        weights.Counts = counts;
        weights.Learn(visits);
    }
}
