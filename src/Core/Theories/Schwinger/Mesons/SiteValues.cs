using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>A number on each site, in each lane.</summary>
internal sealed class SiteValues<T>(Lattice lattice)
    where T : unmanaged, ILanes<T>
{
    private readonly T[] values = new T[lattice.Sites], slices = new T[lattice.Time];

    public ref T this[int site] => ref values[site];

    /// <summary>Each lane's value on a site of its own.</summary>
    public T At(T sites)
    {
        T found = 0.0;
        for (int lane = 0; lane < T.Count; lane++)
            LaneMath.Lane(ref found, lane) = LaneMath.Lane(ref values[(int)sites[lane]], lane);
        return found;
    }

    public T Total() => Sum(values);

    /// <summary>The sum over each slice, counted from that of each lane's source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumSlices(T source, Span<T> sums)
    {
        for (int t = 0; t < slices.Length; t++)
            slices[t] = Sum(values.AsSpan(t * lattice.Space, lattice.Space));
        for (int lane = 0; lane < T.Count; lane++)
        {
            int first = (int)source[lane] / lattice.Space;
            for (int t = 0; t < slices.Length; t++)
                LaneMath.Lane(ref sums[t], lane) = LaneMath.Lane(ref slices[(first + t) % slices.Length], lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Sum(ReadOnlySpan<T> terms)
    {
        T sum = 0.0;
        foreach (T term in terms)
            sum += term;
        return sum;
    }
}
