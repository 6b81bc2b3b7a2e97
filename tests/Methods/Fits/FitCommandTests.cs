using System.Text.Json.Nodes;

namespace FastHS.Tests.Methods;

/// <summary>Fits of stored runs of each model.</summary>
public sealed class FitCommandTests : IDisposable
{
    private const string Mesons = "run --model schwinger --size 2x16 --measure mesons --samples 1000 --warmup 64";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // A free band has G(k, τ) ∝ exp(−ετ) with ε = −2·cos k − μ, and a free Wilson fermion has E = log(1 + m).
    [Theory]
    [InlineData("--model hubbard --size 4x1 --interaction 0 --mu 0.3 --measure green", "green[kx=pi]", 1.7, false)]
    [InlineData("--model hubbard --size 4x1 --interaction 0 --mu 0.3 --measure green", "green[kx=0]", 2.3, true)]
    [InlineData("--size 4x12 --coupling 0 --mass 1 --measure correlators", "C2", 1.3862943611, false)]
    public void FreeParticlesHaveTheirEnergies(string model, string correlator, double energy, bool backward)
    {
        Store($"run {model} --samples 64 --warmup 4");
        JsonNode fit = Fit($"--correlator {correlator} --range 1:3 --resamples 100");
        Assert.Equal(energy, (double)fit["energy"]["mean"], 1e-7);
        Assert.Equal(backward, (bool)fit["backward"]);
    }

    [Theory]
    [InlineData(Mesons, "axial")]
    [InlineData("run --size 2x16 --measure correlators --samples 4000", "C2")]
    [InlineData("run --model hubbard --size 2x1 --projection 4 --measure green --samples 8000", "particle")]
    public void ByDefaultItMeetsTheRunsOwnFit(string job, string correlator)
    {
        JsonNode own = Store(job)["correlators"][correlator]["energy"], fit = Fit($"--correlator {correlator}");
        Assert.Equal((double)own["mean"], (double)fit["energy"]["mean"], 2 * (double)own["error"]);
        Assert.Equal(((double)own["from"], (double)own["to"]), ((double)fit["from"], (double)fit["to"]));
    }

    [Fact]
    public void ItsFilesReplaceOnlyTheirOwn()
    {
        Store(Mesons);
        Fit("--range 2:8 --states 2");
        JsonNode fit = Fit("--range 4:8 --constant");
        string[] names = ["fit.html", "fit.starts.svg", "fit.data.svg", "fit.residuals.svg", "fit.json"];
        Assert.Equal(
            names.Select(name => Path.Combine(folder.Path, "fits", "pion", name)),
            fit["files"].AsArray().Select(file => (string)file));
        JsonNode saved = JsonNode.Parse(File.ReadAllText(folder.PathOf("fits/pion/fit.json")));
        Assert.Equal(fit["constant"].ToJsonString(), saved["constant"].ToJsonString());
        Assert.Equal([0.0, 1, 2, 3, 4, 5], fit["starts"].AsArray().Select(start => (double)start["from"]));
        Assert.Contains("4 to 8 *", Tool.Run("fit --correlator pcac --range 4:", folder.Path).AssertStatus().Out);

        File.WriteAllText(folder.PathOf("fit.html"), "mine");
        Tool.Run("fit", folder.Path, "--out", folder.Path).AssertBadInput("is not from an earlier fit");
        Assert.Equal("mine", File.ReadAllText(folder.PathOf("fit.html")));
    }

    [Fact]
    public void RefusesWhatCannotBeFitted()
    {
        Store(Mesons);
        (string Options, string Words)[] cases =
        [
            ("--correlator rho", "pion, axial, eta or pcac"), ("--correlator pion[3]", "--range"),
            ("--range 6", "colon"), ("--range a:4", "--range"), ("--range 7:3", "earlier time"),
            ("--range 4:16", "from 0 to 15"), ("--range 6:8 --states 2", "3 points"), ("--states 3", "--states"),
            ("--correlator pcac --states 2", "constant"), ("--correlator pcac --form cosh", "no period"),
            ("--form gauss", "--form"), ("--form sinh", "is a cosh"), ("--resamples 3", "--resamples"),
        ];
        Assert.All(cases, bad => Tool.Run($"fit {bad.Options}", folder.Path).AssertBadInput(bad.Words));
        Assert.False(Directory.Exists(folder.PathOf("fits")));
    }

    [Theory]
    [InlineData("run --size 2 --samples 64", "no function of time")]
    [InlineData("run --model hubbard --size 4x1 --beta 1 --measure green --samples 64", "as in green[kx=pi")]
    [InlineData("scan --size 2 --samples 64 --vary mass=0,1", "Name one of its points")]
    public void SaysWhatToNameInstead(string job, string words)
    {
        Store(job);
        Tool.Run("fit", folder.Path).AssertBadInput(words);
    }

    private JsonNode Store(string job) =>
        Tool.Run($"{job} --chains 4 --threads 1 --json --out", folder.Path).AssertStatus().Json;

    private JsonNode Fit(string options) => Tool.Run($"fit {options} --json", folder.Path).AssertStatus().Json;
}
