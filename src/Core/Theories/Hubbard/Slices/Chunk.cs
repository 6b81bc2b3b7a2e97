using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>One register of a sum of columns, or four.</summary>
internal unsafe struct Chunk<TLanes, T, TRows>
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
    where TRows : struct, ICount
{
    public TLanes V0, V1, V2, V3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TLanes* x, T factor)
    {
        V0 = Packed<TLanes, T>.MultiplyAdd(x[0], factor, V0);
        if (TRows.Value == 1)
            return;
        V1 = Packed<TLanes, T>.MultiplyAdd(x[1], factor, V1);
        V2 = Packed<TLanes, T>.MultiplyAdd(x[2], factor, V2);
        V3 = Packed<TLanes, T>.MultiplyAdd(x[3], factor, V3);
    }
}
