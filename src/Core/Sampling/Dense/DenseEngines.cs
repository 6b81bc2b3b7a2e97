using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.LinearAlgebra;
using FastHS.Models;

namespace FastHS.Sampling.Dense;

/// <summary>Creates the <see cref="Engine.Dense"/> and <see cref="Engine.Refactor"/> engines.</summary>
internal static class DenseEngines
{
    /// <summary>The most rows of D: the elements of one matrix are counted in 32 bits.</summary>
    public const int MaxOrder = 46000;

    // A refactorisation costs about ten sweeps at any size, and the drift in between stays near rounding.
    private const int RefreshInterval = 200;

    /// <summary>For a model that <see cref="Model.IsPerfectSquare"/>.</summary>
    public static SquareEngine Square(Model model, IReadOnlyList<Determinant> determinants, Engine engine, Lapack lapack) =>
        new(Propagators(model, determinants, engine, lapack), engine == Engine.Refactor ? 0 : RefreshInterval);

    /// <summary>For any model.</summary>
    public static BlockEngine Block(Model model, IReadOnlyList<Determinant> determinants, Engine engine, Lapack lapack) =>
        new(Propagators(model, determinants, engine, lapack), engine == Engine.Refactor ? 0 : RefreshInterval);

    /// <summary>The memory of one engine, a little overestimated.</summary>
    public static double Bytes(Model model, int determinants, Engine engine)
    {
        double n = model.Order, b = model.BlockSize, rows = Matrix.Stride(model.Order);
        double dense = engine == Engine.Refactor
            ? 16 * rows * (n + b)
            : (model.IsReal ? 8 : 16) * rows * (2 * n + Math.Min(n, 320) + 5 * b);
        return determinants * (dense + (double)model.Entries(0).Count() * Unsafe.SizeOf<MatrixEntry>());
    }

    /// <summary>Refuses a job whose <paramref name="copies"/> engines do not fit in memory, with the figure.</summary>
    public static void CheckSize(Model model, int determinants, Engine engine, int copies = 1)
    {
        double needed = copies * Bytes(model, determinants, engine), available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed <= available && model.Order <= MaxOrder)
            return;
        string limit = needed > available ? FormattableString.Invariant($"there are {available / 1e9:0.#} GB") : $"the limit is {MaxOrder} rows";
        string advice = model.IsPerfectSquare ? "the tree engine" : copies > 1 ? "fewer threads or fewer sites" : "fewer sites";
        string name = engine == Engine.Refactor ? "refactor" : "dense";
        throw new InvalidInputException(FormattableString.Invariant(
            $"The {name} engine would need {needed / 1e9:0.#} GB of memory for a matrix of {model.Order} rows, and {limit}: use {advice}."));
    }

    private static Propagator[] Propagators(Model model, IReadOnlyList<Determinant> determinants, Engine engine, Lapack lapack)
    {
        CheckSize(model, determinants.Count, engine);
        return
        [
            .. determinants.Select(determinant => new FermionMatrix(model, determinant)).Select(matrix =>
                engine == Engine.Refactor ? new FactoredPropagator(matrix, lapack)
                : model.IsPerfectSquare ? Simd.Run(lapack.Lanes, new SkewFactory(matrix, lapack))
                : model.IsReal ? new WoodburyPropagator<double>(matrix, lapack)
                : new WoodburyPropagator<Complex>(matrix, lapack)),
        ];
    }

    private sealed class SkewFactory(FermionMatrix matrix, Lapack lapack) : ILanesJob<Propagator>
    {
        public Propagator Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes> => new SkewPropagator<TLanes>(matrix, lapack);
    }
}
