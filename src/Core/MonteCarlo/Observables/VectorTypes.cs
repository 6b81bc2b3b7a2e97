using FastHS.Statistics;

namespace FastHS.Sampling;

/// <summary>The kinds of observables with many elements.</summary>
public enum VectorGroup
{
    /// <summary>Functions of Euclidean time that decay with an energy.</summary>
    Correlators,

    /// <summary>Functions of distance, momentum or anything else.</summary>
    Correlations,
}

/// <summary>How a correlator decays.</summary>
public enum EnergyForm
{
    /// <summary>It has no energy.</summary>
    None,

    /// <summary>As exp(−Et) from one end, perhaps with alternating sign.</summary>
    Exponential,

    /// <summary>As cosh(E(t − T/2)).</summary>
    Cosh,

    /// <summary>As sinh(E(T/2 − t)).</summary>
    Sinh,
}

/// <summary>One coordinate of the elements of a vector, such as t or kx.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">Its value at each element.</param>
public sealed record Coordinate(string Name, IReadOnlyList<double> Values)
{
    /// <summary>The name of the one that says how many equal elements each stands for, and not where it lies.</summary>
    public const string Multiplicity = "multiplicity";
}

/// <summary>An energy from a correlated fit to a plateau of effective energies.</summary>
/// <param name="Mean">The energy, in units of the inverse time step.</param>
/// <param name="Error">The statistical error and the spread between plausible ranges, in quadrature.</param>
/// <param name="From">The first time of the correlator that was used.</param>
/// <param name="To">The last.</param>
/// <param name="Chi2">The χ² of the fit.</param>
public sealed record FittedEnergy(double Mean, double Error, int From, int To, double Chi2)
{
    /// <summary>The degrees of freedom of <see cref="Chi2"/>.</summary>
    public int DegreesOfFreedom => To - From - 1;

    /// <summary>
    /// Whether the correlator falls from t = T − 1 downwards. Its effective energies then level off at −E.
    /// </summary>
    public bool Backward { get; init; }

    /// <summary>The energy with two digits of its error in brackets.</summary>
    public override string ToString() => ErrorNotation.Format(Mean, Error);
}

/// <summary>A constant from a correlated fit to the plateau of a vector, such as the PCAC mass.</summary>
/// <param name="Mean">The constant.</param>
/// <param name="Error">The statistical error and the spread between plausible ranges, in quadrature.</param>
/// <param name="From">The first time that was used.</param>
/// <param name="To">The last.</param>
/// <param name="Chi2">The χ² of the fit.</param>
public sealed record FittedLevel(double Mean, double Error, int From, int To, double Chi2)
{
    /// <summary>The degrees of freedom of <see cref="Chi2"/>.</summary>
    public int DegreesOfFreedom => To - From;

    /// <summary>The constant with two digits of its error in brackets.</summary>
    public override string ToString() => ErrorNotation.Format(Mean, Error);
}
