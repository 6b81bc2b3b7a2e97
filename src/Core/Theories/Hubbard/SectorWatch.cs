namespace FastHS.Theories;

/// <summary>
/// Follows the numbers of up and down particles that a field suits, which are the nearest integers to the traces of H.
/// It is part of a chain's state.
/// </summary>
internal struct SectorWatch
{
    /// <summary>The doubles that it takes.</summary>
    public const int Length = 2;

    private double up, down;

    /// <summary>Looks at a field without a bridge, and returns whether its number of particles is a new one.</summary>
    public bool Update<TLanes>(HubbardModel model, TimeSliceEngine<TLanes> engine)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        double before = up + down;
        up = Count(engine.Spins[0].Density.Matrix);
        down = model.Relation == SpinRelation.ParticleHole ? model.Sites - up : Count(engine.Spins[^1].Density.Matrix);
        return up + down != before;
    }

    /// <summary>
    /// What tells the sectors apart, where no observable does: |n↑ − n↓|/2, or for pairs their distance from half
    /// filling.
    /// </summary>
    public readonly double Label(HubbardModel model) =>
        Math.Abs(up - (model.Relation == SpinRelation.Equal ? model.Sites - down : down)) / 2;

    private static double Count(SliceMatrix h)
    {
        double trace = 0;
        for (int i = 0; i < h.View.Rows; i++)
            trace += h[i, i];
        return double.IsFinite(trace) ? Math.Clamp(Math.Round(trace), 0, h.View.Rows) : 0;
    }
}
