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
                all.AddRange(line.Matrix);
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

    // Returns the columns that it has written.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Tile<TColumns>(T* c, nint cStep, T* a, nint aStep, T* b, int order)
        where TColumns : struct, ICount
    {
        if (Ring<TLanes>.Rows == TLanes.Count)
        {
            ProductTile<TLanes, T>.Set<One, TColumns>(
                (double*)c, cStep * Doubles, (double*)a, aStep * Doubles, (double*)b, order * Doubles, order);
        }
        else
        {
            ProductTile<TLanes, T>.Set<Two, TColumns>(
                (double*)c, cStep * Doubles, (double*)a, aStep * Doubles, (double*)b, order * Doubles, order);
        }

        return TColumns.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Apply(int stage, T* source, nint sourceStride, T* target, nint targetStride, T* matrices)
    {
        nint from = stages[stage].SourceStep * sourceStride, to = stages[stage].TargetStep * targetStride;
        bool isReal = !Scalar.IsComplex<T>();
        foreach (ref readonly Line line in stages[stage].Lines.AsSpan())
        {
            T* a = source + line.Source * sourceStride, b = matrices + line.Matrix;
            T* c = target + line.Target * targetStride;
            for (int left = line.Order, done; left > 0; left -= done, b += done, c += done * to)
            {
                // Eight sums keep the processor busy, and sixteen registers hold at most twelve.
                done = left switch
                {
                    8 or 14 or >= 16 when isReal && TLanes.Count == 8 => Tile<Eight>(c, to, a, from, b, line.Order),
                    >= 6 and not 8 when isReal => Tile<Six>(c, to, a, from, b, line.Order),
                    >= 4 => Tile<Four>(c, to, a, from, b, line.Order),
                    >= 2 => Tile<Two>(c, to, a, from, b, line.Order),
                    _ => Tile<One>(c, to, a, from, b, line.Order),
                };
            }
        }
    }

    private readonly record struct Line(int Source, int Target, int Order, int Matrix);
}
