namespace FastHS.Sampling.Blocks;

/// <summary>
/// What a sweep of a <see cref="BlockRule"/> measures. The chain samples |w|, so each series carries the phase u, and each result is a
/// ratio to a mean phase. The four phases have one expectation value; each is measured as its numerators are, so that their noise cancels.
/// </summary>
internal enum BlockSeries
{
    /// <summary>Integrated, mean over the sites.</summary>
    Phase,
    Q,
    Condensate,

    /// <summary>Plain, mean over the sites.</summary>
    PlainPhase,
    PlainCondensate,
    Field,

    /// <summary>The share of the sites whose field had next to no chance to change.</summary>
    Stuck,

    /// <summary>Integrated, at the measured site. From here on, nothing is a mean over the sites.</summary>
    SitePhase,
    SiteQ,

    /// <summary>Plain, at the measured site.</summary>
    PlainSitePhase,
    PlainSiteQ,
    Bilinears,
}
