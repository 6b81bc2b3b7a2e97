using System.Numerics;

namespace FastHS.Models;

/// <summary>
/// Which ground state a <c>HubbardModel</c> projects on: ⟨O⟩ = ⟨ψ|exp(−ΘH)·O·exp(−ΘH)|ψ⟩/⟨ψ|exp(−2ΘH)|ψ⟩, for a trial
/// state ψ with fixed numbers of particles.
/// </summary>
public sealed class GroundState
{
    /// <summary>Θ. Without it a run finds one, which its result has as <c>Found["projection"]</c>.</summary>
    public double? Projection { get; init; }

    /// <summary>The particles of each spin. The default is the trial state's, or else half filling.</summary>
    public (int Up, int Down)? Particles { get; init; }

    /// <summary>
    /// The orbitals of ψ as columns, with a row for each site. The default comes from the lowest levels of T. A spin
    /// with fewer particles than the other takes the first columns.
    /// </summary>
    public Complex[,]? Trial { get; init; }

    /// <summary>The orbitals of spin down, if they differ from those of <see cref="Trial"/>.</summary>
    public Complex[,]? TrialDown { get; init; }
}
