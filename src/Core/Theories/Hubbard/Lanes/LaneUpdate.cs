using System.Runtime.CompilerServices;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>
/// The decisions and the on-site sums of a <see cref="SliceUpdate{TLanes, T}"/>, for one chain in each lane.
/// </summary>
internal sealed unsafe class LaneUpdate<TLanes>(SlicedModel model, LaneEngine<TLanes> engine, Update update)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly int sites = model.Sites;
    private readonly SpinRelation relation = model.Relation;
    private readonly double large = Math.Exp(2 * model.System.Lambda), small = Math.Exp(-2 * model.System.Lambda);

    // The sums of the present pass.
    private TLanes slices, signSum, densitySum, pairSum;

    /// <summary>The flips accepted so far.</summary>
    public TLanes Flips { get; private set; }

    public void Begin() => slices = signSum = densitySum = pairSum = 0.0;

    /// <summary>
    /// Updates the slice where the engine stands, and the sign of the weight. Only the lanes of a mask are summed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int slice, in TLanes isSummed, ref TLanes weightSign, ref RandomLanes<TLanes> random)
    {
        TLanes sign = weightSign;
        LaneDensity<TLanes> up = engine.Densities[0], down = engine.Densities[^1];
        bool independent = relation == SpinRelation.Independent, equal = relation == SpinRelation.Equal;
        TLanes* s = engine.Field.Slice(slice);
        TLanes signs = 0.0, density = 0.0, pairs = 0.0, accepted = 0.0;
        for (int x = 0; x < sites; x++)
        {
            TLanes isUp = TLanes.LessThan(0.0, s[x]), uniform = random.Uniform();
            TLanes upGain = TLanes.Select(isUp, small, large), downGain = TLanes.Select(isUp, large, small);
            TLanes nUp = up.Diagonal(x), nDown = independent ? down.Diagonal(x) : equal ? nUp : 1 - nUp;
            TLanes upRatio = TLanes.MultiplyAdd(upGain - 1, nUp, 1.0);
            TLanes downRatio = independent ? TLanes.MultiplyAdd(downGain - 1, nDown, 1.0) : downGain * upRatio;
            TLanes ratio = upRatio * downRatio, size = TLanes.Abs(ratio);
            TLanes flips = TLanes.LessThan(uniform, update == Update.HeatBath ? size * (1 - uniform) : size);
            TLanes upFactor = (upGain - 1) / upRatio & flips;
            TLanes downFactor = independent ? (downGain - 1) / downRatio & flips : default;
            s[x] ^= flips & -0.0;
            accepted += flips & 1.0;

            TLanes share = sign / (1 + size), flippedUp = upGain * nUp * downRatio;
            pairs += share * nUp * nDown * (equal ? 1 + upGain : 2.0);
            if (equal)
                density += 2.0 * share * (nUp + flippedUp);
            if (independent)
            {
                density += share * (nUp + nDown + flippedUp + downGain * nDown * upRatio);
                signs += TLanes.Select(TLanes.LessThan(ratio, 0.0), share * (1 + ratio), sign);
                sign ^= ratio & flips & -0.0;
                down.Update(x, downFactor);
            }

            up.Update(x, upFactor);
        }

        slices += isSummed & 1.0;
        signSum += isSummed & signs;
        densitySum += isSummed & density;
        pairSum += isSummed & pairs;
        Flips += accepted;
        weightSign = sign;
    }

    /// <summary>One chain's sums of the pass.</summary>
    public SiteSums SumsOf(int lane) => new()
    {
        Slices = (int)slices[lane],
        Sign = signSum[lane],
        Density = densitySum[lane],
        DoubleOccupancy = pairSum[lane],
    };
}
