using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>A matrix over the sites, as a function of its row and column.</summary>
internal delegate Complex Element(int i, int j);

/// <summary>
/// The rounding of the vectors at U = 0. Every sample then rounds alike, and by how much depends on the blocks of the
/// engine. So it is measured, against the values of free fermions.
/// </summary>
internal sealed class FreeHubbard(SlicedModel model)
{
    private readonly HoppingMatrix hopping = model.Cluster.Hopping;

    /// <summary>H of one spin.</summary>
    public Element Density => (i, j) => Densities[j][i];

    public Element Spin => (i, j) => 2 * ((i == j ? Densities[i][i] : 0) - Densities[i][j] * Densities[j][i]);

    public Element Charge => (i, j) => 4 * Densities[i][i] * Densities[j][j] + Spin(i, j);

    public Element Pair => (i, j) => Densities[j][i] * Densities[j][i];

    private Complex[][] Densities => field ??= [.. Enumerable.Range(0, model.Sites).Select(DensitiesFrom)];

    /// <summary>From an element and its value, the bound on its rounding. The exact values wait until then.</summary>
    public Func<int, double, double> Rounding(Func<FreeHubbard, double[]> exact)
    {
        // A projection has no scales to lose digits to, and its values depend on the trial state.
        if (model.IsProjected)
            return (_, value) => 1e-10 * Math.Max(1, Math.Abs(value));

        // The formulas' own rounding: of an exponent, and of a sum over levels.
        double energy = Math.Max(4, Math.Max(-hopping.Band.Lowest, hopping.Band.Highest)) + Math.Abs(model.Mu);
        double floor = 1e-15 * (model.Beta * energy + model.Sites);
        var values = new Lazy<double[]>(() => exact(this));
        return (element, value) => 2 * Math.Abs(value - values.Value[element]) + floor;
    }

    public double[] Average(Element element, PairClasses classes, int charge)
    {
        using Matrix<Complex> matrix = MatrixOf(element);
        var values = new double[classes.Count];
        classes.Average(matrix.View, charge, divisor: 1, values);
        return values;
    }

    public double[] Project(Element element, Projection projection)
    {
        using Matrix<Complex> matrix = MatrixOf(element);
        var values = new double[projection.Count];
        projection.Apply(matrix.View, weight: 1, transposed: false, new Complex[projection.WorkLength], values);
        return values;
    }

    /// <summary>G(k, τ) at evenly spaced times from 0 to β, for each k in turn.</summary>
    public double[] Green(Projection projection, int times)
    {
        var values = new double[projection.Count * times];
        foreach ((double level, Complex[] orbital) in hopping.Spectrum.Levels.Zip(hopping.Spectrum.Orbitals))
        {
            double[] shares = Project((i, j) => orbital[i] * Complex.Conjugate(orbital[j]), projection);
            for (int k = 0; k < values.Length; k++)
                values[k] += shares[k / times] * Propagator(level, k % times * model.Beta / (times - 1));
        }

        return values;
    }

    private double Propagator(double level, double tau) =>
        1 / (Math.Exp((level - model.Mu) * tau) + Math.Exp((level - model.Mu) * (tau - model.Beta)));

    private Complex[] DensitiesFrom(int site)
    {
        var column = new Complex[model.Sites];
        foreach ((double level, Complex[] orbital) in hopping.Spectrum.Levels.Zip(hopping.Spectrum.Orbitals))
        {
            Complex factor = Complex.Conjugate(orbital[site]) * Propagator(level, model.Beta);
            for (int i = 0; i < column.Length; i++)
                column[i] += orbital[i] * factor;
        }

        return column;
    }

    private Matrix<Complex> MatrixOf(Element element)
    {
        var matrix = new Matrix<Complex>(model.Sites, model.Sites);
        for (int j = 0; j < model.Sites; j++)
        {
            for (int i = 0; i < model.Sites; i++)
                matrix[i, j] = element(i, j);
        }

        return matrix;
    }
}
