using System.Text.Json.Nodes;
using FastHS.Reweighting;

namespace FastHS.Storage.Results;

/// <summary>A run's JSON: what <c>--json</c> prints, and results.json holds.</summary>
internal static class ResultJson
{
    public static JsonObject Of(RunResult result, ParameterSet parameters)
    {
        JsonObject document = Json.Document(result.Observables, result.Warnings, parameters);
        document["notes"] = Json.Array(result.Notes, Json.Of);
        VectorJson.AddTo(document, result.Vectors);
        if (result.Comparisons.Count > 0)
            document["comparisons"] = Json.Array(result.Comparisons, name => name);
        if (result.Groups.Count > 0)
            document["groups"] = Json.Array(result.Groups, Of);
        if (result.TimeSteps.Count > 0)
            document["time_steps"] = Json.Array(result.TimeSteps, Of);
        if (result is ReweightingResult reweighting)
        {
            document["steps"] = Json.Array(reweighting.Steps, Of);
            document["samples_per_factor"] = reweighting.SamplesPerFactor;
        }

        document["status"] = result.StopReason == StopReason.Cancelled
            ? "interrupted"
            : SamplingParameters.NameOf(result.StopReason);
        document["performance"] = new JsonObject
        {
            ["seconds"] = result.Elapsed.TotalSeconds,
            ["sweeps_per_second"] = result.SweepsPerSecond,
            ["samples"] = result.Samples,
            ["drift"] = result.Drift,
        };
        document["versions"] = Machine.Versions();
        document["processor"] = Machine.ToJson();
        return document;
    }

    private static JsonObject Of(ChainGroup group) => new()
    {
        ["chains"] = Json.Array(group.Chains, index => index),
        ["observables"] = Json.Members(group.Observables, Json.Of),
    };

    private static JsonObject Of(TimeStepResult step) => new()
    {
        ["dtau"] = step.Dtau,
        ["slices"] = step.Slices,
        ["observables"] = Json.Members(step.Observables, Json.Of),
    };

    private static JsonObject Of(ReweightingStep step) => new()
    {
        ["s"] = step.S,
        ["mean"] = step.Estimate.Mean,
        ["error"] = step.Estimate.Error,
        ["tau_int"] = step.Estimate.TauInt,
        ["samples"] = step.Estimate.Samples,
        ["overlap"] = step.Overlap,
    };
}
