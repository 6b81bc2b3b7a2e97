using System.Globalization;
using FastHS.Parameters;

namespace FastHS.Models;

/// <summary>A model of two-component fermions whose flavours differ only in mass.</summary>
public abstract class MassiveModel : FermionModel
{
    private protected MassiveModel(IReadOnlyList<double> masses, double coupling, int leastFlavors = 1)
        : base(coupling, masses.Count, leastFlavors)
    {
        Masses = [.. masses.Select(CheckMass)];
        GroupMasses = [.. Masses.Distinct()];
        Multiplicities = [.. GroupMasses.Select(mass => masses.Count(mass.Equals))];
    }

    /// <summary>The mass of each flavour.</summary>
    public IReadOnlyList<double> Masses { get; }

    internal override IReadOnlyList<double> GroupMasses { get; }

    internal override IReadOnlyList<int> Multiplicities { get; }

    /// <summary>The end of the <see cref="Model.Title"/>: "m = -1.5, g = 4, Nf = 2".</summary>
    private protected string Couplings =>
        Invariant($"m = {MassList}, g = {Coupling}, Nf = {Flavors}");

    /// <summary>The masses as <c>--mass</c> lists them, where one stands for all flavours.</summary>
    private protected virtual IReadOnlyList<double> ListedMasses => GroupMasses.Count == 1 ? GroupMasses : Masses;

    private string MassList =>
        string.Join(',', ListedMasses.Select(mass => mass.ToString(CultureInfo.InvariantCulture)));

    /// <summary>The mass of each flavour, from <c>--mass</c> or <c>--kappa</c>, and <c>--flavors</c>.</summary>
    internal static double[] ReadMasses(ParameterSet parameters)
    {
        (double[] masses, Setting setting) = HoppingParameter.ListedMasses(parameters);
        int flavors = parameters.Integer(ModelKeys.Flavors, 1, MaxFlavors) ?? Math.Max(2, masses.Length);
        if (masses.Length == 1)
            return Repeat(masses[0], flavors);
        if (masses.Length == flavors)
            return masses;
        throw new InvalidInputException(
            $"{setting.Origin} lists {masses.Length} masses, but flavors is {flavors}: "
            + "give one mass, or one per flavour.");
    }

    internal override int GroupOf(int flavor) => GroupMasses.ToList().IndexOf(Masses[flavor]);

    internal override ParameterSet Describe(ParameterSet set) => HoppingParameter.Describe(set, ListedMasses)
        .With(ModelKeys.Mass, MassList).With(ModelKeys.Coupling, Coupling).With(ModelKeys.Flavors, Flavors);

    private protected static double[] Repeat(double mass, int flavors, int least = 1) =>
        [.. Enumerable.Repeat(mass, CheckFlavors(flavors, least))];

    // Adding 0 makes −0 and +0 alike.
    private protected static double CheckMass(double mass) => double.IsFinite(mass)
        ? mass + 0.0
        : throw new InvalidInputException(Invariant($"A mass must be a finite number, not {mass}."));
}
