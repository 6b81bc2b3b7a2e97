using FastHS.Fermions;
using FastHS.Models;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>An engine of the Schwinger model, as planning sees it.</summary>
internal abstract class GaugeEngineKind(SchwingerModel model) : EngineKind
{
    protected SchwingerModel Model => model;

    /// <summary>One for each mass, that of the measured quarks included.</summary>
    protected int Determinants => model.Multiplicities.Count + (model.MeasuredFlavors == 0 ? 1 : 0);

    /// <summary>The engine of one mass, at a width that <see cref="EngineKind.Width"/> allows.</summary>
    public abstract IGaugeEngine<T> Create<T>(TreePlan plan, double mass, SamplingOptions options)
        where T : unmanaged, ILanes<T>;
}

/// <summary><c>--engine tree</c> for the Schwinger model.</summary>
internal sealed class GaugeTreeKind(SchwingerModel model) : GaugeEngineKind(model)
{
    // Seven responses of a leaf, and three times its matrix.
    private const double FlopsPerSite = 4000;

    public override Engine Name => Engine.Tree;

    public override int ProfileExtent => 32;

    public override int Width(SamplingOptions options) => options.Lanes;

    // Entries are complex, and the pion's border is as large as the smallest regions.
    public override double Bytes(SamplingOptions options, int copies = 1) =>
        (options.Measure is null ? 2 : 3) * TreeEngines.Bytes(Model, Determinants) * options.Lanes;

    // One pass and two builds. A complex multiply-add is eight operations.
    public override double Flops(double acceptance = 0.5)
    {
        var plan = new TreePlan(Model.Shape!);
        double glues = 8 * (plan.MultiplyAdds + 2 * plan.UpwardMultiplyAdds);
        return Determinants * (glues + FlopsPerSite * Model.Sites);
    }

    public override IGaugeEngine<T> Create<T>(TreePlan plan, double mass, SamplingOptions options) =>
        new GaugeTreeEngine<T>(plan, mass);
}

/// <summary><c>--engine dense</c> for the Schwinger model: a check on small lattices.</summary>
internal sealed class GaugeDenseKind(SchwingerModel model) : GaugeEngineKind(model)
{
    // A sweep takes 6·10¹¹ operations there.
    private const int MaxSites = 256;

    // Three for the estimators, and one for each of four links.
    private const int FactorisationsPerSite = 7;

    public override Engine Name => Engine.Dense;

    public override bool UsesLapack => true;

    public override int ProfileExtent => 4;

    public override void CheckSize()
    {
        if (Model.Sites > MaxSites)
        {
            throw new InvalidInputException(
                $"The dense engine checks the Schwinger model on at most {MaxSites} sites, not {Model.Sites}. "
                + "Use the tree engine, or a smaller lattice.");
        }
    }

    public override double Bytes(SamplingOptions options, int copies = 1) =>
        16.0 * Model.Order * Model.Order * Determinants;

    public override double Flops(double acceptance = 0.5) =>
        Determinants * (FactorisationsPerSite * Model.Sites + 2) * 8 * Math.Pow(Model.Order, 3) / 3;

    // Its width is 1, so T is Lanes1.
    public override IGaugeEngine<T> Create<T>(TreePlan plan, double mass, SamplingOptions options) =>
        (IGaugeEngine<T>)(object)new GaugeDenseEngine(
            plan, Model.Lattice, mass, Lapack.Select(options.Lapack, options.Lanes));
}
