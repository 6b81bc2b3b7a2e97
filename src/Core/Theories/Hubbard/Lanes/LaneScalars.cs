using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The visit of a slice by chains that have no bridge and draw none, which is nearly every one: the W of
/// <see cref="BridgeLink{TLanes, T}"/> and the sums of <see cref="EqualTimeScalars{TLanes, T}"/>, in lanes.
/// </summary>
internal sealed unsafe class LaneScalars<TLanes>(SlicedModel model, LaneEngine<TLanes> engine, bool isSymmetric)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int sites = model.Sites;
    private readonly SpinRelation relation = model.Relation;
    private readonly double epsilon = Bridge.StrengthOn(model.Sites);
    private readonly HopFactors hops = new(isSymmetric ? model.System.Lambda : 0);
    private readonly double[] stagger = [.. Enumerable.Range(0, model.Sites).Select(i => (double)model.Stagger(i))];
    private readonly double[] energies =
        [.. Enumerable.Range(0, model.Sites).Select(i => model.Cluster.Hopping[i, i].Real)];

    private readonly (int From, int To, double Hopping)[] bonds =
    [
        .. from entry in model.Cluster.Hopping.Entries
           where entry.Row < entry.Column
           select (entry.Row, entry.Column, entry.Value.Real),
    ];

    // The sums of the present pass.
    private TLanes sizes, inverses, weights, density, pairs, kinetic, structure;

    public void Begin() => sizes = inverses = weights = density = pairs = kinetic = structure = 0.0;

    /// <summary>
    /// Measures in the lanes of a mask, unless their uniform number draws a bridge. Clears those lanes of the mask.
    /// </summary>
    [MethodImpl(Hot)]
    public void Visit(int slice, ref TLanes mask, in TLanes sign, in TLanes rho, in TLanes uniform)
    {
        LaneMatrix<TLanes> up = engine.Densities[0].Matrix, down = engine.Densities[^1].Matrix;
        (TLanes upSize, TLanes upUp) = Sums(up);
        (TLanes downSize, TLanes downDown) = up == down ? (upSize, upUp) : Sums(down);
        TLanes upDown = up == down ? upUp : Exchange(up, down);
        double perElement = epsilon / (sites * sites);
        TLanes size = up == down ? 1 + epsilon * perElement * upSize : perElement * perElement * upSize * downSize;
        TLanes total = 1 + size * rho, inverse = 1 / total;
        mask &= ~TLanes.LessThan(1.0, uniform * total);

        TLanes upCount = 0.0, downCount = 0.0, doubles = 0.0, moment = 0.0, onSite = 0.0;
        for (int i = 0; i < sites; i++)
        {
            TLanes nUp = *up.At(i, i), nDown = relation == SpinRelation.ParticleHole ? 1 - nUp : *down.At(i, i);
            upCount += nUp;
            downCount += nDown;
            doubles += nUp * nDown;
            moment += stagger[i] * (nUp - nDown);
            onSite += energies[i] * (nUp + nDown);
        }

        if (relation == SpinRelation.ParticleHole)
            (upDown, downDown) = (upCount - upSize, upUp + downCount - upCount);
        TLanes hopping = up == down ? 2 * Kinetic(up, slice, 1) : Kinetic(up, slice, 1) + Kinetic(down, slice, -1);
        TLanes perSite = sign * inverse / sites, count = upCount + downCount;
        sizes += mask & (size * inverse);
        inverses += mask & inverse;
        weights += mask & (sign * inverse);
        density += mask & (perSite * count);
        pairs += mask & (perSite * doubles);
        kinetic += mask & (perSite * (hopping + onSite));
        structure += mask & (perSite * (count + (moment * moment - upUp - downDown - 4 * upDown) / 3));
    }

    /// <summary>Adds one chain's sums of the pass to those of its own visits.</summary>
    public void AddTo(SweepMeasurements<TLanes, double> chain, int lane)
    {
        chain.Bridge.Add(sizes[lane], inverses[lane]);
        ref EqualTimeSums sums = ref chain.Usual.AtBridges;
        sums.Weight += weights[lane];
        sums.Density += density[lane];
        sums.DoubleOccupancy += pairs[lane];
        sums.KineticEnergy += kinetic[lane];
        sums.StructureFactor += structure[lane];
    }

    /// <summary>The sum over H that F needs, and the exchange X of H with itself.</summary>
    [MethodImpl(Hot)]
    private (TLanes Size, TLanes Exchange) Sums(LaneMatrix<TLanes> h)
    {
        TLanes floor = 1 / epsilon, size = 0.0, exchange = 0.0;
        nint stride = h.Stride;
        for (int j = 0; j < sites; j++)
        {
            TLanes* column = h.At(0, j), row = h.At(j, 0);
            TLanes own = column[j], sizes = Term(own, floor), products = 0.0;
            foreach (double sign in stagger.AsSpan(0, j))
            {
                TLanes above = *column++, beside = *row;
                sizes += Term(above, floor) + Term(beside, floor);
                products += above * beside * sign;
                row += stride;
            }

            size += sizes;
            exchange += own * own + 2 * stagger[j] * products;
        }

        return (size, exchange);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Term(TLanes element, TLanes floor) =>
        relation == SpinRelation.Independent ? TLanes.MaxNative(floor, TLanes.Abs(element)) : element * element;

    [MethodImpl(Hot)]
    private TLanes Exchange(LaneMatrix<TLanes> a, LaneMatrix<TLanes> b)
    {
        TLanes exchange = 0.0;
        nint stride = a.Stride;
        for (int j = 0; j < sites; j++)
        {
            TLanes* column = a.At(0, j), row = b.At(j, 0);
            TLanes products = 0.0;
            foreach (double sign in stagger)
            {
                products += *column++ * *row * sign;
                row += stride;
            }

            exchange += products * stagger[j];
        }

        return exchange;
    }

    [MethodImpl(Hot)]
    private TLanes Kinetic(LaneMatrix<TLanes> matrix, int slice, int spin)
    {
        TLanes* s = engine.Field.Slice(slice), h = matrix.At(0, 0);
        TLanes sum = 0.0, slope = 0.0, even = hops.Even;
        nint stride = matrix.Stride;
        foreach ((int i, int j, double t) in bonds)
        {
            TLanes there = h[i + j * stride] * t, back = h[j + i * stride] * t, step = s[i] - s[j];
            sum += (there + back) * (1 + even * step * step);
            slope += (there - back) * step;
        }

        return hops.Normalisation * (sum + spin * hops.Odd * slope);
    }
}
