namespace FastHS.Theories;

/// <summary>Stands for a measurement that came with others, and that this run cannot have.</summary>
internal sealed class Omission(string code, string reason) : HubbardMeasurement
{
    public override IEnumerable<Warning> Notes => [new(code, null, reason)];

    public override Probe CreateProbe<TLanes, T>(Workbench<TLanes, T> bench) => Probe.Writing(_ => { });
}
