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
    private readonly SparseMatrix<TLanes, T>[][] parts =
        [.. operators.Select(own => SparseMatrix<TLanes, T>.PartsOf(own.Operator.Matrix))];
    private readonly (double Square, Complex Mean)[] sums = new (double, Complex)[operators.Count];
    private readonly SliceMatrix<T> product = new(h.Sites), ofUp = new(h.Sites), ofDown = new(h.Sites);
    private readonly AlignedBuffer<T> rowSums = new(SliceMatrix.Padded(h.Sites));
    private readonly double[] ones = [.. Enumerable.Repeat(1.0, h.Sites)];

    public override void Begin(SweepClock clock) => Array.Clear(sums);

    public override void Visit(int slice, Complex weight)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            HubbardOperator own = operators[k].Operator;
            foreach (SparseMatrix<TLanes, T> a in parts[k])
            {
                T square = own.Kind == OperatorKind.Pair ? OfPair(a) : OfDensity(a, own.Kind == OperatorKind.Spin);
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
        IDisposable[] owned = [product, ofUp, ofDown, rowSums];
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

    private T OfPair(SparseMatrix<TLanes, T> a)
    {
        ofDown.SetTransposed(Multiply(h.DownTransposed, a, adjoint: true));
        return Dot(Multiply(h.Up, a, adjoint: false), ofDown);
    }

    private T OfDensity(SparseMatrix<TLanes, T> a, bool isSpin)
    {
        ofUp.SetTransposed(Multiply(h.Up, a, adjoint: true));
        ofDown.SetTransposed(Multiply(h.Down, a, adjoint: true));
        T own = T.Zero, adjoint = T.Zero, linear = T.Zero;
        double sign = isSpin ? -1 : 1;
        foreach ((int i, int j, T value) in a.Terms)
        {
            own += value * (h.Up[j, i] + sign * h.Down[j, i]);
            adjoint += value.Conjugate * (h.Up[i, j] + sign * h.Down[i, j]);
            linear += value * (ofUp[i, j] + ofDown[i, j]);
        }

        Multiply(h.Up, a, adjoint: false);
        T same = Dot(product, ofUp), crossed = isSpin ? Dot(product, ofDown) : T.Zero;
        Multiply(h.Down, a, adjoint: false);
        T alongZ = adjoint * own - same - Dot(product, ofDown);
        return linear + (isSpin ? (alongZ - 2 * (crossed + Dot(product, ofUp))) / 3 : alongZ);
    }

    /// <summary>Makes the product B·A, or B·A†.</summary>
    private SliceMatrix<T> Multiply(SliceMatrix<T> b, SparseMatrix<TLanes, T> a, bool adjoint) =>
        a.Multiply(b, transposed: adjoint, conjugate: adjoint, product);

    private T Dot(SliceMatrix<T> a, SliceMatrix<T> b)
    {
        fixed (double* factors = ones)
            return Columns<TLanes, T>.Dot(a.View, b.View, factors, rowSums.Pointer);
    }
}
