using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// One chain that holds an independent field for each step of a <see cref="TimeStepLadder"/>. So any set of chains has
/// all steps in the right shares, and a shard, a checkpoint or the pilot needs to know nothing of them.
/// </summary>
/// <remarks>
/// A coarser step sweeps less often, and repeats its values in between. Its part of the state ends with those values.
/// </remarks>
internal sealed class LadderSweeper<TLanes>(LadderSweeper<TLanes>.Step[] steps) : Sweeper<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private RandomLanes<TLanes> random;

    public override ref RandomLanes<TLanes> Random => ref random;

    public override void Bind(ReadOnlySpan<int> chains)
    {
        foreach (Step step in steps)
            step.Sweeper.Bind(chains);
    }

    public override void Start(Span<TLanes> state)
    {
        foreach (Step step in steps)
        {
            step.Sweeper.Random = random;
            step.Sweeper.Start(state);
            random = step.Sweeper.Random;
        }
    }

    public override void Reset(ReadOnlySpan<TLanes> state)
    {
        foreach (Step step in steps)
            step.Sweeper.Reset(state);
    }

    public override void Sweep(Span<TLanes> state, SweepClock clock, Span<TLanes> values)
    {
        foreach (Step step in steps)
        {
            if (clock.Sweep % step.Every == 0)
            {
                step.Sweeper.Random = random;
                step.Sweeper.Sweep(state, clock with { Sweep = clock.Sweep / step.Every }, values);
                random = step.Sweeper.Random;
                step.Series.In(values).CopyTo(step.LastValues.In(state));
            }

            step.LastValues.In(state).CopyTo(step.Series.In(values));
        }
    }

    public override TLanes Refresh(ReadOnlySpan<TLanes> state)
    {
        TLanes drift = 0.0;
        foreach (Step step in steps)
            drift = LaneMath.Max(drift, step.Sweeper.Refresh(state));
        return drift;
    }

    public override void Dispose() => Array.ForEach(steps, step => step.Sweeper.Dispose());

    internal sealed record Step(Sweeper<TLanes> Sweeper, Slots Series, Slots LastValues, int Every);
}
