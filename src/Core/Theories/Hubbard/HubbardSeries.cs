namespace FastHS.Theories;

/// <summary>
/// Where each series of one time step lies. The on-site ones are summed while there is no bridge. They carry the sign,
/// and are divided by <see cref="Sign"/>. The others carry sign/W, and are divided by <see cref="Weight"/>. G(k,τ) is
/// measured once a sweep, and has a weight of its own. Those of the <see cref="SectorWatch"/> come last.
/// </summary>
internal sealed class HubbardSeries
{
    public const int Vacuum = 0, Sign = 1, Density = 2, DoubleOccupancy = 3;
    public const int Weight = 4, KineticEnergy = 5, StructureFactor = 6, Scalars = 7;

    /// <param name="model">The model, at a finite step.</param>
    /// <param name="options">What is measured.</param>
    /// <param name="times">The evenly spaced times at which G(k,τ) is kept; by default those of all slices.</param>
    public HubbardSeries(HubbardModel model, SamplingOptions options, int? times = null)
    {
        IReadOnlyList<string> asked = options.Measure ?? [];
        bool both = asked.Contains("correlators");
        HasCorrelations = both || asked.Contains("correlations");
        HasGreen = both || asked.Contains("green");
        HasSectors = options.Revision > 1;
        Times = times ?? model.Slices + 1;
        GreenWeight = Scalars + (HasCorrelations ? Correlations.Count * model.Displacements.Count : 0);
        GreenEnd = GreenWeight + (HasGreen ? 1 + (long)model.Displacements.Count * Times : 0);
    }

    /// <summary>What <c>--measure</c> may name. The first stands for both of the others.</summary>
    public static IReadOnlyList<string> Measures { get; } = ["correlators", "correlations", "green"];

    /// <summary>The correlations at equal times, which follow the scalars.</summary>
    public static IReadOnlyList<string> Correlations { get; } = ["spin", "charge", "pair"];

    public bool HasCorrelations { get; }

    public bool HasGreen { get; }

    public bool HasSectors { get; }

    /// <summary>The times of G(k,τ), from 0 to β.</summary>
    public int Times { get; }

    /// <summary>The denominator of G(k,τ), whose elements follow it.</summary>
    public int GreenWeight { get; }

    public int GreenStart => GreenWeight + 1;

    public long GreenEnd { get; }

    /// <summary>The <see cref="SectorWatch.Label"/>.</summary>
    public int Sector => (int)GreenEnd;

    /// <summary>1 in a sweep that changes the number of particles.</summary>
    public int NumberChanges => Sector + 1;

    public long Count => GreenEnd + (HasSectors ? 2 : 0);

    public bool IsOfVector(int index) => index >= Scalars && index < GreenEnd;
}
