using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The field s = ±1 of one chain in each lane, and the factors exp(±λs) of one slice.</summary>
internal sealed unsafe class LaneField<TLanes>(SliceSystem system) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly int sites = system.Sites;
    private readonly double large = Math.Exp(system.Lambda), small = Math.Exp(-system.Lambda);
    private readonly AlignedBuffer<TLanes> values = new(system.Sites * system.Slices), factors = new(system.Sites * 2);

    public Span<TLanes> All => values.Span;

    public TLanes* Slice(int slice) => values.Pointer + slice * sites;

    /// <summary>exp(±λs) on the slice that was last chosen, with the sign of <paramref name="spin"/>.</summary>
    public TLanes* Diagonal(int spin) => factors.Pointer + (spin > 0 ? 0 : sites);

    /// <summary>Computes the diagonals of a slice, times a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(int slice, double factor = 1)
    {
        TLanes* s = Slice(slice), growth = Diagonal(1), decay = Diagonal(-1);
        TLanes up = large * factor, down = small * factor;
        for (int x = 0; x < sites; x++)
        {
            TLanes isUp = TLanes.LessThan(0.0, s[x]);
            (growth[x], decay[x]) = (TLanes.Select(isUp, up, down), TLanes.Select(isUp, down, up));
        }
    }

    public void Dispose()
    {
        values.Dispose();
        factors.Dispose();
    }
}
