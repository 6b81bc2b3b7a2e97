using FastHS.MonteCarlo;
using MathNet.Numerics.LinearAlgebra;

namespace FastHS.Spectra;

/// <summary>
/// Evenly spaced frequencies. One bounded kernel, exp(−ωτ)/(1 + exp(−βω)), serves every function: it takes A(ω) for
/// fermions, and S(ω)·(1 + exp(−βω)) for bosons.
/// </summary>
internal sealed class FrequencyGrid
{
    private const int UsualCount = 401, MostByDefault = 1201;

    private readonly double[] shares;

    /// <param name="time">The times of the functions.</param>
    /// <param name="reach">The largest |ω| that they show.</param>
    /// <param name="options">What the user has chosen.</param>
    /// <exception cref="InvalidInputException">The one end that was given lies beyond the other.</exception>
    public FrequencyGrid(ImaginaryTime time, double reach, SpectrumOptions options)
    {
        double high = options.OmegaMax ?? reach, low = options.OmegaMin ?? 0 - Math.Abs(high);
        if (low >= high)
        {
            throw new InvalidInputException(
                Invariant($"The frequencies would run from {low} to {high}. Give --omega-min below --omega-max."));
        }

        IsEven = time.Exchange == Exchange.EvenBoson;
        if (IsEven)
            (low, high) = (-Math.Max(-low, high), Math.Max(-low, high));

        // A line between two frequencies is wrong by (τ·step)²/8, so the step is a quarter of the temperature at most.
        int count = options.Frequencies
            ?? (int)Math.Clamp(1 + 200 * Math.Ceiling((high - low) * time.Beta / 50), UsualCount, MostByDefault);
        Step = (high - low) / (count - 1);
        Values = [.. Enumerable.Range(0, count).Select(k => (low * (count - 1 - k) + high * k) / (count - 1))];
        double[] taus = time.Taus;
        Kernel = Matrix<double>.Build.Dense(taus.Length, count, (t, k) => KernelAt(taus[t], Values[k], time.Beta));
        shares = Array.ConvertAll(
            Values, omega => time.Exchange == Exchange.Fermion ? 1 : KernelAt(0, omega, time.Beta));
    }

    public double[] Values { get; }

    public double Step { get; }

    public bool IsEven { get; }

    /// <summary>Times × frequencies.</summary>
    public Matrix<double> Kernel { get; }

    /// <summary>
    /// A round |ω| beyond which a function has next to no weight. The first three times from each end give the mean and
    /// the width of the frequencies on that side.
    /// </summary>
    public static double ReachOf(ElementGroup function, ImaginaryTime time)
    {
        double step = time.Beta / (time.Times - 1), total = function.Means[0] + function.Means[^1];
        double reach = 8 / time.Beta;
        int last = time.Times - 1;
        foreach (int[] end in last < 2 ? [] : (int[][])[[0, 1, 2], [last, last - 1, last - 2]])
        {
            double[] values = Array.ConvertAll(end, t => function.Means[t]);
            int clear = end.TakeWhile(t => function.Means[t] > 5 * function.Errors[t]).Count();
            if (values[0] < 0.01 * total || clear < 2)
                continue;
            double first = Math.Log(values[0] / values[1]);
            double second = clear > 2 ? Math.Log(values[1] / values[2]) : first;
            reach = Math.Max(reach, (2 * first + 3 * Math.Sqrt(Math.Max(0, first - second))) / step);
        }

        double unit = Math.Pow(10, Math.Floor(Math.Log10(reach / 3)));
        return unit * Math.Ceiling(reach / unit - 1e-6);
    }

    /// <summary>A(ω) or S(ω), from the weights that the kernel takes.</summary>
    public double[] SpectrumOf(double[] weights) => [.. weights.Select((weight, k) => weight * shares[k] / Step)];

    private static double KernelAt(double tau, double omega, double beta) =>
        Math.Exp(-Math.Abs(omega) * (omega > 0 ? tau : beta - tau)) / (1 + Math.Exp(-beta * Math.Abs(omega)));
}
