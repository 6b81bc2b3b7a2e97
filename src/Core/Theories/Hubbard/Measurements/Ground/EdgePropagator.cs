using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The mean propagator of a particle in the lowest level of T that has room, or of a hole in the highest that has a
/// particle.
/// </summary>
internal sealed class EdgePropagator<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly TwoTimes<TLanes, T> at;
    private readonly MatrixSum<TLanes, T> sum;
    private readonly int spin;
    private readonly bool isHole;

    public EdgePropagator(TwoTimes<TLanes, T> at, int spin, bool isHole)
    {
        (this.at, this.spin, this.isHole) = (at, spin, isHole);
        FermiSea sea = at.Engine.System.Trial!.SeaOf(spin);
        Complex[][] level = isHole ? sea.LastFull : sea.FirstEmpty;
        Complex[,] projector = Orbitals.Projector(level, at.Sites);
        sum = new(at.Sites, (j, i) => (isHole ? projector[i, j] : projector[j, i]) / level.Length);
    }

    public Complex Value => sum.Of(isHole ? at.Hole(spin) : at.Particle(spin));

    public void Dispose() => sum.Dispose();
}
