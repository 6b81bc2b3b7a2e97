using System.Globalization;
using System.Numerics;
using MathNet.Numerics;

namespace FastHS.Tests.Theories;

/// <summary>Compares the mesons with dense inverses, on single fields and in the mean.</summary>
public class MesonValueTests
{
    // Both tables are from pure gauge fields, weighted by dense determinants. For the single flavour one link was
    // integrated in closed form, which gives the principal value of the pion with no taper.
    [Theory]
    [InlineData("mesons", 2, 13)]
    [InlineData("mesons", 0, 9)]
    [InlineData("single_flavor", 1, 7)]
    public void MeetsTheReference(string table, int flavors, int count)
    {
        string[][] rows =
        [
            .. File.ReadLines(Repository.PathOf($"tests/reference/gauge_{table}.csv")).Select(line => line.Split(','))
                .Where(row => row[3] == $"{flavors}"),
        ];
        string[] first = rows[0];
        var model =
            new SchwingerModel(Lattice.Parse($"{first[1]}x{first[2]}"), Number(first[5]), Number(first[4]), flavors);
        RunResult result = SchwingerValueTests.Sample(model, new() { Samples = 20_000, Measure = ["mesons"] });
        Assert.Equal(count, rows.Length);
        foreach (string[] row in rows)
        {
            string name = char.IsDigit(row[6][^1]) ? $"{row[6][..^2]}[{row[6][^1]}]" : row[6];
            Reference.AssertAgrees(Number(row[7]), result.EstimateOf(name), Number(row[8]));
        }

        Assert.All(result.Warnings, warning => Assert.Equal("no-plateau", warning.Code));
    }

    [Theory]
    [InlineData(new[] { -0.7, -0.7 }, null, 2)]
    [InlineData(new[] { 0.3, -0.7, -0.7, -0.7 }, -0.7, 3)]
    [InlineData(new[] { 0.3, 0.3 }, -0.7, 2)]
    public void ASweepGivesTheDefinitions(double[] masses, double? valence, int loopFlavors)
    {
        const int Space = 3, Time = 5;
        var model = new SchwingerModel(new Lattice(Space, Time), beta: 0.5, masses, 0) { ValenceMass = valence };
        var run = (SchwingerExperiment)Simulation.Plan(model, new() { Measure = ["mesons"], Warmup = 4 });
        using SchwingerSweeper<Lanes1> sweeper = SchwingerChainTests.Started(run, out Lanes1[] state);
        var values = new Lanes1[run.Layout.SeriesNames.Count];
        int compared = 0;
        for (int sweep = 0; sweep < 20; sweep++)
        {
            // A loop's sector puts its own site in the place of the source.
            sweeper.Sweep(state, new(sweep, IsWarmup: sweep < 4), values);
            if (run.Slots.Loops is { } sector && state[sector.IsInLoop][0] == 1)
                continue;
            Complex[,] g = SchwingerChainTests.ConfigurationOf(run, state).Invert(-0.7).Inverse;
            int source = (int)state[run.Slots.Source][0];
            double weight = sweeper.Weight.Real[0];
            for (int t = 0; t < Time; t++)
            {
                double upper = Slice(source / Space + t, x => Row(2 * x));
                double lower = Slice(source / Space + t, x => Row(2 * x + 1));
                double loops = Enumerable.Range(0, Time).Average(t0 => Slice(t0, Loop) * Slice(t0 + t, Loop)) / Space;
                Assert.Equal(upper + lower, values[run.Pion.Series[t]][0] / weight, 1e-8);
                Assert.Equal(lower - upper, values[run.Mesons.Axial[t]][0] / weight, 1e-8);
                Assert.Equal(upper + lower - loopFlavors * loops, values[run.Mesons.Eta[t]][0] / weight, 1e-8);
            }

            compared++;

            double Row(int row) => g[row, 2 * source].MagnitudeSquared() + g[row, 2 * source + 1].MagnitudeSquared();
            double Loop(int x) => (Complex.ImaginaryOne * (g[2 * x, 2 * x + 1] - g[2 * x + 1, 2 * x])).Real;
        }

        Assert.InRange(compared, 8, 20);

        static double Slice(int t, Func<int, double> of) => Enumerable.Range(t % Time * Space, Space).Sum(of);
    }

    // On one site D = M − (cos θ_s + iγ1·sin θ_s) + (cos θ_t + iγ0·sin θ_t), and the plaquette is 1.
    [Fact]
    public void AValenceQuarkMeetsQuadratureOnOneSite()
    {
        const double Sea = -0.8, Valence = 0.6;
        const int Angles = 64;
        double z = 0, pion = 0;
        for (int k = 0; k < Angles * Angles; k++)
        {
            (double sinT, double cosT) = Math.SinCos(Math.Tau * (k % Angles) / Angles);
            (double sinS, double cosS) = Math.SinCos(Math.Tau * (k / Angles) / Angles);
            double Determinant(double mass) => Math.Pow(2 + mass + cosT - cosS, 2) + sinT * sinT + sinS * sinS;
            z += Math.Pow(Determinant(Sea), 2);
            pion += Math.Pow(Determinant(Sea), 2) * 2 / Determinant(Valence);
        }

        var model = new SchwingerModel(new Lattice(1, 1), beta: 1, Sea) { ValenceMass = Valence };
        RunResult result = SchwingerValueTests.Sample(model, new() { Samples = 20_000, Measure = ["mesons"] });
        Reference.AssertAgrees(pion / z, result.EstimateOf("pion[0]"));
    }

    // Zeros of det D are common here. With a finite variance, the share of the largest samples falls as a run grows.
    // A single flavour's pion needs more of them, since it has its variance from the taper's narrow window.
    [Theory]
    [InlineData(1, "eta", 8000)]
    [InlineData(1, "pion", 32_000)]
    [InlineData(2, "eta", 8000)]
    [InlineData(2, "axial", 8000)]
    public void NoFewSamplesCarryTheVariance(int flavors, string name, int samples)
    {
        var model = new SchwingerModel(new Lattice(4, 4), beta: 1, mass: -0.5, flavors);
        double ShareOfLargest(Estimator estimator)
        {
            SamplingOptions options = new() { Samples = samples, Measure = ["mesons"], Estimator = estimator };
            VectorEstimate vector = SchwingerValueTests.Sample(model, options).Vectors[name];
            double[] squares =
                [.. vector.Bins(1).SelectMany(bins => bins).Select(bin => Math.Pow(bin - vector.Means[1], 2)).Order()];
            return squares[^8..].Sum() / squares.Sum();
        }

        Assert.InRange(ShareOfLargest(Estimator.Bounded), 0, 0.15);
        Assert.InRange(ShareOfLargest(Estimator.Plain), 0.3, 1);
    }

    // The principal value of ∫ exp(u/w)/u over (−w, w) is 2·Shi(1). This F changes over two windows.
    [Fact]
    public void TheTaperKeepsAPrincipalValue()
    {
        var poles = new SingleFlavorPoles(new SchwingerModel(new Lattice(8, 8), beta: 4, mass: -0.1, flavors: 1));
        double width = 2 * poles.Window;
        double Tapered(double u) => Math.Exp(u / width) / u * poles.Taper<Lanes1>(1 / u)[0];
        double sum = Enumerable.Range(-2, 4)
            .Sum(k => Integrate.GaussLegendre(Tapered, k * poles.Window, (k + 1) * poles.Window, 32));
        Assert.Equal(2.1145017507, sum - Math.Pow(0.5, 3) / 30, 1e-4);
    }

    // The quark's mass is a property of the action, so two boxes must agree on it.
    [Fact]
    public void ThePcacMassIsThePlateauOfItsDefinition()
    {
        RunResult Sample(int space) => SchwingerValueTests.Sample(
            new(new Lattice(space, 14), beta: 4, mass: 0), new() { Samples = 1200, Measure = ["mesons"] });
        RunResult result = Sample(6);
        (IReadOnlyList<double> a, IReadOnlyList<double> p) =
            (result.Vectors["axial"].Means, result.Vectors["pion"].Means);
        VectorEstimate pcac = result.Vectors["pcac"];
        Assert.Equal([2.0, 3, 4, 5, 6, 7], pcac.Coordinates[0].Values);
        Assert.Equal((a[3] - a[5] + a[9] - a[11]) / (4 * (p[4] + p[10])), pcac.Means[2], 1e-14);
        Estimate mass = result.Observables["pcac_mass"], other = Sample(8).Observables["pcac_mass"];
        Assert.Equal((pcac.Plateau.Mean, pcac.Plateau.Error), (mass.Mean, mass.Error));
        Assert.InRange(mass.Error / mass.Mean, 1e-3, 0.03);
        Reference.AssertAgrees(other.Mean, mass, other.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
