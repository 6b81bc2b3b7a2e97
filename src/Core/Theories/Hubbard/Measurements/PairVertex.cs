using System.Numerics;
using FastHS.Models;
using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>The series of a mean Green's function, with the factor by which its part counts.</summary>
/// <param name="Factor">That factor.</param>
/// <param name="Series">The real part of each class of pairs, and then any imaginary parts.</param>
internal sealed record MeanGreen(double Factor, int[] Series);

/// <summary>
/// A correlation of pairs with the matrix A, less the same made of mean Green's functions H:
/// Σ H[k,i]·H[l,j]·A[i,j]·conj(A[k,l])/N for each.
/// </summary>
internal sealed class PairVertex(SlicedModel model, IReadOnlyList<MatrixEntry> form)
{
    private readonly PairClasses classes = model.Symmetry.Pairs;

    private int Sites => model.Sites;

    /// <param name="series">The correlation.</param>
    /// <param name="weight">What all series are divided by.</param>
    /// <param name="functions">The Green's functions.</param>
    public MeansFormula Of(int series, int weight, IReadOnlyList<MeanGreen> functions)
    {
        return new([series, weight, .. functions.SelectMany(green => green.Series)], Value) { Derivatives = Slopes };

        double Value(double[] means) => means[0] / means[1] - Bubble(means, Gradients(means));

        double[] Slopes(double[] means, double[] uncertainties)
        {
            double[] gradient = Gradients(means);
            double ofWeight = (2 * Bubble(means, gradient) - means[0] / means[1]) / means[1];
            return [1 / means[1], ofWeight, .. gradient.Select(slope => -slope / (means[1] * means[1]))];
        }

        double[] Gradients(double[] means) =>
        [
            .. functions.Zip(means[2..].Chunk(functions[0].Series.Length))
                .SelectMany(own => Gradient(own.Second), (own, slope) => own.First.Factor * slope),
        ];

        // A quadratic form is half of its gradient times its argument.
        static double Bubble(double[] means, double[] gradient) =>
            Linearized.Dot(gradient, means[2..]) / (2 * means[1] * means[1]);
    }

    /// <summary>
    /// The derivative of the part made of one matrix H, in each real and then each imaginary part of a class.
    /// </summary>
    private double[] Gradient(double[] parts)
    {
        var h = new Complex[Sites * Sites];
        for (int k = 0; k < h.Length; k++)
        {
            (int own, Complex ofReal, Complex ofImaginary) = classes.ElementAt(k % Sites, k / Sites);
            h[k] = parts[own] * ofReal + parts.ElementAtOrDefault(classes.Count + own) * ofImaginary;
        }

        Complex[] ofUp = Sandwich(h, form);
        Complex[] ofDown =
            Sandwich(h, [.. form.Select(entry => new MatrixEntry(entry.Column, entry.Row, entry.Value))]);
        var gradient = new double[parts.Length];
        for (int k = 0; k < h.Length; k++)
        {
            (int own, Complex ofReal, Complex ofImaginary) = classes.ElementAt(k % Sites, k / Sites);
            Complex slope = (ofUp[k] + ofDown[k]) / Sites;
            gradient[own] += (slope * ofReal).Real;
            if (parts.Length > classes.Count)
                gradient[classes.Count + own] += (slope * ofImaginary).Real;
        }

        return gradient;
    }

    /// <summary>conj(A)·H·Aᵀ, column by column.</summary>
    private Complex[] Sandwich(Complex[] h, IReadOnlyList<MatrixEntry> a)
    {
        Complex[] half = new Complex[h.Length], whole = new Complex[h.Length];
        foreach ((int i, int j, Complex value) in a)
        {
            for (int row = 0; row < Sites; row++)
                half[i * Sites + row] += value * h[j * Sites + row];
        }

        for (int column = 0; column < Sites; column++)
        {
            foreach ((int k, int l, Complex value) in a)
                whole[column * Sites + k] += Complex.Conjugate(value) * half[column * Sites + l];
        }

        return whole;
    }
}
