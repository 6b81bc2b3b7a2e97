using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>One column of a tile of a <see cref="LaneMatrix{TLanes}"/>, in registers.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct LaneColumn<TLanes>(TLanes v0, TLanes v1, TLanes v2, TLanes v3)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private TLanes v0 = v0, v1 = v1, v2 = v2, v3 = v3;

    [MethodImpl(Inline)]
    public LaneColumn(TLanes* first)
        : this(first[0], first[1], first[2], first[3])
    {
    }

    [MethodImpl(Inline)]
    public void Add(in LaneColumn<TLanes> x, TLanes factor)
    {
        v0 = TLanes.MultiplyAdd(x.v0, factor, v0);
        v1 = TLanes.MultiplyAdd(x.v1, factor, v1);
        v2 = TLanes.MultiplyAdd(x.v2, factor, v2);
        v3 = TLanes.MultiplyAdd(x.v3, factor, v3);
    }

    [MethodImpl(Inline)]
    public readonly LaneColumn<TLanes> Less(in LaneColumn<TLanes> x) => new(v0 - x.v0, v1 - x.v1, v2 - x.v2, v3 - x.v3);

    [MethodImpl(Inline)]
    public readonly LaneColumn<TLanes> Times(TLanes factor) => new(v0 * factor, v1 * factor, v2 * factor, v3 * factor);

    [MethodImpl(Inline)]
    public readonly void Store(TLanes* target)
    {
        target[0] = v0;
        target[1] = v1;
        target[2] = v2;
        target[3] = v3;
    }
}
