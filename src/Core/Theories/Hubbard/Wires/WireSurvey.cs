using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Forces a wire's head from each end of the time axis to the other, for a first estimate of its sizes.
/// </summary>
internal sealed class WireSurvey<TLanes, T>(TimeSliceEngine<TLanes, T> engine) : WormWalk<TLanes, T>(engine)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly double[] fromBottom = new double[engine.System.ReservedInnerBlocks + 1];
    private readonly double[] fromTop = new double[engine.System.ReservedInnerBlocks + 1];
    private double[] sizes = [];

    /// <summary>Puts the field back afterwards. The engine must then restart.</summary>
    public void Run(Wire wire, WireWeights weights, ref RandomLanes<Lanes1> random)
    {
        SaveField();
        ResetEngine();
        foreach (bool upwards in HasTwoEnds ? [true, false] : (ReadOnlySpan<bool>)[true])
        {
            sizes = upwards ? fromBottom : fromTop;
            Array.Clear(sizes);
            StrandPair strands = wire.Strands[(int)weights.Counts.Surveys % wire.Strands.Length];
            Walk(strands, (int)(random.Uniform()[0] * Engine.System.Sites), upwards, Blocks, ref random);
            RestoreField();
        }

        weights.Survey(fromBottom, fromTop);
    }

    // Each step goes on with the weight that the last one came to.
    protected override double Scale(int boundary)
    {
        if (boundary == (sizes == fromBottom ? 0 : Blocks) && sizes[boundary] == 0)
            sizes[boundary] = Head.Size();
        return sizes[boundary] > 0 ? sizes[boundary] : 1;
    }

    protected override bool Accepts(int start, int goal, double ratio, double uniform)
    {
        if (sizes[goal] == 0)
            sizes[goal] = ratio;
        return true;
    }
}
