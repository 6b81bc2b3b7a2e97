using FastHS.MonteCarlo;
using FastHS.Statistics;

namespace FastHS.Sampling;

/// <summary>An observable of many elements, such as a correlator at all times, with its errors.</summary>
public sealed record VectorEstimate
{
    private const int BlocksForCovariance = 200;

    internal VectorEstimate(VectorObservable declaration, VectorSeries series)
    {
        Declaration = declaration;
        Series = series;
    }

    /// <summary>The name, such as <c>C2</c>.</summary>
    public string Name => Declaration.Name;

    /// <summary>The kind of observable.</summary>
    public VectorGroup Group => Declaration.Group;

    /// <summary>Where each element lies.</summary>
    public IReadOnlyList<Coordinate> Coordinates => Declaration.Coordinates;

    /// <summary>
    /// For a function of momentum alone: all the momenta that its elements stand for. Otherwise null.
    /// </summary>
    public BrillouinZone? Zone => Declaration.Zone;

    /// <summary>The form from which energies are taken.</summary>
    public EnergyForm EnergyForm => Declaration.Energy;

    /// <summary>The mean of each element.</summary>
    public IReadOnlyList<double> Means { get; internal init; } = [];

    /// <summary>The standard error of each element, with autocorrelation taken into account.</summary>
    public IReadOnlyList<double> Errors { get; internal init; } = [];

    /// <summary>
    /// The energy between t and t + 1, for t = 0 ... T − 2: log|C(t)/C(t + 1)|, or its cosh or sinh form. NaN where
    /// there is none, and empty for a vector without an energy.
    /// </summary>
    public IReadOnlyList<double> EffectiveEnergies { get; internal init; } = [];

    /// <summary>The standard errors of <see cref="EffectiveEnergies"/>.</summary>
    public IReadOnlyList<double> EffectiveEnergyErrors { get; internal init; } = [];

    /// <summary>The fitted energy, or null if there is no plateau.</summary>
    public FittedEnergy? Energy => Fit?.Energy;

    /// <summary>For a vector that levels off, as <c>pcac</c> does, its fitted level. Otherwise null.</summary>
    public FittedLevel? Plateau { get; internal init; }

    /// <summary>E_k − k·E_1 for a correlator of k > 1 particles, where both energies were fitted.</summary>
    public Estimate? BindingEnergy { get; internal init; }

    /// <summary>
    /// For a bounded estimator, how often the chains went from the usual ensemble to the rarest sector of this vector.
    /// </summary>
    public long? RoundTrips { get; internal init; }

    /// <summary>The measurements in each value of <see cref="Bins"/>.</summary>
    public long BinSize => Series.BinSize;

    internal VectorObservable Declaration { get; }

    internal VectorSeries Series { get; }

    internal PlateauFit? Fit { get; init; }

    /// <summary>The <see cref="Plateau"/>, or else the last element, which excited states touch least.</summary>
    internal Estimate Level => Plateau is { } fit ? new(fit.Mean, fit.Error) : new(Means[^1], Errors[^1]);

    /// <summary>The autocorrelation time of each element, in bins.</summary>
    internal IReadOnlyList<double> TauInts { get; init; } = [];

    /// <summary>
    /// One element's series in each chain, in bins. A ratio is linearised about its mean, so that any function of these
    /// series gets the right error.
    /// </summary>
    public double[][] Bins(int element) => Series.Element(element).Bins();

    /// <summary>
    /// The covariance of the means of some elements, or of all. It is positive semidefinite, and its diagonal holds the
    /// squares of <see cref="Errors"/>.
    /// </summary>
    public double[][] Covariance(IReadOnlyList<int>? elements = null)
    {
        elements ??= [.. Enumerable.Range(0, Means.Count)];
        int blockSize = VectorSeries.BlockSize(Series.Element(0), TauInts.Max(), BlocksForCovariance);
        double[][] directions = [.. elements.Select(element => Series.Element(element).Direction(blockSize))];

        // An element whose error is all rounding has no direction.
        double Correlation(int i, int j) =>
            elements[i] == elements[j] ? 1 : Linearized.Dot(directions[i], directions[j]);
        return [.. elements.Select((row, i) => elements
            .Select((column, j) => Errors[row] * Errors[column] * Correlation(i, j))
            .ToArray())];
    }
}
