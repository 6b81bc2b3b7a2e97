using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// The slowest decay that an observable shows from the ends of a projection, c + a·(exp(−x·u) + exp(−x·(2 − u))). The
/// distance from an end is u·Θ, and x is Θ times the gap to the state that is decaying.
/// </summary>
/// <param name="Amplitude">a.</param>
/// <param name="Rate">x.</param>
/// <param name="Gain">How much lower its χ² is than that of a constant.</param>
internal sealed record ProfileFit(double Amplitude, double Rate, double Gain)
{
    // Chance gives the first gain once in several thousand fits. The second fixes the rate without a further zone.
    private const double ClearGain = 16, AmpleGain = 64;

    private const double SlowestRate = 1, FastestRate = 64, RateStep = 1.1, Rounding = 1e-10;
    private const int Zones = ProjectionProfile.Zones;

    /// <summary>
    /// The fit to the innermost zones that still show a decay, since faster ones hide it further out. Null if none do.
    /// </summary>
    /// <param name="profile">The observable in each zone.</param>
    /// <param name="fastest">The largest rate to believe.</param>
    public static ProfileFit? Of(Linearized[] profile, double fastest)
    {
        // What all zones share does not hide a slope.
        Linearized shared = Mean(profile[1..]);
        double lost = Math.Sqrt((Zones - 1.0) / (Zones - 2));
        Point[] points =
        [
            .. from zone in profile.Index()
               let error = Linearized.Function(0, (1, zone.Item), (-1, shared)).Analyze().Error
               select new Point(zone.Index, zone.Item.Value, Math.Max(lost * error, Rounding)),
        ];
        for (int first = points.Length - 3; first >= 0; first--)
        {
            ProfileFit fit = Best(points[first..], fastest);
            if (fit.Gain > ClearGain)
                return fit.Gain > AmpleGain || first == 0 ? fit : Best(points[(first - 1)..], fastest);
        }

        return null;
    }

    public static Linearized Mean(IReadOnlyList<Linearized> some) => Linearized.Function(
        some.Average(one => one.Value), [.. some.Select(one => (1.0 / some.Count, one))]);

    /// <summary>The size of its mean over the zones that are measured, in a projection so many times as long.</summary>
    public double Shift(double stretch = 1) => Math.Abs(Amplitude) * Shape(stretch * Rate, 0.5, 1);

    /// <summary>The same in the very middle.</summary>
    public double InTheMiddle(double stretch) => 2 * Math.Abs(Amplitude) * Math.Exp(-stretch * Rate);

    private static ProfileFit Best(Point[] points, double fastest)
    {
        ProfileFit best = new(0, FastestRate, 0);
        double weight = points.Sum(point => point.Weight);
        double Centre(Func<Point, double> of) => points.Sum(point => point.Weight * of(point)) / weight;
        for (double rate = SlowestRate; rate <= Math.Clamp(fastest, SlowestRate, FastestRate); rate *= RateStep)
        {
            double ShapeAt(Point point) => Shape(rate, (double)point.Zone / Zones, (point.Zone + 1.0) / Zones);
            (double shape, double value) = (Centre(ShapeAt), Centre(point => point.Value));
            double across = Centre(point => (ShapeAt(point) - shape) * (point.Value - value));
            double amplitude = across / Centre(point => Math.Pow(ShapeAt(point) - shape, 2));
            if (weight * amplitude * across > best.Gain)
                best = new(amplitude, rate, weight * amplitude * across);
        }

        return best;
    }

    /// <summary>The mean of exp(−x·u) + exp(−x·(2 − u)) between two distances.</summary>
    private static double Shape(double x, double near, double far) =>
        (Math.Exp(-x * near) - Math.Exp(-x * far) + Math.Exp(-x * (2 - far)) - Math.Exp(-x * (2 - near)))
        / (x * (far - near));

    private sealed record Point(int Zone, double Value, double Error)
    {
        public double Weight => 1 / (Error * Error);
    }
}
