using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Σ F[i,j]·A[i,j], for fixed factors F.</summary>
internal sealed unsafe class MatrixSum<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly SliceMatrix<T> factors;
    private readonly AlignedBuffer<double> ones;
    private readonly AlignedBuffer<T> rowSums;

    public MatrixSum(int sites, Element factor)
    {
        (factors, ones, rowSums) = (new(sites), new(sites), new(SliceMatrix.Padded(sites)));
        ones.Span.Fill(1);
        for (int j = 0; j < sites; j++)
        {
            for (int i = 0; i < sites; i++)
                factors[i, j] = Scalar.From<T>(factor(i, j));
        }
    }

    /// <summary>Σ A[i,j]·B[i,j].</summary>
    public Complex Dot(SliceMatrix<T> a, SliceMatrix<T> b) =>
        Scalar.ToComplex(Columns<TLanes, T>.Dot(a.View, b.View, ones.Pointer, rowSums.Pointer));

    public Complex Of(SliceMatrix<T> a) => Dot(a, factors);

    public void Dispose()
    {
        factors.Dispose();
        ones.Dispose();
        rowSums.Dispose();
    }
}
