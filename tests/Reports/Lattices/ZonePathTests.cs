using FastHS.Reports;
using FastHS.Storage.Runs;

namespace FastHS.Tests.Reports.Lattices;

public class ZonePathTests
{
    /// <summary>The textbook energies of the lowest free band, at each point of high symmetry.</summary>
    [Theory]
    [InlineData("square", "6x1", "−X Γ X", new double[] { 2, -2, 2 })]
    [InlineData("square", "4", "Γ X M Γ", new double[] { -4, 0, 4, -4 })]
    [InlineData("square", "6x4", "Γ X M Y Γ M", new double[] { -4, 0, 4, 0, -4, 4 })]
    [InlineData("triangular", "6", "Γ M K Γ", new double[] { -6, 2, 3, -6 })]
    [InlineData("bilayer", "4", "Γ X M Γ Z R A Z", new double[] { -5, -1, 3, -5, -3, 1, 5, -3 })]
    [InlineData("cubic", "4", "Γ X M Γ R X", new double[] { -6, -2, 2, -6, 6, -2 })]
    public void EachCornerShowsItsMomentum(string lattice, string size, string names, double[] energies)
    {
        var parameters = new ParameterSet(Run.AllParameters).With("model", "hubbard").With("lattice", lattice)
            .With("size", size).With("interaction", 0).With("beta", 0.25).With("dtau", 0.25).With("measure", "green")
            .With("samples", 2).With("chains", 1).With("warmup", 0).With("threads", 1);
        using var run = Run.Start(parameters);
        VectorEstimate green = run.Sample().Vectors["green"];
        var path = new ZonePath(new(green.Declaration.Time.Zone));
        double EnergyAt(double place)
        {
            int k = path.Stretches.First(stretch => stretch.To >= place).Points[0].Element;
            return Math.Round(4 * Math.Log(green.Means[2 * k] / green.Means[2 * k + 1]), 6);
        }

        Assert.Equal(names.Split(' '), path.Corners.Select(corner => corner.Name));
        Assert.Equal(energies, path.Corners.Select(corner => EnergyAt(corner.Place)));
    }
}
