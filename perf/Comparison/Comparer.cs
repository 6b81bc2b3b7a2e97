namespace FastHS.Perf.Comparison;

/// <summary>
/// Compares the working tree with a git revision. The two builds take turns at each benchmark, so that both meet the
/// same load, and are launched several times, since speed differs between launches more than within one.
/// </summary>
internal static class Comparer
{
    private const int Launches = 5;

    /// <summary>Returns 1 if any benchmark is slower or allocates more.</summary>
    public static int Run(string revision, string[] filters)
    {
        Readings[] all = [.. Filter.Apply(Worker.CasesByName().Keys, name => name, filters).Select(
            name => new Readings(name))];
        Console.WriteLine($"Building {revision}, then comparing {all.Length} benchmarks.");
        using var checkout = new Revision();
        string before = checkout.Build(revision), after = typeof(Comparer).Assembly.Location;
        Measure(all, before, after);
        if (all.All(readings => readings.Before.Count == 0))
            throw new InvalidInputException(
                $"{revision} has none of these benchmarks, so there is nothing to compare.");

        // Among many benchmarks, one looks slower by chance. It has to do so again.
        Measure([.. all.Where(readings => readings.IsSlower)], before, after);

        int width = all.Max(readings => readings.Name.Length), failures = all.Count(readings => readings.Fails);
        Console.WriteLine(
            $"{"".PadRight(width)} {"before, µs",11} {"after, µs",11} {"ratio",6} {"range",11} {"bytes",12}");
        foreach (Readings readings in all)
            Console.WriteLine($"{readings.Name.PadRight(width)} {readings}");
        Console.WriteLine(
            failures == 0 ? "Nothing is slower, or allocates more." : $"{failures} of {all.Length} got worse.");
        return failures == 0 ? 0 : 1;
    }

    private static void Measure(Readings[] benchmarks, string beforeAssembly, string afterAssembly)
    {
        for (int launch = 0; launch < Launches && benchmarks.Length > 0; launch++)
        {
            using Worker before = new(beforeAssembly), after = new(afterAssembly);
            foreach (Readings readings in benchmarks)
            {
                (Worker Worker, List<Reading> Into)[] turns = [(before, readings.Before), (after, readings.After)];
                foreach ((Worker worker, List<Reading> into) in launch % 2 == 0 ? turns : turns.Reverse())
                {
                    if (worker.Measure(readings.Name) is { } reading)
                        into.Add(reading);
                }
            }
        }
    }
}
