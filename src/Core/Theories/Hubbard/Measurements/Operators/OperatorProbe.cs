using System.Numerics;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The series of ⟨O†O⟩/N, and for a charge those of the Hermitian and the other part of ⟨O⟩/√N.</summary>
internal sealed record OperatorSeries(HubbardOperator Operator, int Square, Slots Mean);

/// <summary>⟨O†O⟩ by Wick's theorem, at a cost of O(N) for each element of O's matrix A that is not 0.</summary>
/// <remarks>
/// With o = tr(A·H), o' = tr(A†·H), L = Σ_spin tr(H·A†·A) and X(σ,σ') = tr(Hσ·A†·Hσ'·A), it is
///     (o'↑ ± o'↓)(o↑ ± o↓) + L − X(↑,↑) − X(↓,↓)    for a charge, or a spin along z,
///     L − X(↑,↓) − X(↓,↑)                            for a spin along x or y, which is averaged with z,
///     tr(H↑·A·H↓ᵀ·A†)                                for a pair.
/// </remarks>
internal sealed unsafe class OperatorProbe<TLanes, T>(
    SpinDensities<TLanes, T> h, int visits, IReadOnlyList<OperatorSeries> operators) : Probe, IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly int sites = h.Sites;
    private readonly (SparseMatrix<TLanes, T> Own, SparseMatrix<TLanes, T> Adjoint)[][] parts =
    [
        .. from own in operators
           select Array.ConvertAll(SparseMatrix<TLanes, T>.PartsOf(own.Operator.Matrix), a => (a, a.Adjoint())),
    ];
    private readonly (double Square, Complex Mean)[] sums = new (double, Complex)[operators.Count];
    private readonly SliceMatrix<T> product = new(h.Sites), ofUp = new(h.Sites), ofDown = new(h.Sites);

    public override void Begin(SweepClock clock) => Array.Clear(sums);

    public override void Visit(int slice, Complex weight)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            HubbardOperator own = operators[k].Operator;
            foreach ((SparseMatrix<TLanes, T> a, SparseMatrix<TLanes, T> adjoint) in parts[k])
            {
                T square = own.Kind == OperatorKind.Pair
                    ? OfPair(a, adjoint)
                    : OfDensity(a, adjoint, own.Kind == OperatorKind.Spin);
                sums[k].Square += (weight * Scalar.ToComplex(square)).Real;
            }

            if (own.Kind == OperatorKind.Charge)
                sums[k].Mean += MeanOf(own.Matrix.Entries, weight);
        }
    }

    public override void Write(Span<double> state, bool atTop, Span<double> values)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            values[operators[k].Square] = sums[k].Square / ((double)visits * sites);
            Complex mean = sums[k].Mean / (visits * Math.Sqrt(sites));
            if (operators[k].Mean is { Count: 2 } series)
                (values[series[0]], values[series[1]]) = (mean.Real, mean.Imaginary);
        }
    }

    public void Dispose()
    {
        IDisposable[] owned = [product, ofUp, ofDown];
        Array.ForEach(owned, part => part.Dispose());
    }

    // O = x + i·y for two Hermitian operators, each of which keeps its real part.
    private Complex MeanOf(IReadOnlyList<MatrixEntry> a, Complex weight)
    {
        Complex own = 0, adjoint = 0;
        for (int k = 0; k < a.Count; k++)
        {
            (int i, int j, Complex value) = a[k];
            own += value * Scalar.ToComplex(h.Up[j, i] + h.Down[j, i]);
            adjoint += Complex.Conjugate(value) * Scalar.ToComplex(h.Up[i, j] + h.Down[i, j]);
        }

        return (weight * own + Complex.Conjugate(weight * adjoint)) / 2;
    }

    private T OfPair(SparseMatrix<TLanes, T> a, SparseMatrix<TLanes, T> aAdjoint)
    {
        ofDown.SetTransposed(aAdjoint.Multiply(h.DownTransposed, product));
        return a.Dot(ofDown, h.Up, product);
    }

    private T OfDensity(SparseMatrix<TLanes, T> a, SparseMatrix<TLanes, T> aAdjoint, bool isSpin)
    {
        ofUp.SetTransposed(aAdjoint.Multiply(h.Up, product));
        ofDown.SetTransposed(aAdjoint.Multiply(h.Down, product));
        T own = T.Zero, adjoint = T.Zero, linear = T.Zero;
        double sign = isSpin ? -1 : 1;
        foreach ((int i, int j, T value) in a.Terms)
        {
            own += value * (h.Up[j, i] + sign * h.Down[j, i]);
            adjoint += value.Conjugate * (h.Up[i, j] + sign * h.Down[i, j]);
            linear += value * (ofUp[i, j] + ofDown[i, j]);
        }

        T alongZ = adjoint * own - a.Dot(ofUp, h.Up, product) - a.Dot(ofDown, h.Down, product);
        if (!isSpin)
            return linear + alongZ;
        return linear + (alongZ - 2 * (a.Dot(ofDown, h.Up, product) + a.Dot(ofUp, h.Down, product))) / 3;
    }
}
