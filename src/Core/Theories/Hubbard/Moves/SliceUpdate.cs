using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.MonteCarlo;
using FastHS.Numerics;
using FastHS.Sampling;

namespace FastHS.Theories;

/// <summary>
/// Offers each site of a slice its flip, and on the way averages the on-site observables over that site's own field.
/// </summary>
/// <remarks>
/// The flip s → −s multiplies the site's factor by 1 + Δ↑ = exp(−2λs) for spin up and by 1 + Δ↓ = exp(2λs) for spin
/// down, and each determinant by r = 1 + Δ·n. With one matrix the weight is det²·exp(−λΣs), so that r↓ stands for
/// exp(2λs)·r↑, or for holes its conjugate. The weight changes by R = r↑·r↓. Two matrices that attract both have Δ↑,
/// and r↓ takes the same factor exp(2λs).
///
/// The average of O over both values of s is (O + R·O')/(1 + |R|) times the sign. After the flip n' = (1 + Δ)·n/r, so
/// R·O' is a polynomial in n: the pole of O at a zero of the weight cancels against |R|.
///
/// The slice-lanes engine has the same in LaneUpdate.
/// </remarks>
internal sealed unsafe class SliceUpdate<TLanes, T>(TimeSliceEngine<TLanes, T> engine, Update update)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly SiteGroup<TLanes, T> up = engine.Spins[0].Density.Group, down = engine.Spins[^1].Density.Group;
    private readonly double[] uniforms = new double[engine.System.Sites];
    private readonly int[] changed = new int[SiteGroup<TLanes, T>.Size];

    /// <summary>The flips accepted so far.</summary>
    public long Flips { get; private set; }

    /// <summary>Updates the slice where the engine stands, and returns the new sign or phase of the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Apply(int slice, T sign, ref RandomLanes<Lanes1> random, ref SiteSums sums)
    {
        random.Fill(0, uniforms);
        sums.Slices++;
        if (!Scalar.IsComplex<T>() && WholeGroup<TLanes>.Fits(uniforms.Length))
        {
            DecideAndFlip<Whole>(slice, 0, uniforms.Length, ref sign, ref sums);
            return sign;
        }

        for (int first = 0; first < uniforms.Length; first += SiteGroup<TLanes, T>.Size)
        {
            int count = Math.Min(SiteGroup<TLanes, T>.Size, uniforms.Length - first);
            foreach (Spin<TLanes, T> spin in engine.Spins)
                spin.Density.Open(first, count);
            int flips = DecideAndFlip<Part>(slice, first, count, ref sign, ref sums);
            foreach (Spin<TLanes, T> spin in engine.Spins)
                spin.Density.Update(first, changed.AsSpan(0, flips));
        }

        foreach (Spin<TLanes, T> spin in engine.Spins)
            spin.Density.Flush();
        return sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DecideAndFlip<TGroup>(int slice, int first, int count, ref T sign, ref SiteSums sums)
        where TGroup : struct
    {
        int flips = engine.Relation switch
        {
            SpinRelation.Independent when engine.System.IsAttractive =>
                Decide<Unpaired, TGroup>(slice, first, count, ref sign, ref sums),
            SpinRelation.Independent => Decide<Independent, TGroup>(slice, first, count, ref sign, ref sums),
            SpinRelation.ParticleHole => Decide<ParticleHole, TGroup>(slice, first, count, ref sign, ref sums),
            _ => Decide<Equal, TGroup>(slice, first, count, ref sign, ref sums),
        };
        Flips += flips;
        engine.Field.Flip(slice, first, changed.AsSpan(0, flips));
        return flips;
    }

    /// <summary>Decides the sites of a group in turn. Lists those that flip, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Decide<TRelation, TGroup>(int slice, int first, int count, ref T sign, ref SiteSums sums)
        where TRelation : struct
        where TGroup : struct
    {
        bool isWhole = typeof(TGroup) == typeof(Whole);
        bool unpaired = typeof(TRelation) == typeof(Unpaired), equal = typeof(TRelation) == typeof(Equal);
        bool independent = unpaired || typeof(TRelation) == typeof(Independent);
        double* growth = engine.Field.Diagonal(slice, 1) + first, decay = engine.Field.Diagonal(slice, -1) + first;
        T* ups = isWhole ? engine.Spins[0].Density.Matrix.Column(0) : up.Elements;
        T* downs = isWhole ? engine.Spins[^1].Density.Matrix.Column(0) : down.Elements;
        T nextUp = *ups, nextDown = *downs;
        int flips = 0;
        for (int x = 0; x < count; x++)
        {
            T nUp = nextUp, nDown = independent ? nextDown : nUp;
            if (!independent && !equal)
                nDown = T.One - nUp.Conjugate;
            double upGain = decay[x] * decay[x], downGain = growth[x] * growth[x];
            T upRatio = T.One + (upGain - 1) * nUp;
            T downRatio = unpaired ? downGain * (T.One + (upGain - 1) * nDown)
                : independent ? T.One + (downGain - 1) * nDown
                : downGain * (equal ? upRatio : upRatio.Conjugate);
            T ratio = upRatio * downRatio;
            double size = ratio.Modulus, uniform = uniforms[first + x];

            // The heat bath flips with the probability |R|/(1 + |R|).
            double threshold = update == Update.HeatBath ? uniform / (1 - uniform) : uniform;
            T upFactor = (upGain - 1) / upRatio;
            nextUp = Follow<TGroup>(ups, x, count, upFactor, threshold, size, up.Factors);
            if (independent)
            {
                T downFactor = (unpaired ? 1 - downGain : downGain - 1) / downRatio;
                nextDown = Follow<TGroup>(downs, x, count, downFactor, threshold, size, down.Factors);
            }

            changed[flips] = x;
            flips += threshold < size ? 1 : 0;

            T share = sign / (1 + size), flippedUp = upGain * nUp * downRatio;
            sums.DoubleOccupancy += (share * nUp * nDown).RealPart * (equal || unpaired ? 1 + upGain : 2);
            if (equal)
                sums.Density += (2.0 * share * (nUp + flippedUp)).RealPart;
            double flippedGain = unpaired ? 1 : downGain;
            if (independent)
                sums.Density += (share * (nUp + nDown + flippedUp + flippedGain * nDown * upRatio)).RealPart;
            if (Scalar.IsComplex<T>() && (independent || equal))
            {
                sums.Sign += (share * (T.One + ratio)).RealPart;
                sign = threshold < size ? sign * ratio / size : sign;
            }
            else if (independent)
            {
                sums.Sign += (ratio.RealPart >= 0 ? sign : share * (T.One + ratio)).RealPart;
                if (threshold < -ratio.RealPart)
                    sign = -sign;
            }
        }

        return flips;
    }

    // Returns the next element of the diagonal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Follow<TGroup>(
        T* elements, nint x, nint count, T factor, double threshold, double size, T* factors)
        where TGroup : struct
    {
        if (typeof(TGroup) == typeof(Whole))
        {
            double ifFlipped = (factor.RealPart & Lanes1.LessThan(threshold, size))[0];
            return (T)(object)WholeGroup<TLanes>.Follow((double*)elements, x, count, ifFlipped, (double*)factors);
        }

        factors[x] = factor;
        return SiteGroup<TLanes, T>.Follow(elements, x, count, factor, threshold, size);
    }

    private struct Whole;

    private struct Part;

    private struct Independent;

    private struct Unpaired;

    private struct ParticleHole;

    private struct Equal;
}

/// <summary>Sums over the sites and slices of a sweep. Those that symmetry fixes are left at 0.</summary>
internal struct SiteSums
{
    public double Sign, Density, DoubleOccupancy;
    public int Slices;
}
