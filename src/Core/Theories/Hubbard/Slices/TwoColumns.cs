using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>One, two or four registers of two real columns p and q, for an update of rank two.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct TwoColumns<TLanes, TRows>(TLanes* p, TLanes* q)
    where TLanes : unmanaged, ILanes<TLanes>
    where TRows : struct, ICount
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private TLanes p0 = p[0], q0 = q[0];
    private TLanes p1 = TRows.Value > 1 ? p[1] : default, q1 = TRows.Value > 1 ? q[1] : default;
    private TLanes p2 = TRows.Value > 2 ? p[2] : default, q2 = TRows.Value > 2 ? q[2] : default;
    private TLanes p3 = TRows.Value > 2 ? p[3] : default, q3 = TRows.Value > 2 ? q[3] : default;

    /// <summary>q ← b·(q − fromP·p), and then p ← a·p − fromQ·q.</summary>
    [MethodImpl(Inline)]
    public void Combine(TLanes a, TLanes b, TLanes fromP, TLanes fromQ)
    {
        Combine(ref p0, ref q0, a, b, fromP, fromQ);
        if (TRows.Value > 1)
            Combine(ref p1, ref q1, a, b, fromP, fromQ);
        if (TRows.Value > 2)
        {
            Combine(ref p2, ref q2, a, b, fromP, fromQ);
            Combine(ref p3, ref q3, a, b, fromP, fromQ);
        }
    }

    /// <summary>x ← x − a·p − b·q.</summary>
    [MethodImpl(Inline)]
    public readonly void SubtractFrom(TLanes* x, TLanes a, TLanes b)
    {
        x[0] = TLanes.MultiplySubtract(q0, b, TLanes.MultiplySubtract(p0, a, x[0]));
        if (TRows.Value > 1)
            x[1] = TLanes.MultiplySubtract(q1, b, TLanes.MultiplySubtract(p1, a, x[1]));
        if (TRows.Value > 2)
        {
            x[2] = TLanes.MultiplySubtract(q2, b, TLanes.MultiplySubtract(p2, a, x[2]));
            x[3] = TLanes.MultiplySubtract(q3, b, TLanes.MultiplySubtract(p3, a, x[3]));
        }
    }

    [MethodImpl(Inline)]
    private static void Combine(ref TLanes p, ref TLanes q, TLanes a, TLanes b, TLanes fromP, TLanes fromQ)
    {
        q = TLanes.MultiplySubtract(p, fromP, q) * b;
        p = TLanes.MultiplySubtract(q, fromQ, p * a);
    }
}
