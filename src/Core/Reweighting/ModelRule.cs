using FastHS.LinearAlgebra;
using FastHS.Models;
using FastHS.Sampling;

namespace FastHS.Reweighting;

/// <summary>
/// Samples prior × |w|^(1−s) × |w·Q|^s, where w·Q is the minor without the measured site. The engine follows both determinants.
/// Everything is done in logarithms, in which −∞ is a zero.
/// </summary>
internal abstract class ModelRule<TLanes, TWeight> : TiltedRule<TLanes, TWeight>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// A discrete field can sit exactly on a zero, which rounding turns into about 1e-16, and a small power of that is far from 0.
    /// So a factor counts as 0 when it is this much smaller than its terms.
    /// </summary>
    private const double DiscreteTolerance = 1e-9;

    private readonly TLanes[] sigmas, logWeights, logMinors, law;
    private readonly double[] prior;
    private readonly double root, width;
    private readonly int measuredSite;
    private readonly bool heatBath, followsMinor;
    private long visits, zerosOfQ;

    /// <param name="followsMinor">False where the minor plays no part: at s = 0, where it may be singular, and for a single site.</param>
    /// <param name="model">The model.</param>
    /// <param name="options">The field and the update.</param>
    /// <param name="ladder">The stage of each chain.</param>
    protected ModelRule(Model model, SamplingOptions options, Ladder ladder, bool followsMinor)
        : base(ladder)
    {
        Field field = options.Field!;
        (root, measuredSite, heatBath, this.followsMinor) =
            (Math.Sqrt(model.Coupling), model.MeasuredSite, options.Update == Update.HeatBath, followsMinor);
        width = Math.Sqrt(1 + 0.5 * model.Flavors * model.BlockSize);
        prior = field.Weights.ToArray();
        Tolerance = field.IsGaussian ? 0 : DiscreteTolerance;

        // The candidates: a discrete field's nodes, or a Gaussian field's current value and its proposals.
        sigmas = field.IsGaussian ? new TLanes[heatBath ? 3 : 2] : [.. field.Nodes.ToArray().Select(phi => (TLanes)(root * phi))];
        (logWeights, logMinors, law) = (new TLanes[sigmas.Length], new TLanes[sigmas.Length], new TLanes[sigmas.Length]);

        IEnumerable<int> groups = Enumerable.Range(0, model.Multiplicities.Count);
        Determinants = [.. groups.Select(group => new Determinant(group)),
            .. followsMinor ? groups.Select(group => new Determinant(group, measuredSite)) : []];
    }

    public override IReadOnlyList<Determinant> Determinants { get; }

    protected double Tolerance { get; }

    public override TLanes Visit(int site, TLanes sigma, ReadOnlySpan<TWeight> weights)
    {
        if (prior.Length == 0)
            Propose(sigma);

        int groups = followsMinor ? weights.Length / 2 : weights.Length;
        bool minorVaries = followsMinor && site != measuredSite;
        if (minorVaries)
            Logs(weights[groups..], sigma, sigmas, logMinors);
        Logs(weights[..groups], sigma, sigmas, logWeights);
        Tilt(minorVaries);

        (TLanes next, TLanes logWeight) = prior.Length == 0 ? MoveGaussian() : MoveDiscrete(sigma);
        if (site == measuredSite)
            Measure(LogMinor(weights[..groups]), logWeight);
        return next;
    }

    /// <summary>log |∏_f det| at each of <paramref name="candidates"/>, up to a constant. The site now holds <paramref name="sigma"/>.</summary>
    protected abstract void Logs(ReadOnlySpan<TWeight> weights, TLanes sigma, ReadOnlySpan<TLanes> candidates, Span<TLanes> logs);

    /// <summary>log |w·Q| at the measured site, up to the constant of the last call of <see cref="Logs"/>, which had the same weights.</summary>
    protected abstract TLanes LogMinor(ReadOnlySpan<TWeight> weights);

    private static TLanes IsZero(TLanes log) => TLanes.Equal(log, double.NegativeInfinity);

    // The paper's proposal is the prior. Its tails are thinner than those of P_s, so in place of a heat bath a wider one follows.
    private void Propose(TLanes sigma)
    {
        sigmas[0] = sigma;
        sigmas[1] = Random.Normal() * root;
        if (heatBath)
            sigmas[2] = Random.Normal() * (root * width);
    }

    // Leaves log(P_s/prior) in `law`. A zero of w stays forbidden even at s = 1, since the engine could not hold it.
    private void Tilt(bool minorVaries)
    {
        TLanes s = S, rest = 1.0 - s, lost = 0.0;
        for (int k = 0; k < law.Length; k++)
        {
            TLanes log = logWeights[k], minor = minorVaries ? logMinors[k] : 0.0;
            law[k] = TLanes.Select(IsZero(log), log, TLanes.MultiplyAdd(rest, log, s * minor));
            lost |= IsZero(minor) & ~IsZero(log);
        }

        // The tolerance is met by accident about once in 1/tolerance visits.
        visits += TLanes.Count;
        if (Ladder.Schedule.IsQuadrature && TLanes.Any(lost) && ++zerosOfQ > 1 + 100 * DiscreteTolerance * visits)
            throw ZeroObservable.Refusal("Q", "Use steps, which allow that, or another field.");
    }

    private (TLanes Sigma, TLanes LogWeight) MoveGaussian()
    {
        TLanes accept = TLanes.LessThan(LaneMath.Log(Random.Uniform()), law[1] - law[0]);
        TLanes sigma = TLanes.Select(accept, sigmas[1], sigmas[0]), logWeight = TLanes.Select(accept, logWeights[1], logWeights[0]);
        if (!heatBath || root == 0)
            return (sigma, logWeight);

        TLanes priorOverProposal = (sigma * sigma - sigmas[2] * sigmas[2]) * ((1 - 1 / (width * width)) / (2 * root * root));
        accept = TLanes.LessThan(LaneMath.Log(Random.Uniform()), law[2] - TLanes.Select(accept, law[1], law[0]) + priorOverProposal);
        return (TLanes.Select(accept, sigmas[2], sigma), TLanes.Select(accept, logWeights[2], logWeight));
    }

    // Leaves the conditional probabilities, not normalised, in `law`.
    private (TLanes Sigma, TLanes LogWeight) MoveDiscrete(TLanes sigma)
    {
        TLanes largest = law[0], total = 0.0;
        for (int k = 1; k < law.Length; k++)
            largest = LaneMath.Max(largest, law[k]);
        for (int k = 0; k < law.Length; k++)
            total += law[k] = LaneMath.Exp(law[k] - largest) * prior[k];

        // Where `left` first goes below 0 is the draw: from the law itself, or from the prior for Metropolis.
        TLanes left = heatBath ? Random.Uniform() * total : Random.Uniform();
        TLanes drawn = sigma, drawnLog = 0.0, drawnOdds = 0.0, currentLog = 0.0, currentOdds = 0.0;
        for (int k = 0; k < law.Length; k++)
        {
            TLanes reached = ~TLanes.LessThan(left, 0.0) & (heatBath ? TLanes.LessThan(0.0, law[k]) : ~(TLanes)0.0);
            left -= heatBath ? law[k] : prior[k];
            (drawn, drawnLog) = (TLanes.Select(reached, sigmas[k], drawn), TLanes.Select(reached, logWeights[k], drawnLog));
            if (heatBath)
                continue;
            TLanes odds = law[k] * (1 / prior[k]), isCurrent = ~TLanes.LessThan(DiscreteTolerance * root, TLanes.Abs(sigma - sigmas[k]));
            drawnOdds = TLanes.Select(reached, odds, drawnOdds);
            (currentOdds, currentLog) = (TLanes.Select(isCurrent, odds, currentOdds), TLanes.Select(isCurrent, logWeights[k], currentLog));
        }

        if (heatBath)
            return (drawn, drawnLog);
        TLanes accept = TLanes.LessThan(Random.Uniform() * currentOdds, drawnOdds);
        return (TLanes.Select(accept, drawn, sigma), TLanes.Select(accept, drawnLog, currentLog));
    }

    // The estimator is the paper's. The overlap is averaged over all the site's nodes, so that it sees those too rare to be drawn.
    private void Measure(TLanes logMinor, TLanes logWeight)
    {
        if (prior.Length == 0)
        {
            Record(logMinor - logWeight);
            return;
        }

        TLanes total = 0.0, mean = 0.0, meanSquare = 0.0, missed = 0.0, sample = 0.0;
        for (int k = 0; k < law.Length; k++)
        {
            TLanes zero = IsZero(logWeights[k]), ratio = LaneMath.Exp(Increment * (logMinor - logWeights[k])) & ~zero;
            sample = TLanes.Select(TLanes.Equal(logWeights[k], logWeight), ratio, sample);
            total += law[k];
            mean += law[k] * ratio;
            meanSquare += law[k] * ratio * ratio;
            missed += zero & prior[k];
        }

        TLanes scale = 1.0 / total;
        Record(logMinor - logWeight, sample, mean * scale, meanSquare * scale);
        Measured(StageSeries.Gap) = TLanes.Any(TLanes.LessThan(0.0, missed)) ? (missed / (1.0 - missed)) & ~IsZero(logMinor) : 0.0;
    }
}
