using System.Text.Json.Nodes;
using FastHS.Statistics;
using FastHS.Storage.Results;

namespace FastHS.Fits;

/// <summary>The fit over one range of times. An error is half the middle 68% of the bootstrap samples.</summary>
public sealed class RangeFit
{
    private readonly FitShape shape;

    internal RangeFit(FitShape shape) => this.shape = shape;

    /// <summary>The first time that was used.</summary>
    public double From { get; internal init; }

    /// <summary>The last.</summary>
    public double To { get; internal init; }

    /// <summary>The end of the range that is nearer the source.</summary>
    public double Start => shape.IsBackward ? To : From;

    /// <summary>The energy of each state, the lowest first. Empty for a constant alone.</summary>
    public IReadOnlyList<Estimate> Energies { get; internal init; } = [];

    /// <summary>The factor A of each state.</summary>
    public IReadOnlyList<Estimate> Amplitudes { get; internal init; } = [];

    /// <summary>The constant, or null if none was fitted.</summary>
    public Estimate? Constant { get; internal init; }

    /// <summary>The least χ² of the range.</summary>
    public double Chi2 { get; internal init; }

    /// <summary>The points less the parameters.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>The chance of so large a χ² if the form is right; NaN with no degree of freedom.</summary>
    public double Probability { get; internal init; }

    /// <summary>Whether that chance is below 0.01.</summary>
    public bool IsPoor => Probability < 0.01;

    /// <summary>The lowest energy, or the constant if there is no state.</summary>
    public Estimate Value => Energies is [var lowest, ..] ? lowest : Constant!;

    /// <summary>The <see cref="Value"/> in each bootstrap sample.</summary>
    public IReadOnlyList<double> Resampled { get; internal init; } = [];

    /// <summary>The fitted function at a time.</summary>
    public double At(double time) => (Constant?.Mean ?? 0)
        + Energies.Zip(Amplitudes, (energy, amplitude) => amplitude.Mean * shape.State(energy.Mean, time, 0)).Sum();

    internal JsonObject ToJson() => new()
    {
        ["from"] = From,
        ["to"] = To,
        ["energy"] = Energies is [var lowest, ..] ? JsonOf(lowest) : null,
        ["energies"] = Json.Array(Energies, JsonOf),
        ["amplitudes"] = Json.Array(Amplitudes, JsonOf),
        ["constant"] = Constant is null ? null : JsonOf(Constant),
        ["chi2"] = Chi2,
        ["dof"] = DegreesOfFreedom,
        ["probability"] = Probability,
    };

    private static JsonObject JsonOf(Estimate estimate) =>
        new() { ["mean"] = estimate.Mean, ["error"] = estimate.Error };
}
