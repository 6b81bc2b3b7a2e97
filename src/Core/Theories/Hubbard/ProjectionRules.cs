using FastHS.Models;
using FastHS.MonteCarlo;
using FastHS.Sampling;
using static FastHS.InvalidInputException;

namespace FastHS.Theories;

/// <summary>What a projection does with a run's options: which it refuses, and what they measure in it.</summary>
internal static class ProjectionRules
{
    // exp(−Eτ) of two particles must stay within the range of a double.
    private const double LargestExponent = 300;

    private static readonly string[] OnlyThermal = ["charge-tau", "pair-tau", "current-tau"];

    /// <summary>The options without moves, since those change the numbers of particles.</summary>
    public static SamplingOptions Resolve(HubbardModel model, SamplingOptions options)
    {
        bool IsAsked(string name) => model.Theory.IsMeasured(options, name);
        Require(!(options.Revision < 3), $"Revision {options.Revision} has no --projection. Leave out --revision.");
        Require(options.Moves is null or [], $"A projection has no moves but its sweeps. Leave out --moves.");
        Require(
            options.SaveFields is null || model.Projector!.Theta is not null,
            $"--save-fields must know the size of a field: give Θ in place of --projection auto.");
        Require(
            !IsAsked("susceptibility"),
            $"A projection fixes the numbers of particles, so it has no --measure susceptibility.");
        Require(
            !OnlyThermal.Any(IsAsked),
            $"Of the functions of τ, a projection has G and the spin's: use --measure green,spin-tau.");
        if (IsAsked("green") || IsAsked("spin-tau"))
        {
            Require(
                !model.Projector!.Trial.HasEmptyOrFullSpin,
                $"Functions of τ need a particle and an empty site for each spin.");
            (double lowest, double highest) = model.Cluster.Hopping.Band;
            double energy = Math.Max(-lowest, highest) + Math.Abs(model.Interaction) / 2;
            Require(
                energy * model.Sliced.LongestTime < LargestExponent,
                $"Functions of τ overflow at energies of {energy:G3}. Scale T and U down, or shift T's diagonal.");
        }

        return options with { Moves = [] };
    }

    /// <summary>The holes and the gaps, which come with the functions of τ.</summary>
    public static IEnumerable<Func<HubbardStep, Measurement>> Measurements(HubbardModel model, SamplingOptions options)
    {
        if (model.Theory.IsMeasured(options, "green"))
        {
            yield return step => new ParticleGap(step, isHole: false);
            if (!model.Sliced.IsHalfFilled)
            {
                yield return step => new GreenDynamics(step, WireKind.Hole);
                yield return step => new ParticleGap(step, isHole: true);
            }
        }

        if (model.Theory.IsMeasured(options, "spin-tau"))
            yield return step => new SpinGap(step);
    }
}
