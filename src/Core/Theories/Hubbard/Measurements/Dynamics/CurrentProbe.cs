using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>A bond in the direction in which x grows, by <paramref name="Length"/>, with its T[to, from].</summary>
internal readonly record struct ForwardHop(int From, int To, double Length, Complex Hopping);

/// <summary>The correlation of the currents on a site j at time 0 and a site i at τ, by Wick's theorem.</summary>
/// <remarks>
/// A site has the current of the bonds that start on it: −i·Y_i, with Y_i = Σ_k (a[k,i]·c†_k c_i − h.c.) and
/// a[k,i] = Length·T[k,i]. So all stays real where T is. With the propagators p and h at [j,i], one spin's connected
/// part of ⟨Y_i·Y_j⟩ is the sum of four products of elements:
///     (h·a)·(aᵀ·p) − (a†·h·a)·p − h·(aᵀ·p·conj(a)) + (a†·h)·(p·conj(a)).
/// </remarks>
internal sealed unsafe class CurrentProbe<TLanes, T>(
    TimeSeries series, SlicedModel model, ForwardHop[] hops, Projection projection, int? across, StaticParts means,
    TwoTimes<TLanes, T> at)
    : TimeProbe(series), IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly SparseMatrix<TLanes, T> a = MatrixOf(hops, at.Sites);
    private readonly SparseMatrix<TLanes, T> conjugate = MatrixOf(hops, at.Sites).Conjugate();

    // All are at [i,j].
    private readonly SliceMatrix<T> sum = new(at.Sites), work = new(at.Sites);
    private readonly SliceMatrix<T> movedHole = new(at.Sites), movedParticle = new(at.Sites);
    private readonly double[] lengths = [.. hops.OrderBy(hop => hop.From).Select(hop => hop.Length)];
    private readonly Matrix<T> currents = new(at.Sites, 2);
    private readonly Complex[] transform = new Complex[projection.WorkLength];
    private readonly double[] onSites = new double[at.Sites];

    public override Followed Parts => Followed.All;

    public void Dispose()
    {
        IDisposable[] owned = [sum, movedHole, movedParticle, work, currents];
        Array.ForEach(owned, part => part.Dispose());
    }

    protected override void Evaluate(int slice, Complex weight, Span<double> values)
    {
        // With one matrix, spin down gives the same or its conjugate, and the mean over ±q has the same real part.
        T kinetic = SetDisconnected();
        for (int spin = 0; spin < model.Spins; spin++)
            AddConnected(spin, 2.0 / model.Spins);
        projection.Apply(sum.View, -weight, transposed: false, transform, values);
        int next = projection.Count;
        values[next] = -(weight * Scalar.ToComplex(kinetic)).Real / (at.Sites * model.Beta);
        values[next + 1] = across is int place ? (values[next] - values[place]) / 4 : 0;
        for (int i = 0; means.Count > 0 && i < at.Sites; i++)
            onSites[i] = (weight * Scalar.ToComplex(currents[i, 0])).Imaginary;
        means.Write(onSites, values);
    }

    private static SparseMatrix<TLanes, T> MatrixOf(ForwardHop[] hops, int sites) =>
        new(sites, hops.Select(hop => new MatrixEntry(hop.To, hop.From, hop.Length * hop.Hopping)));

    /// <summary>
    /// Makes the sum Y_i(τ)·Y_j(0). Returns K_x at τ, in which each bond counts with its squared length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T SetDisconnected()
    {
        currents.Clear();
        T* now = currents.View.At(0, 0), atOrigin = currents.View.At(0, 1);
        T kinetic = T.Zero;
        for (int bond = 0; bond < lengths.Length; bond++)
        {
            (int to, int from, T value) = a.Terms[bond];
            T forth = value * (at.Now(0, to, from) + at.Now(1, to, from));
            T back = value.Conjugate * (at.Now(0, from, to) + at.Now(1, from, to));
            now[from] += forth - back;
            kinetic += lengths[bond] * (forth + back);
            atOrigin[from] += value * (at.AtOrigin(0, to, from) + at.AtOrigin(1, to, from))
                - value.Conjugate * (at.AtOrigin(0, from, to) + at.AtOrigin(1, from, to));
        }

        for (int j = 0; j < at.Sites; j++)
        {
            var column = (TLanes*)sum.Column(j);
            for (int i = 0; i * Packed<TLanes, T>.Count < at.Sites; i++)
                column[i] = Packed<TLanes, T>.Times(((TLanes*)now)[i], atOrigin[j]);
        }

        return kinetic;
    }

    private void AddConnected(int spin, double factor)
    {
        (SliceMatrix<T> particle, SliceMatrix<T> hole) = (at.ParticleTransposed(spin), at.HoleTransposed(spin));
        movedHole.SetTransposed(a.Multiply(at.Hole(spin), work));
        movedParticle.SetTransposed(conjugate.Multiply(at.Particle(spin), work));
        a.AddEach(movedHole, particle, factor, sum);
        conjugate.AddEach(particle, movedHole, -factor, sum);
        a.AddEach(hole, movedParticle, -factor, sum);
        conjugate.AddEach(movedParticle, hole, factor, sum);
    }
}
