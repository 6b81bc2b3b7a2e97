using FastHS.Reweighting;
using FastHS.Sampling;

namespace FastHS.Storage.Parameters;

/// <summary>From parameters to a reweighting, and back.</summary>
internal static class ReweightingParameters
{
    private const int DefaultSteps = 10;
    private const double DefaultP = 0.3;

    public static Experiment ToReweighting(this ParameterSet set)
    {
        if (set.Has(Keys.Steps))
            set.Refuse("is an alternative to steps: give one of the two", Keys.Nodes);
        Schedule schedule = set.Integer(Keys.Nodes, 1, Schedule.MaxCount) is int nodes
            ? Schedule.Nodes(nodes)
            : Schedule.Steps(set.Integer(Keys.Steps, 1, Schedule.MaxCount) ?? DefaultSteps);

        if (set[Keys.Model]!.Choice("gross-neveu", "toy", "custom", "gaussian") != "gaussian")
        {
            set.Refuse("applies only to --model gaussian", Keys.P);
            return new ModelReweighting(set.ToModel(), schedule, set.ToOptions());
        }

        set.Refuse(
            "does not apply to the Gaussian example, which has no fermions",
            Keys.Size, Keys.Mass, Keys.Coupling, Keys.Flavors, Keys.Twist, Keys.Matrix, Keys.Vertex, Keys.Site);
        return new GaussianReweighting(new GaussianExample(set.Number(Keys.P) ?? DefaultP), schedule, set.ToOptions());
    }

    /// <summary>The set with everything written out that fixes the numbers of a reweighting from <see cref="ToReweighting"/>.</summary>
    public static ParameterSet WithReweighting(this ParameterSet set, Experiment experiment)
    {
        Schedule schedule = ((ReweightingExperiment)experiment).Ladder.Schedule;
        set = set.With(experiment.Options).With(schedule.IsQuadrature ? Keys.Nodes : Keys.Steps, schedule.Count);
        return experiment is GaussianReweighting gaussian
            ? set.With(Keys.Model, "gaussian").With(Keys.P, gaussian.Example.P)
            : set.With(((ModelReweighting)experiment).Model);
    }
}
