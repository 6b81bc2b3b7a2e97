using System.Numerics;
using System.Runtime.CompilerServices;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>
/// Determinant Monte Carlo after Blankenbecler, Scalapino and Sugar: follows det(1 + B_{M−1}⋯B_0) and the equal-time
/// density matrix of one spin or two, slice by slice. A projection has other products, and all else the same.
/// </summary>
/// <remarks>
/// At slice l the matrix is H_l = 1 − (1 + B_{l−1}⋯B_0·B_{M−1}⋯B_l)⁻¹, and H_{l+1} = B_l·H_l·B_l⁻¹. These wraps magnify
/// rounding errors, so the slices are cut into blocks, and H is rebuilt from stable products at each boundary.
/// </remarks>
internal sealed unsafe class TimeSliceEngine<TLanes, T> : IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly Hopping<TLanes, T> forward, backward;
    private readonly Stabilizer<TLanes, T>? stabilizer;
    private readonly SliceMatrix<T> scratch;

    public TimeSliceEngine(SliceSystem system, SpinRelation relation, Lapack lapack)
    {
        System = system;
        Relation = relation;
        Field = new HirschField(system.Sites, system.Slices, system.Lambda);
        forward = new Hopping<TLanes, T>(system.Cluster, system.Dtau);
        backward = new Hopping<TLanes, T>(system.Cluster, -system.Dtau);
        stabilizer = system.IsProjected ? null : new Stabilizer<TLanes, T>(system.Sites, lapack);
        scratch = new SliceMatrix<T>(system.Sites);
        Spins = relation == SpinRelation.Independent ? [CreateSpin(0), CreateSpin(1)] : [CreateSpin(0)];

        Spin<TLanes, T> CreateSpin(int index) => new(
            index == 0 || system.IsAttractive ? 1 : -1, system, Field, forward,
            spin => system.Trial is { } trial
                ? new ProjectedProducts<TLanes, T>(system, spin, trial.OrbitalsOf(index), lapack)
                : new ThermalProducts<TLanes, T>(system, spin, stabilizer!));
    }

    public SliceSystem System { get; }

    public SpinRelation Relation { get; }

    /// <summary>Whoever changes it calls <see cref="Forget"/> or <see cref="Reset"/>.</summary>
    public HirschField Field { get; }

    public Spin<TLanes, T>[] Spins { get; }

    public int Blocks { get; private set; }

    /// <summary>The product of the spins' determinants at the last <see cref="Rebuild"/>.</summary>
    public LogDeterminant Determinant { get; private set; }

    /// <summary>The sign or phase of the weight at the last <see cref="Rebuild"/>.</summary>
    public T Sign => SignOf(Scalar.From<T>(Determinant.Phase));

    /// <summary>
    /// The sign or phase of a factor of the weight, from the product of the <see cref="Spins"/>' own.
    /// </summary>
    public T SignOf(T factor)
    {
        if (!Scalar.IsComplex<T>())
            return Relation == SpinRelation.Independent && factor.RealPart < 0 ? -T.One : T.One;
        T phase = Relation != SpinRelation.ParticleHole && factor.Modulus > 0 ? factor / factor.Modulus : T.One;
        return Relation == SpinRelation.Equal ? phase * phase : phase;
    }

    /// <summary>Sets the bridges, like a change of the field. With one matrix the second is not read.</summary>
    public void SetBridges(in Bridge up, in Bridge down)
    {
        Spins[^1].Bridge = down;
        Spins[0].Bridge = up;
    }

    /// <summary>Computes H from the field alone, at one end of the time axis.</summary>
    public void Restart(int blocks, bool atTop)
    {
        Reset(blocks);
        Rebuild(atTop ? blocks : 0);
    }

    /// <summary>Stands as after a <see cref="Restart"/>, whose H and determinant another engine has found.</summary>
    public void Adopt(int blocks, LogDeterminant determinant)
    {
        Reset(blocks);
        Determinant = determinant;
    }

    /// <summary>Forgets all products, and cuts the slices into this many blocks.</summary>
    public void Reset(int blocks)
    {
        Blocks = blocks;
        foreach (Spin<TLanes, T> spin in Spins)
            spin.Products.Reset(blocks);
    }

    /// <summary>Notes that the field has changed within a block.</summary>
    public void Forget(int block)
    {
        foreach (Spin<TLanes, T> spin in Spins)
            spin.Products.Forget(block);
    }

    /// <summary>The first slice of a block.</summary>
    public int Boundary(int block) => System.Boundary(block, Blocks);

    /// <summary>
    /// Computes H, and any strands and propagators, afresh at a boundary. Returns the drift: the largest change of an
    /// element of H or a strand, over the largest element. It is +∞ where a number is not finite.
    /// </summary>
    [MethodImpl(Hot)]
    public double Rebuild(int boundary)
    {
        double drift = 0;
        var determinant = new LogDeterminant(0, 1);
        foreach (Spin<TLanes, T> spin in Spins)
        {
            determinant *= spin.Products.Solve(boundary, scratch, spin.Propagators);
            drift = Math.Max(drift, Replace(spin.Density.Matrix.View.Reals, scratch.View.Reals));
            foreach (Strand<TLanes, T> strand in spin.Strands)
            {
                if (strand.Kind == StrandKind.None)
                    continue;
                bool isHole = strand.Kind == StrandKind.Hole;
                drift = Math.Max(drift, strand.Replace(spin.Products.SolveStrand(boundary, isHole, strand.Source)));
            }
        }

        Determinant = determinant;
        return drift;
    }

    /// <summary>
    /// The determinants of a field that was changed on trial, from the products of one end only. H and the products of
    /// the other end are left as they were. It needs a finite temperature.
    /// </summary>
    public LogDeterminant Try(bool fromLaterEnd)
    {
        var determinant = new LogDeterminant(0, 1);
        foreach (Spin<TLanes, T> spin in Spins)
            determinant *= ((ThermalProducts<TLanes, T>)spin.Products).Try(fromLaterEnd);
        return determinant;
    }

    /// <summary>Wraps H through the bridge that stands before a slice, if there is one.</summary>
    public void CrossBridge(int slice, bool upwards)
    {
        foreach (Spin<TLanes, T> spin in Spins)
        {
            if (spin.Bridge.IsAt(slice))
                spin.Density.Conjugate(upwards ? spin.Bridge : spin.Bridge.Inverse);
        }
    }

    /// <summary>H_l → H_{l+1}.</summary>
    [MethodImpl(Hot)]
    public void StepUp(int slice)
    {
        foreach (Spin<TLanes, T> spin in Spins)
        {
            SliceMatrix<T> h = spin.Density.Matrix;
            forward.MultiplyLeft(
                h, Field.Diagonal(slice, spin.Sign), Field.Diagonal(slice, -spin.Sign), scalesFirst: true, scratch);
            backward.MultiplyRight(h.View, transposed: false);
        }
    }

    /// <summary>H_{l+1} → H_l.</summary>
    [MethodImpl(Hot)]
    public void StepDown(int slice)
    {
        foreach (Spin<TLanes, T> spin in Spins)
        {
            SliceMatrix<T> h = spin.Density.Matrix;
            forward.MultiplyRight(h.View, transposed: false);
            backward.MultiplyLeft(
                h, Field.Diagonal(slice, -spin.Sign), Field.Diagonal(slice, spin.Sign), scalesFirst: false, scratch);
        }
    }

    /// <summary>Takes the strands through a slice: v ← B·v for a particle, v ← B⁻ᵀ·v for a hole, or back.</summary>
    public void StepStrands(int slice, bool upwards)
    {
        foreach (Spin<TLanes, T> spin in Spins)
        {
            foreach (Strand<TLanes, T> strand in spin.Strands)
            {
                int power = (int)strand.Kind * (upwards ? 1 : -1);
                if (power == 0)
                    continue;
                if (!upwards)
                    strand.Hop(power > 0 ? forward : backward);
                strand.Scale(Field.Diagonal(slice, power * spin.Sign), Math.Exp(System.LogFactor(power)));
                if (upwards)
                    strand.Hop(power > 0 ? forward : backward);
            }
        }
    }

    /// <summary>Takes the propagators through a slice: p ← p·Bᵀ and h ← h·B⁻¹, or back.</summary>
    public void StepPropagators(int slice, bool upwards)
    {
        foreach (Spin<TLanes, T> spin in Spins)
        {
            if (spin.Propagators?.Has(Followed.Particle) == true)
                Step(spin.Propagators.Particle, StrandKind.Particle, spin.Sign, slice, upwards);
            if (spin.Propagators?.Has(Followed.Hole) == true)
                Step(spin.Propagators.Hole, StrandKind.Hole, spin.Sign, slice, upwards);
        }
    }

    /// <summary>G(τ,0)ᵀ at a boundary and a finite temperature, where G(τ,0)[i,j] = ⟨c_i(τ)·c†_j(0)⟩.</summary>
    public void Displaced(Spin<TLanes, T> spin, int boundary, SliceMatrix<T> transposed)
    {
        ((ThermalProducts<TLanes, T>)spin.Products).SolveDisplaced(boundary, scratch);
        transposed.SetTransposed(scratch);
    }

    public void Dispose()
    {
        foreach (Spin<TLanes, T> spin in Spins)
            spin.Dispose();
        Field.Dispose();
        forward.Dispose();
        backward.Dispose();
        stabilizer?.Dispose();
        scratch.Dispose();
    }

    [MethodImpl(Hot)]
    private static double Replace(in MatrixView<double> old, in MatrixView<double> fresh)
    {
        double difference = 0, size = 1;
        for (int i = 0; i < old.Rows; i += TLanes.Count)
        {
            TLanes differences = 0.0, sizes = 0.0, notFinite = 0.0;
            double* x = old.At(i, 0), y = fresh.At(i, 0);
            for (int j = old.Columns; j > 0; j--, x += old.Stride, y += fresh.Stride)
            {
                TLanes value = *(TLanes*)y, change = TLanes.Abs(value - *(TLanes*)x);
                differences = TLanes.MaxNative(differences, change);
                sizes = TLanes.MaxNative(sizes, TLanes.Abs(value));
                notFinite |= change - change;
                *(TLanes*)x = value;
            }

            differences = TLanes.Select(TLanes.Equal(notFinite, 0.0), differences, double.PositiveInfinity);
            for (int lane = 0; lane < Math.Min(TLanes.Count, old.Rows - i); lane++)
            {
                difference = double.MaxNative(difference, differences[lane]);
                size = double.MaxNative(size, sizes[lane]);
            }
        }

        return double.IsFinite(difference) ? difference / size : double.PositiveInfinity;
    }

    [MethodImpl(Hot)]
    private void Step(SliceMatrix<T> propagator, StrandKind kind, int spin, int slice, bool upwards)
    {
        int power = (int)kind * (upwards ? 1 : -1);
        Hopping<TLanes, T> hopping = power > 0 ? forward : backward;
        if (!upwards)
            hopping.MultiplyRight(propagator.View, transposed: kind == StrandKind.Particle);
        double* diagonal = Field.Diagonal(slice, power * spin);
        double factor = Math.Exp(System.LogFactor(power));
        for (int i = 0; i < System.Sites; i++)
            Columns<TLanes, T>.Copy(propagator.Column(i), propagator.Column(i), System.Sites, factor * diagonal[i]);
        if (upwards)
            hopping.MultiplyRight(propagator.View, transposed: kind == StrandKind.Particle);
    }
}
