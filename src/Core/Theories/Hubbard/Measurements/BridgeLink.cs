using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.MonteCarlo;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>Gives every observable a finite variance, by letting the chain visit the zeros of its weight.</summary>
/// <remarks>
/// A product of two Green's functions has a double pole where the weight w has a double zero, so its variance under w
/// is infinite. The chain therefore has sectors: the vacuum, and a <see cref="Bridge"/> at one measured slice, which
/// multiplies a determinant by 1 ± ε·H[j,i]. Summed over the vacuum and all bridges at a slice, the weight is |w|·W:
///     W = 1 + ρ·F,    F = mean over (i, j, ±) of |1 ± ε·H[j,i]|² = 1 + ε²‖H‖²/N².
/// Independent spins each draw their own (i, j, ±), and F is the product of their means of |1 ± ε·H[j,i]|.
///
/// When a sweep comes to a measured slice, and no bridge stands at another, it takes away the bridge there if there is
/// one, measures sign·O/W and sign/W, and draws the sector anew from the terms of W. F grows as fast as any two-body O,
/// so both are bounded, and their ratio is ⟨O⟩ for any ρ.
/// </remarks>
internal sealed unsafe class BridgeLink<TLanes, T>(TimeSliceEngine<TLanes, T> engine) : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>Slices between two measurements. Neighbours are so alike that one on each gains nothing.</summary>
    public const int Stride = 2;

    private readonly Mixture<Lanes1> mixture = new(terms: 1);
    private readonly int sites = engine.System.Sites;
    private readonly bool independent = engine.Spins.Length == 2;
    private readonly AlignedBuffer<double> rowSums = new(2 * SliceMatrix.Padded(engine.System.Sites));
    private readonly double[] totals = new double[2];
    private readonly double epsilon = Bridge.StrengthOn(engine.System.Sites);

    private SteppedWeight rho;

    // The sums of F/W and 1/W over a pass.
    private double sizeSum, inverseSum;

    public TimeSliceEngine<TLanes, T> Engine => engine;

    /// <summary>The slices at which a bridge may stand.</summary>
    public int AllPlaces => PlacesBefore(engine.System.Slices);

    /// <summary>Those of them at which a sweep may measure.</summary>
    public int Places => PlacesBefore(engine.System.Slices - engine.System.Margin) - PlacesBefore(engine.System.Margin);

    public double Rho => rho.Value;

    public bool IsVacuum => !engine.Spins[0].Bridge.Exists;

    /// <summary>Σ |H[i,j]|² at the last <see cref="Weigh"/>, where there is one matrix.</summary>
    public double SquareNorm { get; private set; }

    public void Begin(in SteppedWeight weight)
    {
        rho = weight;
        sizeSum = 0;
        inverseSum = 0;
    }

    /// <summary>Lets ρ learn from the last pass.</summary>
    public void Teach(ref SteppedWeight weight, long sweep) => weight.Learn(sweep, AllPlaces, sizeSum, inverseSum);

    public bool IsDue(int slice) => slice % Stride == 0 && IsFree(slice);

    /// <summary>Whether no bridge stands at any other slice.</summary>
    public bool IsFree(int slice) => IsVacuum || engine.Spins[0].Bridge.IsAt(slice);

    /// <summary>Takes away the bridge where the engine stands, if any. Returns the sign of the ratio.</summary>
    public T Remove()
    {
        if (IsVacuum)
            return T.One;
        T ratio = T.One;
        foreach (Spin<TLanes, T> spin in engine.Spins)
        {
            ratio *= spin.Density.Insert(spin.Bridge.Inverse);
            spin.Bridge = default;
        }

        return engine.SignOf(ratio);
    }

    /// <summary>Computes F from the engine's H, and returns W.</summary>
    public double Weigh()
    {
        double elements = (double)sites * sites, size;
        if (independent)
        {
            totals[0] = SumOfTerms(engine.Spins[0].Density.Matrix.View);
            totals[1] = SumOfTerms(engine.Spins[1].Density.Matrix.View);
            size = totals[0] * totals[1] / (elements * elements);
        }
        else
        {
            SquareNorm = Sum<Squares>(engine.Spins[0].Density.Matrix.View.Reals);
            totals[0] = elements + epsilon * epsilon * SquareNorm;
            size = totals[0] / elements;
        }

        double total = mixture.Weigh(rho, [size])[0];
        Add(size / total, 1 / total);
        return total;
    }

    /// <summary>Adds to the sums of F/W and 1/W, from which ρ learns.</summary>
    public void Add(double sizes, double inverses)
    {
        sizeSum += sizes;
        inverseSum += inverses;
    }

    /// <summary>Draws the sector from the terms of W. Returns the sign of the ratio.</summary>
    public T Draw(int slice, ref RandomLanes<Lanes1> random)
    {
        if (mixture.Draw(random.Uniform())[0] == 0)
            return T.One;
        T ratio = T.One;
        for (int index = 0; index < engine.Spins.Length; index++)
        {
            Spin<TLanes, T> spin = engine.Spins[index];
            spin.Bridge = Choose(slice, spin.Density.Matrix, 2 * totals[index] * random.Uniform()[0]);
            ratio *= spin.Density.Insert(spin.Bridge);
        }

        return engine.SignOf(ratio);
    }

    public void Dispose() => rowSums.Dispose();

    private static int PlacesBefore(int slice) => (slice + Stride - 1) / Stride;

    /// <summary>The bridge at which the running sum of the terms passes a threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bridge Choose(int slice, SliceMatrix<T> h, double threshold)
    {
        for (int i = 0; i < sites; i++)
        {
            T* column = h.Column(i);
            for (int j = 0; j < sites; j++)
            {
                double plus = Term(T.One + epsilon * column[j]), both = plus + Term(T.One - epsilon * column[j]);
                if (threshold < both)
                    return new Bridge(slice, i, j, threshold < plus ? epsilon : -epsilon);
                threshold -= both;
            }
        }

        // Only rounding, or numbers that the drift check will reject, lead here.
        return new Bridge(slice, sites - 1, sites - 1, Math.CopySign(epsilon, h[sites - 1, sites - 1].RealPart));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Term(T ratio) => independent ? ratio.Modulus : (ratio * ratio.Conjugate).RealPart;

    /// <summary>The mean of |1 ± εh|, summed over the elements h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOfTerms(in MatrixView<T> h)
    {
        if (!Scalar.IsComplex<T>())
            return Sum<Moduli>(h.Reals) * epsilon;
        double sum = 0;
        for (int j = 0; j < sites; j++)
        {
            foreach (T element in h.Column(j))
                sum += Term(T.One + epsilon * element) + Term(T.One - epsilon * element);
        }

        return sum / 2;
    }

    // Each row is summed in its own lane, so the width does not change the rounding.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum<TTerms>(in MatrixView<double> h)
        where TTerms : struct
    {
        // The mean of |1 ± εh| for a real h is ε·max(1/ε, |h|).
        TLanes floor = 1 / epsilon;
        double* sums = rowSums.Pointer;
        for (int i = 0; i < h.Rows; i += TLanes.Count)
        {
            TLanes sum = 0.0;
            for (double* x = h.At(i, 0), end = h.At(i, sites); x < end; x += h.Stride)
            {
                TLanes element = *(TLanes*)x;
                sum += typeof(TTerms) == typeof(Squares)
                    ? element * element
                    : TLanes.MaxNative(floor, TLanes.Abs(element));
            }

            *(TLanes*)(sums + i) = sum;
        }

        double total = 0;
        for (int i = 0; i < h.Rows; i++)
            total += sums[i];
        return total;
    }

    private struct Squares;

    private struct Moduli;
}
