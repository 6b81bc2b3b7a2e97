using FastHS.MonteCarlo;
using FastHS.Parameters;
using FastHS.Sampling;

namespace FastHS.Fits;

/// <summary>One function of time in a run's result.</summary>
/// <param name="Name">Its name, with the coordinates that choose it from its vector.</param>
/// <param name="Vector">That vector.</param>
/// <param name="Times">Its times, which rise.</param>
/// <param name="Values">Its values there.</param>
internal sealed record Curve(string Name, VectorEstimate Vector, double[] Times, Linearized[] Values)
{
    public string Axis => AxisOf(Vector)!.Name;

    /// <summary>The time, as energies count it, in a unit of <see cref="Times"/>.</summary>
    public double Unit => Vector.Declaration.OpenTimeStep ?? 1;

    /// <summary>Whether it has only one source, so that an energy may have either sign.</summary>
    public bool IsOpen => Vector.Declaration.OpenTimeStep is not null;

    public double Period => Vector.Declaration.Time?.Beta ?? Times[^1] + Step;

    public double Step => Times.Length > 1 ? Times[1] - Times[0] : 1;

    public FitForm OwnForm => Vector.Declaration switch
    {
        { Plateau: not null } => FitForm.Constant,
        { Energy: EnergyForm.Cosh } or { Time.Exchange: Exchange.EvenBoson } => FitForm.Cosh,
        { Energy: EnergyForm.Sinh } => FitForm.Sinh,
        _ => FitForm.Exponential,
    };

    /// <exception cref="InvalidInputException">The name fits no single function, or one without errors.</exception>
    public static Curve Of(RunResult result, string? name)
    {
        if (result.Samples == 0)
            throw new InvalidInputException("The run has no samples yet. Continue it with fasths resume FOLDER.");
        VectorEstimate[] all = [.. result.Vectors.Values.Where(vector => AxisOf(vector) is not null)];
        if (all is [])
            throw new InvalidInputException("The run has no function of time to fit. --measure adds them.");

        name = name?.Trim() ?? all[0].Name;
        string? ofPart = ElementName.VectorOf(name);
        VectorEstimate chosen = all.FirstOrDefault(vector => vector.Name == (ofPart ?? name))
            ?? throw new InvalidInputException(
                $"--correlator must be {Wording.Or(all.Select(vector => vector.Name))} for this run, not '{name}'.");
        if (chosen.Declaration.Tail == KnownTail.NoMean)
            throw new InvalidInputException($"{name} has no mean to fit. {chosen.Declaration.TailAdvice}");

        int[] elements = ofPart is null
            ? [.. Enumerable.Range(0, chosen.Means.Count)]
            : new ElementName(name).Matches(chosen.Declaration);
        IReadOnlyList<double> times = AxisOf(chosen)!.Values;
        if (elements.Length != times.Distinct().Count() || elements.DistinctBy(k => times[k]).Count() < elements.Length)
            throw new InvalidInputException($"{name} is not one function of time. {HowToName(chosen)}");
        elements = [.. elements.OrderBy(element => times[element])];
        return new(
            name, chosen, [.. elements.Select(element => times[element])],
            ElementGroup.Of(chosen, elements).WithFloors);
    }

    /// <summary>The half up to the middle, for a cosh or a sinh. The latter is 0 at both its ends.</summary>
    public Curve FoldedFor(FitForm form)
    {
        if (form is not (FitForm.Cosh or FitForm.Sinh))
            return this;
        bool isPeriodic = Times.Index().All(time => Math.Abs(time.Item - time.Index * Step) < 1e-6 * Step);
        if (IsOpen || !isPeriodic)
            throw new InvalidInputException($"{Name} has no period, and so no form {Setting.NameOf(form)}.");

        if (OwnForm is FitForm.Cosh or FitForm.Sinh && form != OwnForm)
            throw new InvalidInputException($"{Name} is a {Setting.NameOf(OwnForm)}, which the other fold makes 0.");

        int steps = (int)Math.Round(Period / Step);
        int[] kept = [.. Enumerable.Range(0, steps / 2 + 1).Where(t => form == FitForm.Cosh || 2 * t % steps != 0)];
        int sign = form == FitForm.Cosh ? 1 : -1;
        Linearized Mean(int t) => Values[t].MeanWith(Values[(steps - t) % Values.Length], sign);
        return this with { Times = [.. kept.Select(t => Times[t])], Values = [.. kept.Select(Mean)] };
    }

    private static Coordinate? AxisOf(VectorEstimate vector) =>
        vector.Coordinates.Where(axis => axis.Name is "t" or "tau").MinBy(axis => axis.Name.Length);

    private static string HowToName(VectorEstimate vector)
    {
        Coordinate[] others = [.. vector.Declaration.Places.Where(axis => axis.Name is not ("t" or "tau"))];
        return others is []
            ? $"Name it {vector.Name}, and give its times with --range."
            : $"Name one by {Wording.And(others.Select(axis => axis.Name))}, as in "
                + $"{ElementName.Of(vector.Name, others, vector.Means.Count - 1)}.";
    }
}
