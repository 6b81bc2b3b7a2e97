using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Multiplies strips by a product of <see cref="HoppingStage"/>s.</summary>
internal sealed unsafe class StagedHopping<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly int sites;
    private readonly AlignedBuffer<T> elements;
    private readonly (int SourceStep, int TargetStep, Line[] Lines)[] stages;

    // E is Hermitian, so Eᵀ has the conjugates of all its stages. They follow at this distance.
    private readonly int toConjugates;

    public StagedHopping(IReadOnlyList<HoppingStage> plan, int sites)
    {
        this.sites = sites;
        List<Complex> all = [];
        Dictionary<Complex[], int> places = [];
        foreach (HoppingLine line in plan.SelectMany(stage => stage.Lines))
        {
            if (places.TryAdd(line.Matrix, all.Count))
                all.AddRange(InTiles(line));
        }

        toConjugates = Scalar.IsComplex<T>() ? all.Count : 0;
        elements = new(all.Count + toConjugates);
        foreach ((int k, Complex element) in all.Concat(all.Take(toConjugates).Select(Complex.Conjugate)).Index())
            elements.Span[k] = Scalar.From<T>(element);
        Line Placed(HoppingLine line) => new(line.Source, line.Target, line.Order, places[line.Matrix]);
        stages = [.. plan.Select(stage => (stage.SourceStep, stage.TargetStep, Array.ConvertAll(stage.Lines, Placed)))];
    }

    private static int Doubles => sizeof(T) / sizeof(double);

    /// <summary>A ← A·E or A·Eᵀ, for a strip. The work space holds two strips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyStrip(T* strip, nint stride, bool transposed, T* work)
    {
        nint rows = Hopping<TLanes, T>.Rows, sourceStride = stride;
        T* source = strip, matrices = elements.Pointer + (transposed ? toConjugates : 0);
        if (stages.Length == 1)
        {
            for (int site = 0; site < sites; site++)
                Columns<TLanes, T>.Copy(strip + site * stride, work + site * rows, (int)rows, 1.0);
            source = work;
            sourceStride = rows;
        }

        for (int k = 0; k < stages.Length; k++)
        {
            bool isLast = k == stages.Length - 1;
            T* target = isLast ? strip : work + k % 2 * sites * rows;
            nint targetStride = isLast ? stride : rows;
            Apply(k, source, sourceStride, target, targetStride, matrices);
            source = target;
            sourceStride = targetStride;
        }
    }

    public void Dispose() => elements.Dispose();

    // Eight sums keep the processor busy, and sixteen registers hold at most twelve.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WidthOfTile(int left) => left switch
    {
        8 or 14 or >= 16 when !Scalar.IsComplex<T>() && TLanes.Count == 8 => 8,
        >= 6 and not 8 when !Scalar.IsComplex<T>() => 6,
        >= 4 => 4,
        _ => Math.Min(left, 2),
    };

    /// <summary>The elements in the order in which the tiles read them.</summary>
    private static IEnumerable<Complex> InTiles(HoppingLine line)
    {
        for (int first = 0, width; first < line.Order; first += width)
        {
            width = WidthOfTile(line.Order - first);
            for (int k = 0; k < line.Order * width; k++)
                yield return line.Matrix[k / width * line.Order + first + k % width];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile<TColumns>(T* c, nint cStep, T* a, nint aStep, T* b, int order)
        where TColumns : struct, ICount
    {
        if (Ring<TLanes>.Rows == TLanes.Count)
        {
            ProductTile<TLanes, T>.Set<One, TColumns>(
                (double*)c, cStep * Doubles, (double*)a, aStep * Doubles, (double*)b, order);
        }
        else
        {
            ProductTile<TLanes, T>.Set<Two, TColumns>(
                (double*)c, cStep * Doubles, (double*)a, aStep * Doubles, (double*)b, order);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Apply(int stage, T* source, nint sourceStride, T* target, nint targetStride, T* matrices)
    {
        nint from = stages[stage].SourceStep * sourceStride, to = stages[stage].TargetStep * targetStride;
        foreach (ref readonly Line line in stages[stage].Lines.AsSpan())
        {
            T* a = source + line.Source * sourceStride, b = matrices + line.Matrix;
            T* c = target + line.Target * targetStride;
            for (int left = line.Order, width; left > 0; left -= width, b += width * line.Order, c += width * to)
            {
                width = WidthOfTile(left);
                if (!Scalar.IsComplex<T>() && TLanes.Count == 8 && width == 8)
                    Tile<Eight>(c, to, a, from, b, line.Order);
                else if (!Scalar.IsComplex<T>() && width == 6)
                    Tile<Six>(c, to, a, from, b, line.Order);
                else if (width == 4)
                    Tile<Four>(c, to, a, from, b, line.Order);
                else if (width == 2)
                    Tile<Two>(c, to, a, from, b, line.Order);
                else
                    Tile<One>(c, to, a, from, b, line.Order);
            }
        }
    }

    private readonly record struct Line(int Source, int Target, int Order, int Matrix);
}
