using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace FastHS.Tests.Runner.Commands;

public sealed class SpectrumCommandTests : IDisposable
{
    private const string Hubbard = "run --model hubbard --measure green --threads 1 --chains 2 --warmup 32";
    private const string Free = $"{Hubbard} --interaction 0 --beta 2 --dtau 0.25 --samples 4";

    private readonly TempFolder folder = new();

    private string Run => folder.PathOf("run");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheFreeBandIsFoundWithoutNoise()
    {
        JsonNode result = SpectraOf($"{Free} --size 4 --mu -0.7"), green = result["spectra"]["green"];
        double[] band = [.. Numbers(green["kx"]).Zip(
            Numbers(green["ky"]), (kx, ky) => -2 * Math.Cos(kx) - 2 * Math.Cos(ky) + 0.7)];
        double step = Numbers(green["omega"])[1] - Numbers(green["omega"])[0];
        Assert.Equal(6, band.Length);
        Assert.All(band.Zip(Numbers(green["peak"])), pair => Assert.Equal(pair.First, pair.Second, step));
        Assert.All(Numbers(green["weight"]), weight => Assert.Equal(1, weight, 1e-3));
        Assert.Empty(result["warnings"].AsArray());
        Assert.Equal(["estimate", "no-noise"], result["notes"].AsArray().Take(2).Select(note => (string)note["code"]));

        // The band's moments over all 16 momenta are −μ and 4 + μ².
        JsonNode local = result["spectra"]["local_green"];
        double[] omega = Numbers(local["omega"]), density = Numbers(local["value"][0]);
        double Moment(int power) => omega.Zip(density, (at, a) => Math.Pow(at, power) * a).Sum() / density.Sum();
        Assert.Equal(0.7, Moment(1), 0.01);
        Assert.Equal(4.49, Moment(2), 0.05);
    }

    [Fact]
    public void TheAtomicLimitHasTwoPeaks()
    {
        string zero = folder.Write("zero.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 0\n");
        JsonNode atom = SpectraOf(
            $"{Hubbard} --interaction 3 --beta 3 --dtau 0.25 --samples 16384 --hopping \"{zero}\"",
            "--vector local_green")["spectra"]["local_green"];
        double[] omega = Numbers(atom["omega"]), values = Numbers(atom["value"][0]);
        double Near(double place) => values.Where((_, k) => Math.Abs(omega[k] - place) < 1).Sum() / values.Sum();
        Assert.Equal(1.5, (double)atom["gap"][0], 0.15);
        Assert.InRange(Near(-1.5), 0.45, 0.51);
        Assert.InRange(Near(1.5), 0.45, 0.51);
    }

    // Two sites at half filling have the energy −√(4 + U²/4), and −1 with a particle more or less. At β = 4 the lines
    // of thermal states would merge with the peak, and lower it by 5%.
    [Fact]
    public void TwoSitesHaveTheirExactGap()
    {
        JsonNode green = SpectraOf(
            $"{Hubbard} --size 2x1 --boundary open --interaction 1.5 --beta 8 --samples 4096",
            "--vector green")["spectra"]["green"];
        double gap = Math.Sqrt(4 + 1.5 * 1.5 / 4) - 1;
        Assert.Equal(-gap, (double)green["peak"][0], 0.04);
        Assert.Equal(gap, (double)green["gap"][1], 0.04);
        Assert.InRange((double)green["gap_spread"][1], 1e-3, 0.04);
    }

    [Fact]
    public void ShardsGiveTheSpectraOfTheWholeRunOnAnyThreads()
    {
        const string Job = $"{Hubbard} --size 2x1 --interaction 1 --beta 1 --dtau 0 --samples 512";
        string whole = SpectraOf(Job)["spectra"].ToJsonString(), shards = folder.PathOf("shards");
        Tool.Run($"{Job} --shard 0/2 --out", shards).AssertStatus();
        Tool.Run("spectrum", shards).AssertBadInput("1/2");
        Tool.Run($"{Job} --shard 1/2 --out", shards).AssertStatus();
        ToolResult joined = Tool.Run("spectrum --json --resamples 8 --threads 2", shards).AssertStatus();
        Assert.Equal(whole, joined.Json["spectra"].ToJsonString());
    }

    [Fact]
    public void FilesReplaceEarlierOnesAndNoOthers()
    {
        Tool.Run($"{Free} --size 4x1 --out", Run).AssertStatus();
        ToolResult first = Tool.Run("spectrum", Run).AssertStatus();
        Assert.Contains("an estimate and not a measurement", first.Out, StringComparison.Ordinal);
        string PathOf(string ending) => Path.Combine(Run, "spectrum", $"spectrum.{ending}");
        Assert.Contains(XDocument.Load(PathOf("green.path.svg")).Descendants(), text => text.Value == "Γ");
        Assert.Equal("function,kx,ky,multiplicity,omega,value,low,high", File.ReadLines(PathOf("green.csv")).First());
        Assert.Equal(1 + 3 * 401, File.ReadLines(PathOf("green.csv")).Count());

        Tool.Run("spectrum --vector local_green", Run).AssertStatus();
        Assert.False(File.Exists(PathOf("green.csv")));
        File.WriteAllText(PathOf("green.csv"), "mine");
        Tool.Run("spectrum", Run).AssertBadInput("spectrum.green.csv", "--out");
        Assert.Equal("mine", File.ReadAllText(PathOf("green.csv")));
    }

    [Fact]
    public void BadInputIsRefusedAndWritesNothing()
    {
        Tool.Run($"{Hubbard} --size 2x1 --beta 2 --samples 2 --out", Run).AssertStatus();
        Tool.Run("spectrum", Run).AssertBadInput("Too few bins", "fasths resume");
        Tool.Run("spectrum --vector spin", Run).AssertBadInput("green or local_green", "spin");
        Tool.Run("spectrum --resamples 1", Run).AssertBadInput("--resamples");
        Tool.Run("spectrum --frequencies 7", Run).AssertBadInput("--frequencies");
        Tool.Run("spectrum --omega-min 2 --omega-max 1", Run).AssertBadInput("--omega-min");
        Assert.False(Directory.Exists(Path.Combine(Run, "spectrum")));

        Tool.Run("scan --model toy --vary mass=1,2 --samples 64 --out", folder.PathOf("scan")).AssertStatus();
        Tool.Run("spectrum", folder.PathOf("scan")).AssertBadInput("is a scan", "points");
        Tool.Run("spectrum", Directory.GetDirectories(folder.PathOf("scan/points"))[0])
            .AssertBadInput("--measure green");
    }

    private static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(value => (double)value)];

    private JsonNode SpectraOf(string job, string options = "")
    {
        Tool.Run($"{job} --out", Run).AssertStatus();
        return Tool.Run($"spectrum --json --resamples 8 --threads 1 {options}", Run).AssertStatus().Json;
    }
}
