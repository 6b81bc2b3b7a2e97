using System.Numerics;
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
    TimeSeries series, SlicedModel model, ForwardHop[] hops, Projection projection, int? across, TwoTimes<TLanes, T> at)
    : TimeProbe<TLanes, T>(series), IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly SparseMatrix<TLanes, T> a =
        new(hops.Select(hop => new MatrixEntry(hop.To, hop.From, hop.Length * hop.Hopping)));

    // All are at [i,j].
    private readonly SliceMatrix<T> sum = new(at.Sites), hole = new(at.Sites), particle = new(at.Sites);
    private readonly SliceMatrix<T> movedHole = new(at.Sites), movedParticle = new(at.Sites), work = new(at.Sites);
    private readonly Matrix<T> currents = new(at.Sites, 2);
    private readonly Complex[] transform = new Complex[projection.WorkLength];

    public override Followed Parts => Followed.All;

    public void Dispose()
    {
        IDisposable[] owned = [sum, hole, particle, movedHole, movedParticle, work, currents];
        Array.ForEach(owned, part => part.Dispose());
    }

    protected override void Evaluate(int slice, Complex weight, Span<double> values)
    {
        // With one matrix, spin down gives the same or its conjugate, and the mean over ±q has the same real part.
        T kinetic = SetDisconnected();
        for (int spin = 0; spin < model.Spins; spin++)
            AddConnected(at.Particle(spin), at.Hole(spin), 2.0 / model.Spins);
        projection.Apply(sum.View, -weight, transposed: false, transform, values);
        values[^2] = -(weight * Scalar.ToComplex(kinetic)).Real / (at.Sites * model.Beta);
        values[^1] = across is int place ? (values[^2] - values[place]) / 4 : 0;
    }

    /// <summary>Makes the sum Y_i(τ)·Y_j(0). Returns K_x at τ, in which each bond counts with its squared length.</summary>
    private T SetDisconnected()
    {
        currents.Clear();
        T* now = currents.View.At(0, 0), atOrigin = currents.View.At(0, 1);
        T kinetic = T.Zero;
        for (int bond = 0; bond < hops.Length; bond++)
        {
            (int to, int from, T value) = a.Terms[bond];
            T forth = value * (at.Now(0, to, from) + at.Now(1, to, from));
            T back = value.Conjugate * (at.Now(0, from, to) + at.Now(1, from, to));
            now[from] += forth - back;
            kinetic += hops[bond].Length * (forth + back);
            atOrigin[from] += value * (at.AtOrigin(0, to, from) + at.AtOrigin(1, to, from))
                - value.Conjugate * (at.AtOrigin(0, from, to) + at.AtOrigin(1, from, to));
        }

        sum.Clear();
        for (int j = 0; j < at.Sites; j++)
            Columns<TLanes, T>.Add(now, sum.Column(j), at.Sites, atOrigin[j]);
        return kinetic;
    }

    private void AddConnected(SliceMatrix<T> p, SliceMatrix<T> h, double factor)
    {
        hole.SetTransposed(h);
        particle.SetTransposed(p);
        movedHole.SetTransposed(a.Multiply(h, transposed: false, conjugate: false, work));
        movedParticle.SetTransposed(a.Multiply(p, transposed: false, conjugate: true, work));
        Add(movedHole, particle, conjugate: false, factor);
        Add(particle, movedHole, conjugate: true, -factor);
        Add(hole, movedParticle, conjugate: false, -factor);
        Add(movedParticle, hole, conjugate: true, factor);
    }

    /// <summary>Adds the products of the elements of one matrix and of another times a.</summary>
    private void Add(SliceMatrix<T> one, SliceMatrix<T> other, bool conjugate, double factor) =>
        Columns<TLanes, T>.AddEach(one.View, a.Multiply(other, transposed: false, conjugate, work).View, factor, sum.View);
}
