using System.Runtime.CompilerServices;
using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Collects the mesons from a pass that has its sink on each site in turn, and fills their series.</summary>
internal sealed class MesonProbe<T>(SchwingerExperiment run)
    where T : unmanaged, ILanes<T>
{
    private readonly Lattice lattice = run.Model.Lattice;
    private readonly SiteValues<T> pion = new(run.Model.Lattice), axial = new(run.Model.Lattice);
    private readonly SiteValues<T> loops = new(run.Model.Lattice);
    private readonly T[] sliceLoops = new T[run.Model.Lattice.Time];
    private readonly Slots pionSeries = run.Pion!.Series;
    private readonly Mesons? mesons = run.Mesons;
    private readonly int loopFlavors = run.Quark.LoopFlavors;
    private readonly SingleFlavorPoles? poles = run.Quark.IsSingleWithPoles ? new(run.Model) : null;
    private readonly bool isPlain = run.IsPlain;

    public MesonSectors<T> Sectors { get; } = new(run.Slots, run.IsMixture);

    /// <summary>Takes in the open site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(GaugeFermions<T> quarks)
    {
        (int site, T sigma) = (quarks.Site, quarks.Fields.Sigma);
        pion[site] = quarks.Response.PropagatorNorm(sigma);
        Sectors.Sinks[site] = quarks.SizeOf(pion[site]);
        if (mesons is null)
            return;
        QuarkLoop<T> loop = quarks.Response.Loop(sigma);
        axial[site] = quarks.Response.AxialNorm(sigma);
        loops[site] = loop.Pseudoscalar;
        Sectors.Loops[site] = quarks.SizeOf(loop.Norm);
    }

    /// <summary>Writes the correlators of the pass, each times the configuration's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(T source, T weight, Span<T> values)
    {
        Span<T> connected = pionSeries.In(values);
        pion.SumSlices(source, connected);
        if (mesons is not null)
        {
            WriteEta(source, connected, mesons.Eta.In(values));
            Scale(mesons.Eta.In(values), weight);
            if (poles is not null && !isPlain)
                weight *= poles.Taper(loops.Total());
            axial.SumSlices(source, mesons.Axial.In(values));
            Scale(mesons.Axial.In(values), weight);
        }

        Scale(connected, weight);
    }

    private static void Scale(Span<T> values, T factor)
    {
        foreach (ref T value in values)
            value *= factor;
    }

    /// <summary>
    /// The disconnected part has two estimators with one mean over the sources. That from every site has far less
    /// noise. But only that from the source itself cancels the pion's double pole, as a single flavour needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteEta(T source, ReadOnlySpan<T> connected, Span<T> eta)
    {
        loops.SumSlices(source, sliceLoops);
        T ofAll = poles?.ShareOfAllSites(loops.Total()) ?? 1.0, ofSource = ((T)1.0 - ofAll) * loops.At(source);
        for (int t = 0; t < eta.Length; t++)
        {
            T pairs = 0.0;
            for (int first = 0, second = t; first < eta.Length; first++, second = (second + 1) % eta.Length)
                pairs = T.MultiplyAdd(sliceLoops[first], sliceLoops[second], pairs);
            T disconnected = T.MultiplyAdd(ofAll, pairs / lattice.Sites, ofSource * sliceLoops[t]);
            eta[t] = T.MultiplyAdd(disconnected, -loopFlavors, connected[t]);
        }
    }
}
