using System.Numerics;

namespace FastHS.Theories;

/// <summary>Algebra on lists of orbitals, each with a value on every site.</summary>
internal static class Orbitals
{
    // A column of which less than this share is new adds only rounding.
    private const double LeastNew = 1e-7;

    // The part of an orbital outside a space, squared, that is only rounding.
    private const double Outside = 1e-20;

    /// <summary>An orthonormal basis of a matrix's columns, of which the first k span its first k.</summary>
    /// <exception cref="InvalidInputException">The columns are not independent.</exception>
    public static Complex[][] Orthonormal(Complex[,] matrix, string name)
    {
        List<Complex[]> basis = [];
        for (int k = 0; k < matrix.GetLength(1); k++)
        {
            Complex[] column = [.. Enumerable.Range(0, matrix.GetLength(0)).Select(site => matrix[site, k])];
            double largest = column.Max(Complex.Abs);
            InvalidInputException.Require(double.IsFinite(largest), $"Column {k + 1} of {name} is not finite.");
            column = Array.ConvertAll(column, value => largest > 0 ? value / largest : 0);

            // A second pass takes away what rounding left of the first.
            Complex[] rest = Without(Without(column, basis), basis);
            double norm = Math.Sqrt(Overlap(rest, rest).Real);
            if (norm < LeastNew)
            {
                throw new InvalidInputException(
                    $"Column {k + 1} of {name} is {(largest > 0 ? "a combination of those before it" : "zero")}, so "
                    + $"its rank is below {matrix.GetLength(1)}. Each particle needs an independent orbital.");
            }

            basis.Add(Array.ConvertAll(rest, value => value / norm));
        }

        return [.. basis];
    }

    /// <summary>u†·v.</summary>
    public static Complex Overlap(Complex[] u, Complex[] v)
    {
        Complex sum = 0;
        for (int i = 0; i < u.Length; i++)
            sum += Complex.Conjugate(u[i]) * v[i];
        return sum;
    }

    /// <summary>Whether two orthonormal lists span one space.</summary>
    public static bool SpanTheSame(Complex[][] one, Complex[][] other) => one.Length == other.Length
        && one.Select(u => Without(u, other)).All(rest => Overlap(rest, rest).Real < Outside);

    public static bool AreOrthogonal(Complex[][] one, Complex[][] other) =>
        one.All(u => other.Sum(v => Math.Pow(Overlap(u, v).Magnitude, 2)) < Outside);

    /// <summary>Σ u·u†, for orthonormal orbitals.</summary>
    public static Complex[,] Projector(Complex[][] orbitals, int sites)
    {
        var sum = new Complex[sites, sites];
        foreach (Complex[] u in orbitals)
        {
            for (int i = 0; i < sites; i++)
            {
                for (int j = 0; j < sites; j++)
                    sum[i, j] += u[i] * Complex.Conjugate(u[j]);
            }
        }

        return sum;
    }

    /// <summary>Σ factor·u.</summary>
    public static Complex[] Combine(IReadOnlyList<Complex[]> orbitals, IReadOnlyList<Complex> factors)
    {
        var sum = new Complex[orbitals[0].Length];
        foreach ((Complex[] u, Complex factor) in orbitals.Zip(factors))
        {
            for (int i = 0; i < sum.Length; i++)
                sum[i] += factor * u[i];
        }

        return sum;
    }

    private static Complex[] Without(Complex[] v, IReadOnlyList<Complex[]> basis) =>
        Combine([v, .. basis], [1, .. basis.Select(u => -Overlap(u, v))]);
}
