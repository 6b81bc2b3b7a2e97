using System.Text.Json.Nodes;

namespace FastHS.Tests.Theories;

public sealed class MesonCommandTests : IDisposable
{
    private const string Model = "--model schwinger --size 2x8 --threads 1 --chains 4 --warmup 64";
    private const string Job = $"run {Model} --samples 400 --json";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--flavors 0 --mass -0.1", "condensate pion axial eta pcac")]
    [InlineData("--mass 0.1 --valence-mass -0.1", "pion axial eta pcac")]
    [InlineData("--flavors 1 --mass -0.1 --estimator plain", "pion axial pcac")]
    [InlineData("--mass 0.1,-0.1,-0.1 --valence-mass -0.1", "")]
    [InlineData("--mass -0.1 --valence-mass 0.1", "")]
    [InlineData("--flavors 0 --mass -4.5", "")]
    public void WhatHasNoMeanHasNoError(string options, string names)
    {
        ToolResult run = Tool.Run($"{Job} {options} --measure mesons --out", folder.Path).AssertStatus();
        foreach (string name in (string[])["plaquette", "condensate", "pion", "axial", "eta", "pcac"])
        {
            bool hasNone = names.Split(' ').Contains(name);
            JsonNode entry =
                run.Json["observables"][name] ?? run.Json["correlators"][name] ?? run.Json["correlations"][name];
            JsonNode[] errors = entry["error"] is JsonArray several ? [.. several] : [entry["error"]];
            Assert.Equal(hasNone, run.Warnings(name).Contains("no-mean"));
            Assert.All(errors, error => Assert.Equal(hasNone, error is null));
            Assert.True(!hasNone || entry["energy"] is null);
        }

        Assert.Equal(names != "", run.Json["observables"]["pcac_mass"]["error"] is null);
        string page = File.ReadAllText(folder.PathOf("report.html"));
        Assert.DoesNotContain("NaN", page, StringComparison.Ordinal);
        Assert.Equal(!names.Contains("condensate"), page.Contains(">condensate</h2>", StringComparison.Ordinal));
        ToolResult export = Tool.Run("export --format csv --bins 20 --covariance --json", folder.Path).AssertStatus();
        Assert.Equal(names != "", export.Out.Contains("No mean exists", StringComparison.Ordinal));
        Assert.Equal(names != "", export.Out.Contains("There is no covariance of pion", StringComparison.Ordinal));
        if (names != "")
            Tool.Run("fit", folder.Path).AssertBadInput("pion has no mean");
    }

    [Theory]
    [InlineData(Job, "--kappa 0.2", "--mass 0.5")]
    [InlineData(Job, "--kappa 0.2,0.25 --flavors 2", "--mass 0.5,0 --flavors 2")]
    [InlineData(Job, "--kappa 0.2 --flavors 0", "--valence-mass 0.5 --flavors 0")]
    [InlineData("run --size 2 --samples 400 --json", "--kappa 1", "--mass -1.5")]
    public void KappaStandsForTheMass(string job, string byKappa, string byMass)
    {
        ToolResult run = Tool.Run($"{job} {byKappa} --out", folder.PathOf("first")).AssertStatus();
        Assert.Equal(Tool.Run($"{job} {byMass}").Numbers, run.Numbers);

        string stored = folder.PathOf("first/parameters.toml");
        Assert.Equal(run.Numbers, Tool.Run("run --json", stored).Numbers);
        Assert.Null(Tool.Run("run --json --mass 0.3", stored).AssertStatus().Json["parameters"]["kappa"]);
    }

    [Fact]
    public void AScanVariesKappaAndStopsOnThePcacMass()
    {
        const string Scan = "scan --model schwinger --size 4x16 --chains 4 --threads 1 --measure mesons --json";
        ToolResult scan =
            Tool.Run($"{Scan} --target pcac_mass --target-error 0.01 --vary kappa=0.2,0.22 --out", folder.Path);
        JsonNode[] masses =
            [.. scan.AssertStatus().Json["points"].AsArray().Select(point => point["observables"]["pcac_mass"])];
        Assert.All(masses, mass => Assert.InRange((double)mass["error"] / (double)mass["mean"], 1e-4, 0.01));
        Assert.True((double)masses[0]["mean"] > (double)masses[1]["mean"]);
        Assert.Contains("pcac_mass", File.ReadAllText(folder.PathOf("scan.csv")), StringComparison.Ordinal);
    }

    [Fact]
    public void ASingleFlavourWithAHermiteFieldHasOnlyItsEta()
    {
        ToolResult run = Tool.Run($"{Job} --flavors 1 --coupling 0.5 --measure mesons").AssertStatus();
        Assert.Equal(["eta"], run.Json["correlators"].AsObject().Select(entry => entry.Key));
        Assert.Contains("--field gaussian", run.Json["notes"].ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"{Job} --kappa 0.2 --mass 0.1", "disagree")]
    [InlineData($"{Job} --kappa 0", "--kappa must be a positive number")]
    [InlineData($"{Job} --flavors 0 --mass 0.1,0.2", "one number")]
    [InlineData($"{Job} --flavors 0 --coupling 1", "--coupling 0")]
    [InlineData($"{Job} --valence-mass 0.3 --coupling 1 --measure mesons", "--coupling 0")]
    [InlineData($"{Job} --valence-mass 0.3", "--measure mesons")]
    [InlineData($"{Job} --flavors 0 --mass -0.1 --measure mesons --target pcac_mass --target-error 0.1", "no mean")]
    [InlineData($"{Job} --flavors 0 --mass -0.1 --measure pion --target pion_energy --target-error 0.1", "no mean")]
    [InlineData($"{Job} --flavors 0 --mass -0.1 --target condensate --target-error 0.1", "no mean")]
    [InlineData("run --flavors 0", "--flavors")]
    [InlineData("run --valence-mass 0.1", "only to --model schwinger")]
    [InlineData("run --model toy --kappa 0.1", "does not apply")]
    public void RefusesWhatCannotBeDone(string line, string words) => Tool.Run(line).AssertBadInput(words);
}
