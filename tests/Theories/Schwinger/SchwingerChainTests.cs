using System.Numerics;

namespace FastHS.Tests.Theories;

/// <summary>What holds for every single chain, whatever its statistics.</summary>
public class SchwingerChainTests
{
    public static TheoryData<string> Cases { get; } =
        ["links", "pion", "gaussian", "masses", "rare", "rare pion", "mesons", "single", "valence", "quenched"];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheDenseEngineMakesTheSameChain(string name)
    {
        RunResult tree = Ensemble.Complete(Plan(name, Engine.Tree), null, Token);
        RunResult dense = Ensemble.Complete(Plan(name, Engine.Dense), null, Token);
        Assert.Equal(Engine.Dense, dense.Options.Engine);
        Assert.Equal(Numbers(tree), Numbers(dense), (a, b) => Math.Abs(a - b) <= 1e-8 * (1 + Math.Abs(a)));
        Assert.InRange(tree.Drift, name == "quenched" ? 0 : 1e-18, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void NumbersDependOnNeitherLanesNorPauses(string name)
    {
        SchwingerExperiment experiment = Plan(name, Engine.Tree);
        RunResult expected = Ensemble.Complete(experiment, null, Token);
        foreach (int lanes in (int[])[1, 4])
        {
            Chain[] chains = experiment.CreateChains();
            using ISampler sampler = experiment.CreateSampler(lanes);
            foreach (long goal in (long[])[1, 3, 8, 11, 20, 26])
            {
                foreach (Chain[] batch in chains.Reverse().Chunk(lanes))
                    sampler.Advance(batch, goal, Token);
            }

            RunResult actual = experiment.Summarize(chains);
            Assert.Equal(Numbers(expected), Numbers(actual));
            Assert.Equal(expected.Drift, actual.Drift);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void SweepsAllocateNothing(string name)
    {
        SchwingerExperiment experiment = Plan(name, Engine.Tree);
        using SchwingerSweeper<Lanes1> sweeper = Started(experiment, out Lanes1[] state);
        var values = new Lanes1[experiment.Layout.SeriesNames.Count];
        sweeper.Sweep(state, new(0, IsWarmup: true), values);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int sweep = 1; sweep < 20; sweep++)
            sweeper.Sweep(state, new(sweep, IsWarmup: sweep < 10), values);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    // The updates are covariant too, so the two chains stay gauge copies of each other.
    [Theory]
    [MemberData(nameof(Cases))]
    public void AGaugeTransformationChangesNoObservable(string name)
    {
        SchwingerExperiment experiment = Plan(name, Engine.Tree);
        using SchwingerSweeper<Lanes1> first = Started(experiment, out Lanes1[] state);
        using SchwingerSweeper<Lanes1> second = Started(experiment, out Lanes1[] copy);
        foreach ((int i, double value) in ConfigurationOf(experiment, state).Transformed(new Random(1)).Values.Index())
            copy[i] = value;

        Lanes1[] values = new Lanes1[experiment.Layout.SeriesNames.Count], copyValues = [.. values];
        for (int sweep = 0; sweep < 10; sweep++)
        {
            first.Sweep(state, new(sweep, IsWarmup: true), values);
            second.Sweep(copy, new(sweep, IsWarmup: true), copyValues);
            Assert.Equal(values, copyValues, (a, b) => Math.Abs(a[0] - b[0]) <= 1e-8 * (1 + Math.Abs(a[0])));
        }

        Assert.NotEqual(state[0][0], copy[0][0], 1e-3);
    }

    [Fact]
    public void ASweepMeasuresTheConfigurationThatItLeaves()
    {
        const double Mass = -1.2, Factor = 3;
        var lattice = new Lattice(3, 5);
        var model = new SchwingerModel(lattice, beta: 0.2, [Mass, Mass, Mass], coupling: 0.1);
        var experiment = (SchwingerExperiment)Simulation.Plan(model, new() { Measure = ["pion"], Warmup = 4 });
        using SchwingerSweeper<Lanes1> sweeper = Started(experiment, out Lanes1[] state);
        var values = new Lanes1[experiment.Layout.SeriesNames.Count];
        state[experiment.Slots.ChargeFactor.Value.First] = Factor;
        HashSet<double> signs = [];
        for (int sweep = 0; sweep < 60; sweep++)
        {
            sweeper.Sweep(state, new(sweep, IsWarmup: sweep < 4), values);
            if (sweep < 4)
                continue;
            GaugeConfiguration configuration = ConfigurationOf(experiment, state);
            (Complex[,] inverse, Complex log) = configuration.Invert(Mass);
            var mixture = new MirroredWeights<Lanes1>(experiment.Slots.PionWeights.In(state.AsSpan()));
            int source = (int)state[experiment.Slots.Source][0];
            double[] pion = new double[lattice.Time];
            for (int x = 0; x < lattice.Sites; x++)
                pion[(x / 3 - source / 3 + 5) % 5] += GaugeConfiguration.Norm(inverse, x, source);
            double[] rho = [.. mixture.Rho.ToArray().Select(value => value[0])];
            double weight = Math.Cos(log.Imaginary) / (1 + rho.Zip(pion, (a, b) => a * b).Sum());
            if (Math.Abs(configuration.Charge) > 0.5)
                weight /= Factor;

            signs.Add(Math.Sign(weight));
            Assert.All(rho, value => Assert.True(value > 0));
            Assert.Equal(weight, sweeper.Weight.Real[0], 1e-9);
            Assert.Equal(weight * configuration.Plaquette, values[experiment.Usual.Plaquette][0], 1e-9);
            Assert.Equal(weight * configuration.Charge, values[experiment.Usual.Charge][0], 1e-9);
            for (int t = 0; t < lattice.Time; t++)
                Assert.Equal(weight * pion[t], values[experiment.Pion.Series[t]][0], 1e-9);
        }

        Assert.Equal(2, signs.Count);
    }

    private static SchwingerExperiment Plan(string name, Engine engine)
    {
        SchwingerModel model = name switch
        {
            "links" => new(new Lattice(4, 3), beta: 0.5, mass: -1.2, flavors: 1),
            "pion" or "mesons" => new(new Lattice(3, 4), beta: 2, mass: -0.3),
            "single" => new(new Lattice(2, 4), beta: 0.5, mass: -0.9, flavors: 1),
            "valence" => new(new Lattice(2, 4), beta: 1, mass: -0.3) { ValenceMass = 0.2 },
            "quenched" => new(new Lattice(3, 4), beta: 5, mass: 0.1, flavors: 0),
            "rare" or "rare pion" => new(new Lattice(3, 3), beta: 5, mass: -0.2),
            "gaussian" => new(new Lattice(2, 3), beta: 1, mass: -0.8, coupling: 1),
            _ => new(new Lattice(3, 2), beta: 1, [-1, -1, 0.2], coupling: 0.5),
        };
        return (SchwingerExperiment)Simulation.Plan(model, new()
        {
            Engine = engine,
            Lapack = "managed",
            Field = name == "gaussian" ? Field.Gaussian : null,
            Measure = name switch
            {
                "links" or "rare" => null,
                "mesons" or "single" or "valence" or "quenched" => ["mesons"],
                _ => ["pion"],
            },
            Chains = 5,
            Samples = 50,
            Warmup = 16,
            Threads = 1,
        });
    }

    internal static SchwingerSweeper<Lanes1> Started(SchwingerExperiment experiment, out Lanes1[] state)
    {
        var sweeper = new SchwingerSweeper<Lanes1>(experiment);
        state = new Lanes1[experiment.Layout.StateLength];
        sweeper.Random[0] = RandomState.For(seed: 1, chain: 0);
        sweeper.Bind([0]);
        sweeper.Start(state);
        return sweeper;
    }

    internal static GaugeConfiguration ConfigurationOf(SchwingerExperiment experiment, Lanes1[] state) =>
        new(experiment.Model.Lattice, [.. state.Take(3 * experiment.Model.Sites).Select(value => value[0])]);

    private static double[] Numbers(RunResult result) =>
    [
        .. result.Observables.Values.Select(estimate => estimate.Mean),
        .. result.Vectors.Values.SelectMany(vector => vector.Means),
    ];
}
