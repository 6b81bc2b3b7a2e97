using static FastHS.Tests.Statistics.Synthetic;

namespace FastHS.Tests.Methods.Spectra;

/// <summary>A run whose one vector, C, is a known spectrum's function of τ with the noise of a chain.</summary>
/// <param name="Exchange">The kind of function.</param>
/// <param name="Lines">A(ω) or S(ω), as lines. Of an even function, both signs of ω.</param>
internal sealed record SyntheticRun(Exchange Exchange, IReadOnlyList<(double Omega, double Weight)> Lines)
{
    public double Beta { get; init; } = 6;

    public int Times { get; init; } = 31;

    public int Samples { get; init; } = 1024;

    /// <summary>The relative noise of a sample.</summary>
    public double Noise { get; init; } = 0.03;

    /// <summary>The τ over which that noise is correlated.</summary>
    public double Range { get; init; } = 1;

    /// <summary>The correlation of successive samples.</summary>
    public double Memory { get; init; }

    /// <summary>An error of each element that is in no bin.</summary>
    public double Floor { get; init; }

    public double[] Taus => [.. Enumerable.Range(0, Times).Select(t => t * Beta / (Times - 1))];

    public double[] Exact => [.. Taus.Select(tau => Lines.Sum(line => line.Weight * Math.Exp(-line.Omega * tau)
        / (Exchange == Exchange.Fermion ? 1 + Math.Exp(-Beta * line.Omega) : 1)))];

    /// <summary>A Gaussian peak, as lines.</summary>
    public static (double Omega, double Weight)[] Peak(double centre, double width, double weight) =>
    [
        .. Enumerable.Range(-100, 201).Select(k => k / 20.0)
            .Select(x => (centre + width * x, weight * Math.Exp(-x * x / 2) / Math.Sqrt(Math.Tau) / 20)),
    ];

    public RunResult Sample(int seed)
    {
        var random = new Random(seed);
        double[] exact = Exact;
        double along = Math.Exp(-Beta / (Times - 1) / Range);
        double[][] noise = new double[Times][];
        for (int t = 0; t < Times; t++)
        {
            double[] fresh = random.Ar1(Samples, Memory);
            noise[t] = t == 0
                ? fresh
                : [.. noise[t - 1].Zip(fresh, (last, own) => along * last + Math.Sqrt(1 - along * along) * own)];
        }

        double[][] rows = [.. noise.Select((row, t) => Array.ConvertAll(row, x => exact[t] * (1 + Noise * x)))];
        if (Exchange == Exchange.Fermion)
            rows[^1] = Array.ConvertAll(rows[0], first => 1 - first);
        SeriesAccumulator[] series = [.. rows.Select(row => SeriesAccumulator.Of(row))];
        int SeriesAt(int t) => Exchange == Exchange.EvenBoson ? Math.Min(t, Times - 1 - t) : t;
        var declaration = new VectorObservable(
            "C", VectorGroup.Correlations, [.. Enumerable.Range(0, Times).Select(SeriesAt)])
        {
            Coordinates = [new("tau", Taus)],
            Time = new(Exchange, Beta, Times, null),
            Rounding = Floor > 0 ? (_, _) => Floor : null,
            Tail = KnownTail.Finite,
        };
        VectorEstimate vector = VectorAnalysis.Of(declaration, index => [series[index]]).Estimate;
        return new(new(), new Dictionary<string, Estimate>(), [])
        {
            Vectors = new Dictionary<string, VectorEstimate> { ["C"] = vector },
            Samples = Samples,
        };
    }
}
