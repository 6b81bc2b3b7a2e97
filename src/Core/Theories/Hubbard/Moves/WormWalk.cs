using System.Numerics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The walk of a <see cref="WormHead{TLanes, T}"/>, from an end of the time axis until it is at one again.
/// </summary>
/// <remarks>
/// A worm puts in particles or holes at time 0, on one site, and takes them out at a time τ, its head. The head goes
/// from one boundary between blocks to the next, so the field suits the new sector behind it and the old one before it.
/// At a boundary the field has the weight |w|·Σ|a·b|/<see cref="Scale"/>. A step is accepted by the ratio of those
/// weights along its way. If it is refused, the head turns round.
///
/// Every path is as likely as its reverse, so a whole walk is one Metropolis move. In a projection only time 0 is an
/// end, and the head turns round at the last τ. Boundaries and slices are counted from time 0.
/// </remarks>
internal abstract class WormWalk<TLanes, T>(TimeSliceEngine<TLanes, T> engine)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    // A step with more rounding than this is refused. That is not exactly reversible, so the blocks are short:
    // at |U|·Δτ = 1.6 it happens to about three steps in 10⁵.
    private const double MostDrift = 1e-5;

    private readonly double[] savedField = new double[engine.System.Sites * engine.System.Slices];
    private readonly int outerBlocks = engine.System.OuterBlocks(engine.System.ReservedBlocks);
    private T sign;

    protected TimeSliceEngine<TLanes, T> Engine { get; } = engine;

    protected WormHead<TLanes, T> Head { get; } = new(engine);

    /// <summary>
    /// These do not follow the drift, so that the interval between rebuilds changes only the rounding.
    /// </summary>
    protected int Blocks { get; } = engine.System.ReservedInnerBlocks;

    protected bool HasTwoEnds => !Engine.System.IsProjected;

    protected bool IsAtAnEnd(int boundary) => boundary == 0 || (boundary == Blocks && HasTwoEnds);

    protected void ResetEngine() => Engine.Reset(Engine.System.ReservedBlocks);

    protected void SaveField() => Engine.Field.Save(savedField);

    protected void RestoreField()
    {
        Engine.Field.Load(savedField);
        ResetEngine();
    }

    /// <summary>
    /// Walks from the end that lies behind it. Returns whether it came to an end within so many steps.
    /// </summary>
    protected bool Walk(StrandPair kinds, int source, bool upwards, long steps, ref RandomLanes<Lanes1> random)
    {
        Head.Begin(kinds, source);
        int head = upwards ? 0 : Blocks;
        Engine.Rebuild(outerBlocks + head);
        sign = Engine.Sign;
        do
        {
            if ((upwards && head == Blocks) || !Step(ref head, upwards, ref random))
                upwards = !upwards;
        }
        while (!IsAtAnEnd(head) && --steps > 0);

        Head.End();
        return IsAtAnEnd(head);
    }

    /// <summary>
    /// What the weight is divided by where the head stands. At the ends it is in proportion to Σ|a·b|, which leaves
    /// |w|.
    /// </summary>
    protected abstract double Scale(int boundary);

    /// <summary>
    /// Sees each place of a step, from its start to its goal. The mean of weight·O there is that of Σ|a·b|·O in the
    /// vacuum, over the share of the walks' steps that start as this one did.
    /// </summary>
    protected virtual void Visit(int slice, double weight)
    {
    }

    /// <summary>Decides a step that has come to its goal with this ratio of the weights.</summary>
    protected virtual bool Accepts(int start, int goal, double ratio, double uniform) => uniform < ratio;

    /// <summary>Tries to move the head through one block.</summary>
    private bool Step(ref int head, bool upwards, ref RandomLanes<Lanes1> random)
    {
        int block = outerBlocks + (upwards ? head : head - 1), goal = upwards ? head + 1 : head - 1;
        double weight = Scale(head);
        Head.Remember(sign);
        int slice = Engine.System.TimeOf(head), last = Engine.System.TimeOf(goal);
        for (Visit(slice, weight); slice != last; Visit(slice, weight))
            weight *= Head.Cross(Engine.System.Origin + (upwards ? slice++ : --slice), upwards, ref random);

        if (Accepts(head, goal, weight / Scale(goal), random.Uniform()[0]))
        {
            Engine.Forget(block);
            if (Engine.Rebuild(outerBlocks + goal) <= MostDrift)
            {
                (head, sign) = (goal, Engine.Sign);
                return true;
            }

            Engine.Forget(block);
        }

        Head.TakeBack();
        return false;
    }
}
