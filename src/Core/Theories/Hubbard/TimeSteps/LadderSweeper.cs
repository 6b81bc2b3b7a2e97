namespace FastHS.Theories;

/// <summary>
/// One chain that holds an independent field for each step of a <see cref="TimeStepLadder"/>. So any set of chains has
/// all steps in the right shares, and a shard, a checkpoint or the pilot needs to know nothing of them.
/// </summary>
/// <remarks>
/// A coarser step sweeps less often, and repeats its values in between. Its part of the state ends with those values.
/// </remarks>
internal sealed class LadderSweeper<TLanes> : Sweeper<Lanes1>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly Step[] steps;
    private RandomLanes<Lanes1> random;

    public LadderSweeper(IReadOnlyList<HubbardObservables> ofSteps, SamplingOptions options)
    {
        steps = new Step[ofSteps.Count];
        for (int k = 0, start = 0; k < steps.Length; k++)
        {
            HubbardObservables step = ofSteps[k];
            int end = start + HubbardState.LengthOf(step.Model, options), count = (int)step.Series.Count;
            var sweeper = new HubbardSweeper<TLanes>(step.Model, options, step.Series);
            steps[k] = new(sweeper, start..end, end..(end + count), step.First, TimeStepLadder.Ratios[k]);
            start = end + count;
        }
    }

    public override ref RandomLanes<Lanes1> Random => ref random;

    public override void Bind(ReadOnlySpan<int> chains)
    {
        foreach (Step step in steps)
            step.Sweeper.Bind(chains);
    }

    public override void Start(Span<Lanes1> state)
    {
        foreach (Step step in steps)
        {
            step.Sweeper.Random = random;
            step.Sweeper.Start(state[step.State]);
            random = step.Sweeper.Random;
        }
    }

    public override void Reset(ReadOnlySpan<Lanes1> state)
    {
        foreach (Step step in steps)
            step.Sweeper.Reset(state[step.State]);
    }

    public override void Sweep(Span<Lanes1> state, SweepClock clock, Span<Lanes1> values)
    {
        foreach (Step step in steps)
        {
            if (clock.Sweep % step.Every == 0)
            {
                step.Sweeper.Random = random;
                step.Sweeper.Sweep(
                    state[step.State], clock with { Sweep = clock.Sweep / step.Every }, state[step.LastValues]);
                random = step.Sweeper.Random;
            }

            state[step.LastValues].CopyTo(values[step.FirstSeries..]);
        }
    }

    public override Lanes1 Refresh(ReadOnlySpan<Lanes1> state)
    {
        double drift = 0;
        foreach (Step step in steps)
            drift = Math.Max(drift, step.Sweeper.Refresh(state[step.State])[0]);
        return drift;
    }

    public override void Dispose() => Array.ForEach(steps, step => step.Sweeper.Dispose());

    private sealed record Step(
        HubbardSweeper<TLanes> Sweeper, Range State, Range LastValues, int FirstSeries, int Every);
}
