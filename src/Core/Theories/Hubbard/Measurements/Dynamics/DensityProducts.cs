using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The spin and charge correlations of a site j at time 0 with a site i at τ, by Wick's theorem.</summary>
/// <remarks>
/// With the particle's propagator p and the hole's h, both at [j,i], and m = n↑ − n↓ and n = n↑ + n↓,
///     ⟨m_i·m_j⟩ = m_i·m_j + h↑·p↑ + h↓·p↓ along z,    h↑·p↓ + h↓·p↑ along x or y,
///     ⟨n_i·n_j⟩ = n_i·n_j + h↑·p↑ + h↓·p↓.
/// The charge is counted from half filling, so that less must cancel.
/// </remarks>
internal sealed unsafe class DensityProducts<TLanes, T>(TwoTimes<TLanes, T> at) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly AlignedBuffer<T> atOrigin = new(SliceMatrix.Padded(at.Sites));
    private readonly AlignedBuffer<T> rowSums = new(SliceMatrix.Padded(at.Sites));

    public SliceMatrix<T> Matrix { get; } = new(at.Sites);

    /// <summary>
    /// Fills <see cref="Matrix"/> with the mean of ⟨m·m⟩ that has this share along x and y. Returns the staggered sum of
    /// the mean over all three axes.
    /// </summary>
    public T OfSpin(double transverse)
    {
        rowSums.Span.Clear();
        Fill(sign: -1, transverse);
        T staggered = T.Zero;
        for (int j = 0; j < at.Sites; j++)
            staggered += at.Stagger(j) * rowSums.Pointer[j];
        return staggered / 3;
    }

    /// <summary>Fills it with the charges' correlation, and returns their sum at τ.</summary>
    public T OfCharge() => Fill(sign: 1, transverse: 0);

    public void Dispose()
    {
        rowSums.Dispose();
        atOrigin.Dispose();
        Matrix.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Each(TLanes x, TLanes y) => Packed<TLanes, T>.Each(x, y);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Fill(double sign, double transverse)
    {
        int sites = at.Sites;
        T offset = sign > 0 ? T.One : T.Zero, total = T.Zero;
        for (int j = 0; j < sites; j++)
            atOrigin.Pointer[j] = at.AtOrigin(0, j, j) + sign * at.AtOrigin(1, j, j) - offset;
        (SliceMatrix<T> upParticle, SliceMatrix<T> upHole) = (at.Particle(0), at.Hole(0));
        (SliceMatrix<T> downParticle, SliceMatrix<T> downHole) = (at.Particle(1), at.Hole(1));
        for (int i = 0; i < sites; i++)
        {
            T now = at.Now(0, i, i) + sign * at.Now(1, i, i) - offset;
            total += now;
            TLanes* up = (TLanes*)upParticle.Column(i), upBack = (TLanes*)upHole.Column(i);
            TLanes* down = (TLanes*)downParticle.Column(i), downBack = (TLanes*)downHole.Column(i);
            TLanes* origin = (TLanes*)atOrigin.Pointer, result = (TLanes*)Matrix.Column(i);
            TLanes* sums = (TLanes*)rowSums.Pointer;
            TLanes stagger = at.Stagger(i), share = transverse;
            for (int j = 0; j * Packed<TLanes, T>.Count < sites; j++)
            {
                TLanes same = Each(up[j], upBack[j]) + Each(down[j], downBack[j]);
                result[j] = same = Packed<TLanes, T>.MultiplyAdd(origin[j], now, same);
                if (sign > 0)
                    continue;
                TLanes crossed = Each(up[j], downBack[j]) + Each(down[j], upBack[j]);
                result[j] = TLanes.MultiplyAdd(crossed - same, share, same);
                sums[j] = TLanes.MultiplyAdd(same + crossed + crossed, stagger, sums[j]);
            }
        }

        return total;
    }
}
