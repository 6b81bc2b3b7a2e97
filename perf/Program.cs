using FastHS;
using FastHS.Perf.Benchmarks;
using FastHS.Perf.Comparison;
using FastHS.Perf.Ratios;

try
{
    return args switch
    {
        ["ratios", .. var filters] => RatioTable.Print(filters),
        ["benchmarks", .. var options] => Suite.Run(options),
        ["compare", var revision, .. var filters] => Comparer.Run(revision, filters),
        ["smoke"] => Smoke(),
        [Worker.Command] => Worker.Serve(),
        _ => throw new InvalidInputException("""
            Usage: perf/run COMMAND
              ratios [WORD...]             FastHS beside the C baseline, and the other speed targets
              benchmarks [OPTION...]       BenchmarkDotNet, with its own options, such as --filter '*Lu*'
              compare REVISION [WORD...]   fail if the working tree is slower than a git revision, or allocates more
              smoke                        run everything once, and assert no time
            Words select the rows whose names contain any of them.
            """),
    };
}
catch (InvalidInputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

static int Smoke()
{
    // A comparison needs each name once.
    Worker.CasesByName();
    return Math.Max(Suite.Smoke(), RatioTable.Smoke());
}
