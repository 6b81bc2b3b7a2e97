using FastHS.MonteCarlo;

namespace FastHS.Theories;

/// <summary>
/// The scalars of every run. All series but the first two are multiplied by the configuration's sign and by 1/W, where
/// W is that of the pion's mixture times the charge's factor.
/// </summary>
internal sealed class GaugeScalars(SchwingerExperiment run) : Measurement
{
    /// <summary>1 if the sweep changed the charge.</summary>
    public int ChargeChanges { get; } = run.Layout.AddSeries("ChargeChanges");

    /// <summary>1/W where the sites were measured, the denominator of the sign.</summary>
    public int InverseWeight { get; } = run.Layout.AddSeries("InverseWeight");

    /// <summary>The denominator of what is measured on the configuration that a sweep leaves.</summary>
    public int Sign { get; } = run.Layout.AddSeries("Sign");

    public int Plaquette { get; } = run.Layout.AddSeries("Plaquette");

    public int Charge { get; } = run.Layout.AddSeries("Charge");

    public int ChargeSquared { get; } = run.Layout.AddSeries("ChargeSquared");

    public int Field { get; } = run.Layout.AddSeries("Field");

    /// <summary>The denominator of the estimators that are averaged over a link.</summary>
    public int SiteSign { get; } = run.Layout.AddSeries("SiteSign");

    public int Q { get; } = run.Layout.AddSeries("Q");

    public int Condensate { get; } = run.Layout.AddSeries("Condensate");

    /// <summary>The denominator of the plain ones.</summary>
    public int PlainSign { get; } = run.Layout.AddSeries("PlainSign");

    public int PlainQ { get; } = run.Layout.AddSeries("PlainQ");

    public int PlainCondensate { get; } = run.Layout.AddSeries("PlainCondensate");

    public override IEnumerable<Observable> Scalars => Declare();

    private IEnumerable<Observable> Declare()
    {
        // Q is then averaged over σ too, which bounds it.
        bool hasDiscreteField = run.Model.Coupling > 0 && !run.Options.Field!.IsGaussian, isGapped = run.Gap > 0;
        yield return Mean("plaquette", Plaquette, Sign);
        yield return Mean("charge", Charge, Sign);
        yield return Mean("charge_squared", ChargeSquared, Sign);
        if (run.Model.Flavors == 0)
        {
            yield return Mean("condensate", Condensate, Sign) with
            {
                Tail = run.Quark.ValenceTail,
                TailAdvice = run.Quark.ValenceAdvice,
            };
            yield break;
        }

        yield return Mean("Q", Q, SiteSign) with
        {
            Tail = run.Model.Flavors <= 2 || isGapped || hasDiscreteField ? KnownTail.Finite : KnownTail.Unknown,
            CanUnderflow = true,
        };
        yield return Mean("condensate", Condensate, SiteSign);
        if (run.Model.Coupling > 0)
            yield return Mean("field", Field, Sign);
        if (run.Model.HasPhase)
        {
            yield return new("sign", SiteSign)
            {
                Denominator = run.HasAddedWeight ? InverseWeight : null,
                IsSign = true,
            };
        }

        if (!run.IsPlain)
            yield break;
        yield return Mean("Q_plain", PlainQ, PlainSign) with
        {
            Tail = isGapped ? KnownTail.Finite : KnownTail.Infinite,
            ComparedWith = "Q",
        };
        yield return Mean("condensate_plain", PlainCondensate, PlainSign) with
        {
            Tail = isGapped ? KnownTail.Finite : KnownTail.Unknown,
            ComparedWith = "condensate",
        };
    }

    private Observable Mean(string name, int series, int denominator) =>
        new(name, series) { Denominator = run.HasWeights ? denominator : null, Tail = KnownTail.Finite };
}
