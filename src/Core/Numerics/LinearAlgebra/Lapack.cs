using System.Numerics;
using FastHS.Interop;

namespace FastHS.Numerics;

/// <summary>
/// Who factorises: a native library, or the managed kernels. Holds no state, so all threads may share one.
/// </summary>
internal sealed unsafe class Lapack(string name, NativeLapack? native, int lanes)
{
    /// <summary>The managed kernels at the processor's full width.</summary>
    public static Lapack Managed { get; } = new("managed", null, Simd.Lanes);

    /// <summary>
    /// <c>managed</c>, <c>mkl</c>, <c>openblas</c>, <c>system</c> or a path: a choice that selects this backend again.
    /// </summary>
    public string Name => name;

    /// <summary>The vector width of the managed kernels: at least 2, to hold a complex number.</summary>
    public int Lanes { get; } = Math.Max(2, lanes);

    /// <inheritdoc cref="LapackChoice.Resolve"/>
    public static Lapack Select(string? choice, int? lanes = null) => LapackChoice.Resolve(choice, lanes ?? Simd.Lanes);

    /// <summary>PA = LU in place. A singular matrix leaves a 0 on the diagonal of U.</summary>
    public void Factor<T>(in MatrixView<T> a, int* pivots)
        where T : unmanaged, INumberBase<T>
    {
        if (native is not null)
            native.Getrf(a.Rows, a.Pointer, (int)a.Stride, pivots);
        else if (Lanes == 8)
            RecursiveLu<Lanes8, T>.Factor(a, pivots);
        else if (Lanes == 4)
            RecursiveLu<Lanes4, T>.Factor(a, pivots);
        else
            RecursiveLu<Lanes2, T>.Factor(a, pivots);
    }

    /// <summary>B ← A⁻¹B from the factors of A.</summary>
    public void Solve<T>(in MatrixView<T> lu, int* pivots, in MatrixView<T> b)
        where T : unmanaged, INumberBase<T>
    {
        if (native is not null)
            native.Getrs(lu.Rows, b.Columns, lu.Pointer, (int)lu.Stride, pivots, b.Pointer, (int)b.Stride);
        else if (Lanes == 8)
            RecursiveLu<Lanes8, T>.Solve(lu, pivots, b);
        else if (Lanes == 4)
            RecursiveLu<Lanes4, T>.Solve(lu, pivots, b);
        else
            RecursiveLu<Lanes2, T>.Solve(lu, pivots, b);
    }

    /// <summary>C ← C − A·Bᵀ.</summary>
    public void SubtractProduct<T>(in MatrixView<T> c, in MatrixView<T> a, in MatrixView<T> b)
        where T : unmanaged, INumberBase<T>
    {
        if (native is not null)
            Crew.Split(new Panels<T>(native, c, a, b), Panels<T>.CountIn(c), 1, (long)c.Rows * c.Columns * a.Columns);
        else if (Lanes == 8)
            Product<Lanes8, T>.SubtractTransposed(c, a, b);
        else if (Lanes == 4)
            Product<Lanes4, T>.SubtractTransposed(c, a, b);
        else
            Product<Lanes2, T>.SubtractTransposed(c, a, b);
    }

    /// <summary>A library rounds by the sizes that it is given, so C is cut alike for any number of threads.</summary>
    private readonly struct Panels<T>(NativeLapack native, MatrixView<T> c, MatrixView<T> a, MatrixView<T> b)
        : IRangeWork
        where T : unmanaged, INumberBase<T>
    {
        // Each panel packs A again.
        private const int LeastWidth = 128;

        public static int CountIn(in MatrixView<T> c) =>
            1 << BitOperations.Log2((uint)Math.Min(c.Columns / LeastWidth, Crew.MaxThreads));

        public void Run(int first, int end, int part)
        {
            for (int panel = first; panel < end; panel++)
            {
                int start = panel * c.Columns / CountIn(c), width = (panel + 1) * c.Columns / CountIn(c) - start;
                native.Gemm(c.Rows, width, a.Columns, a.Pointer, (int)a.Stride, b.At(start, 0), (int)b.Stride, true,
                    c.At(0, start), (int)c.Stride);
            }
        }
    }
}
