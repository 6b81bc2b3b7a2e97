using FastHS.Models;

namespace FastHS.Theories;

/// <summary>The three time steps h, 2h and 4h from which a model is extrapolated to Δτ = 0.</summary>
/// <remarks>
/// An observable is O + a·Δτ² + b·Δτ⁴ + c·Δτ⁶ + …. The line through the two finest steps misses O by 4b·h⁴, which is
/// 0.06% at U = 8 and h = 0.05, and so is many errors of a long run. The parabola through all three misses it by
/// 64c·h⁶. It is always used, since a result that chose between the two by its own noise would have too small an error.
/// </remarks>
internal sealed class TimeStepLadder
{
    // At the usual finest step, what the parabola leaves is about these shares of its bend and of its whole correction.
    // They are from exact values on small clusters, for U from −6 to 12.
    private const double ShareOfBend = 0.25, ShareOfCorrection = 0.01;

    // Below this target error the steps shrink, so that what is left stays near a quarter of it.
    private const double UsualTarget = 1e-3;

    private readonly double overUsual;

    /// <param name="model">The model with no time step.</param>
    /// <param name="finest">A bound on h, which must divide a quarter of the time axis.</param>
    public TimeStepLadder(HubbardModel model, double finest)
    {
        double fewest = Math.Max(1, Math.Ceiling(model.Length / (finest * Ratios[^1]) - 1e-9));
        Steps =
        [
            .. from ratio in Ratios
               select model.WithStep(model.Length * ratio / (fewest * Ratios[^1]), perCoarsest: Ratios[^1] / ratio),
        ];
        overUsual = Steps[0].Dtau / UsualFinest(model);
    }

    /// <summary>
    /// Each step over the finest. A step makes one sweep in so many samples: that is within 4% of the best sharing of
    /// the time, where a sweep costs 1/Δτ and has the same variance at all steps.
    /// </summary>
    public static IReadOnlyList<int> Ratios { get; } = [1, 2, 4];

    /// <summary>The weight of each step in the parabola's value at 0.</summary>
    public static IReadOnlyList<double> Parabola { get; } = [64.0 / 45, -20.0 / 45, 1.0 / 45];

    /// <summary>The same in the bend: that value less the one of the line through the two finest steps.</summary>
    public static IReadOnlyList<double> Bend { get; } = [4.0 / 45, -5.0 / 45, 1.0 / 45];

    /// <summary>The model at each step, the finest first.</summary>
    public IReadOnlyList<SlicedModel> Steps { get; }

    /// <summary>The bound on the finest step where a user gives none.</summary>
    public static double DefaultFinest(HubbardModel model, double? targetError = null)
    {
        double finest = UsualFinest(model) * Math.Min(1, Math.Pow(targetError / UsualTarget ?? 1, 1.0 / 6));
        int digits = 2 - (int)Math.Floor(Math.Log10(finest));
        return Math.Round(finest, Math.Min(15, digits), MidpointRounding.ToPositiveInfinity);
    }

    /// <summary>The largest bound at which the expansion in Δτ² still describes the coarsest step.</summary>
    public static double LargestFinest(HubbardModel model) => 3 * DefaultFinest(model);

    /// <summary>About how far the parabola through the steps' values lies from the true limit.</summary>
    public double Remainder(IReadOnlyList<double> values)
    {
        double bend = Weighted(Bend), correction = Weighted(Parabola), scale = overUsual * overUsual;
        return double.Hypot(ShareOfBend * bend * scale, ShareOfCorrection * correction * scale * scale);

        double Weighted(IReadOnlyList<double> weights) =>
            weights.Zip(values, (w, value) => w * (value - values[0])).Sum();
    }

    // The coarsest step has |U|·Δτ ≤ 1.6 and resolves the band. A huge μ must only stay in range.
    private static double UsualFinest(HubbardModel model) => Math.Min(
        1.0 / 16 / model.Cluster.Hopping.Speed,
        Math.Min(0.4 / Math.Abs(model.Interaction), 10 / Math.Abs(model.PlannedMu)));
}
