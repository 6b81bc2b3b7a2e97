using System.Numerics;
using FastHS.LinearAlgebra;
using FastHS.Models;

namespace FastHS.Exact.Minors;

/// <summary>Sums configurations one by one, with a factorisation each. T is the type of the matrix entries.</summary>
internal sealed class MinorWorker<T>(MinorPlan plan, Model model, Field field, double? magnitude) : IEnumerationWorker
    where T : unmanaged, INumberBase<T>
{
    private readonly SiteMinors<T>[] groups =
        [.. model.Multiplicities.Select((_, group) => new SiteMinors<T>(model, group, Math.Sqrt(model.Coupling) * field.Nodes[^1]))];

    private readonly int[] nodes = new int[model.Sites];
    private readonly double[] sigma = new double[model.Sites];
    private readonly Complex[] minors = new Complex[model.Sites];
    private readonly DecadeHistogram qBins = new(), condensateBins = new();

    /// <summary>log |prior × w| of a configuration, whose digits in base n are the nodes of the sites.</summary>
    public double LogWeight(long configuration) => (Evaluate(configuration) * Weight()).LogMagnitude;

    public Tally Sum(int part, CancellationToken cancellation) => Sum(plan.Start(part), plan.Start(part + 1), cancellation);

    public Tally Sum(long start, long end, CancellationToken cancellation)
    {
        Tally tally = new();
        for (long configuration = start; configuration < end; configuration++)
        {
            cancellation.ThrowIfCancellationRequested();
            LogDeterminant prior = Evaluate(configuration) * new LogDeterminant(-plan.LogScale, 1);
            LogDeterminant weight = prior * Weight();
            for (int x = 0; x < minors.Length; x++)
            {
                LogDeterminant minor = prior;
                for (int g = 0; g < groups.Length; g++)
                    minor *= Power(groups[g].Minors[x], model.Multiplicities[g]);
                minors[x] = minor.Value;
                tally.QAverage.Add(minors[x] / minors.Length);
            }

            Complex w = weight.Value, q = minors[model.MeasuredSite];
            tally.Weight.Add(w);
            tally.Magnitude.Add(w.Magnitude);
            tally.Exceptional += weight.Phase == 0 ? 1 : 0;
            Add(tally.Q, qBins, w, q);
            Add(tally.Condensate, condensateBins, w, Derivative(prior) / model.Sites);
            if (w != 0 && (q / w).Magnitude > (tally.Largest?.Q ?? 0))
                tally.Largest = new([.. nodes], w.Magnitude, (q / w).Magnitude);
        }

        (tally.Q.Bins, tally.Condensate.Bins) = (qBins.Drain(), condensateBins.Drain());
        return tally;
    }

    public void Dispose() => Array.ForEach(groups, group => group.Dispose());

    private static LogDeterminant Power(LogDeterminant value, int exponent)
    {
        LogDeterminant power = new(0, 1);
        for (int i = 0; i < exponent; i++)
            power *= value;
        return power;
    }

    // Returns the prior.
    private LogDeterminant Evaluate(long configuration)
    {
        double logPrior = 0;
        for (int x = 0; x < nodes.Length; x++, configuration /= field.Order)
        {
            nodes[x] = (int)(configuration % field.Order);
            sigma[x] = Math.Sqrt(model.Coupling) * field.Nodes[nodes[x]];
            logPrior += Math.Log(field.Weights[nodes[x]]);
        }

        foreach (SiteMinors<T> group in groups)
            group.Evaluate(sigma);
        return new(logPrior, 1);
    }

    private LogDeterminant Weight()
    {
        LogDeterminant product = new(0, 1);
        for (int g = 0; g < groups.Length; g++)
            product *= Power(groups[g].Determinant, model.Multiplicities[g]);
        return product;
    }

    // The product rule, which unlike w·tr(C·G) holds where w is 0.
    private Complex Derivative(LogDeterminant prior)
    {
        Complex sum = 0;
        for (int varied = 0; varied < groups.Length; varied++)
        {
            LogDeterminant term = prior * groups[varied].Derivative;
            for (int g = 0; g < groups.Length; g++)
                term *= Power(groups[g].Determinant, model.Multiplicities[g] - (g == varied ? 1 : 0));
            sum += model.Multiplicities[varied] * term.Value;
        }

        return sum;
    }

    private void Add(ObservableTally sums, DecadeHistogram bins, Complex weight, Complex weighted)
    {
        sums.Total.Add(weighted);
        if (weight == 0)
        {
            sums.Gap.Add(weighted);
            return;
        }

        Complex value = weighted / weight;
        sums.First.Add(weight.Magnitude * value);
        sums.Second.Add(weighted.Magnitude * value.Magnitude);
        if (magnitude is { } total)
            bins.Add(weight.Magnitude / total, value.Magnitude, 1);
    }
}
