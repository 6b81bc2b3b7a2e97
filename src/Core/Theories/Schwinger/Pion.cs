using FastHS.Models;
using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary><c>--measure pion</c>, which <c>mesons</c> includes.</summary>
internal sealed class Pion(SchwingerExperiment run) : Measurement
{
    public const string Name = "pion";

    public static MeasureOption<SchwingerExperiment> Option { get; } = new(Name, Create, Mesons.Name);

    public Slots Series { get; } = MesonVector.AddSeries(run, Name);

    public override IEnumerable<VectorObservable> Vectors =>
        run.Quark.HasPion ? [MesonVector.Connected(run, Name, Series)] : [];

    private static Pion Create(SchwingerExperiment run) => run.Model.MeasuredFlavors != 1 || run.HasMesons
        ? new(run)
        : throw new InvalidInputException(
            "The pion needs two flavours with the measured mass: use --flavors 2 or more, and give that mass twice if "
            + "there are several. For a single flavour, use --measure mesons.");
}
