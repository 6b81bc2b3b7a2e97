using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>What <c>--measure mesons</c> adds to the pion: the axial correlator, the η and the PCAC mass.</summary>
internal sealed class Mesons(SchwingerExperiment run) : Measurement
{
    public const string Name = "mesons";

    private const string AxialName = "axial", EtaName = "eta";

    // The derivative at t = 2 is the first that is clear of the source.
    private const int FirstTime = 2;

    private readonly int period = run.Model.Lattice.Time;

    public static MeasureOption<SchwingerExperiment> Option { get; } = new(Name, run => new Mesons(run));

    public Slots Axial { get; } = MesonVector.AddSeries(run, AxialName);

    public Slots Eta { get; } = MesonVector.AddSeries(run, EtaName);

    public override IEnumerable<VectorObservable> Vectors
    {
        get
        {
            VectorObservable axial = MesonVector.Connected(run, AxialName, Axial) with { Energy = EnergyForm.Sinh };
            VectorObservable eta = MesonVector.Of(run, EtaName, Eta);
            return !run.Quark.HasPion ? [eta] : period < 2 * FirstTime ? [axial, eta] : [axial, eta, Pcac(axial)];
        }
    }

    /// <summary>Says which of them are no particles of this theory.</summary>
    public IEnumerable<Warning> Notes()
    {
        string? message = run.Model switch
        {
            { Flavors: 0 } => "A quenched run has no quark loops, so eta is the pion again.",
            { MeasuredFlavors: 0 } =>
                "The valence quarks differ from the sea's, so eta is no sum of exponentials, and its energy no mass.",
            { MeasuredFlavors: 1 } when !run.Quark.HasPion =>
                "A single flavour has only the η. Its valence pion and PCAC mass need --field gaussian.",
            { MeasuredFlavors: 1 } =>
                "A single flavour has only the η. pion and axial are of a valence pair, and serve for the PCAC mass.",
            _ => null,
        };
        return message is null ? [] : [new("valence", null, message)];
    }

    private VectorObservable Pcac(VectorObservable axial)
    {
        int[] times = [.. Enumerable.Range(FirstTime, period / 2 - FirstTime + 1)];
        return new("pcac", VectorGroup.Correlations, [.. times.Select(t => run.Pion!.Series.First + t)])
        {
            Coordinates = [new("t", [.. times.Select(t => (double)t)])],
            Formulas = times.Index().ToDictionary(time => time.Index, time => PcacAt(time.Item)),
            Plateau = new("pcac_mass", Sources: [Pion.Name, AxialName]),
            Tail = axial.Tail,
            TailAdvice = axial.TailAdvice,
        };
    }

    /// <summary>
    /// [axial(t − 1) − axial(t + 1)] / 4·pion(t), with each part summed over t and T − t. The weight cancels.
    /// </summary>
    private MeansFormula PcacAt(int t)
    {
        int mirror = period - t, pion = run.Pion!.Series.First, axial = Axial.First;
        int[] series =
            [axial + t - 1, axial + mirror - 1, axial + t + 1, axial + mirror + 1, pion + t, pion + mirror];
        static double Mass(double[] means) => (means[0] + means[1] - means[2] - means[3]) / Below(means);
        static double Below(double[] means) => 4 * (means[4] + means[5]);
        return new(series, Mass)
        {
            Derivatives = (means, _) =>
            {
                double ofAxial = 1 / Below(means), ofPion = -4 * Mass(means) * ofAxial;
                return [ofAxial, ofAxial, -ofAxial, -ofAxial, ofPion, ofPion];
            },
        };
    }
}
