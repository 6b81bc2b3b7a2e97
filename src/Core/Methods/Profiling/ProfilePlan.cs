using FastHS.Models;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Profiling;

/// <summary>The engines, backends and lattices that a profile measures.</summary>
internal sealed class ProfilePlan
{
    // About half a second a sweep on a recent core.
    private const double AffordableFlops = 2e10;

    /// <param name="model">The model.</param>
    /// <param name="options">An engine or a LAPACK that is named here is the only one measured.</param>
    /// <param name="keepSize">
    /// Whether to go up to the model's own lattice, rather than to one that suits each engine.
    /// </param>
    public ProfilePlan(Model model, SamplingOptions options, bool keepSize)
    {
        if (EngineChoice.Of(model, Engine.Auto).Name == Engine.Auto)
            throw new InvalidInputException("A profile compares the library's engines, and your own model has none.");
        EngineKind[] suited = [.. model.Theory.EnginesFor(model).Where(kind => Suits(model, kind, keepSize))];
        EngineKind[] engines = options.Engine == Engine.Auto
            ? suited
            : [suited.FirstOrDefault(kind => kind.Name == options.Engine) ?? EngineChoice.Of(model, options.Engine)];
        string[] backends = LapackChoice.IsAuto(options.Lapack)
            ? [.. LapackChoice.Available()]
            : [Lapack.Select(options.Lapack).Name];
        foreach (EngineKind engine in engines)
        {
            foreach (Model sized in Ladder(model, engine, keepSize))
            {
                // The first engine is the fastest. It is always measured, or refused as a run would be.
                if (engine != engines[0] && EngineChoice.Of(sized, engine.Name).Flops() > AffordableFlops)
                {
                    Skipped.Add((sized, engine.Name));
                    continue;
                }

                SamplingOptions single = options with { Engine = engine.Name, Threads = 1, Chains = null };
                foreach (string backend in engine.UsesLapack ? backends : ["managed"])
                    Rows.Add((sized, Simulation.Plan(sized, single with { Lapack = backend }).Options));
            }
        }
    }

    public List<(Model Model, SamplingOptions Options)> Rows { get; } = [];

    /// <summary>What would take too long unless it is asked for by name.</summary>
    public List<(Model Model, Engine Engine)> Skipped { get; } = [];

    // An engine for small lattices may refuse the model's own, and yet take those of its ladder.
    private static bool Suits(Model model, EngineKind engine, bool keepSize) => engine.Obstacle is null
        || EngineChoice.For(Ladder(model, engine, keepSize).Last()).Any(kind => kind.Name == engine.Name);

    /// <summary>A lattice with its halves and quarters, for the growth with V. Other models have one size.</summary>
    private static IEnumerable<Model> Ladder(Model model, EngineKind engine, bool keepSize)
    {
        if (model.Shape is not { } own)
            return [model];
        Lattice top = keepSize ? own : new Lattice(engine.ProfileExtent, engine.ProfileExtent);
        return ((int[])[4, 2, 1])
            .Select(divisor => new Lattice(Math.Max(1, top.Space / divisor), Math.Max(1, top.Time / divisor)))
            .Distinct()
            .Select(model.Resized)
            .Distinct();
    }
}
