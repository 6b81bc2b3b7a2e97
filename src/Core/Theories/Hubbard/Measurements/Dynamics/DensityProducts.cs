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
    /// Fills <see cref="Matrix"/> with the mean of ⟨m·m⟩ that has this share along x and y. Returns the staggered sum
    /// of the mean over all three axes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T OfSpin(double transverse)
    {
        rowSums.Span.Clear();
        Fill(sign: -1, transverse);
        T staggered = T.Zero;
        for (int j = 0; j < at.Sites; j++)
            staggered += at.Stagger(j) * rowSums.Pointer[j];
        return staggered / 3;
    }

    /// <summary>Fills it with the charges' correlation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfCharge() => Fill(sign: 1, transverse: 0);

    public void Dispose()
    {
        rowSums.Dispose();
        atOrigin.Dispose();
        Matrix.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Each(TLanes x, TLanes y) => Packed<TLanes, T>.Each(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(double sign, double transverse)
    {
        int sites = at.Sites;
        T offset = sign > 0 ? T.One : T.Zero;
        for (int j = 0; j < sites; j++)
            atOrigin.Pointer[j] = at.AtOrigin(0, j, j) + sign * at.AtOrigin(1, j, j) - offset;
        TLanes* up = (TLanes*)at.Particle(0).Column(0), down = (TLanes*)at.Particle(1).Column(0);
        TLanes* upBack = (TLanes*)at.Hole(0).Column(0), downBack = (TLanes*)at.Hole(1).Column(0);
        TLanes* origin = (TLanes*)atOrigin.Pointer, result = (TLanes*)Matrix.Column(0), sums = (TLanes*)rowSums.Pointer;
        nint stride = Matrix.View.Stride / Packed<TLanes, T>.Count;
        for (int i = 0; i < sites; i++)
        {
            T now = at.Now(0, i, i) + sign * at.Now(1, i, i) - offset;
            TLanes stagger = at.Stagger(i), share = transverse;
            for (nint j = 0, k = i * stride; j * Packed<TLanes, T>.Count < sites; j++, k++)
            {
                TLanes same = Each(up[k], upBack[k]) + Each(down[k], downBack[k]);
                result[k] = same = Packed<TLanes, T>.MultiplyAdd(origin[j], now, same);
                if (sign > 0)
                    continue;
                TLanes crossed = Each(up[k], downBack[k]) + Each(down[k], upBack[k]);
                result[k] = TLanes.MultiplyAdd(crossed - same, share, same);
                sums[j] = TLanes.MultiplyAdd(same + crossed + crossed, stagger, sums[j]);
            }
        }
    }
}
