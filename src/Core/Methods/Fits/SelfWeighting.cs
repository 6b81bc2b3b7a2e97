using FastHS.MonteCarlo;

namespace FastHS.Fits;

/// <summary>
/// What it does to a fit that its covariance comes from its own data. A block that stands out raises the variance in
/// its own direction, and so counts too little. Correlators are skewed, so over many times that pulls a fit several
/// errors below them. Weighing each block by the covariance of the others cures it. By Sherman and Morrison's formula
/// that multiplies the block by 1/(1 − h), where its leverage h is its squared length across the fit.
/// </summary>
/// <param name="Shift">What this adds to the whitened data.</param>
/// <param name="Widening">The factor that it puts on the errors.</param>
internal sealed record SelfWeighting(double[] Shift, double Widening)
{
    // One block may be nearly all of a direction's variance.
    private const double MostLeverage = 0.9;

    /// <param name="blocks">What each block adds to the whitened data.</param>
    /// <param name="tangents">The orthonormal directions along the fit.</param>
    public static SelfWeighting Of(IEnumerable<double[]> blocks, double[][] tangents)
    {
        double[] shift = new double[tangents[0].Length];
        double plain = 0, widened = 0;
        foreach (double[] block in blocks)
        {
            double along = tangents.Sum(tangent => Math.Pow(Linearized.Dot(tangent, block), 2));
            double factor = 1 / (1 - Math.Clamp(Linearized.Dot(block, block) - along, 0, MostLeverage));
            for (int i = 0; i < shift.Length; i++)
                shift[i] += (factor - 1) * block[i];
            plain += along;
            widened += along * factor * factor;
        }

        return new(shift, plain > 0 ? Math.Sqrt(widened / plain) : 1);
    }
}
