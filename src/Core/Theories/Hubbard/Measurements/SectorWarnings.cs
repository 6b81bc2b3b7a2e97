using FastHS.MonteCarlo;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary>
/// Warns where a run has changed its number of particles, or its total S_z, too seldom. All that depends on them is
/// then further off than its noise suggests.
/// </summary>
internal static class SectorWarnings
{
    // From about these β|U| on, the fields of two numbers of particles lie apart: at all, and for a whole run.
    // Pairs part sooner, since both spins see the same field.
    private const double SeparatePairs = 4, SeparateNumbers = 16, FrozenNumbers = 64;

    private const int LeastChanges = 50, LeastLengthInTaus = 50;

    /// <param name="step">The observables of one time step.</param>
    /// <param name="chains">The chains.</param>
    /// <param name="result">What they gave.</param>
    /// <param name="samplesPerSweep">How many samples repeat the values of one of this step's sweeps.</param>
    public static IEnumerable<Warning> Of(
        HubbardStep step, IReadOnlyList<Chain> chains, RunResult result, int samplesPerSweep = 1)
    {
        if (step.Model.IsProjected)
            return [];
        bool isKnownSlow = result.Warnings.Any(warning => warning.Observable is null);
        long? warmup = result.Options.Warmup;
        Warning?[] found = step.Sectors is not null
            ? [isKnownSlow ? null : SlowSector(step, chains, warmup), FewChanges(step, chains, result, samplesPerSweep)]
            : [FixedNumberOfRevision1(step.Model, result)];
        return found.OfType<Warning>();
    }

    /// <summary>A sector that never changes is the only one that matters, but without worms a trap.</summary>
    private static Warning? WithoutWorms(HubbardStep step)
    {
        double barrier = step.Model.Beta * Math.Abs(step.Model.Interaction);
        return step.Options.Moves?.Contains("worms") == false && barrier >= SeparateAt(step.Model)
            ? new("slow-sector", null,
                "The chains never left the sector that they started in, and without worms they seldom can. "
                + "Start again without --moves.")
            : null;
    }

    private static double SeparateAt(SlicedModel model) => model.Interaction < 0 ? SeparatePairs : SeparateNumbers;

    private static Warning? SlowSector(HubbardStep step, IReadOnlyList<Chain> chains, long? warmup)
    {
        var sectors = SeriesSummary.Of(Chain.SeriesOf(chains, step.Sectors!.Label));
        if (!sectors.Varies)
            return WithoutWorms(step);
        long samples = sectors.Estimate.Samples;
        bool disagree = sectors.Warnings("sector", warmup: warmup)
            .Any(warning => warning.Code is "chains-disagree" or "not-thermalised");
        double needed = LeastLengthInTaus * sectors.SlowestTime;
        if (!disagree && samples >= needed)
            return null;

        string what = step.Model.Relation == SpinRelation.Equal ? "number of pairs" : "total S_z";
        string evidence = disagree
            ? "the chains differ in it, or may remember their start"
            : Invariant($"it has an autocorrelation time of {sectors.SlowestTime:0.#} samples or more");
        return new("slow-sector", null,
            $"The {what} changes too seldom for the errors to hold: {evidence}. "
            + Invariant($"Take at least {Math.Ceiling(Math.Max(2 * needed, 4 * samples))} samples, in longer chains."));
    }

    /// <summary>
    /// A number of particles that a run has met a few times or never may still have a weight of a few visits over its
    /// length. The density has no other noise that would cover that.
    /// </summary>
    private static Warning? FewChanges(
        HubbardStep step, IReadOnlyList<Chain> chains, RunResult result, int samplesPerSweep)
    {
        SlicedModel model = step.Model;
        double barrier = model.Beta * Math.Abs(model.Interaction);
        var changes = Moments.Of(Chain.SeriesOf(chains, step.Sectors!.Changes));
        double sweeps = (double)changes.Count / samplesPerSweep, count = Math.Round(changes.Mean * sweeps);
        bool areSeparate = barrier >= SeparateAt(model);
        if (model.IsHalfFilled || model.Sites == 1 || !areSeparate || count >= LeastChanges)
            return null;

        // Three visits last up to about β|U| sweeps. Each adds a pair, or a particle that seldom shares a site.
        double unseen = Math.Min(1, barrier / sweeps) / model.Sites;
        (double shift, double ofPairs) = model.Interaction < 0 ? (2 * unseen, unseen) : (unseen, unseen / 4);
        bool touchesAll = ofPairs > 2 * result.Observables["double_occupancy"].Error;
        double needed = Math.Ceiling(changes.Count * Math.Min(10, 2 * LeastChanges / count));
        return new("fixed-number", touchesAll ? null : "density",
            Invariant($"The number of particles changed {count} times, too few for the errors to show how much other ")
            + "numbers matter. If the run has found the most likely one, "
            + Invariant($"the density may still be off by {shift:0.#e0}. Take at least {needed} samples. ")
            + "In a gap the number never changes, and more samples only lower that bound.");
    }

    /// <summary>
    /// Revision 1 has no move that changes the number of repulsive fermions. Only chains from different starts show it.
    /// </summary>
    private static Warning? FixedNumberOfRevision1(SlicedModel model, RunResult result)
    {
        bool slow = model.Interaction > 0 && model.Mu != 0 && model.Beta * model.Interaction >= FrozenNumbers;
        bool startsDiffer = result.Options.Start == FieldStart.Spread && result.Options.Chains >= HubbardStart.Kinds;
        double particles = model.Sites * result.Observables["density"].Mean;
        if (!slow || startsDiffer || !(Math.Abs(particles - Math.Round(particles)) < 0.05))
            return null;
        return new("fixed-number", null,
            Invariant($"The run stayed at {Math.Round(particles)} particles, and cannot tell whether another number ")
            + "matters. Start a new run with --revision 3, whose moves change that number.");
    }
}
