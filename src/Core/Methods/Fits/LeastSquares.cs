using FastHS.MonteCarlo;
using MathNet.Numerics.LinearAlgebra;

namespace FastHS.Fits;

/// <summary>A shape's best amplitudes at some energies.</summary>
/// <param name="Place">The lowest energy, and for two states the logarithm of their gap.</param>
/// <param name="Sizes">Each state at the point nearest the source, and then the constant.</param>
/// <param name="Residuals">The rest of the data, as independent numbers of the error 1.</param>
internal sealed record Solution(double[] Place, double[] Sizes, double[] Residuals)
{
    public double Chi2 { get; } = Linearized.Dot(Residuals, Residuals) is >= 0 and var sum ? sum : double.MaxValue;

    public double[] Energies => EnergiesAt(Place);

    public static double[] EnergiesAt(double[] place) =>
        place is [double lowest, double logGap] ? [lowest, lowest + Math.Exp(logGap)] : place;
}

/// <summary>
/// Minimises χ² over the energies alone, since the amplitudes follow from them by a linear fit (variable projection).
/// So it needs no first guess.
/// </summary>
/// <param name="shape">What is fitted.</param>
/// <param name="times">The times, from the source outwards.</param>
/// <param name="whitening">The rows of a lower triangle that makes values independent, with the error 1.</param>
internal sealed class LeastSquares(FitShape shape, double[] times, double[][] whitening)
{
    private const int MostSteps = 100, GridPoints = 24, LogarithmSteps = 4;

    // A state is lost once it falls by so many powers of e from one point to the next. A state of a smaller gap times
    // the range is the lowest again.
    private const double SteepestExcited = 6, Steepest = 40, Flattest = 0.05;

    private readonly double near = shape.DistanceOf(times[0]);
    private readonly double span = shape.DistanceOf(times[^1]) - shape.DistanceOf(times[0]);

    private double Step => span / (times.Length - 1);

    private (double Low, double High) LogGaps => (Math.Log(Flattest / span), Math.Log(SteepestExcited / Step));

    public double[] Whitened(double[] values) => Array.ConvertAll(whitening, row => Linearized.Dot(row, values));

    /// <summary>The best solution of all, for whitened data.</summary>
    public Solution Search(double[] data)
    {
        if (shape.States == 0)
            return At([], data);

        double[] sizes = [.. Grid(Math.Log(Flattest / span), Math.Log(Steepest / Step)).Select(Math.Exp)];
        Solution one = Improve(
            sizes.Concat(sizes.Select(size => -size)).Select(energy => At([energy], data)).MinBy(trial => trial.Chi2)!,
            data, free: 1);
        if (shape.States == 1)
            return one;

        // The valley in the lowest energy can be far narrower than any grid.
        return Grid(LogGaps.Low, LogGaps.High)
            .Select(logGap => Improve(Improve(At([one.Place[0], logGap], data), data, free: 1), data, free: 2))
            .MinBy(trial => trial.Chi2)!;
    }

    /// <summary>The best solution near another, for other data.</summary>
    public Solution Follow(Solution start, double[] data) => Improve(At(start.Place, data), data, shape.States);

    /// <summary>Whether the second state has gone as far as it may, so that the data do not hold its energy.</summary>
    public bool IsAtBound(Solution solution) =>
        solution.Place is [_, double logGap] && (logGap <= LogGaps.Low || logGap >= LogGaps.High);

    /// <summary>
    /// The fit of the logarithms, by a few linear steps. It is the right one if the noise is a factor on the values,
    /// and differs at the second order in that noise.
    /// </summary>
    /// <param name="start">The linear fit.</param>
    /// <param name="values">The values, not whitened.</param>
    /// <param name="isClear">Whether each stands clear of its noise. The others stay linear.</param>
    public Solution OfLogarithms(Solution start, double[] values, bool[] isClear)
    {
        for (int step = 0; step < LogarithmSteps; step++)
        {
            double[] fitted = Array.ConvertAll(times, time => ValueAt(start, time));
            double[] ratios =
                [.. values.Select((value, i) => isClear[i] && value / fitted[i] > 0 ? value / fitted[i] : double.NaN)];
            double[] Scaled(double[] row) =>
                [.. row.Select((weight, i) => ratios[i] > 0 ? weight * ratios[i] : weight)];
            var relative = new LeastSquares(shape, times, Array.ConvertAll(whitening, Scaled));
            start = relative.Follow(start, relative.Whitened(
                [.. values.Select((value, i) => ratios[i] > 0 ? fitted[i] * (1 + Math.Log(ratios[i])) : value)]));
        }

        return start;
    }

    /// <summary>Orthonormal directions of whitened data, in which a change of the parameters moves the fit.</summary>
    public double[][] Tangents(Solution at)
    {
        IEnumerable<double> energies = at.Energies.SelectMany(energy => (double[])[energy, energy + 1e-4 / span]);
        double[][] tangents = [.. Terms(energies)];
        for (int i = 0; i < tangents.Length; i++)
        {
            foreach (double[] earlier in tangents[..i])
                Subtract(tangents[i], Linearized.Dot(earlier, tangents[i]), earlier);
            double norm = Math.Sqrt(Linearized.Dot(tangents[i], tangents[i]));
            tangents[i] = Array.ConvertAll(tangents[i], part => norm > 0 ? part / norm : 0);
        }

        return tangents;
    }

    /// <summary>The amplitude of each state at its source.</summary>
    public double[] Amplitudes(Solution solution) =>
        [.. solution.Energies.Zip(solution.Sizes, (energy, size) => size * Math.Exp(energy * near))];

    private static IEnumerable<double> Grid(double low, double high) =>
        Enumerable.Range(0, GridPoints).Select(k => low + (high - low) * k / (GridPoints - 1));

    private static void Subtract(double[] target, double factor, double[] part)
    {
        for (int i = 0; i < target.Length; i++)
            target[i] -= factor * part[i];
    }

    // Levenberg and Marquardt's steps in the first few parameters. The library's have no bounds that a fit may rest on.
    private Solution Improve(Solution best, double[] data, int free)
    {
        double damping = 1e-4;
        for (int step = 0; step < MostSteps && free > 0 && damping < 1e6; step++)
        {
            double[][] slopes = [.. Enumerable.Range(0, free).Select(k => Slope(best, k, data))];
            var curvature = Matrix<double>.Build.Dense(
                free, free, (i, j) => Linearized.Dot(slopes[i], slopes[j]) * (i == j ? 1 + damping : 1));
            Vector<double> change =
                curvature.Solve(Vector<double>.Build.Dense(free, k => -Linearized.Dot(slopes[k], best.Residuals)));
            Solution next = At([.. best.Place.Select((value, k) => k < free ? value + change[k] : value)], data);
            double gain = best.Chi2 - next.Chi2;
            (best, damping) = gain > 0 ? (next, damping / 10) : (best, Math.Max(1e-4, damping * 10));
            if (Math.Abs(gain) < 1e-6)
                break;
        }

        return best;
    }

    private double[] Slope(Solution at, int parameter, double[] data)
    {
        double[] moved = [.. at.Place];
        double step = parameter == 0 ? 1e-7 / span : at.Place[1] > LogGaps.High - 1e-3 ? -1e-6 : 1e-6;
        moved[parameter] += step;
        return [.. At(moved, data).Residuals.Zip(at.Residuals, (after, before) => (after - before) / step)];
    }

    // The linear fit, by Gram and Schmidt. Its terms are few, and it is made a hundred thousand times.
    private Solution At(double[] place, double[] data)
    {
        place = [.. place.Select(Bounded)];
        List<double[]> terms = Terms(Solution.EnergiesAt(place));
        double[] residuals = [.. data], sizes = new double[terms.Count];
        double[,] overlaps = new double[terms.Count, terms.Count];
        for (int i = 0; i < terms.Count; i++)
        {
            double norm = Linearized.Dot(terms[i], terms[i]);
            for (int j = i + 1; j < terms.Count; j++)
                Subtract(terms[j], overlaps[i, j] = Linearized.Dot(terms[i], terms[j]) / norm, terms[i]);
            Subtract(residuals, sizes[i] = Linearized.Dot(terms[i], residuals) / norm, terms[i]);
        }

        for (int i = terms.Count - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < terms.Count; j++)
                sizes[i] -= overlaps[i, j] * sizes[j];
        }

        return new(place, sizes, residuals);
    }

    private double ValueAt(Solution fit, double time) => (shape.HasConstant ? fit.Sizes[^1] : 0)
        + fit.Energies.Zip(fit.Sizes, (energy, size) => size * shape.State(energy, time, near)).Sum();

    private List<double[]> Terms(IEnumerable<double> energies)
    {
        List<double[]> terms =
            [.. energies.Select(energy => Whitened(Array.ConvertAll(times, time => shape.State(energy, time, near))))];
        if (shape.HasConstant)
            terms.Add(Whitened(Array.ConvertAll(times, _ => 1.0)));
        return terms;
    }

    private double Bounded(double value, int parameter) =>
        parameter > 0 ? Math.Clamp(value, LogGaps.Low, LogGaps.High)
        : shape.Form == FitForm.Exponential ? value
        : Math.Abs(value);
}
