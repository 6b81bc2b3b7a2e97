using FastHS.Statistics;

namespace FastHS.MonteCarlo;

/// <summary>The ways in which an estimator misleads near a zero of the determinant.</summary>
internal static class EstimatorWarnings
{
    public const string BiasedCode = "plain-estimator-biased", NoMeanCode = "no-mean";

    /// <summary>Below this a product is about to lose its digits.</summary>
    public const double Smallest = 1e-290;

    /// <summary>The variance is known to be infinite.</summary>
    public static Warning InfiniteVariance(string name, string advice) => new(
        "heavy-tail",
        name,
        $"{name} has a pole wherever the determinant vanishes. That gives it an infinite variance in general, "
        + $"so its error bar means nothing. {advice}");

    /// <summary>The mean is known not to exist. All results with one reason share the message.</summary>
    public static Warning NoMean(string name, string reason) => new(
        NoMeanCode,
        name,
        $"This has no mean, so the value shown is only the average of these samples, with no error bar. {reason}");

    /// <summary>Two estimates of one mean disagree.</summary>
    public static Warning Biased(string plainName, Estimate plain, string name, Estimate better, string advice) => new(
        BiasedCode,
        plainName,
        $"{plainName} = {plain} disagrees with {name} = {better}: "
        + $"it misses rare configurations near a zero of the determinant. {advice}");

    /// <summary>A product has left the range of a double.</summary>
    public static Warning Underflow(string name) => new(
        "underflow",
        name,
        $"{name} is below 1e-290 in every sample. Unless it vanishes identically, it has left the range of double "
        + "precision, and the value shown is not its own. Use fewer flavours, or masses nearer to 1.");
}
