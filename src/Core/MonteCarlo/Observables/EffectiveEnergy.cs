using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>The energy that two neighbouring values of a correlator would have if one state made them.</summary>
internal static class EffectiveEnergy
{
    /// <summary>The energy between t and t + 1 of a correlator with this period, or null if there is none.</summary>
    public static Linearized? Between(Linearized early, Linearized late, EnergyForm form, int t, int period)
    {
        double logRatio = Math.Log(Math.Abs(early.Value / late.Value));
        if (!double.IsFinite(logRatio) || IsRounding(early) || IsRounding(late))
            return null;

        double energy = logRatio, slope = 1;
        if (form is EnergyForm.Cosh or EnergyForm.Sinh)
        {
            // An odd correlator is 0 at its source and in the middle, where it changes its sign.
            int parity = form == EnergyForm.Cosh ? 1 : -1;
            double distance = period / 2.0 - t;
            bool exists = early.Value * Math.Sign(late.Value) > 0
                && (parity > 0 || (t > 0 && distance * (distance - 1) > 0));
            energy = exists ? Solve(logRatio, distance, parity) : double.NaN;
            slope = distance * LogSlope(energy * distance, parity)
                - (distance - 1) * LogSlope(energy * (distance - 1), parity);
        }

        return double.IsFinite(energy / slope)
            ? Linearized.Function(energy, (1 / (slope * early.Value), early), (-1 / (slope * late.Value), late))
            : null;
    }

    private static bool IsRounding(Linearized value) => Math.Abs(value.Value) <= value.Rounding;

    /// <summary>
    /// The E > 0 with log(f(Ed)/f(E(d − 1))) = logRatio, at a distance d from the middle, where f is cosh or sinh.
    /// </summary>
    private static double Solve(double logRatio, double distance, int parity)
    {
        double sign = Math.Sign(distance - 0.5), target = sign * logRatio;
        if (!(target > (parity > 0 ? 0 : sign * Math.Log(distance / (distance - 1)))))
            return double.NaN;

        // The left side is at least E − log 2.
        double low = 0, high = target + 1;
        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            if (sign * (Log(middle * distance, parity) - Log(middle * (distance - 1), parity)) < target)
                low = middle;
            else
                high = middle;
        }

        return (low + high) / 2;
    }

    // log cosh x, or log |sinh x|.
    private static double Log(double x, int parity) =>
        Math.Abs(x) + Math.Log((1 + parity * Math.Exp(-2 * Math.Abs(x))) / 2);

    private static double LogSlope(double x, int parity) => parity > 0 ? Math.Tanh(x) : 1 / Math.Tanh(x);
}
