using System.Globalization;
using System.Text;
using FastHS.Storage;
using FastHS.Tests.Methods.Spectra;
using PureHDF;

namespace FastHS.Tests.Storage.Exports;

public sealed class BinExportTests : IDisposable
{
    private const string Ring = "run --model hubbard --measure green --size 4x1 --interaction 1 --beta 1 --dtau 0.25 "
        + "--samples 500 --chains 2 --warmup 32 --threads 1";

    private readonly TempFolder folder = new();

    private string Run => folder.PathOf("run");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void BinsHaveTheRunsMeansAndTheCovarianceIsTheirs()
    {
        var green = Tool.Run($"{Ring} --json --out", Run).AssertStatus().Json["correlations"]["green"];
        Assert.Equal(60, (int)Tool.Run("export --bins 60 --covariance --json", Run).AssertStatus().Json["bins"]);
        using var file = H5File.OpenRead(Path.Combine(Run, "bins.h5"));
        double[,,] bins = file.Dataset("green/bins").Read<double[,,]>();
        double[,,] covariance = file.Dataset("green/covariance").Read<double[,,]>();
        Assert.Equal([3UL, 60, 5], file.Dataset("green/bins").Space.Dimensions);
        Assert.Equal([0, Math.PI / 2, Math.PI], file.Dataset("green/coordinates/kx").Read<double[]>());
        double[] Column(int k, int t) => [.. Enumerable.Range(0, 60).Select(bin => bins[k, bin, t])];
        for (int t = 0; t < 5; t++)
        {
            Assert.Equal((double)green["mean"][10 + t], Column(2, t).Average(), 1e-13);
            Assert.InRange(Math.Sqrt(covariance[2, t, t]) / (double)green["error"][10 + t], 0.7, 1.4);
            double expected = MathNet.Numerics.Statistics.Statistics.Covariance(Column(2, 1), Column(2, t)) / 60;
            Assert.Equal(expected, covariance[2, 1, t], 1e-15);
        }

        // The four momenta are 0, ±π/2 and π.
        double[,,] local = file.Dataset("local_green/bins").Read<double[,,]>();
        Assert.Equal((bins[0, 7, 1] + 2 * bins[1, 7, 1] + bins[2, 7, 1]) / 4, local[0, 7, 1], 1e-13);

        string[] text = File.ReadAllLines(Path.Combine(Run, "continuation", "green_2.dat"));
        Assert.Equal(("5 60 1 1 P", 1 + 5 + 25), (text[0], text.Length));
        Assert.Equal([0.25, (double)green["mean"][11], (double)green["error"][11]], Numbers(text[2]));
        Assert.Equal(covariance[2, 1, 3], Numbers(text[6 + 5 + 3])[0]);
        string[] rows = File.ReadAllLines(Path.Combine(Run, "continuation", "green_2.bins"));
        Assert.Equal(bins[2, 9, 4], Numbers(rows[9])[4]);

        // On the Fermi surface G(τ) = G(β − τ).
        Assert.Equal("3 60 1 1 P_PH", File.ReadLines(Path.Combine(Run, "continuation", "green_1.dat")).First());
    }

    [Fact]
    public void TooFewBinsAreRefusedAndOnlyOwnFilesAreRemoved()
    {
        Tool.Run($"{Ring} --out", Run).AssertStatus();
        Tool.Run("export --bins 501", Run).AssertBadInput("Too few bins", "--bins 500 or fewer");
        Tool.Run("export --bins 5 --covariance", Run).AssertBadInput("Too few bins", "singular", "--bins 10");
        Tool.Run("export --bins 20 --format pyerrors", Run).AssertBadInput("--format");
        folder.Write("run/bins.csv", "mine");
        Tool.Run("export --bins 20", Run).AssertBadInput("bins.csv", "--out");
        Assert.False(File.Exists(Path.Combine(Run, "series.csv")));

        File.Delete(Path.Combine(Run, "bins.csv"));
        Tool.Run("export --bins 20 --format csv", Run).AssertStatus();
        Tool.Run("export --bins 30 --format csv", Run).AssertStatus();
        string mine = folder.Write("run/continuation/green_9.dat", "mine");
        Tool.Run("export --format csv", Run).AssertStatus();
        Assert.Equal([mine], Directory.GetFiles(Path.Combine(Run, "continuation")).Select(Path.GetFullPath));
        Assert.False(File.Exists(Path.Combine(Run, "bins.csv")));
    }

    [Fact]
    public void AnyModelsVectorsHaveBins()
    {
        const string Job = "run --size 2x4 --measure correlators --samples 400 --chains 2 --warmup 32 --json --out";
        var correlator = Tool.Run(Job, Run).AssertStatus().Json["correlators"]["C1"];
        Tool.Run("export --bins 25 --covariance --out", folder.PathOf("a.csv"), Run).AssertStatus();
        string[][] rows = [.. File.ReadLines(folder.PathOf("a.bins.csv")).Select(line => line.Split(','))];
        double[] column = [.. rows.Skip(1).Select(row => Numbers(row[Array.IndexOf(rows[0], "C1[2]")])[0])];
        Assert.Equal(25, column.Length);
        Assert.Equal((double)correlator["mean"][2], column.Average(), 1e-13);
        string variance = File.ReadLines(folder.PathOf("a.covariance.csv"))
            .Single(line => line.StartsWith("C1,2,2,", StringComparison.Ordinal));
        Assert.Equal(MathNet.Numerics.Statistics.Statistics.Variance(column) / 25, Numbers(variance[7..])[0], 1e-15);
    }

    [Fact]
    public void AnEvenFunctionIsHalvedAndItsFloorIsOnTheDiagonal()
    {
        var run = new SyntheticRun(Exchange.EvenBoson, [(0, 1)]) { Times = 5, Noise = 1e-6, Floor = 0.1, Memory = 0.9 };
        var export = new BinExport(run.Sample(1), new() { Covariance = true });
        using var content = new MemoryStream();
        ContinuationFiles.Of(export).Single(file => file.Name == "C_0.dat").Write(content);
        string[] text = Encoding.UTF8.GetString(content.ToArray()).Split('\n');
        Assert.Equal("3 200 6 1 PH", text[0]);
        Assert.Equal(0.01, Numbers(text[4])[0], 1e-9);
        Assert.Equal(0, Numbers(text[5])[0], 1e-9);
    }

    [Fact]
    public void BinsShorterThanTheAutocorrelationGetANote()
    {
        RunResult run = new SyntheticRun(Exchange.Boson, [(1, 1)]) { Times = 5, Memory = 0.8 }.Sample(2);
        Assert.Contains("correlated", Assert.Single(new BinExport(run, new() { Bins = 200 }).Notes));
        Assert.Empty(new BinExport(run, new() { Bins = 20 }).Notes);
    }

    private static double[] Numbers(string line) =>
        [.. line.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
}
