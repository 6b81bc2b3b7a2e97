using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// The <see cref="Propagators{TLanes, T}"/> and density matrices of spin up (0) and down (1), however many of the two
/// the engine follows.
/// </summary>
internal sealed unsafe class TwoTimes<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Propagators<TLanes, T>[] followed;
    private readonly T* upDensity, downDensity, upOrigin, downOrigin, signs;
    private readonly nint stride;
    private readonly SliceMatrix<T>? downParticle, downHole;
    private readonly AlignedBuffer<T> stagger;
    private readonly AlignedBuffer<double> rowSums;
    private readonly bool isMirrored;

    // The particles of the two spins, and then their holes.
    private readonly SliceMatrix<T>[] transposes;
    private readonly bool[] hasTranspose = new bool[4];
    private bool hasDownParticle, hasDownHole;

    public TwoTimes(SlicedModel model, TimeSliceEngine<TLanes, T> engine)
    {
        (Engine, Sites) = (engine, model.Sites);
        foreach (Spin<TLanes, T> spin in engine.Spins)
            spin.Propagators = new(Sites);
        followed = [engine.Spins[0].Propagators!, engine.Spins[^1].Propagators!];
        upDensity = engine.Spins[0].Density.Matrix.Column(0);
        downDensity = engine.Spins[^1].Density.Matrix.Column(0);
        upOrigin = followed[0].Origin.Column(0);
        downOrigin = followed[1].Origin.Column(0);
        stride = followed[0].Origin.View.Stride;
        isMirrored = model.Relation == SpinRelation.ParticleHole;
        if (isMirrored)
            (downParticle, downHole) = (new(Sites), new(Sites));
        transposes = [.. hasTranspose.Select(_ => new SliceMatrix<T>(Sites))];
        (stagger, rowSums) = (new(SliceMatrix.Padded(Sites)), new(SliceMatrix.Padded(Sites)));
        signs = stagger.Pointer;
        for (int i = 0; i < Sites; i++)
            signs[i] = T.One * model.Stagger(i);
    }

    public TimeSliceEngine<TLanes, T> Engine { get; }

    public int Sites { get; }

    /// <summary>What gives the particle of both spins.</summary>
    public Followed OfBothParticles => isMirrored ? Followed.Particle | Followed.Hole : Followed.Particle;

    /// <summary>Makes the engine follow these parts, from its next rebuild.</summary>
    public void Follow(Followed parts) => followed[0].Parts = followed[1].Parts = parts;

    /// <summary>Notes that the engine has moved.</summary>
    public void Forget() =>
        hasDownParticle = hasDownHole = hasTranspose[0] = hasTranspose[1] = hasTranspose[2] = hasTranspose[3] = false;

    public double Stagger(int site) => signs[site].RealPart;

    public SliceMatrix<T> Particle(int spin) => spin == 1 && isMirrored
        ? Mirror(followed[0].Hole, downParticle!, ref hasDownParticle)
        : followed[spin].Particle;

    public SliceMatrix<T> Hole(int spin) =>
        spin == 1 && isMirrored ? Mirror(followed[0].Particle, downHole!, ref hasDownHole) : followed[spin].Hole;

    public SliceMatrix<T> ParticleTransposed(int spin) => Transpose(Particle(spin), spin);

    public SliceMatrix<T> HoleTransposed(int spin) => Transpose(Hole(spin), 2 + spin);

    /// <summary>⟨c†_i c_j⟩ at τ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Now(int spin, int i, int j) => spin == 1 && isMirrored
        ? (i == j ? T.One : T.Zero) - signs[i] * signs[j] * upDensity[i + j * stride].Conjugate
        : (spin == 0 ? upDensity : downDensity)[j + i * stride];

    /// <summary>⟨c†_i c_j⟩ at time 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T AtOrigin(int spin, int i, int j) => spin == 1 && isMirrored
        ? signs[i] * signs[j] * upOrigin[i + j * stride].Conjugate
        : (i == j ? T.One : T.Zero) - (spin == 0 ? upOrigin : downOrigin)[j + i * stride];

    /// <summary>A wire's S.</summary>
    public double Size(Wire wire)
    {
        double sum = 0;
        foreach ((StrandKind first, StrandKind second) in wire.Strands)
        {
            (SliceMatrix<T>? a, SliceMatrix<T>? b) = (Of(followed[0], first), Of(followed[1], second));
            sum += a is null ? SumOfModuli(b!, null) : SumOfModuli(a, b);
        }

        return sum / (wire.Strands.Length * Sites);
    }

    public void Dispose()
    {
        IDisposable?[] owned = [downParticle, downHole, stagger, rowSums, .. transposes];
        Array.ForEach(owned, part => part?.Dispose());
    }

    private static SliceMatrix<T>? Of(Propagators<TLanes, T> spin, StrandKind kind) =>
        kind == StrandKind.None ? null : kind == StrandKind.Particle ? spin.Particle : spin.Hole;

    private SliceMatrix<T> Transpose(SliceMatrix<T> a, int place)
    {
        if (!hasTranspose[place])
            transposes[place].SetTransposed(a);
        hasTranspose[place] = true;
        return transposes[place];
    }

    /// <summary>ε_i·ε_j·conj(A[i,j]): at half filling, a particle of one spin is a hole of the other.</summary>
    [MethodImpl(Hot)]
    private SliceMatrix<T> Mirror(SliceMatrix<T> a, SliceMatrix<T> result, ref bool isKnown)
    {
        T* source = a.Column(0), target = result.Column(0);
        for (int j = 0; !isKnown && j < Sites; j++, source += stride, target += stride)
        {
            if (Scalar.IsComplex<T>())
            {
                for (int i = 0; i < Sites; i++)
                    target[i] = source[i].Conjugate * (Stagger(i) * Stagger(j));
                continue;
            }

            TLanes sign = Stagger(j);
            for (int i = 0; i * TLanes.Count < Sites; i++)
                ((TLanes*)target)[i] = ((TLanes*)source)[i] * ((TLanes*)signs)[i] * sign;
        }

        isKnown = true;
        return result;
    }

    /// <summary>Σ|A[i,j]·B[i,j]|, or Σ|A[i,j]|. Each row is summed in its own lane, whatever the width.</summary>
    [MethodImpl(Hot)]
    private double SumOfModuli(SliceMatrix<T> a, SliceMatrix<T>? b)
    {
        double total = 0;
        nint end = Sites * stride;
        T* x = a.Column(0), y = b is null ? null : b.Column(0);
        if (Scalar.IsComplex<T>())
        {
            for (nint column = 0; column < end; column += stride)
            {
                for (nint k = column; k < column + Sites; k++)
                    total += (y is null ? x[k] : x[k] * y[k]).Modulus;
            }

            return total;
        }

        for (int i = 0; i < Sites; i += TLanes.Count)
        {
            TLanes sum = 0.0;
            for (nint k = i; k < end; k += stride)
                sum += TLanes.Abs(y is null ? *(TLanes*)(x + k) : *(TLanes*)(x + k) * *(TLanes*)(y + k));
            *(TLanes*)(rowSums.Pointer + i) = sum;
        }

        for (int i = 0; i < Sites; i++)
            total += rowSums.Pointer[i];
        return total;
    }
}
