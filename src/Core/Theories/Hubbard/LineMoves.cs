namespace FastHS.Theories;

/// <summary>
/// Moves of whole time lines, accepted by the whole weight. Each is its own inverse, and costs a fifth of a sweep.
/// </summary>
/// <remarks>
/// At strong coupling the field on a site follows its moment, or for U &lt; 0 its pair, and single flips are slow.
///
/// A flip of one site's field on all slices (Scalettar, Noack and Singh) changes the total S_z, or the number of pairs.
///
/// A reflection exchanges the lines of two neighbours over a range of slices, and reverses them in time. If their
/// moments trade places once in that range, this carries the event to its mirror image. A small lattice has few such
/// events, which single flips move only by diffusion, so that a run would see too few of the long-lived ones. Only
/// revision 1 makes reflections: a <see cref="Worm{TLanes}"/> does the same on a lattice of any size.
/// </remarks>
internal sealed class LineMoves<TLanes>(HubbardModel model, MoveRates rates, TimeSliceEngine<TLanes> engine)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly (int First, int Second)[] bonds =
        [.. Enumerable.Range(0, model.Sites).SelectMany(i => model.Neighbours(i).Select(j => (i, j)))];

    private double logDeterminant;
    private bool hasMoved;

    /// <summary>
    /// Makes the proposals that are due after a sweep, with the engine at one end of the time axis. Returns whether the
    /// field has changed, so that the engine must be restarted.
    /// </summary>
    public bool Propose(long sweep, bool atTop, ref RandomLanes<Lanes1> random)
    {
        int flips = rates.FlipsAfter(sweep);
        int reflections = bonds.Length == 0 ? 0 : rates.ReflectionsAfter(sweep);
        logDeterminant = engine.Determinant.LogMagnitude;
        hasMoved = false;
        for (int proposal = 0; proposal < Math.Max(flips, reflections); proposal++)
        {
            if (proposal < flips)
                ProposeFlip(atTop, ref random);
            if (proposal < reflections)
                ProposeReflection(atTop, ref random);
        }

        return hasMoved;
    }

    private void ProposeFlip(bool atTop, ref RandomLanes<Lanes1> random)
    {
        int site = Below(model.Sites, ref random);
        if (!Accepts(Flip(site), atTop, ref random))
            Flip(site);
    }

    private void ProposeReflection(bool atTop, ref RandomLanes<Lanes1> random)
    {
        (int first, int second) = bonds[Below(bonds.Length, ref random)];
        int start = Below(model.Slices, ref random), length = 1 + Below(model.Slices, ref random);
        Reflect(first, second, start, length);
        if (!Accepts(0, atTop, ref random))
            Reflect(first, second, start, length);
    }

    private static int Below(int count, ref RandomLanes<Lanes1> random) => (int)(random.Uniform()[0] * count);

    /// <summary>The Metropolis test of the field as it is, whose Σs has changed by <paramref name="rise"/>.</summary>
    private bool Accepts(double rise, bool atTop, ref RandomLanes<Lanes1> random)
    {
        // With one matrix the weight is det²·exp(−λΣs).
        double trial = engine.Try(fromLaterEnd: atTop).LogMagnitude, gain = trial - logDeterminant;
        if (engine.Spins.Length == 1)
            gain = 2 * gain - engine.System.Lambda * rise;
        if (!(LaneMath.Log(random.Uniform())[0] < gain))
            return false;
        logDeterminant = trial;
        hasMoved = true;
        return true;
    }

    /// <summary>Returns the change of Σs.</summary>
    private double Flip(int site)
    {
        double rise = 0;
        for (int slice = 0; slice < model.Slices; slice++)
        {
            rise -= 2 * engine.Field[slice, site];
            engine.Field.Flip(slice, site);
        }

        return rise;
    }

    private void Reflect(int first, int second, int start, int length)
    {
        for (int step = 0; step < length; step++)
        {
            int slice = (start + step) % model.Slices, mirror = (start + length - 1 - step) % model.Slices;
            if (engine.Field[slice, first] == engine.Field[mirror, second])
                continue;
            engine.Field.Flip(slice, first);
            engine.Field.Flip(mirror, second);
        }
    }
}
