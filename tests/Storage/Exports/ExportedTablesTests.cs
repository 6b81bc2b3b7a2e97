using System.Globalization;
using FastHS.Storage.Runs;
using PureHDF;

namespace FastHS.Tests.Storage.Exports;

public sealed class ExportedTablesTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EachColumnOfTheVectorsHasItsCoordinates()
    {
        const string Job = "--model hubbard --size 2 --beta 0.5 --measure correlators --samples 8 --warmup 4";
        ToolResult run = Tool.Run($"run {Job} --threads 1 --json --out", folder.Path).AssertStatus();
        Tool.Run("export --format csv", folder.Path).AssertStatus();
        Dictionary<string, string[]> table = Read("coordinates.csv");
        Assert.Equal(Read("vectors.csv").Keys.Skip(2), table["column"]);
        int row = Array.IndexOf(table["column"], "green[17]");
        foreach (string name in (string[])["tau", "kx", "ky", "mean", "error"])
            Assert.Equal((double)run.Json["correlations"]["green"][name][17], Number(table[name][row]));
        Assert.Equal("", table["distance"][row]);
    }

    // The weights are those of the pion's ensemble, signs, and 1.
    [Theory]
    [InlineData("--measure pion", true)]
    [InlineData("--flavors 1 --mass -0.5", true)]
    [InlineData("--mass 0.2", false)]
    public void TheChargeIsThatOfTheSavedLinksWithTheirWeights(string flags, bool isWeighted)
    {
        const string Job = "--model schwinger --size 3 --beta 0.5 --samples 400 --chains 2 --warmup 16 --threads 1";
        ToolResult run = Tool.Run($"run {Job} {flags} --save-fields 1 --json --out", folder.Path).AssertStatus();
        Tool.Run("export", folder.Path).AssertStatus();
        using var fields = H5File.OpenRead(folder.PathOf("fields.h5"));
        double[] weights = fields.Dataset("weight").Read<double[]>();
        double[] charges = [.. fields.Dataset("links").Read<double[]>().Chunk(18).Select(ChargeOf)];

        Assert.Equal(isWeighted, File.Exists(folder.PathOf("weighted.csv")));
        Dictionary<string, string[]> samples = Read(isWeighted ? "weighted.csv" : "series.csv");
        Assert.Equal(charges, samples["charge"].Select(Number));
        Assert.Equal(charges.Select(q => q * q), samples["charge_squared"].Select(Number));
        Assert.Equal(weights, isWeighted ? samples["weight"].Select(Number) : charges.Select(_ => 1.0));

        using var opened = Run.Open(folder.Path);
        IReadOnlyList<Outcome> outcomes = opened.Distributions()["charge"];
        Assert.Equal(charges.Distinct().Order(), outcomes.Select(outcome => (double)outcome.Value));
        Assert.All(outcomes, outcome => Assert.Equal(
            weights.Where((_, i) => charges[i] == outcome.Value).Sum() / weights.Sum(), outcome.Probability, 1e-12));
        double squared = outcomes.Sum(outcome => outcome.Value * outcome.Value * outcome.Probability);
        Assert.Equal(run.Observable("charge_squared").Mean, squared, 1e-12);
        Assert.Equal(
            outcomes.Select(outcome => outcome.Error),
            Read("distributions.csv")["error"].Take(outcomes.Count).Select(Number));
        Assert.Equal(3, File.ReadAllText(folder.PathOf("report.html")).Split(">Distribution<").Length);
    }

    [Fact]
    public void BinsGiveNoDistribution()
    {
        using var run = Run.Start(
            new SchwingerModel(new Lattice(2, 2), beta: 1, mass: 0.1), new SamplingOptions { Chains = 1, Warmup = 0 });
        foreach (SeriesAccumulator series in run.Chains[0].Series)
            series.Add(new double[series.Capacity + 1]);
        Assert.Empty(run.Distributions());
        Assert.Contains("only means of charge", string.Concat(run.Export(folder.PathOf("a.h5")).Notes));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // The links along time, and then along space, of a 3×3 lattice.
    private static double ChargeOf(double[] links)
    {
        double At(int mu, int t, int s) => links[9 * mu + 3 * (t % 3) + s % 3];
        double Flux(int t, int s) => At(1, t, s) + At(0, t, s + 1) - At(1, t + 1, s) - At(0, t, s);
        return Math.Round(
            Enumerable.Range(0, 9).Sum(x => Math.IEEERemainder(Flux(x / 3, x % 3), Math.Tau)) / Math.Tau) + 0.0;
    }

    private Dictionary<string, string[]> Read(string name)
    {
        string[][] rows = [.. File.ReadLines(folder.PathOf(name)).Select(line => line.Split(','))];
        return rows[0].Index().ToDictionary(one => one.Item, one => rows[1..].Select(row => row[one.Index]).ToArray());
    }
}
