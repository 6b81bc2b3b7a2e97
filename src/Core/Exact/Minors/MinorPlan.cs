using System.Numerics;
using FastHS.Models;

namespace FastHS.Exact.Minors;

/// <summary>Enumeration of any model, at the cost of inverting each flavour's matrix on each configuration.</summary>
internal sealed class MinorPlan : IEnumerationPlan
{
    /// <summary>The most configurations times distinct matrices times rows³: an hour or two on one core.</summary>
    public const double MaxWork = 1e13;

    // A small matrix costs about as much as one of this many rows³.
    private const double Overhead = 2000, WorkPerPart = 2e7;

    private readonly Model model;
    private readonly Field field;
    private readonly long configurations;

    public MinorPlan(Model model, Field field, long configurations)
    {
        (this.model, this.field, this.configurations) = (model, field, configurations);
        double work = configurations * (double)model.Multiplicities.Count * (Math.Pow(model.Order, 3) + Overhead);
        if (work > MaxWork)
        {
            throw new InvalidInputException(FormattableString.Invariant(
                $"Inverting a matrix of {model.Order} rows on each of {configurations} configurations would take {work:0.0e0} operations, ")
                + "and the limit for twisted and custom models is 1e13. Take a smaller model or rule, or sample it.");
        }

        Parts = (int)Math.Clamp(work / WorkPerPart, 1, Math.Min(configurations, 16384));

        // Any unit within a hundred decades of the largest weight will do: try the uniform fields and a few scattered ones.
        using MinorWorker<Complex> probe = new(this, model, field, null);
        long uniform = (configurations - 1) / (field.Order - 1);
        LogScale = Enumerable.Range(0, field.Order).Select(node => node * uniform)
            .Concat(Enumerable.Range(1, 16).Select(i => (long)(i * Math.Sqrt(2) % 1 * configurations)))
            .Distinct().Select(probe.LogWeight).Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    public int Parts { get; }

    public double LogScale { get; }

    public long WorkerBytes => 5L * 16 * model.Order * model.Order * model.Multiplicities.Count;

    /// <summary>The first configuration of a part.</summary>
    public long Start(int part) => configurations * part / Parts;

    public IEnumerationWorker CreateWorker(bool meansOnly, double? magnitude) =>
        model.IsReal ? new MinorWorker<double>(this, model, field, magnitude) : new MinorWorker<Complex>(this, model, field, magnitude);
}
