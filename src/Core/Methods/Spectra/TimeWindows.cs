using FastHS.MonteCarlo;
using MathNet.Numerics.LinearAlgebra;

namespace FastHS.Spectra;

/// <summary>Means over neighbouring times, for a function that has more times than its bins can bear.</summary>
internal static class TimeWindows
{
    /// <summary>The times that do not repeat another.</summary>
    public static int Distinct(ImaginaryTime time) =>
        time.Exchange == Exchange.EvenBoson ? (time.Times + 1) / 2 : time.Times;

    /// <summary>
    /// A row for each window, with the share of each time. Windows are single times at both ends, where high
    /// frequencies show, and grow towards β/2. An even function has one window for τ and β − τ.
    /// </summary>
    public static Matrix<double> Of(ImaginaryTime time, int most)
    {
        for (double growth = 0; ; growth += 0.01)
        {
            int[][] windows = [.. Windows(time, growth)];
            if (windows.Length <= most)
            {
                return Matrix<double>.Build.Dense(
                    windows.Length, time.Times, (row, t) => windows[row].Contains(t) ? 1.0 / windows[row].Length : 0);
            }
        }
    }

    private static IEnumerable<int[]> Windows(ImaginaryTime time, double growth)
    {
        int half = (time.Times + 1) / 2;
        for (int first = 0, width; first < half; first += width)
        {
            width = Math.Min(1 + (int)(growth * first), half - first);
            int[] early = [.. Enumerable.Range(first, width)], late = [.. early.Select(t => time.Times - 1 - t)];
            if (time.Exchange == Exchange.EvenBoson || early[^1] == late[^1])
            {
                yield return [.. early.Union(late)];
            }
            else
            {
                yield return early;
                yield return late;
            }
        }
    }
}
