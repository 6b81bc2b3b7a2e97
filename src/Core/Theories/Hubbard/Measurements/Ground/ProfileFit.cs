using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// The slowest decay that an observable shows from the ends of a projection, c + a·(exp(−x·u) + exp(−x·(2 − u))). The
/// distance from an end is u·Θ, and x is Θ times the gap to the state that is decaying.
/// </summary>
/// <param name="Amplitude">a.</param>
/// <param name="Rate">x.</param>
/// <param name="Error">That of a, at this x.</param>
internal sealed record ProfileFit(double Amplitude, double Rate, double Error)
{
    // In errors of the amplitude: what is no chance, and what fixes the rate without a further zone.
    private const double ClearSignal = 4, AmpleSignal = 8;

    private const double SlowestRate = 1, FastestRate = 64, RateStep = 1.1, Rounding = 1e-10;
    private const int Zones = ProjectionProfile.Zones, LeastZones = 3;

    /// <summary>
    /// The fit to the innermost zones that still show a decay, since faster ones hide it further out. Null if none do.
    /// </summary>
    /// <param name="profile">The observable in each zone.</param>
    /// <param name="fastest">The largest rate to believe.</param>
    public static ProfileFit? Of(Linearized[] profile, double fastest)
    {
        // What all zones share does not hide a slope.
        Linearized shared = Mean(profile[1..]);
        Point[] points =
        [
            .. from zone in profile.Index()
               let error = Linearized.Function(0, (1, zone.Item), (-1, shared)).Analyze().Error
               select new Point(zone.Index, zone.Item, Math.Pow(Math.Max(error, Rounding), -2)),
        ];
        ProfileFit[] fits =
            [.. Enumerable.Range(0, Zones - LeastZones + 1).Select(first => Best(points[first..], fastest))];
        for (int first = fits.Length - 1; first >= 0; first--)
        {
            // A true decay also shows one zone further out.
            (ProfileFit own, ProfileFit wider) = (fits[first], fits[Math.Max(0, first - 1)]);
            if (own.Exceeds(AmpleSignal))
                return own;
            if (own.Exceeds(ClearSignal) && wider.Exceeds(ClearSignal) && own.Amplitude * wider.Amplitude > 0)
                return wider;
        }

        return null;
    }

    public static Linearized Mean(IReadOnlyList<Linearized> some) => Linearized.Function(
        some.Average(one => one.Value), [.. some.Select(one => (1.0 / some.Count, one))]);

    /// <summary>The size of its mean over the zones that are measured, in a projection so many times as long.</summary>
    public double Shift(double stretch = 1) => Math.Abs(Amplitude) * Shape(stretch * Rate, 0.5, 1);

    /// <summary>The same in the very middle.</summary>
    public double InTheMiddle(double stretch) => 2 * Math.Abs(Amplitude) * Math.Exp(-stretch * Rate);

    /// <summary>
    /// The rate that fits best, with the zones taken as independent. They are not, so the error is from their series.
    /// </summary>
    private static ProfileFit Best(Point[] points, double fastest)
    {
        (double best, double largestGain) = (SlowestRate, 0);
        for (double rate = SlowestRate; rate <= Math.Min(fastest, FastestRate); rate *= RateStep)
        {
            (double amplitude, _, double precision) = LeastSquares(points, rate);
            if (precision * amplitude * amplitude > largestGain)
                (best, largestGain) = (rate, precision * amplitude * amplitude);
        }

        (double found, double[] slopes, _) = LeastSquares(points, best);
        double noise = Linearized.Function(found, [.. slopes.Zip(points.Select(point => point.Mean))]).Analyze().Error;
        return new(found, best, noise + Rounding * slopes.Sum(Math.Abs));
    }

    /// <summary>The amplitude at one rate, its derivative in each zone, and the inverse of its variance.</summary>
    private static (double Amplitude, double[] Slopes, double Precision) LeastSquares(Point[] points, double rate)
    {
        double ShapeAt(Point point) => Shape(rate, (double)point.Zone / Zones, (point.Zone + 1.0) / Zones);
        double centre = points.Sum(point => point.Weight * ShapeAt(point)) / points.Sum(point => point.Weight);
        double precision = points.Sum(point => point.Weight * Math.Pow(ShapeAt(point) - centre, 2));
        double[] slopes = [.. points.Select(point => point.Weight * (ShapeAt(point) - centre) / precision)];
        double innermost = points[^1].Mean.Value;
        return (slopes.Zip(points, (slope, point) => slope * (point.Mean.Value - innermost)).Sum(), slopes, precision);
    }

    /// <summary>The mean of exp(−x·u) + exp(−x·(2 − u)) between two distances.</summary>
    private static double Shape(double x, double near, double far) =>
        (Math.Exp(-x * near) - Math.Exp(-x * far) + Math.Exp(-x * (2 - far)) - Math.Exp(-x * (2 - near)))
        / (x * (far - near));

    private bool Exceeds(double errors) => Math.Abs(Amplitude) > errors * Error;

    private sealed record Point(int Zone, Linearized Mean, double Weight);
}
