using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Where a chain keeps its configuration, and what its updates remember.</summary>
internal sealed class GaugeSlots
{
    private readonly Slots fields;

    /// <param name="layout">Where it takes its places from.</param>
    /// <param name="lattice">The lattice.</param>
    /// <param name="hasSigma">Whether σ can be anything but 0, and so belongs to the configuration.</param>
    /// <param name="hasChargeFactor">Whether the chains learn a factor for the charged fields.</param>
    /// <param name="hasLoops">Whether the mixture has sectors for the quark loops.</param>
    public GaugeSlots(ChainLayout layout, Lattice lattice, bool hasSigma, bool hasChargeFactor, bool hasLoops)
    {
        Lattice = lattice;
        Slots links = layout.AddConfiguration("links", [2, lattice.Time, lattice.Space], ["mu", "t", "s"]);
        Slots sigma = hasSigma
            ? layout.AddConfiguration("sigma", [lattice.Time, lattice.Space], ["t", "s"])
            : layout.AddState(lattice.Sites);
        fields = new(links.First, links.Count + sigma.Count);
        Direction = layout.AddState(1).First;
        Charge = layout.AddState(1).First;
        LogDeterminant = layout.AddState(1).First;

        // Stored runs have these places with or without the pion.
        Source = layout.AddState(1).First;
        Sink = layout.AddState(1).First;
        PionWeights = layout.AddState(MirroredWeights<Lanes1>.Length(lattice.Time));
        ChargeFactor = hasChargeFactor ? layout.AddState(ChargeFactor<Lanes1>.Length) : null;
        Loops = hasLoops ? (layout.AddState(1).First, layout.AddState(MirroredWeights<Lanes1>.Length(1))) : null;
    }

    public Lattice Lattice { get; }

    /// <summary>The direction of the next winding, ±1.</summary>
    public int Direction { get; }

    /// <summary>The charge after the last sweep.</summary>
    public int Charge { get; }

    /// <summary>log |∏ det D| as the last sweep tracked it, ratio by ratio. It is kept to be checked.</summary>
    public int LogDeterminant { get; }

    /// <summary>The site of the pion's source.</summary>
    public int Source { get; }

    /// <summary>The site of its sink; −1 in the vacuum.</summary>
    public int Sink { get; }

    public Slots PionWeights { get; }

    public Slots? ChargeFactor { get; }

    /// <summary>1 while the source and sink are the site of a loop, and the weight of all loops.</summary>
    public (int IsInLoop, Slots Weight)? Loops { get; }

    public GaugeField<T> FieldIn<T>(Span<T> state)
        where T : unmanaged, ILanes<T> => new(Lattice, fields.In(state));
}
