using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastHS.Spectra;

/// <summary>
/// Finds the weights x that minimise χ²/2 − αS, where χ² = |Kx − y|² and S = Σ x − m − x·log(x/m). They have the form
/// m·exp(Kᵀλ), and λ minimises the convex F = α|λ|²/2 − λ·y + Σ x, so damped Newton steps converge from any start.
/// </summary>
internal sealed class EntropySolver
{
    private const int MostSteps = 300;

    // Half the square of F's gradient bounds what χ²/2 − αS can still gain.
    private const double Tolerance = 1e-4;

    private readonly double[][] kernel, factor;
    private readonly double[] multipliers, logs, scratch;
    private readonly double model;

    /// <summary>Starts at the default model, which is the solution for α = ∞.</summary>
    /// <param name="kernel">The rows of K.</param>
    /// <param name="model">m, the same at every frequency.</param>
    public EntropySolver(double[][] kernel, double model)
    {
        this.kernel = kernel;
        this.model = model;
        factor = [.. kernel.Select(_ => new double[kernel.Length])];
        multipliers = new double[kernel.Length];
        logs = new double[kernel[0].Length];
        scratch = new double[logs.Length];
        Weights = [.. logs.Select(_ => model)];
    }

    public double[] Weights { get; }

    public double Entropy => Weights.Sum() - model * logs.Length - Dot(Weights, logs);

    public EntropySolver Copy()
    {
        var copy = new EntropySolver(kernel, model);
        multipliers.CopyTo(copy.multipliers, 0);
        logs.CopyTo(copy.logs, 0);
        Weights.CopyTo(copy.Weights, 0);
        return copy;
    }

    public double Chi2(double[] data) => kernel.Select((row, i) => Math.Pow(Dot(row, Weights) - data[i], 2)).Sum();

    /// <summary>How many numbers of the spectrum the data fix, and not the entropy: tr (1 − α·H⁻¹).</summary>
    public double GoodMeasurements(double alpha)
    {
        Factorize(alpha);
        return Enumerable.Range(0, kernel.Length).Sum(i =>
        {
            double[] unit = new double[kernel.Length];
            unit[i] = 1;
            return Math.Clamp(1 - alpha * Divide(unit)[i], 0, 1);
        });
    }

    /// <summary>Moves from the last solution to this one. False if rounding or the limit of steps stops it.</summary>
    public bool Solve(double[] data, double alpha)
    {
        double[] downhill = new double[kernel.Length], change = new double[logs.Length];
        for (int count = 0; count < MostSteps; count++)
        {
            for (int i = 0; i < kernel.Length; i++)
                downhill[i] = data[i] - Dot(kernel[i], Weights) - alpha * multipliers[i];
            if (Dot(downhill, downhill) < Tolerance)
                return true;

            Factorize(alpha);
            double[] step = Divide([.. downhill]);
            Array.Clear(change);
            for (int i = 0; i < kernel.Length; i++)
            {
                double[] row = kernel[i];
                for (int k = 0; k < change.Length; k++)
                    change[k] += step[i] * row[k];
            }

            double slope = Dot(downhill, step), bend = alpha * Dot(step, step) / 2, length = 1;
            while (!(length * length * bend + Excess(change, length) <= 0.9 * length * slope))
            {
                if ((length /= 2) < 1e-12)
                    return false;
            }

            scratch.CopyTo(Weights, 0);
            for (int i = 0; i < kernel.Length; i++)
                multipliers[i] += length * step[i];
            for (int k = 0; k < logs.Length; k++)
                logs[k] += length * change[k];
        }

        return false;
    }

    // Four lanes on every machine, so that the sums do not depend on it.
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<double, Vector256<double>>(right);
        Vector256<double> lanes = Vector256<double>.Zero;
        for (int i = 0; i < a.Length; i++)
            lanes += a[i] * b[i];
        double sum = Vector256.Sum(lanes);
        for (int i = 4 * a.Length; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>
    /// What Σ x gains along a step beyond its first order, which is far too small to be a difference of two F. It
    /// leaves the new weights in the scratch.
    /// </summary>
    private double Excess(double[] change, double length)
    {
        double sum = 0;
        for (int k = 0; k < logs.Length; k++)
        {
            double z = length * change[k], exponent = logs[k] + z;

            // Subnormal numbers would slow every product.
            scratch[k] = exponent < -200 ? 0 : model * Math.Exp(exponent);
            sum += Math.Abs(z) < 1e-3 ? Weights[k] * z * z / 2 : scratch[k] - Weights[k] * (1 + z);
        }

        return sum;
    }

    /// <summary>Cholesky's factor of F's Hessian, H = α + K·diag(x)·Kᵀ.</summary>
    private void Factorize(double alpha)
    {
        for (int i = 0; i < kernel.Length; i++)
        {
            double[] row = kernel[i];
            for (int k = 0; k < scratch.Length; k++)
                scratch[k] = row[k] * Weights[k];
            for (int j = 0; j <= i; j++)
            {
                double whole = Dot(scratch, kernel[j]), rest = whole - Dot(factor[i].AsSpan(0, j), factor[j]);

                // A pivot is at least α, unless rounding has eaten it.
                factor[i][j] = j < i ? rest / factor[j][j] : Math.Sqrt(alpha + Math.Max(rest, 1e-15 * whole));
            }
        }
    }

    /// <summary>Multiplies by H⁻¹, in place.</summary>
    private double[] Divide(double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
            vector[i] = (vector[i] - Dot(factor[i].AsSpan(0, i), vector)) / factor[i][i];
        for (int i = vector.Length - 1; i >= 0; i--)
        {
            vector[i] /= factor[i][i];
            for (int j = 0; j < i; j++)
                vector[j] -= factor[i][j] * vector[i];
        }

        return vector;
    }
}
