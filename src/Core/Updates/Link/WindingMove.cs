using System.Runtime.CompilerServices;

namespace FastHS.Updates;

/// <summary>A winding that was proposed.</summary>
/// <param name="From">The charge before it.</param>
/// <param name="To">The charge that it would give.</param>
/// <param name="Ratio">The new weight over the old, without the <see cref="ChargeWeight{T}"/>.</param>
internal readonly record struct Winding<T>(T From, T To, T Ratio);

/// <summary>
/// Changes the topological charge by ±1 in one step, by adding the constant field strength ±2π/V to every plaquette.
/// Link updates can change the charge only through a plaquette of −1, which costs exp(−2β). This move costs the gauge
/// action about 2π²β/V, which stays small in the continuum limit.
/// </summary>
/// <remarks>
/// A chain keeps its direction until a move is refused, and then turns. The two directions are each other's inverse, so
/// the ensemble is kept, and the charge crosses its range in strides instead of a random walk.
/// </remarks>
internal sealed class WindingMove<T>(GaugeFermions<T> fermions, Lattice lattice, double beta) : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedBuffer<T> proposal = new(3 * lattice.Sites);
    private (double Time, double Space) origin;

    /// <summary>What the last attempt proposed.</summary>
    public Winding<T> Last { get; private set; }

    /// <summary>
    /// Moves the point whose Polyakov loops a winding leaves as they are. Light fermions gather a charge's flux into a
    /// lump, which only a winding from the far side removes, so under a fixed point it can drift out of reach.
    /// </summary>
    /// <param name="sweep">Picks the point from a sequence that covers the lattice evenly.</param>
    public void MoveOrigin(long sweep) =>
        origin = (lattice.Time * (sweep * 0.7548776662466927 % 1), lattice.Space * (sweep * 0.5698402909980532 % 1));

    /// <summary>Makes one attempt, and returns the sums of the field that it leaves.</summary>
    /// <param name="field">The configuration, before and after.</param>
    /// <param name="weight">Its fermions' weight, before and after.</param>
    /// <param name="charge">Its charge's weight, before and after.</param>
    /// <param name="direction">±1, before and after.</param>
    /// <param name="random">The chains' streams.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GaugeSums<T> Attempt(
        in GaugeField<T> field, ref FermionWeight<T> weight, ref ChargeWeight<T> charge, ref T direction,
        ref RandomLanes<T> random)
    {
        var wound = new GaugeField<T>(lattice, proposal.Span);
        Wind(field, direction, wound);
        GaugeSums<T> sums = field.Sums(), newSums = wound.Sums();
        FermionWeight<T> newWeight = fermions.Build(wound);

        T action = (newSums.Plaquette - sums.Plaquette) * (beta * lattice.Sites);
        T sector = fermions.SectorFactor(newWeight.PropagatorNorm) / fermions.SectorFactor(weight.PropagatorNorm);
        Last = new(sums.Charge, newSums.Charge, LaneMath.Exp(action + (newWeight.Log - weight.Log)) * sector);
        T accepted = T.LessThan(random.Uniform() * charge.At(sums.Charge), Last.Ratio * charge.At(newSums.Charge));

        for (int i = 0; i < field.Links.Length; i++)
            field.Links[i] = T.Select(accepted, wound.Links[i], field.Links[i]);
        direction = T.Select(accepted, direction, -direction);
        weight = new(
            T.Select(accepted, newWeight.Log, weight.Log),
            T.Select(accepted, newWeight.Sign, weight.Sign),
            T.Select(accepted, newWeight.PropagatorNorm, weight.PropagatorNorm));
        charge.Charge = T.Select(accepted, newSums.Charge, sums.Charge);
        return new(T.Select(accepted, newSums.Plaquette, sums.Plaquette), charge.Charge);
    }

    public void Dispose() => proposal.Dispose();

    // θ_t(t, s) gains 2πs/V, and θ_s(t, L − 1) loses 2πt/T, with t and s counted from the origin.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Wind(in GaugeField<T> field, T direction, in GaugeField<T> wound)
    {
        field.Links.CopyTo(wound.Links);
        field.Sigma.CopyTo(wound.Sigma);
        for (int t = 0; t < lattice.Time; t++)
        {
            for (int s = 0; s < lattice.Space; s++)
            {
                ref T angle = ref wound.Link(LinkAxis.Time, t * lattice.Space + s);
                angle = Angle.Wrap(T.MultiplyAdd(direction, Math.Tau * (s - origin.Space) / lattice.Sites, angle));
            }

            ref T last = ref wound.Link(LinkAxis.Space, (t + 1) * lattice.Space - 1);
            last = Angle.Wrap(T.MultiplyAdd(direction, -Math.Tau * (t - origin.Time) / lattice.Time, last));
        }
    }
}
