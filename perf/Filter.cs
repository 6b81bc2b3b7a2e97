namespace FastHS.Perf;

internal static class Filter
{
    /// <summary>The items whose names contain any of the words; all of them if there are no words.</summary>
    public static T[] Apply<T>(IEnumerable<T> items, Func<T, string> name, string[] words)
    {
        T[] chosen = [.. items.Where(item => words.Length == 0 || words.Any(word => name(item).Contains(word, StringComparison.OrdinalIgnoreCase)))];
        return chosen.Length > 0 ? chosen : throw new InvalidInputException($"No name contains '{string.Join("' or '", words)}'.");
    }
}
