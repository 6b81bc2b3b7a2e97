using FastHS.Sampling;
using MathNet.Numerics;

namespace FastHS.MonteCarlo;

/// <summary>
/// A correlated fit of a constant to effective energies. Every range is tried, and weighted by Akaike's criterion,
/// exp(−χ²/2 + its number of points). The likeliest range, less a margin at its start, gives the energy, and the
/// spread of the others adds to its error.
/// </summary>
/// <param name="Energy">The result.</param>
/// <param name="Fluctuation">Its dependence on the data, for differences of energies.</param>
/// <param name="RangeError">The part of its error that comes from the choice of the range.</param>
internal sealed record PlateauFit(FittedEnergy Energy, Linearized Fluctuation, double RangeError)
{
    /// <summary>The code of the warning that there is no plateau.</summary>
    public const string MissingCode = "no-plateau";

    // A logarithm is nearly linear only while its argument is this many errors from 0.
    private const double LeastSignal = 4;

    // On an open time axis the noise grows by orders, and its last points would be those that happen to be high.
    private const double LeastOpenSignal = 7;
    private const int LeastPoints = 3, MostPoints = 48, BlocksPerPoint = 10;
    private const double LeastProbability = 1e-3, Rounding = 1e-10;

    // A range of up to so many points is no proof of a plateau if its ends differ by so many errors.
    private const int FewPoints = 5;
    private const double ClearFall = 1.5;

    private double LogWeight { get; init; }

    /// <summary>The fit of a correlator, from the end with the better plateau, or null if it shows none.</summary>
    public static PlateauFit? Of(Linearized[] correlator, EnergyForm form)
    {
        PlateauFit? forward = FromEnd(correlator, form, backward: false);
        PlateauFit? backward = form == EnergyForm.Exponential ? FromEnd(correlator, form, backward: true) : null;
        return forward is null || backward?.LogWeight > forward.LogWeight ? backward : forward;
    }

    /// <summary>The fit of a correlator that has an <see cref="VectorObservable.OpenTimeStep"/>, or null.</summary>
    public static PlateauFit? OfOpen(Linearized[] correlator, double step)
    {
        if (FromEnd(correlator, EnergyForm.Exponential, backward: false, isOpen: true) is not { } fit)
            return null;
        FittedEnergy energy = fit.Energy with { Mean = fit.Energy.Mean / step, Error = fit.Energy.Error / step };
        return new(energy, Linearized.Function(energy.Mean, (1 / step, fit.Fluctuation)), fit.RangeError / step);
    }

    /// <summary>The sum of some energies. It has the range and the χ² of the first.</summary>
    public static PlateauFit Sum(PlateauFit[] fits)
    {
        var sum =
            Linearized.Function(fits.Sum(fit => fit.Energy.Mean), [.. fits.Select(fit => (1.0, fit.Fluctuation))]);
        double rangeError = fits.Sum(fit => fit.RangeError), error = double.Hypot(sum.Analyze().Error, rangeError);
        return new(fits[0].Energy with { Mean = sum.Value, Error = error }, sum, rangeError);
    }

    /// <summary>The fit from one end, or null.</summary>
    public static PlateauFit? FromEnd(Linearized[] correlator, EnergyForm form, bool backward, bool isOpen = false)
    {
        int period = correlator.Length;
        Linearized[] falling = form == EnergyForm.Exponential ? [.. correlator] : Folded(correlator, form);
        if (backward)
            Array.Reverse(falling);

        Linearized[] points = UsableEnergies(falling, form, period, isOpen, out int first);
        PlateauFit? fit = OfPoints(points, first);
        if (fit is null || (fit.Energy.Mean <= 0 && !isOpen))
            return null;
        (int near, int far) = (fit.Energy.From, fit.Energy.To);
        return backward
            ? fit with { Energy = fit.Energy with { From = period - 1 - far, To = period - 1 - near, Backward = true } }
            : fit;
    }

    /// <summary>The fit of values that level off, the first of which is at this time; or null.</summary>
    public static FittedLevel? OfLevel(Linearized[] values, int first)
    {
        Linearized[] points = [.. values.Take(MostPoints).TakeWhile(value => double.IsFinite(value.Analyze().Error))];

        // An effective energy takes two times, and these only one.
        return OfPoints(points, first)?.Energy is { } fit
            ? new(fit.Mean, fit.Error, fit.From, fit.To - 1, fit.Chi2)
            : null;
    }

    private static PlateauFit? OfPoints(Linearized[] points, int first)
    {
        Range[] ranges = points.Length < LeastPoints ? [] : [.. Ranges(points)];
        Range? likeliest = ranges.Where(range => range.Count >= LeastPoints).MaxBy(range => range.LogWeight);
        if (likeliest is null || likeliest.Probability < LeastProbability)
            return null;

        // Where a plateau seems to begin, excited states are as large as the noise. They fell from about 1 to that
        // size on the way there, so a third of the way further they are several times smaller.
        int margin = (first + likeliest.Start + 2) / 3;
        Range WithMargin(int leastPoints)
        {
            int cut = Math.Min(margin, likeliest.Count - leastPoints);
            return ranges.FirstOrDefault(
                range => range.Start == likeliest.Start + cut && range.Count == likeliest.Count - cut, likeliest);
        }

        // Two points cannot show that they are level, so they never give the value. But where the margin would leave
        // only those, the error covers the distance to them, or their noise for the part of the margin that is lost.
        Range best = WithMargin(LeastPoints), last = WithMargin(2);
        double addedNoise = Math.Sqrt(Math.Max(0, last.Error * last.Error - best.Error * best.Error));
        double lost = 1 - (double)(best.Start - likeliest.Start) / Math.Max(1, margin);
        double ofMargin = Math.Max(lost * addedNoise, Math.Abs(last.Mean - best.Mean));

        double total = 0, spread = 0;
        foreach (Range range in ranges)
        {
            double weight = Math.Exp(range.LogWeight - likeliest.LogWeight);
            total += weight;
            spread += weight * Math.Pow(range.Mean - likeliest.Mean, 2);
        }

        var fluctuation = Linearized.Function(
            best.Mean, [.. best.Coefficients.Select((coefficient, i) => (coefficient, points[best.Start + i]))]);
        double rangeError =
            Math.Sqrt(spread / total + ofMargin * ofMargin + Math.Pow(FallToCome(points, likeliest, first), 2));
        double error = double.Hypot(Math.Max(fluctuation.Analyze().Error, best.Error), rangeError);
        FittedEnergy energy = new(best.Mean, error, first + best.Start, first + best.Start + best.Count, best.Chi2);
        return new(energy, fluctuation, rangeError) { LogWeight = likeliest.LogWeight };
    }

    /// <summary>
    /// A few points that are seen to fall may be part of a long tail. One that goes as 1/t has still to fall by its
    /// slope times t.
    /// </summary>
    private static double FallToCome(Linearized[] points, Range range, int first)
    {
        Linearized early = points[range.Start], late = points[range.Start + range.Count - 1];
        var fall = Linearized.Function(early.Value - late.Value, (1, early), (-1, late));
        bool isTail = range.Count <= FewPoints && fall.Value > ClearFall * fall.Analyze().Error;
        return isTail ? fall.Value / (range.Count - 1) * (first + range.Start + range.Count) : 0;
    }

    /// <summary>(C(t) ± C(T − t))/2 up to the middle, with the sign of a cosh or a sinh.</summary>
    private static Linearized[] Folded(Linearized[] correlator, EnergyForm form) =>
    [
        .. correlator.Take(correlator.Length / 2 + 1).Select((value, t) =>
            value.MeanWith(correlator[(correlator.Length - t) % correlator.Length], form == EnergyForm.Cosh ? 1 : -1)),
    ];

    /// <summary>The longest stretch in which the correlator stands clear of its noise, and falls.</summary>
    private static Linearized[] UsableEnergies(
        Linearized[] falling, EnergyForm form, int period, bool isOpen, out int first)
    {
        double least = isOpen ? LeastOpenSignal : LeastSignal;
        bool[] clear = [.. falling.Select(value => Math.Abs(value.Value) > least * value.Analyze().Error)];
        List<Linearized> longest = [], current = [];
        first = 0;

        // At t = 0 a correlator in continuous time still holds every excited state.
        for (int t = isOpen ? 1 : 0; t + 1 < falling.Length; t++)
        {
            Linearized? energy = clear[t] && clear[t + 1]
                ? EffectiveEnergy.Between(falling[t], falling[t + 1], form, t, period)
                : null;
            if (energy is null || (!isOpen && energy.Value < -LeastSignal * energy.Analyze().Error))
            {
                current = [];
                continue;
            }

            current.Add(energy);
            if (current.Count >= longest.Count)
                (longest, first) = (current, t + 1 - current.Count);
        }

        return [.. longest.Take(MostPoints)];
    }

    private static IEnumerable<Range> Ranges(Linearized[] points)
    {
        (double Error, double TauInt)[] analyses = [.. points.Select(point => point.Analyze())];
        int blockSize = VectorSeries.BlockSize(
            points[0], analyses.Max(analysis => analysis.TauInt), BlocksPerPoint * points.Length);
        double[][] directions = [.. points.Select(point => point.Direction(blockSize))];

        // Few blocks make the smallest eigenvalues of a correlation matrix too small, so shrink it towards 1.
        double shrinkage = Math.Min(1, (double)points.Length / directions[0].Length);
        var covariance = new double[points.Length, points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double correlation = (1 - shrinkage) * Linearized.Dot(directions[i], directions[j]);
                covariance[i, j] = correlation * analyses[i].Error * analyses[j].Error;
            }

            covariance[i, i] = analyses[i].Error * analyses[i].Error + Rounding * Rounding;
        }

        double[] values = [.. points.Select(point => point.Value)];
        return Enumerable.Range(0, points.Length - 1)
            .SelectMany(start => RangesFrom(start, values, covariance));
    }

    /// <summary>
    /// With the covariance LLᵀ, u = L⁻¹·1 and v = L⁻¹·values, the fit is u·v/u·u. One more point adds one row to L.
    /// </summary>
    private static IEnumerable<Range> RangesFrom(int start, double[] values, double[,] covariance)
    {
        int size = values.Length - start;
        var factor = new double[size, size];
        double[] u = new double[size], v = new double[size];
        for (int row = 0; row < size; row++)
        {
            u[row] = 1;
            v[row] = values[start + row] - values[start];
            for (int column = 0; column <= row; column++)
            {
                double rest = covariance[start + row, start + column];
                for (int k = 0; k < column; k++)
                    rest -= factor[row, k] * factor[column, k];
                factor[row, column] = column == row ? Math.Sqrt(rest) : rest / factor[column, column];
            }

            if (!(factor[row, row] > 0))
                yield break;
            for (int k = 0; k < row; k++)
            {
                u[row] -= factor[row, k] * u[k];
                v[row] -= factor[row, k] * v[k];
            }

            u[row] /= factor[row, row];
            v[row] /= factor[row, row];
            if (row == 0)
                continue;

            double precision = Linearized.Dot(u, u), offset = Linearized.Dot(u, v) / precision;
            double chi2 = u.Zip(v, (one, value) => Math.Pow(value - offset * one, 2)).Sum();
            double[] coefficients = Coefficients(factor, u, row + 1, precision);
            yield return new Range(start, values[start] + offset, 1 / Math.Sqrt(precision), chi2, coefficients);
        }
    }

    /// <summary>L⁻ᵀu/u·u: the weight of each point in the fit.</summary>
    private static double[] Coefficients(double[,] factor, double[] u, int count, double precision)
    {
        double[] coefficients = new double[count];
        for (int row = count - 1; row >= 0; row--)
        {
            double rest = u[row] / precision;
            for (int k = row + 1; k < count; k++)
                rest -= factor[k, row] * coefficients[k];
            coefficients[row] = rest / factor[row, row];
        }

        return coefficients;
    }

    private sealed record Range(int Start, double Mean, double Error, double Chi2, double[] Coefficients)
    {
        public int Count => Coefficients.Length;

        public double LogWeight => Count - Chi2 / 2;

        public double Probability => SpecialFunctions.GammaUpperRegularized((Count - 1) / 2.0, Chi2 / 2);
    }
}
