namespace FastHS.Theories;

/// <summary>How a time step divides the time axis.</summary>
internal static class SliceCount
{
    public const int Most = 100_000;

    private const double Rounding = 1e-9;

    /// <summary>The slices of a length β, or 2Θ.</summary>
    /// <exception cref="InvalidInputException">They are too many, or no whole number.</exception>
    public static int Of(double length, double dtau, bool isProjected)
    {
        double exact = length / dtau, slices = Math.Max(1, Math.Round(exact));
        (string name, double share) = isProjected ? ("projection", 0.5) : ("beta", 1);
        string given = Invariant($"{name} = {share * length}");
        InvalidInputException.Require(
            slices <= Most,
            $"{given} in steps of dtau = {dtau} makes {slices:G6} time slices, and the limit is {Most}.");
        if (Math.Abs(exact - slices) <= Rounding * slices)
            return (int)slices;
        double finer = Math.Ceiling(exact);
        string unit = isProjected ? "half of " : "";
        throw new InvalidInputException(
            Invariant($"{given} is not a multiple of {unit}dtau = {dtau}: it makes {exact:G10} time slices. ")
            + Invariant($"Use --{name} {share * slices * dtau:G12}, ")
            + Invariant($"or --dtau {length / finer:G12} for {finer} of them. ")
            + Invariant($"--slices {finer} in place of --dtau does the same, and --dtau 0 takes any {name}."));
    }

    /// <summary>The least multiple of a step that is as long as a time. With no step, the time itself.</summary>
    public static double Fitting(double time, double dtau) =>
        dtau == 0 ? time : Math.Round(Math.Ceiling(time / dtau - Rounding) * dtau, 12);
}
