using System.Runtime.CompilerServices;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The gauge action's law of one link. The angle of one of its plaquettes grows with the link and that of the other
/// falls, so their sum Σ is fixed. Write them as Σ/2 ± x. Then β·(cos + cos) = κ·cos x with κ = 2β·cos(Σ/2): the
/// offset x has the von Mises law.
/// </summary>
/// <param name="Concentration">κ ≥ 0.</param>
/// <param name="Offset">The link's present x, in [−π, π].</param>
/// <param name="Half">Σ/2, in [−π/2, π/2].</param>
internal readonly record struct Staple<T>(T Concentration, T Offset, T Half)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Staple<T> Of(in GaugeField<T> field, double beta, LinkAxis axis, int site)
    {
        int neighbour = field.Previous(axis == LinkAxis.Time ? LinkAxis.Space : LinkAxis.Time, site);
        // At extent 1 the link runs through one plaquette both ways, and drops out of it.
        if (neighbour == site)
            return new(0.0, 0.0, 0.0);
        T own = field.PlaquetteAngle(site), other = field.PlaquetteAngle(neighbour);
        T half = Angle.Wrap(own + other) * 0.5, growing = axis == LinkAxis.Time ? other : own;
        return new(T.Abs(Angle.Cos(half)) * (2 * beta), Angle.Wrap(growing - half), half);
    }

    /// <summary>What a change of the link's angle adds to the topological charge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T ChargeOf(T change) => Wraps(Angle.Wrap(Offset + change)) - Wraps(Offset);

    /// <summary>The change of the link's angle to a fresh draw from this law.</summary>
    /// <remarks>
    /// x = π·y is drawn by rejection. Since 1 − cos πy ≥ 2y², a normal density of variance 1/4κ lies above the law of
    /// y. Below κ = π/8 a flat one wastes less. Either accepts at least 63% of the draws.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Propose(ref RandomLanes<T> random)
    {
        T flat = T.LessThan(Concentration, Math.PI / 8), width = (T)0.5 / T.Sqrt(Concentration);
        T drawn = 0.0, done = 0.0;
        RandomLanes<T> stream = random;
        do
        {
            RandomLanes<T> before = stream;
            T normal = RandomLanes<T>.NormalOf(stream.Uniform(), stream.Uniform());
            T y = T.Select(flat, T.MultiplyAdd(stream.Uniform(), 2.0, -1.0), normal * width), size = T.Abs(y);
            T cosine = LaneMath.InlineCosPi(size);
            T logRatio = T.MultiplyAdd(Concentration, cosine - 1.0, ~flat & (normal * normal * 0.5));
            T rejected = T.LessThan(1.0, size) | T.LessThan(logRatio, LaneMath.Log(stream.Uniform()));
            stream.InlineRewind(done, before);
            drawn = T.Select(done, drawn, y);
            done |= ~rejected;
        }
        while (T.Any(~done));

        random = stream;
        return T.MultiplyAdd(drawn, Math.PI, -Offset);
    }

    // Where one of the two angles lies beyond ±π, it counts a whole turn less.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Wraps(T offset) => T.LessThan(Math.PI, T.Abs(offset) + T.Abs(Half)) & ((Half & -0.0) ^ -1.0);
}
