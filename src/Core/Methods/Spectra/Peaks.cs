namespace FastHS.Spectra;

/// <summary>The maxima of a spectrum that hold a part of its weight, between the minima on either side.</summary>
internal sealed class Peaks
{
    // Less than this is as often a ripple of the method as a state.
    private const double LeastShare = 0.05;

    private readonly List<(double Place, double Height)> found = [];

    public Peaks(double[] spectrum, FrequencyGrid grid)
    {
        double least = LeastShare * spectrum.Sum();
        for (int start = 0; start < spectrum.Length - 1;)
        {
            int top = start;
            while (top + 1 < spectrum.Length && spectrum[top + 1] >= spectrum[top])
                top++;
            int end = top;
            while (end + 1 < spectrum.Length && spectrum[end + 1] <= spectrum[end])
                end++;

            // A peak of an even function at a negative frequency is only the thermal image of another.
            if (spectrum[start..(end + 1)].Sum() > least && !(grid.IsEven && grid.Values[top] < -grid.Step))
                found.Add((grid.Values[top] + grid.Step * OffsetAt(spectrum, top), spectrum[top]));
            start = end;
        }
    }

    /// <summary>Where the highest lies. Of two that mirror each other, the one at positive ω.</summary>
    public double Highest
    {
        get
        {
            double height = found.Select(peak => peak.Height).DefaultIfEmpty().Max();
            return found.LastOrDefault(peak => peak.Height > 0.99 * height, (double.NaN, 0)).Item1;
        }
    }

    /// <summary>The least distance of any from ω = 0.</summary>
    public double Gap => Math.Abs(NearestTo(0));

    public double NearestTo(double omega) =>
        found.Select(peak => peak.Place).OrderBy(place => Math.Abs(place - omega)).FirstOrDefault(double.NaN);

    /// <summary>
    /// Where the maximum lies between the frequencies, in steps: the centre of a line that is about one step wide, or
    /// else the vertex of a parabola through three logarithms.
    /// </summary>
    private static double OffsetAt(double[] spectrum, int top)
    {
        double At(int offset) => spectrum.ElementAtOrDefault(top + offset) / spectrum[top];
        int[] near = [-3, -2, -1, 0, 1, 2, 3];
        if (Math.Min(At(-2), At(2)) < 0.1)
            return near.Sum(offset => offset * At(offset)) / near.Sum(At);
        double left = Math.Log(At(-1)), right = Math.Log(At(1));
        return (left - right) / (2 * (left + right));
    }
}
