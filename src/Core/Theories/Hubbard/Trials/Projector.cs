namespace FastHS.Theories;

/// <summary>What a model's projection starts from, and what is known of its length.</summary>
/// <param name="Trial">The trial state.</param>
/// <param name="Theta">Θ, or null until a search has found it.</param>
/// <param name="IsAuto">Whether Θ is left to a search.</param>
internal sealed record Projector(TrialState Trial, double? Theta, bool IsAuto)
{
    /// <summary>The last τ of a function of τ, if Θ is no less.</summary>
    public const double LongestTime = 10;

    /// <summary>
    /// The <c>Origin</c> of functions of τ among some slices. They lie in the middle, and cover at most half.
    /// </summary>
    public static int OriginOf(int slices, double dtau) =>
        Math.Max(slices / 4, (int)Math.Ceiling((slices - Math.Max(2, LongestTime / dtau)) / 2 - 1e-9));
}
