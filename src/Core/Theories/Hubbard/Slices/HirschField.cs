using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The field s = ±1 on every site and slice, kept as the diagonals exp(λs) and exp(−λs) that the kernels multiply by.
/// </summary>
internal sealed unsafe class HirschField(int sites, int slices, double lambda) : IDisposable
{
    private readonly int padded = SliceMatrix.Padded(sites);
    private readonly double large = Math.Exp(lambda), small = Math.Exp(-lambda);
    private readonly AlignedBuffer<double> values = new(3 * SliceMatrix.Padded(sites) * slices);

    public double this[int slice, int site] => Slice(slice)[site];

    /// <summary>s on a slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Slice(int slice) => values.Pointer + (nint)slice * 3 * padded;

    /// <summary>exp(±λs) on a slice, with the sign of <paramref name="spin"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Diagonal(int slice, int spin) => Slice(slice) + (spin > 0 ? padded : 2 * padded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Flip(int slice, int site) => Flip(slice, site, [0]);

    /// <summary>Flips the sites at these distances from <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Flip(int slice, int first, ReadOnlySpan<int> offsets)
    {
        double* s = Slice(slice) + first, growth = s + padded, decay = growth + padded;
        foreach (int x in offsets)
        {
            s[x] = -s[x];
            (growth[x], decay[x]) = (decay[x], growth[x]);
        }
    }

    /// <summary>Reads a field, slice by slice.</summary>
    public void Load(ReadOnlySpan<double> field)
    {
        for (int slice = 0; slice < slices; slice++)
        {
            double* s = Slice(slice);
            for (int x = 0; x < sites; x++)
            {
                s[x] = field[slice * sites + x];
                s[padded + x] = s[x] > 0 ? large : small;
                s[2 * padded + x] = s[x] > 0 ? small : large;
            }
        }
    }

    /// <summary>Reads some slices from one lane of consecutive registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load<TLanes>(int first, int count, double* lane)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes up = large, down = small;
        nint length = sites, step = padded;
        for (double* s = Slice(first), end = Slice(first + count); s < end; s += 3 * step)
        {
            for (nint x = 0; x < length; x++, lane += TLanes.Count)
                s[x] = *lane;
        }

        for (double* s = Slice(first), end = Slice(first + count); s < end; s += 3 * step)
        {
            for (double* x = s; x < s + length; x += TLanes.Count)
            {
                TLanes isUp = TLanes.LessThan(0.0, *(TLanes*)x), isDown = TLanes.LessThan(*(TLanes*)x, 0.0);
                *(TLanes*)(x + step) = (isUp & up) | (isDown & down);
                *(TLanes*)(x + 2 * step) = (isUp & down) | (isDown & up);
            }
        }
    }

    public void Save(Span<double> field)
    {
        for (int slice = 0; slice < slices; slice++)
            new ReadOnlySpan<double>(Slice(slice), sites).CopyTo(field[(slice * sites)..]);
    }

    public void Dispose() => values.Dispose();
}
