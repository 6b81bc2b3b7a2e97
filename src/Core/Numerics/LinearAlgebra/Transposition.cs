using System.Runtime.CompilerServices;

namespace FastHS.Numerics;

/// <summary>
/// target ← (R·source·C)ᵀ, for diagonal R and C, or null for neither. It goes by squares of one register a side, so
/// both matrices need their rows and columns padded. Its items are the columns of the target.
/// </summary>
internal readonly unsafe struct Transposition<TLanes>(
    MatrixView<double> source, MatrixView<double> target, double* rowScale, double* columnScale) : IRangeWork
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // An element takes as long as so many multiply-adds of a product.
    private const int Cost = 8;

    [MethodImpl(Inline)]
    public void Run() => Crew.Split(this, source.Rows, Matrix.RowGroup, (long)Cost * source.Rows * source.Columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int first, int end, int part)
    {
        if (rowScale == null)
            Squares<Plain>(first, end);
        else
            Squares<Scaled>(first, end);
    }

    /// <summary>Transposes each square of four lanes.</summary>
    [MethodImpl(Inline)]
    public static void TransposeFour(ref TLanes a, ref TLanes b, ref TLanes c, ref TLanes d)
    {
        TLanes.Exchange<One>(ref a, ref b);
        TLanes.Exchange<One>(ref c, ref d);
        TLanes.Exchange<Two>(ref a, ref c);
        TLanes.Exchange<Two>(ref b, ref d);
    }

    [MethodImpl(Inline)]
    private static void Store<TForm>(TLanes value, double* place, TLanes columns, double* row)
        where TForm : struct => *(TLanes*)place = typeof(TForm) == typeof(Scaled) ? value * (columns * *row) : value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Squares<TForm>(int first, int end)
        where TForm : struct
    {
        nint s = source.Stride, t = target.Stride;
        for (int i = first; i < end; i += TLanes.Count)
        {
            double* from = source.Pointer + i, to = target.Pointer + i * t, rows = rowScale + i, scales = columnScale;
            for (int left = source.Columns; left > 0; left -= TLanes.Count)
            {
                Square<TForm>(from, s, to, t, typeof(TForm) == typeof(Scaled) ? *(TLanes*)scales : default, rows);
                from += TLanes.Count * s;
                to += TLanes.Count;
                scales += TLanes.Count;
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Square<TForm>(double* from, nint s, double* to, nint t, TLanes columns, double* rows)
        where TForm : struct
    {
        TLanes v0 = *(TLanes*)from, v1 = *(TLanes*)(from + s);
        if (TLanes.Count == 2)
        {
            TLanes.Exchange<One>(ref v0, ref v1);
        }
        else
        {
            TLanes v2 = *(TLanes*)(from + 2 * s), v3 = *(TLanes*)(from + 3 * s);
            TransposeFour(ref v0, ref v1, ref v2, ref v3);
            if (TLanes.Count == 8)
            {
                double* lower = from + 4 * s, right = to + 4 * t;
                TLanes v4 = *(TLanes*)lower, v5 = *(TLanes*)(lower + s);
                TLanes v6 = *(TLanes*)(lower + 2 * s), v7 = *(TLanes*)(lower + 3 * s);
                TransposeFour(ref v4, ref v5, ref v6, ref v7);
                TLanes.Exchange<Four>(ref v0, ref v4);
                TLanes.Exchange<Four>(ref v1, ref v5);
                TLanes.Exchange<Four>(ref v2, ref v6);
                TLanes.Exchange<Four>(ref v3, ref v7);
                Store<TForm>(v4, right, columns, rows + 4);
                Store<TForm>(v5, right + t, columns, rows + 5);
                Store<TForm>(v6, right + 2 * t, columns, rows + 6);
                Store<TForm>(v7, right + 3 * t, columns, rows + 7);
            }

            Store<TForm>(v2, to + 2 * t, columns, rows + 2);
            Store<TForm>(v3, to + 3 * t, columns, rows + 3);
        }

        Store<TForm>(v0, to, columns, rows);
        Store<TForm>(v1, to + t, columns, rows + 1);
    }

    private struct Plain;

    private struct Scaled;
}
