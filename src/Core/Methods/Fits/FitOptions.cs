namespace FastHS.Fits;

/// <summary>What one state adds to a correlator of period T.</summary>
public enum FitForm
{
    /// <summary>A·exp(−Et).</summary>
    Exponential,

    /// <summary>A·(exp(−Et) + exp(−E(T − t))). The correlator is folded about T/2.</summary>
    Cosh,

    /// <summary>A·(exp(−Et) − exp(−E(T − t))), likewise folded.</summary>
    Sinh,

    /// <summary>No state, but only a constant, as for <c>pcac</c>.</summary>
    Constant,
}

/// <summary>The options of <c>fasths fit</c>. What is left null is chosen from the run.</summary>
public sealed record FitOptions
{
    /// <summary>
    /// A function of time, such as <c>pion</c>, <c>C2</c> or <c>green[kx=pi,ky=0]</c>. By default the run's first.
    /// </summary>
    public string? Correlator { get; init; }

    /// <summary>The first time to fit, in the correlator's coordinate <c>t</c>, or else <c>tau</c>.</summary>
    public double? From { get; init; }

    /// <summary>The last time to fit.</summary>
    public double? To { get; init; }

    /// <summary>1 or 2.</summary>
    public int States { get; init; } = 1;

    /// <summary>Whether a constant is added to the states.</summary>
    public bool Constant { get; init; }

    /// <summary>The form, if not the correlator's own.</summary>
    public FitForm? Form { get; init; }

    /// <summary>Whether χ² leaves out the correlations between times. The errors still have them.</summary>
    public bool Uncorrelated { get; init; }

    /// <summary>The bootstrap samples behind the errors, from 100 to 100,000.</summary>
    public int Resamples { get; init; } = 1000;

    /// <summary>The threads, which do not change the result. By default one for each processor.</summary>
    public int? Threads { get; init; }

    internal void Check()
    {
        InvalidInputException.Require(Threads is null or >= 1, $"--threads must be at least 1.");
        InvalidInputException.Require(States is 1 or 2, $"--states must be 1 or 2, not {States}.");
        InvalidInputException.Require(
            Resamples is >= 100 and <= 100_000, $"--resamples must be from 100 to 100000, not {Resamples}.");
        InvalidInputException.Require(
            double.IsFinite((From ?? 0) + (To ?? 0)) && !(From > To),
            $"--range must go from an earlier time to a later one, not {From}:{To}.");
        InvalidInputException.Require(Form is null || Enum.IsDefined(Form.Value), $"There is no form {Form}.");
    }
}
