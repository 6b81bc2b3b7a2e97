using System.Text.Json.Nodes;
using FastHS.Parameters;
using FastHS.Sampling;
using FastHS.Storage.Results;

namespace FastHS.Storage;

/// <summary>Observables of many elements, as JSON.</summary>
internal static class VectorJson
{
    /// <summary>Adds <c>correlators</c> and <c>correlations</c>, where there are any.</summary>
    public static void AddTo(JsonObject document, IReadOnlyDictionary<string, VectorEstimate> vectors)
    {
        foreach (var group in vectors.GroupBy(pair => pair.Value.Group))
            document[SamplingParameters.NameOf(group.Key)] = Json.Members(group, Of);
    }

    private static JsonObject Of(VectorEstimate vector)
    {
        JsonObject entry = [];
        foreach (Coordinate coordinate in vector.Coordinates)
            entry[coordinate.Name] = Numbers(coordinate.Values);
        entry["mean"] = Numbers(vector.Means);
        entry["error"] = Numbers(vector.Errors);
        if (vector.RoundTrips is long trips)
            entry["round_trips"] = trips;
        if (vector.Declaration.Plateau is not null)
            entry["plateau"] = vector.Plateau is { } level ? Of(level) : null;
        if (vector.EnergyForm == EnergyForm.None)
            return entry;

        entry["effective_energy"] = Numbers(vector.EffectiveEnergies);
        entry["effective_energy_error"] = Numbers(vector.EffectiveEnergyErrors);
        entry["energy"] = vector.Energy is { } energy ? Of(energy) : null;
        entry["binding_energy"] = vector.BindingEnergy is { } binding
            ? new JsonObject { ["mean"] = binding.Mean, ["error"] = binding.Error }
            : null;
        return entry;
    }

    private static JsonObject Of(FittedEnergy energy) => new()
    {
        ["mean"] = energy.Mean,
        ["error"] = energy.Error,
        ["from"] = energy.From,
        ["to"] = energy.To,
        ["chi2"] = energy.Chi2,
        ["dof"] = energy.DegreesOfFreedom,
        ["backward"] = energy.Backward,
    };

    private static JsonObject Of(FittedLevel level) => new()
    {
        ["mean"] = level.Mean,
        ["error"] = level.Error,
        ["from"] = level.From,
        ["to"] = level.To,
        ["chi2"] = level.Chi2,
        ["dof"] = level.DegreesOfFreedom,
    };

    private static JsonArray Numbers(IEnumerable<double> values) => Json.Array(values, value => value);
}
