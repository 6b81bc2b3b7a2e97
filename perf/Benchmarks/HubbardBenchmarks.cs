using BenchmarkDotNet.Attributes;

namespace FastHS.Perf.Benchmarks;

/// <summary>Every row of the race in docs/hubbard-speed.md, and some other paths, such as many line moves.</summary>
public class HubbardBenchmarks
{
    // One turn of the schedule of directions and line moves.
    private const int Batch = 8;

    private SweepDriver driver = null!;

    [Params(
        "4 half", "4 lanes", "4 holes", "4 holes lanes", "4 doped", "4 strong", "8", "8 holes", "8 holes t-prime",
        "8 tau", "8 ground", "6 honeycomb", "12", "16 half", "16 holes", "16 cold", "16 disorder")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        string[] words = Case.Split(' ');
        SamplingOptions options = Workloads.Options(words.Contains("lanes") ? Engine.SliceLanes : Engine.TimeSlice);
        if (words.Contains("tau"))
            options = options with { Measure = ["spin-tau", "charge-tau", "pair-tau"] };
        driver = new SweepDriver(Simulation.Plan(ModelOf(words), options));
    }

    [GlobalCleanup]
    public void Cleanup() => driver.Dispose();

    [Benchmark(OperationsPerInvoke = Batch)]
    public void Sweep() => driver.Sweep(Batch);

    private static HubbardModel ModelOf(string[] words)
    {
        UnitCell cell = words.Contains("honeycomb")
            ? UnitCell.Honeycomb()
            : UnitCell.Square(words.Contains("t-prime") ? -0.25 : 0);
        var lattice = new HubbardLattice(cell, Lattice.Parse(words[0]).Space)
        {
            Disorder = words.Contains("disorder") ? 1 : 0,
        };
        double interaction = words.Contains("strong") ? 8 : 4;
        double mu = words.Contains("doped") ? -1 : words.Contains("holes") ? -0.5 : 0;
        return words.Contains("ground")
            ? new(lattice, interaction, new GroundState { Projection = 10.5 })
            : new(lattice, interaction, beta: words.Contains("cold") ? 20 : 4, mu);
    }
}
