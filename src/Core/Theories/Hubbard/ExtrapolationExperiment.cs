using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary><c>--dtau 0</c>: every observable is a weighted sum of its values at the steps of a ladder.</summary>
internal sealed class ExtrapolationExperiment : HubbardExperiment
{
    private const double PlainBend = 3, Rounding = 1e-10;

    private readonly TimeStepLadder ladder;
    private readonly List<(StepSlots Slots, Slots LastValues)> places = [];

    public ExtrapolationExperiment(
        HubbardModel model, SamplingOptions options, IReadOnlyList<Func<HubbardStep, Measurement>> asked)
        : base(model, options)
    {
        ladder = model.Ladder;
        foreach (SlicedModel sliced in ladder.Steps)
        {
            StepSlots slots = AddStep(sliced, asked);
            Layout.Rename(slots.Step.Series, name => Invariant($"{name}_at_{sliced.Slices}"));
            places.Add((slots, Layout.AddState(slots.Step.Series.Count)));
        }

        Add(new Parabola([.. Steps]));
    }

    private IEnumerable<HubbardStep> Steps => places.Select(place => place.Slots.Step);

    /// <summary>Options with the finest step chosen. Refuses what needs the field of one step.</summary>
    public static SamplingOptions Resolve(HubbardModel model, SamplingOptions options)
    {
        if (options.SaveFields is not null || options.Observables is not null)
        {
            throw new InvalidInputException(
                "With --dtau 0 there is no one field to save, or to measure a function of the field on. "
                + "Give a finite --dtau for that.");
        }

        if (options.Revision == 1)
        {
            throw new InvalidInputException(
                "Revision 1, which all that FastHS 1.1 stored keeps, has no --dtau 0. "
                + "Start a new run or scan with --revision 3, in another --out.");
        }

        double largest = TimeStepLadder.LargestFinest(model);
        InvalidInputException.Require(
            !(options.FinestDtau > largest),
            $"No extrapolation holds from a finest step of {options.FinestDtau}. Use {largest:G6} or less.");
        return options with
        {
            FinestDtau = options.FinestDtau ?? TimeStepLadder.DefaultFinest(model, options.TargetError),
        };
    }

    protected override Sweeper<TChains> OfAllSteps<TChains>(Func<StepSlots, Sweeper<TChains>> create)
    {
        IEnumerable<LadderSweeper<TChains>.Step> steps = places.Zip(TimeStepLadder.Ratios, (place, every) =>
            new LadderSweeper<TChains>.Step(create(place.Slots), place.Slots.Step.Series, place.LastValues, every));
        return new LadderSweeper<TChains>([.. steps]);
    }

    protected override RunResult Analyze(IReadOnlyList<Chain> measured)
    {
        RunResult noise = base.Analyze(measured);
        TimeStepResult[] steps = [.. Steps.Select(step => ResultOf(step, measured))];
        Dictionary<string, double> remainders = noise.Observables.Keys.ToDictionary(
            name => name, name => ladder.Remainder([.. steps.Select(step => step.Observables[name].Mean)]));
        return noise with
        {
            TimeSteps = steps,
            Observables = noise.Observables.ToDictionary(
                pair => pair.Key,
                pair => pair.Value with { Error = double.Hypot(pair.Value.Error, remainders[pair.Key]) }),
            Vectors = noise.Vectors.ToDictionary(pair => pair.Key, pair => WithRemainders(pair.Value)),
            Warnings =
            [
                .. noise.Warnings,
                .. noise.Observables.SelectMany(pair =>
                    CoarseSteps.WarningsOf(pair.Key, pair.Value.Error, remainders[pair.Key], ladder.Steps[0].Dtau)),
            ],
        };
    }

    /// <summary>Each step is divided by its own sign. The coarsest weighs too little for its sectors.</summary>
    protected override IEnumerable<Warning> Faults(IReadOnlyList<Chain> measured, RunResult result)
    {
        IEnumerable<Warning> ofSigns = Steps
            .SelectMany(step =>
                from sign in step.Scalars.Where(observable => observable.IsSign)
                from warning in sign.Summarize(measured).SignProblem(sign.Name)
                select warning with { Message = Invariant($"At Δτ = {step.Model.Dtau:G4}: {warning.Message}") });
        IEnumerable<Warning> ofSectors = Steps.SkipLast(1)
            .SelectMany((step, k) => SectorWarnings.Of(step, measured, result, TimeStepLadder.Ratios[k]));
        IEnumerable<Warning> ofWires = Steps.SkipLast(1).SelectMany(step => step.Faults(measured, result));
        return ofSigns.Concat(ofSectors)
            .DistinctBy(warning => warning.Code)
            .ExceptBy(result.Warnings.Select(warning => warning.Code), warning => warning.Code)
            .Concat(ofWires.DistinctBy(warning => warning.Observable));
    }

    protected override IEnumerable<Warning> Notes(RunResult result)
    {
        if (result.TimeSteps.Count == 0)
            yield break;
        string[] bent = [.. result.Observables.Keys.Where(name => IsBent(result.TimeSteps, name))];
        string line = bent is []
            ? "A straight line in Δτ² holds within the errors."
            : $"A straight line in Δτ² does not hold for {Wording.And(bent)}, and the parabola follows the bend.";
        yield return new("extrapolation", null,
            "These results are at Δτ = 0, on a parabola in Δτ² through the steps "
            + $"{Wording.And(ladder.Steps.Select(step => Invariant($"{step.Dtau:G4}")))}. {line} "
            + "The errors include the extrapolation.");
        foreach (Warning note in Steps.First().Notes)
            yield return note;
    }

    private static TimeStepResult ResultOf(HubbardStep step, IReadOnlyList<Chain> chains) => new(
        step.Model.Dtau,
        step.Model.Slices,
        step.Scalars.ToDictionary(observable => observable.Name, observable => observable.Summarize(chains).Estimate));

    // The steps are independent.
    private static bool IsBent(IReadOnlyList<TimeStepResult> steps, string name)
    {
        (double Weight, Estimate Value)[] terms =
            [.. TimeStepLadder.Bend.Zip(steps.Select(step => step.Observables[name]))];
        double bend = terms.Sum(term => term.Weight * term.Value.Mean);
        double error = terms.Select(term => term.Weight * term.Value.Error).Aggregate(0.0, double.Hypot);
        return Math.Abs(bend) > PlainBend * error + Rounding;
    }

    private VectorEstimate WithRemainders(VectorEstimate vector) => vector with
    {
        Errors =
        [
            .. vector.Errors.Select((error, k) => double.Hypot(error, ladder.Remainder(vector.Series.TermsOf(k)))),
        ],
    };

    /// <summary>Each observable as the weighted sum of its values at the steps.</summary>
    private sealed class Parabola(HubbardStep[] steps) : Measurement
    {
        public override IEnumerable<Observable> Scalars => Terms(step => step.Scalars).Select(Observable.Sum);

        public override IEnumerable<VectorObservable> Vectors =>
            Terms(step => step.Vectors).Select(terms => terms[0].Term with { Terms = terms });

        private IEnumerable<(double Weight, T Term)[]> Terms<T>(Func<HubbardStep, IEnumerable<T>> of)
        {
            T[][] all = [.. steps.Select(step => of(step).ToArray())];
            return all[0].Select((_, k) => TimeStepLadder.Parabola.Zip(all.Select(own => own[k])).ToArray());
        }
    }
}
