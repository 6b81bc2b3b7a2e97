using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FastHS.Spectra;

/// <summary>
/// The spectrum of one function, with its α. Gull's classic α fits noise too, so its χ² is below the true spectrum's by
/// the number of good measurements. The α taken gives half of that back. On synthetic spectra this removes most of the
/// false peaks, and giving back all would only widen the true ones.
/// </summary>
internal sealed class MaximumEntropy
{
    private const double Ratio = 2, LeastAlpha = 1e-4;

    private readonly Matrix<double> toSingular;
    private readonly double[] data;
    private readonly double unfitted, total, points, ofDefault, misfit;
    private readonly Rung best, restart;

    /// <param name="kernel">Points × frequencies, in units in which the errors are independent and 1.</param>
    /// <param name="values">The points in the same units.</param>
    /// <param name="points">The χ² that noise alone gives.</param>
    /// <param name="total">The weight of the flat default model.</param>
    public MaximumEntropy(Matrix<double> kernel, Vector<double> values, double points, double total)
    {
        (this.total, this.points) = (total, Math.Max(1, points));

        // Bryan's singular space: the few combinations of the points that a spectrum can move by a part of an error.
        Svd<double> svd = kernel.Transpose().QR(QRMethod.Thin).R.Svd();
        int rank = Math.Max(1, svd.S.Count(value => value * total > 1e-2));
        toSingular = svd.VT.SubMatrix(0, rank, 0, kernel.RowCount);
        Vector<double> inSpace = toSingular * values;
        data = inSpace.ToArray();
        unfitted = Math.Pow((values - toSingular.TransposeThisAndMultiply(inSpace)).L2Norm(), 2);

        // At this α the data hardly move the default model.
        var flat = new EntropySolver((toSingular * kernel).ToRowArrays(), total / kernel.ColumnCount);
        ofDefault = flat.Chi2(data);
        List<Rung> ladder = Descend(data, 10 * total * svd.S[0] * svd.S[0] / kernel.ColumnCount, flat, MisfitOf);
        misfit = MisfitOf(ladder[^1].Chi2);
        best = Choose(data, ladder, misfit);
        restart = ladder.LastOrDefault(rung => rung.Alpha > 2 * Ratio * best.Alpha, ladder[0]);
    }

    public double Alpha => best.Alpha;

    public double Chi2 => unfitted + best.Chi2;

    /// <summary>The weight at each frequency.</summary>
    public double[] Weights => best.Solver.Weights;

    /// <summary>
    /// The weights for points that have moved by <paramref name="shift"/>. They get their own α, whose scatter can be
    /// most of a peak's.
    /// </summary>
    public double[] WeightsAfter(Vector<double> shift)
    {
        double[] moved = [.. data.Zip(toSingular * shift, (value, change) => value + change)];
        return Choose(moved, Descend(moved, restart.Alpha, restart.Solver, _ => misfit), misfit).Solver.Weights;
    }

    private static Rung Solve(double[] values, double alpha, EntropySolver start, out bool hasConverged)
    {
        EntropySolver solver = start.Copy();
        hasConverged = solver.Solve(values, alpha);
        return new(alpha, solver, solver.Chi2(values), solver.GoodMeasurements(alpha));
    }

    private static Rung Choose(double[] values, List<Rung> ladder, double misfit)
    {
        double goal = ladder[^1].Chi2 + misfit * ladder[^1].Good / 2;
        int first = ladder.FindIndex(rung => rung.Chi2 <= goal);
        if (first == 0)
            return ladder[0];
        (Rung above, Rung below) = (ladder[first - 1], ladder[first]);
        double alpha = below.Alpha * Math.Pow(Ratio, (goal - below.Chi2) / (above.Chi2 - below.Chi2));
        Rung between = Solve(values, alpha, below.Solver, out bool hasConverged);
        return hasConverged ? between : below;
    }

    /// <summary>Where no spectrum fits, the variances count as so much larger that one does.</summary>
    private double MisfitOf(double chi2) => Math.Max(1, (unfitted + chi2) / points);

    /// <summary>Ever smaller α, down to the classic one, or until χ² has stopped falling.</summary>
    private List<Rung> Descend(double[] values, double alpha, EntropySolver start, Func<double, double> misfitOf)
    {
        List<Rung> ladder = [Solve(values, alpha, start, out _)];
        while ((alpha /= Ratio) * total > LeastAlpha)
        {
            Rung rung = Solve(values, alpha, ladder[^1].Solver, out bool hasConverged);
            if (!hasConverged)
                break;
            ladder.Add(rung);
            bool isClassic = -2 * alpha * rung.Solver.Entropy < rung.Good;
            bool isLevel = ladder.Count > 4 && ladder[^5].Chi2 - rung.Chi2 < 0.01 * rung.Good * misfitOf(rung.Chi2);

            // Both also hold before χ² has begun to fall.
            if ((isClassic || isLevel) && (rung.Chi2 < ofDefault / 2 || ofDefault < points))
                break;
        }

        return ladder;
    }

    /// <summary>A solution, with its χ² within the singular space and its good measurements.</summary>
    private sealed record Rung(double Alpha, EntropySolver Solver, double Chi2, double Good);
}
