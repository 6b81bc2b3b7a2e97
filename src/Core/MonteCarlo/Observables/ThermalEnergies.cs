using FastHS.Sampling;

namespace FastHS.MonteCarlo;

/// <summary>The warning <c>thermal-energy</c>: the time extent is too short for a fitted energy.</summary>
internal sealed class ThermalEnergies
{
    public const string Code = "thermal-energy";

    // In errors of the fit. The estimate is good to a factor of 2, so no shift of a whole error passes.
    private const double MostShift = 0.5;

    // The advice leaves room for smaller errors than foreseen, and for energies that only the longer lattice gives.
    private const double AdviceMargin = 8;
    private const int AdviceStep = 4, LongestTime = 1 << 16;

    private readonly IReadOnlyList<VectorEstimate> all;
    private readonly VectorEstimate[] shifted;
    private readonly string message = "";

    public ThermalEnergies(IReadOnlyList<VectorEstimate> vectors)
    {
        all = vectors;
        shifted = [.. Fitted.Where(correlator => ShiftInErrors(correlator) > MostShift)];
        if (shifted.Length > 0)
            message = Message();
    }

    private IEnumerable<VectorEstimate> Fitted =>
        all.Where(vector => vector is { Energy: not null, Declaration.OpenTimeStep: null });

    /// <summary>The warnings on a vector's energies. All of a run share one message, to be shown once.</summary>
    public IEnumerable<Warning> WarningsOf(VectorEstimate vector)
    {
        if (IsShifted(vector.Name))
            yield return new(Code, EnergyNames.Energy(vector.Name), message);
        if (HasShiftedBinding(vector))
            yield return new(Code, EnergyNames.Binding(vector.Name), message);
    }

    private bool IsShifted(string? name) => shifted.Any(correlator => correlator.Name == name);

    private bool HasShiftedBinding(VectorEstimate vector) => vector.BindingEnergy is not null
        && (IsShifted(vector.Name) || IsShifted(vector.Declaration.Constituents?.Name));

    private double Shift(VectorEstimate correlator, int time) => correlator.Declaration.Heat.Of(correlator, all, time);

    private double ShiftInErrors(VectorEstimate correlator) =>
        Shift(correlator, correlator.Means.Count) / correlator.Energy!.Error;

    private string Message()
    {
        VectorEstimate worst = shifted.MaxBy(ShiftInErrors)!;
        int time = worst.Means.Count;
        string names = Wording.And(shifted.Select(correlator => correlator.Name));
        string what = shifted.Length == 1 ? $"the energy of {names}" : $"the energies of {names}";
        string derived = all.Any(HasShiftedBinding) ? ", and so for binding energies" : "";
        string which = shifted.Length == 1 ? "it" : $"that of {worst.Name}";
        return Invariant($"The time extent T = {time} is too short for {what}{derived}. Thermal particles may shift ")
            + Invariant($"{which} by about {Shift(worst, time):g2}, beside an error of {worst.Energy!.Error:g2}. ")
            + Invariant($"Use T = {NeededTime(time)} or more to clear every correlator's energy, and as many samples ")
            + "as that lattice asks for. This does not touch the correlators' own values.";
    }

    /// <summary>The length at which no energy is shifted, with as many samples.</summary>
    private int NeededTime(int measured)
    {
        int time = measured;
        do
            time = (time + time / 16 + AdviceStep) / AdviceStep * AdviceStep;
        while (time < LongestTime && Fitted.Any(IsTooShort));
        return time;

        // A longer plateau has more sources and more points, and its range matters less.
        bool IsTooShort(VectorEstimate correlator)
        {
            double noise = Math.Sqrt(Math.Pow(correlator.Energy!.Error, 2) - Math.Pow(correlator.Fit!.RangeError, 2));
            return AdviceMargin * Shift(correlator, time) > MostShift * noise * measured / time;
        }
    }
}
