namespace FastHS.Spectra;

/// <summary>The options of <c>fasths spectrum</c>. What is left null is chosen from the data.</summary>
public sealed record SpectrumOptions
{
    /// <summary>The names of the vectors to continue. By default every function of τ.</summary>
    public IReadOnlyList<string>? Vectors { get; init; }

    /// <summary>The lowest frequency. By default minus the highest.</summary>
    public double? OmegaMin { get; init; }

    /// <summary>The highest frequency.</summary>
    public double? OmegaMax { get; init; }

    /// <summary>The evenly spaced frequencies, from 101 to 10,001.</summary>
    public int? Frequencies { get; init; }

    /// <summary>The bootstrap samples that show how a spectrum varies: 0, or from 2 to 1,000.</summary>
    public int Resamples { get; init; } = 32;

    /// <summary>The threads, which do not change the result. By default one for each processor.</summary>
    public int? Threads { get; init; }

    internal void Check()
    {
        Require(OmegaMin is null or (>= -1e6 and <= 1e6), "--omega-min must lie between -1e6 and 1e6");
        Require(OmegaMax is null or (>= -1e6 and <= 1e6), "--omega-max must lie between -1e6 and 1e6");
        Require(!(OmegaMin >= OmegaMax), "--omega-min must lie below --omega-max");
        Require(Frequencies is null or (>= 101 and <= 10_001), "--frequencies must be from 101 to 10001");
        Require(Resamples is 0 or (>= 2 and <= 1000), "--resamples must be 0, or from 2 to 1000");
        Require(Threads is null or >= 1, "--threads must be at least 1");
        Require(Vectors is not [], "--vector must name at least one vector");
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new InvalidInputException($"{message}.");
    }
}
