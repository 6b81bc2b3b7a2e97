using FastHS.Parameters;

namespace FastHS.Models;

/// <summary><c>--kappa</c>, which gives the masses of Wilson fermions as κ = 1/(2m + 4).</summary>
internal static class HoppingParameter
{
    private const double Least = 1e-100, Rounding = 1e-12;

    /// <summary>The masses as they were listed, and the option that gave them.</summary>
    public static (double[] Masses, Setting Source) ListedMasses(ParameterSet parameters)
    {
        Setting mass = parameters[ModelKeys.Mass]!;
        if (parameters[ModelKeys.Kappa] is not { } kappa)
            return (mass.Numbers(), mass);
        if (kappa.Numbers().Any(value => value < Least))
            throw kappa.Refusal("a positive number, or one for each flavour");

        // A saved run records both.
        double[] masses = [.. kappa.Numbers().Select(MassOf)];
        if (parameters.Has(ModelKeys.Mass) && !AreSame(masses, mass.Numbers()))
        {
            throw new InvalidInputException(
                $"{kappa.Origin} and {mass.Origin} disagree, since κ is 1/(2m + 4). Give only one of them.");
        }

        return (masses, kappa);
    }

    /// <summary>The set with its κ in the usual spelling, or without one that does not give these masses.</summary>
    public static ParameterSet Describe(ParameterSet set, IReadOnlyList<double> masses)
    {
        double[]? kappas = set[ModelKeys.Kappa]?.Numbers();
        return kappas is not null && AreSame([.. kappas.Select(MassOf)], [.. masses])
            ? set.With(ModelKeys.Kappa, kappas.Take(masses.Count))
            : set.Without(ModelKeys.Kappa);
    }

    // Twelve digits keep κ = 0.2 at m = 0.5, and the title short.
    private static double MassOf(double kappa) => Math.Round(0.5 / kappa - 2, 12);

    private static bool AreSame(double[] these, double[] those) =>
        (these.Length == those.Length || these.Length == 1 || those.Length == 1)
        && Enumerable.Range(0, Math.Max(these.Length, those.Length))
            .All(i => Math.Abs(these[i % these.Length] - those[i % those.Length]) <= Rounding);
}
