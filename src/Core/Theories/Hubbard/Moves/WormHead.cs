using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>The two strands of a worm: one for each spin, or both on the one matrix that stands for the two.</summary>
internal readonly record struct StrandPair(StrandKind First, StrandKind Second)
{
    public bool IsSingle => First == StrandKind.None || Second == StrandKind.None;
}

/// <summary>
/// Takes the end of two <see cref="Strand{TLanes, T}"/>s a and b through slices, where the field has the weight
/// |w|·Σ_i |a_i·b_i|. Each site that it passes draws its field by heat bath.
/// </summary>
internal sealed unsafe class WormHead<TLanes, T>(TimeSliceEngine<TLanes, T> engine)
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly int sites = engine.System.Sites;
    private readonly Strand<TLanes, T> up = engine.Spins[0].Strands[0];
    private readonly List<(int Slice, int Site)> flips = new(engine.System.Sites * engine.System.FirstInterval);

    // What each site's term of the sum is multiplied by: its factor of the slice once the head is above it, else 1.
    private readonly double[] factors = new double[SliceMatrix.Padded(engine.System.Sites)];

    private Strand<TLanes, T> down = engine.Spins[0].Strands[0];

    /// <summary>The sign or phase of w, if a step has begun with <see cref="Remember"/>.</summary>
    public T Sign { get; private set; }

    private bool HasOneMatrix => engine.Spins.Length == 1;

    /// <summary>Starts the strands on a site. They are known after the engine's next rebuild.</summary>
    public void Begin(StrandPair kinds, int source)
    {
        down = HasOneMatrix && kinds.First == kinds.Second ? up : engine.Spins[^1].Strands[1];
        up.Begin(kinds.First, source);
        down.Begin(kinds.Second, source);
    }

    public void End()
    {
        up.Begin(StrandKind.None, 0);
        down.Begin(StrandKind.None, 0);
    }

    /// <summary>Σ|a·b|, between two slices.</summary>
    public double Size()
    {
        Array.Fill(factors, 1);
        return Sum(up.Amplitudes, down.Amplitudes);
    }

    /// <summary>Marks the place to which <see cref="TakeBack"/> returns.</summary>
    public void Remember(T sign)
    {
        foreach (Spin<TLanes, T> spin in engine.Spins)
            spin.Remember();
        flips.Clear();
        Sign = sign;
    }

    public void TakeBack()
    {
        foreach ((int slice, int site) in flips)
            engine.Field.Flip(slice, site);
        foreach (Spin<TLanes, T> spin in engine.Spins)
            spin.Recall();
    }

    /// <summary>
    /// Passes a slice. Returns the product of the heat baths' sums, after over before, whose mean is the ratio of the
    /// two places' weights.
    /// </summary>
    public double Cross(int slice, bool upwards, ref RandomLanes<Lanes1> random) =>
        upwards ? Ascend(slice, ref random) : Descend(slice, ref random);

    private double Ascend(int slice, ref RandomLanes<Lanes1> random)
    {
        Array.Fill(factors, 1);
        double ratio = 1;
        for (int site = 0; site < sites; site++)
            ratio *= Pass(slice, site, upwards: true, random.Uniform()[0]);
        Flush();
        ratio /= Sum(up.Amplitudes, down.Amplitudes);
        engine.StepUp(slice);
        engine.StepStrands(slice, upwards: true);
        engine.StepPropagators(slice, upwards: true);
        return ratio * Size();
    }

    private double Descend(int slice, ref RandomLanes<Lanes1> random)
    {
        double ratio = 1 / Size();
        engine.StepDown(slice);
        engine.StepStrands(slice, upwards: false);
        engine.StepPropagators(slice, upwards: false);
        for (int site = 0; site < sites; site++)
            factors[site] = FactorOf(slice, site);
        ratio *= Sum(up.Amplitudes, down.Amplitudes);
        for (int site = sites - 1; site >= 0; site--)
            ratio *= Pass(slice, site, upwards: false, random.Uniform()[0]);
        Flush();
        return ratio;
    }

    /// <summary>
    /// Takes the head past one site, and draws that site's field. Returns the weight of both its values, after over
    /// before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Pass(int slice, int site, bool upwards, double uniform)
    {
        double growth = engine.Field.Diagonal(slice, 1)[site], decay = engine.Field.Diagonal(slice, -1)[site];
        bool sharesField = HasOneMatrix || engine.System.IsAttractive;
        up.Try(site, decay * decay - 1);
        if (down != up)
            down.Try(site, sharesField ? decay * decay - 1 : growth * growth - 1);

        // The weight is then det↑·det↓·exp(−λΣs).
        double prior = sharesField ? growth * growth : 1, factor = FactorOf(slice, site);
        factors[site] = 0;
        double rest = Sum(up.Amplitudes, down.Amplitudes), own = Modulus(up.Amplitudes[site] * down.Amplitudes[site]);
        double flippedRest = prior * Sum(up.Flipped, down.Flipped);
        double flippedOwn = prior * Modulus(up.Flipped[site] * down.Flipped[site]);
        double flippedBelow = flippedRest + flippedOwn, flippedAbove = flippedRest + flippedOwn / factor;
        double below = rest + own + flippedBelow, above = rest + own * factor + flippedAbove;
        if (upwards ? uniform * above < flippedAbove : uniform * below < flippedBelow)
        {
            Flip(slice, site);
            factor = 1 / factor;
        }

        factors[site] = upwards ? factor : 1;
        return upwards ? above / below : below / above;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flip(int slice, int site)
    {
        engine.Spins[0].Flip(site, up.Accept());
        if (!HasOneMatrix)
            engine.Spins[1].Flip(site, down.Accept());
        else if (down != up)
            down.Accept();
        Sign *= engine.SignOf(HasOneMatrix ? up.Ratio : up.Ratio * down.Ratio);
        engine.Field.Flip(slice, site);
        flips.Add((slice, site));
    }

    /// <summary>What a site's field multiplies a·b by on that site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FactorOf(int slice, int site) =>
        (up.Power == 0 ? 1 : engine.Field.Diagonal(slice, up.Power)[site])
        * (down.Power == 0 ? 1 : engine.Field.Diagonal(slice, down.Power)[site]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Sum(T[] a, T[] b)
    {
        if (!Scalar.IsComplex<T>())
            return SumOfReals(Unsafe.As<double[]>(a), Unsafe.As<double[]>(b));
        double sum = 0;
        for (int i = 0; i < sites; i++)
            sum += Modulus(a[i] * b[i]) * factors[i];
        return sum;
    }

    // An amplitude across a gap can be too small to square.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Modulus(T z) =>
        Scalar.IsComplex<T>() && Scalar.Size(z) < 1e-100 ? (z * 1e150).Modulus * 1e-150 : z.Modulus;

    // Four partial sums on every processor, so that the width does not change the rounding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumOfReals(double[] a, double[] b)
    {
        Vector256<double> sums = default;
        for (nuint i = 0; i < (nuint)factors.Length; i += 4)
        {
            Vector256<double> terms = Vector256.LoadUnsafe(ref a[0], i) * Vector256.LoadUnsafe(ref b[0], i);
            sums += Vector256.Abs(terms) * Vector256.LoadUnsafe(ref factors[0], i);
        }

        return sums[0] + sums[1] + (sums[2] + sums[3]);
    }

    private void Flush()
    {
        foreach (Spin<TLanes, T> spin in engine.Spins)
            spin.Flush();
    }
}
