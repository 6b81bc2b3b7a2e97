using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Sums over the measurements of a sweep, each with the factor sign/W.</summary>
internal struct EqualTimeSums
{
    public double Weight, Density, DoubleOccupancy, KineticEnergy, StructureFactor;
}

/// <summary>
/// What a hop is multiplied by in the middle of the field's factor: Normalisation·(1 + Even·d² ± Odd·d), where d is the
/// difference of the two fields.
/// </summary>
internal readonly struct HopFactors(double lambda)
{
    public double Even { get; } = (Math.Cosh(lambda) - 1) / 4;

    public double Odd { get; } = Math.Sinh(lambda) / 2;

    public double Normalisation { get; } = Math.Cosh(lambda) / Math.Pow(Math.Cosh(lambda / 2), 2);
}

/// <summary>The scalar observables of one slice, by Wick's theorem.</summary>
/// <remarks>
/// Let m = n↑ − n↓, ε = ±1 on the sublattices, n = Σ_i (n↑ + n↓), and X(σ,σ') = Σ_ij ε_i·ε_j·Hσ[i,j]·Hσ'[j,i].
/// N times the structure factor is
///     (Σ_i ε_i·m_i)² + n − X(↑,↑) − X(↓,↓) along z,    n − 2·X(↑,↓) along x and along y.
/// The three have the same mean. Their average does not depend on the direction of the order, which turns slowly.
///
/// K is measured in the middle of the interaction's factor, where most of the time step's error cancels in the energy.
/// H is taken to the middle of the field's factor. A hop there changes n on two sites, whose sums over the field are
/// then cosh(λ/2) in place of √cosh λ, so it is multiplied by cosh λ / cosh²(λ/2).
///
/// The slice-lanes engine has these sums and the bridge's F again, in LaneScalars.
/// </remarks>
internal sealed unsafe class EqualTimeScalars<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int sites;
    private readonly SpinRelation relation;
    private readonly SliceMatrix<T> up, down, transposed;
    private readonly AlignedBuffer<double> stagger;
    private readonly AlignedBuffer<T> rowSums;
    private readonly double[] energies;
    private readonly Spin<TLanes, T>[] spins;
    private readonly HirschField field;
    private readonly Bond[] bonds;
    private readonly HopFactors hops;

    /// <param name="model">The model.</param>
    /// <param name="engine">Its engine.</param>
    /// <param name="isSymmetric">Whether K is in the middle of the interaction's factor, and not beside it.</param>
    public EqualTimeScalars(SlicedModel model, TimeSliceEngine<TLanes, T> engine, bool isSymmetric)
    {
        hops = new(isSymmetric ? engine.System.Lambda : 0);
        spins = engine.Spins;
        field = engine.Field;
        sites = model.Sites;
        relation = model.Relation;
        up = engine.Spins[0].Density.Matrix;
        down = engine.Spins[^1].Density.Matrix;
        transposed = new SliceMatrix<T>(sites);
        stagger = new AlignedBuffer<double>(SliceMatrix.Padded(sites));
        rowSums = new AlignedBuffer<T>(SliceMatrix.Padded(sites));
        for (int i = 0; i < sites; i++)
            stagger.Span[i] = model.Stagger(i);
        int stride = (int)transposed.View.Stride;
        HoppingMatrix t = model.Cluster.Hopping;
        energies = [.. Enumerable.Range(0, sites).Select(i => t[i, i].Real)];
        bonds =
        [
            .. from j in Enumerable.Range(0, sites)
               from i in model.Cluster.Neighbours(j)
               where i < j
               select new Bond(i, j, j * stride + i, i * stride + j, Scalar.From<T>(-t[i, j])),
        ];
    }

    /// <param name="slice">Where the engine stands.</param>
    /// <param name="weight">sign/W.</param>
    /// <param name="squareNorm">Σ |H↑[i,j]|², which is read only where spin down is the holes of spin up.</param>
    /// <param name="sums">Where to add.</param>
    [MethodImpl(Hot)]
    public void Add(int slice, T weight, double squareNorm, ref EqualTimeSums sums)
    {
        T upCount = T.Zero, downCount = T.Zero, pairs = T.Zero, moment = T.Zero, onSite = T.Zero;
        T* ups = up.Column(0), downs = down.Column(0);
        double* signs = stagger.Pointer;
        nint step = up.View.Stride + 1;
        for (int i = 0; i < sites; i++, ups += step, downs += step)
        {
            T nUp = *ups, nDown = relation == SpinRelation.ParticleHole ? T.One - nUp.Conjugate : *downs;
            upCount += nUp;
            downCount += nDown;
            pairs += nUp * nDown;
            moment += signs[i] * (nUp - nDown);
            onSite += energies[i] * (nUp + nDown);
        }

        transposed.SetTransposed(up);
        T upUp = Exchange(up), upDown = upUp, downDown = upUp;
        if (relation == SpinRelation.Independent)
        {
            upDown = Exchange(down);
            transposed.SetTransposed(down);
            downDown = Exchange(down);
        }
        else if (relation == SpinRelation.ParticleHole)
        {
            upDown = upCount - T.One * squareNorm;
            downDown = upUp.Conjugate + downCount - upCount.Conjugate;
        }

        T upKinetic = Kinetic(spins[0], slice), downKinetic = relation switch
        {
            SpinRelation.Independent => Kinetic(spins[1], slice),
            SpinRelation.ParticleHole => upKinetic.Conjugate,
            _ => upKinetic,
        };
        T perSite = weight / sites, count = upCount + downCount;
        sums.Weight += weight.RealPart;
        sums.Density += (perSite * count).RealPart;
        sums.DoubleOccupancy += (perSite * pairs).RealPart;
        sums.KineticEnergy += (perSite * (upKinetic + downKinetic + onSite)).RealPart;
        sums.StructureFactor += (perSite * (count + (moment * moment - upUp - downDown - 4 * upDown) / 3)).RealPart;
    }

    public void Dispose()
    {
        transposed.Dispose();
        stagger.Dispose();
        rowSums.Dispose();
    }

    /// <summary>Σ T[j,i]·H[i,j]·d_i/d_j over the bonds, where d is half of the field's factor, or 1.</summary>
    [MethodImpl(Hot)]
    private T Kinetic(Spin<TLanes, T> spin, int slice)
    {
        T* h = spin.Density.Matrix.Column(0);
        double* s = field.Slice(slice);
        T sum = T.Zero, slope = T.Zero;
        foreach (ref readonly Bond bond in bonds.AsSpan())
        {
            // d_i/d_j is 1 where the two fields agree, and cosh λ ± sinh λ where they differ.
            T there = h[bond.There] * bond.Hopping.Conjugate, back = h[bond.Back] * bond.Hopping;
            double step = s[bond.From] - s[bond.To];
            sum += (there + back) * (1 + hops.Even * step * step);
            slope += (there - back) * step;
        }

        return -hops.Normalisation * (sum + spin.Sign * hops.Odd * slope);
    }

    /// <summary>X of a matrix and the one that was last transposed.</summary>
    private T Exchange(SliceMatrix<T> h) =>
        Columns<TLanes, T>.Dot(h.View, transposed.View, stagger.Pointer, rowSums.Pointer);

    /// <summary>Two neighbours i and j, where H[i,j] and H[j,i] lie, and −T[i,j].</summary>
    private readonly record struct Bond(int From, int To, int There, int Back, T Hopping);
}
