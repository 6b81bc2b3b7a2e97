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
    private readonly Pass[][] stages;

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
        IEnumerable<Pass> PassesOf(HoppingStage stage) =>
            from line in stage.Lines
            from tile in TilesOf(line, stage.TargetStep, places[line.Matrix])
            group tile by tile.Width into alike
            select new Pass(stage.SourceStep, stage.TargetStep, alike.Key, [.. alike]);
        stages = [.. plan.Select(stage => PassesOf(stage).ToArray())];
    }

    private static int Doubles
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => sizeof(T) / sizeof(double);
    }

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
            Apply(stages[k], source, sourceStride, target, targetStride, matrices);
            source = target;
            sourceStride = targetStride;
        }
    }

    public void Dispose() => elements.Dispose();

    // Eight sums keep the processor busy, and sixteen registers hold at most twelve.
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

    private static IEnumerable<Tile> TilesOf(HoppingLine line, int targetStep, int place)
    {
        for (int first = 0, width; first < line.Order; first += width)
        {
            width = WidthOfTile(line.Order - first);
            yield return new(line.Source, line.Target + first * targetStep, line.Order, width, place);
            place += width * line.Order;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Apply<TColumns>(
        Pass pass, T* source, nint sourceStride, T* target, nint targetStride, T* matrices)
        where TColumns : struct, ICount
    {
        nint from = pass.SourceStep * sourceStride * Doubles, to = pass.TargetStep * targetStride * Doubles;
        foreach (ref readonly Tile tile in pass.Tiles.AsSpan())
        {
            double* a = (double*)(source + tile.Source * sourceStride), b = (double*)(matrices + tile.Elements);
            double* c = (double*)(target + tile.Target * targetStride);
            if (Ring<TLanes>.Rows == TLanes.Count)
                ProductTile<TLanes, T>.Set<One, TColumns>(c, to, a, from, b, tile.Depth);
            else
                ProductTile<TLanes, T>.Set<Two, TColumns>(c, to, a, from, b, tile.Depth);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(Pass[] stage, T* source, nint sourceStride, T* target, nint targetStride, T* matrices)
    {
        foreach (Pass pass in stage)
        {
            if (pass.Width == 8)
                Apply<Eight>(pass, source, sourceStride, target, targetStride, matrices);
            else if (pass.Width == 6)
                Apply<Six>(pass, source, sourceStride, target, targetStride, matrices);
            else if (pass.Width == 4)
                Apply<Four>(pass, source, sourceStride, target, targetStride, matrices);
            else if (pass.Width == 2)
                Apply<Two>(pass, source, sourceStride, target, targetStride, matrices);
            else
                Apply<One>(pass, source, sourceStride, target, targetStride, matrices);
        }
    }

    /// <summary>A few columns that a line writes, which are summed in the registers.</summary>
    private readonly record struct Tile(int Source, int Target, int Depth, int Width, int Elements);

    /// <summary>The tiles of a stage that have one width.</summary>
    private sealed record Pass(int SourceStep, int TargetStep, int Width, Tile[] Tiles);
}
