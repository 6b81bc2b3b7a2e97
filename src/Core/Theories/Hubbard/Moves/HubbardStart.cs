using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>The first field of a chain.</summary>
internal static class HubbardStart
{
    public const int Kinds = 3;

    /// <summary>
    /// A spread start gives chains in turn a random field, a staggered one, and one that is random in space and
    /// constant in time. They differ in the total S_z, or for U &lt; 0 in the number of pairs. A cold start is the
    /// staggered one. In its place a projection with U &lt; 0 puts the pairs on the lowest sites, if their energies
    /// differ. A pair may never find such a site by itself, and the chains then disagree.
    /// </summary>
    public static void Draw(
        SlicedModel model, FieldStart start, int chain, ref RandomLanes<Lanes1> random, Span<double> field)
    {
        int sites = model.Sites;
        int kind = start == FieldStart.Spread ? (chain & 7) % Kinds : start == FieldStart.Cold ? 1 : 0;
        double EnergyOf(int site) => model.Cluster.Hopping[site, site].Real;
        double? highest = null;
        if (model is { Interaction: < 0, System.Trial: { } trial })
        {
            double[] energies = [.. Enumerable.Range(0, sites).Select(EnergyOf).Order()];
            highest = energies[0] < energies[^1] ? energies[Math.Max(1, Math.Min(trial.Up, trial.Down)) - 1] : null;
        }

        for (int i = 0; i < field.Length; i++)
        {
            int site = i % sites;
            double given = (2 * site < sites ? start.First : start.Second) ?? 0;

            // The field σ = λ·s has the given mean, or as near as it can.
            double drawn = (2 * random.Uniform()[0] - 1) * model.System.Lambda < given ? 1 : -1;
            field[i] = kind switch
            {
                1 => highest is double top ? (EnergyOf(site) <= top ? 1 : -1) : model.Stagger(site),
                2 when i >= sites => field[site],
                _ => drawn,
            };
        }
    }
}
