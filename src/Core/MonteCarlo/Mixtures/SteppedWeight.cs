using FastHS.Numerics;

namespace FastHS.MonteCarlo;

/// <summary>
/// The weight of a single term that a chain may enter at many places in a sweep. It moves by limited steps, until the
/// chain spends a fixed share of its time there. Its doubles are part of the state; all 0, it keeps to the vacuum.
/// </summary>
internal struct SteppedWeight(int places) : IMixtureWeights<Lanes1>
{
    // The weight of the term at all places over that of the vacuum.
    private const double Odds = 0.5;

    private const double FirstSize = 4, LargestStep = 2;
    private const int Round = 16;

    private double sizes, weights, rho = Odds / (places * FirstSize);

    public readonly double Value => rho;

    public readonly Lanes1 Add(Lanes1 sum, int term, Lanes1 size) => sum + size * rho;

    /// <summary>Learns from a sweep's sums of s/W and 1/W, whose ratio estimates ⟨s⟩.</summary>
    public void Learn(long sweep, int places, double size, double weight)
    {
        // The memory is about the last quarter of the sweeps so far.
        double kept = 1 - 4.0 / (sweep + 2 * Round);
        sizes = sizes * kept + size;
        weights = weights * kept + weight;
        if ((sweep + 1) % Round == 0 && sizes > 0)
            rho = Math.Clamp(Odds * weights / (places * sizes), rho / LargestStep, rho * LargestStep);
    }
}
