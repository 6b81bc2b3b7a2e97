namespace FastHS.Storage.Exports;

/// <summary>Asks an export to write the vectors in a few large bins too, as for analytic continuation.</summary>
public sealed record BinOptions
{
    /// <summary>The bins. By default 200, or two for each time if that is more, as far as the run has them.</summary>
    public int? Bins { get; init; }

    /// <summary>Whether to add the covariance of each function of τ, and of each other vector.</summary>
    public bool Covariance { get; init; }
}
