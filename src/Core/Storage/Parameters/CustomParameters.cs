using FastHS.Models;

namespace FastHS.Storage.Parameters;

/// <summary>From parameters to a custom model.</summary>
internal static class CustomParameters
{
    public static Model ToCustomModel(this ParameterSet set) =>
        throw new InvalidInputException($"This version cannot read the custom model '{set.Text(Keys.Matrix)}'.");
}
