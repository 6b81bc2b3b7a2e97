using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;
using FastHS.Statistics;

namespace FastHS.Theories;

/// <summary>
/// The warnings of a run whose topological charge changed too seldom. What the sectors that it missed would add is not
/// in its data, so that is estimated generously from the model.
/// </summary>
internal sealed class FrozenCharge
{
    private const string Code = "frozen-charge";

    // With fewer, the charge's distribution is known to no better than about 20%, and its error worse.
    private const int LeastChanges = 50;

    // In fewer sweeps a chain may not have learned its factor.
    private const int ShortWarmup = 64;

    // The sweeps at other charges that chance may withhold from a run: four visits of two sweeps.
    private const double MissedSweeps = 8;

    // How much more the charged fields may add to a fermionic mean than their share of the pure gauge theory.
    private const double MostGain = 10;

    // A shift matters from this part of an error, unless it is below the rounding of the mean.
    private const double PartOfError = 0.5, Rounding = 1e-13;

    private readonly SchwingerExperiment experiment;
    private readonly long sweeps;
    private readonly double changes, effectiveChanges, squared;

    public FrozenCharge(SchwingerExperiment experiment, IReadOnlyList<Chain> measured)
    {
        this.experiment = experiment;
        sweeps = measured.Sum(chain => chain.Samples);
        changes = measured.Sum(ChangesOf);
        squared = Math.Abs(Mean(experiment.Usual.ChargeSquared) / Mean(experiment.Usual.Sign));

        // A chain with a lesser factor makes fewer visits, which count for more. Those of the others do not stand in.
        effectiveChanges = changes / (MeanOfFactors(factor => factor) * MeanOfFactors(factor => 1 / factor));

        double MeanOfFactors(Func<double, double> function) =>
            measured.Sum(chain => chain.Samples * function(experiment.FactorOf(chain))) / sweeps;

        double Mean(int series) => SeriesSummary.MeanOf(Chain.SeriesOf(measured, series));
    }

    /// <summary>
    /// Whether the other charges than 0 have little weight, and no chain was stuck in them. A fault of the charge's own
    /// series then reaches only the results that those fields can move.
    /// </summary>
    public bool IsRare => squared < 0.1 && squared * sweeps <= 4 * changes;

    private SchwingerModel Model => experiment.Model;

    /// <summary>The gauge action of a charge of 1 that is spread evenly, over β.</summary>
    private double SmoothAction => Model.Sites * (1 - Math.Cos(Math.Tau / Model.Sites));

    /// <summary>At least the share of the charged fields in the pure gauge theory.</summary>
    private double GaugeShare
    {
        get
        {
            // Half of the flux on any one plaquette costs less on the smallest lattices. Fluctuations soften both.
            double lumped = 2 + (Model.Sites - 1) * (1 - Math.Cos(Math.PI / (Model.Sites - 1)));
            double beta = Model.Beta - 0.5;
            return Math.Min(1, 2 * (Math.Exp(-beta * SmoothAction) + Model.Sites * Math.Exp(-beta * lumped)));
        }
    }

    /// <summary>How much of the charged fields' share the run may have missed: two deviations of its visits.</summary>
    private double MissedShare => effectiveChanges < MissedSweeps
        ? Math.Max(squared, MissedSweeps / sweeps)
        : squared * Math.Sqrt(MissedSweeps / effectiveChanges);

    /// <summary>The distance of a charged field's plaquette from the usual one, in deviations of a sample.</summary>
    private double GaugeDistance => Math.Max(1, Model.Beta * SmoothAction / Math.Sqrt(Model.Sites / 2.0));

    /// <summary>The same for fermions. A charge brings a mode near the gap of D, or a pole without one.</summary>
    private double FermionDistance => Math.Min(experiment.Gap, experiment.Quark.Gap) is > 0 and var gap
        ? GaugeDistance + Math.Pow(1 + 1 / (gap * Math.Sqrt(Model.Sites)), PoleOrder) - 1
        : double.PositiveInfinity;

    private int PoleOrder => Math.Max(Model.Flavors, experiment.Pion is null ? 1 : 2);

    private string Count => Invariant($"The topological charge changed {changes} times in {sweeps} sweeps")
        + (changes >= LeastChanges ? " but mostly in some of the chains" : "");

    private string Advice => experiment.WithoutChargeFactor is { } option
        ? $"Sample longer, or start again without {option}: the chains then visit rare charges often."
        : experiment.Warmup < ShortWarmup
            ? "Use a longer --warmup, in which the chains learn to visit rare charges, and sample longer."
            : "Sample longer, or use a larger lattice or a smaller beta.";

    /// <param name="result">The run's result without these warnings.</param>
    public IEnumerable<Warning> Warnings(RunResult result)
    {
        // On one or two sites the charge is always 0.
        bool isFrozen = Model.Sites > 2 && effectiveChanges < LeastChanges;
        if (isFrozen && !IsRare)
        {
            yield return new(Code, null,
                $"{Count}, so its sectors do not have their right shares. "
                + (experiment.Options.Moves is []
                    ? "Start again without --moves none."
                    : "Sample longer, or use a smaller beta."));
        }

        if (!IsRare || !(isFrozen || result.Warnings.Any(warning => warning.Observable == "charge_squared")))
            yield break;
        if (isFrozen)
            yield return new(Code, "charge_squared", $"{Count}, too seldom to measure. {Advice}");
        foreach (string name in Touched(result))
        {
            yield return new(Code, name,
                "The fields with a topological charge were not sampled well. They are rare, but could move this "
                + $"result by more than its error shows. {Advice}");
        }
    }

    private double ChangesOf(Chain chain) =>
        Math.Round(chain.Series[experiment.Usual.ChargeChanges].Moments.Mean * chain.Samples);

    private IEnumerable<string> Touched(RunResult result)
    {
        foreach ((string name, Estimate estimate) in result.Observables)
        {
            bool isTouched = name switch
            {
                // The charge's mean is 0 in any share of the sectors.
                "charge" or "charge_squared" => false,

                // A plateau has the warnings of its vectors.
                _ when result.Vectors.Values.Any(vector => vector.Declaration.Plateau?.Name == name) => false,
                "plaquette" or "field" => CouldMove(estimate.Mean, estimate.Error, GaugeDistance),
                _ when experiment.Usual.Scalars.Any(own => own.Name == name) =>
                    CouldMove(estimate.Mean, estimate.Error, FermionDistance),

                // A user's observable may be anything on a charged field, and 0 on all others.
                _ => estimate.Error == 0 || CouldMove(estimate.Mean, estimate.Error, double.PositiveInfinity),
            };
            if (isTouched)
                yield return name;
        }

        foreach ((string name, VectorEstimate vector) in result.Vectors)
        {
            if (vector.Means.Zip(vector.Errors).Any(one => CouldMove(one.First, one.Second, FermionDistance)))
                yield return name;
        }
    }

    // The gauge action limits what charged fields add. Without a pole, so does the run's own lack of visits.
    private bool CouldMove(double mean, double error, double distance)
    {
        double deviation = error * Math.Sqrt(sweeps), size = Math.Abs(mean) + deviation;
        double matters = Math.Max(PartOfError * error, Rounding * size);
        return double.IsFinite(distance)
            ? Math.Min(MostGain * GaugeShare, MissedShare) * distance * deviation > matters
            : MostGain * GaugeShare * size > matters;
    }
}
