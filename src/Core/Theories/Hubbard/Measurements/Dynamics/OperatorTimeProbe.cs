using System.Numerics;
using FastHS.Models;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// An operator's function of τ by Wick's theorem, at a cost of O(N) for each element of its matrix A.
/// </summary>
/// <remarks>
/// With the propagators p and h, let X(a, b) = Σ (Aᵀ·a·conj(A))[i,j]·b[i,j], and o = Σ A[i,j]·⟨c†_i c_j⟩. It is
///     (o†↑ ± o†↓)(τ)·(o↑ ± o↓)(0) + X(p↑, h↑) + X(p↓, h↓)    for a charge, or a spin along z,
///     X(p↑, h↓) + X(p↓, h↑)                                  for a spin along x or y, which is averaged with z,
///     X(p↑, p↓)                                              for a pair.
/// </remarks>
internal sealed class OperatorTimeProbe<TLanes, T>(TimeSeries series, HubbardOperator own, TwoTimes<TLanes, T> at)
    : TimeProbe(series), IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly (SparseMatrix<TLanes, T> Own, SparseMatrix<TLanes, T> Conjugate)[] parts =
        Array.ConvertAll(SparseMatrix<TLanes, T>.PartsOf(own.Matrix), a => (a, a.Conjugate()));

    private readonly SliceMatrix<T> moved = new(at.Sites), work = new(at.Sites);

    public override Followed Parts => own.Kind == OperatorKind.Pair ? at.OfBothParticles : Followed.All;

    public void Dispose()
    {
        moved.Dispose();
        work.Dispose();
    }

    protected override void Evaluate(int slice, Complex weight, Span<double> values)
    {
        T square = T.Zero;
        foreach ((SparseMatrix<TLanes, T> a, SparseMatrix<TLanes, T> conjugate) in parts)
            square += own.Kind == OperatorKind.Pair ? OfPair(a, conjugate) : OfDensity(a, conjugate);
        values[0] = (weight * Scalar.ToComplex(square)).Real / at.Sites;
        if (own.Kind == OperatorKind.Charge)
        {
            Complex mean = MeanOf(own.Matrix.Entries, weight) / Math.Sqrt(at.Sites);
            (values[1], values[2]) = (mean.Real, mean.Imaginary);
        }
    }

    // O = x + i·y for two Hermitian operators, each of which keeps its real part.
    private Complex MeanOf(IReadOnlyList<MatrixEntry> a, Complex weight)
    {
        Complex mean = 0, adjoint = 0;
        for (int k = 0; k < a.Count; k++)
        {
            (int i, int j, Complex value) = a[k];
            mean += value * Scalar.ToComplex(at.Now(0, i, j) + at.Now(1, i, j));
            adjoint += Complex.Conjugate(value) * Scalar.ToComplex(at.Now(0, j, i) + at.Now(1, j, i));
        }

        return (weight * mean + Complex.Conjugate(weight * adjoint)) / 2;
    }

    private T OfPair(SparseMatrix<TLanes, T> a, SparseMatrix<TLanes, T> conjugate)
    {
        moved.SetTransposed(conjugate.Multiply(at.Particle(0), work));
        return a.Dot(at.ParticleTransposed(1), moved, work);
    }

    private T OfDensity(SparseMatrix<TLanes, T> a, SparseMatrix<TLanes, T> conjugate)
    {
        T now = T.Zero, atOrigin = T.Zero, same = T.Zero, crossed = T.Zero;
        (double sign, double across) = own.Kind == OperatorKind.Spin ? (-1, 2.0 / 3) : (1, 0);
        foreach ((int i, int j, T value) in a.Terms)
        {
            now += value.Conjugate * (at.Now(0, j, i) + sign * at.Now(1, j, i));
            atOrigin += value * (at.AtOrigin(0, i, j) + sign * at.AtOrigin(1, i, j));
        }

        for (int spin = 0; spin < 2; spin++)
        {
            moved.SetTransposed(conjugate.Multiply(at.Particle(spin), work));
            same += a.Dot(at.HoleTransposed(spin), moved, work);
            crossed += across > 0 ? a.Dot(at.HoleTransposed(1 - spin), moved, work) : T.Zero;
        }

        return (1 - across) * (now * atOrigin + same) + across * crossed;
    }
}
