using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// How far a state shares the trial state's breaking of the symmetries of T, and of that between the spins. It is 1 in
/// the trial state, and 0 in a ground state that is the only one.
/// </summary>
/// <remarks>
/// With the trial's H as P, and A for P less its mean over the symmetries, it is Σ tr(A·H)/Σ tr(A·P) over the spins.
/// A state of another symmetry enters it with its amplitude, and enters the observables only with the square of that.
/// </remarks>
internal sealed class Asymmetry
{
    // Less than this tr(A²) is rounding, or too little to matter.
    private const double Least = 1e-6;

    private readonly Complex[][,] parts;
    private readonly double norm;

    public Asymmetry(SlicedModel model)
    {
        TrialState trial = model.System.Trial!;
        Complex[][,] own =
            [.. Enumerable.Range(0, 2).Select(spin => Orbitals.Projector(trial.OrbitalsOf(spin), model.Sites))];
        Complex[][,] means = [.. own.Select(p => Symmetrised(p, model))];
        double ofOther = trial.Up == trial.Down ? 0.5 : 0;
        parts = own[..model.Spins];
        for (int spin = 0; spin < parts.Length; spin++)
        {
            for (int pair = 0; pair < model.Sites * model.Sites; pair++)
            {
                (int i, int j) = Math.DivRem(pair, model.Sites);
                parts[spin][i, j] -= (1 - ofOther) * means[spin][i, j] + ofOther * means[1 - spin][i, j];
                norm += Math.Pow(parts[spin][i, j].Magnitude, 2);
            }
        }
    }

    public bool Exists => norm > Least;

    /// <summary>The factor of each element of a spin's H.</summary>
    public Element FactorsOf(int spin) => (i, j) => Exists ? parts[spin][j, i] / norm : 0;

    private static Complex[,] Symmetrised(Complex[,] p, SlicedModel model)
    {
        PairClasses classes = model.Symmetry.Pairs;
        using var matrix = new Matrix<Complex>(model.Sites, model.Sites);
        for (int pair = 0; pair < p.Length; pair++)
            matrix[pair / model.Sites, pair % model.Sites] = p[pair / model.Sites, pair % model.Sites];
        double[] real = new double[classes.Count], imaginary = new double[classes.Count];
        classes.Average(matrix.View, charge: 1, divisor: 1, real, imaginary);

        var mean = new Complex[model.Sites, model.Sites];
        for (int pair = 0; pair < p.Length; pair++)
        {
            (int i, int j) = Math.DivRem(pair, model.Sites);
            (int k, Complex ofReal, Complex ofImaginary) = classes.ElementAt(i, j);
            mean[i, j] = ofReal * real[k] + ofImaginary * imaginary[k];
        }

        return mean;
    }
}
