using System.Globalization;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace FastHS.Tests.Theories;

/// <summary>The engine against plain products, and against closed forms where those overflow.</summary>
public class TimeSliceEngineTests
{
    public static TheoryData<string> Backends => Numerics.Backends.All;

    [Theory]
    [MemberData(nameof(Backends))]
    public void EveryStepMatchesThePlainProduct(string backend)
    {
        Lapack lapack = Numerics.Backends.Get(backend);
        (int, int)[] sizes = [(1, 1), (2, 1), (1, 3), (2, 2), (4, 4), (5, 3), (8, 5), (6, 7), (2, 13), (8, 8)];
        (int, int)[] wholeGroups = [(5, 2), (3, 4), (14, 1), (8, 2)];
        foreach ((int lx, int ly) in sizes.Concat(wholeGroups))
            Simd.Run(lapack.Lanes, new PlainComparison<double>(Sliced(Rectangle(lx, ly)), lapack));
        Assert.Equal(-Adjacency(5, 3), HoppingOf(Sliced(Rectangle(5, 3))));
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void SoDoesEveryStepOfAnyOtherMatrix(string backend)
    {
        Lapack lapack = Numerics.Backends.Get(backend);
        HubbardLattice open = new(UnitCell.Bilayer(tPerp: 0.6), 3, 5) { Boundaries = [Boundary.Open] };
        HubbardLattice twisted = new(UnitCell.Square(), 7, 6) { Twist = [0.4, -1.3] };
        Assert.Equal([3, 5, 2], new Cluster(open).Hopping.Factors.Select(factor => factor.Order));
        Assert.Equal([7, 6], new Cluster(twisted).Hopping.Factors.Select(factor => factor.Order));
        foreach (HubbardLattice real in new[] { open, new(UnitCell.Kagome(0.2), 3, 2) { Disorder = 2 } })
            Simd.Run(lapack.Lanes, new PlainComparison<double>(Sliced(real), lapack));
        HubbardLattice[] others =
            [new(UnitCell.Honeycomb(), 3) { Flux = 2 }, new(UnitCell.Square(), 3, 1) { Twist = [1] }];
        foreach (HubbardLattice complex in others.Append(twisted))
            Simd.Run(lapack.Lanes, new PlainComparison<Complex>(Sliced(complex), lapack));
    }

    /// <summary>Odd and even axes, with and without a mirror, real and complex.</summary>
    [Theory]
    [InlineData("--size 6 --t-prime -0.25")]
    [InlineData("--size 5x7 --t-prime 0.3 --boundary periodic,open")]
    [InlineData("--size 7x5 --t-prime 0.3 --boundary open,periodic")]
    [InlineData("--lattice triangular --size 8x7")]
    [InlineData("--lattice triangular --size 7")]
    [InlineData("--lattice honeycomb --size 6x4")]
    [InlineData("--lattice kagome --size 3x6")]
    [InlineData("--lattice honeycomb --size 4 --twist 0.3,0")]
    public void SoDoesEveryStepByWavesAlongAnAxis(string options)
    {
        Cluster cluster = HubbardOptions.ModelOf($"{options} --beta 1").Cluster;
        Assert.Equal(3, HoppingStage.Of(cluster, 0.1).Length);
        var system = new SliceSystem(cluster, 5, 0.15, 0.6, -0.4);
        foreach (int lanes in new[] { 2, 4, 8 })
        {
            Lapack lapack = Lapack.Select("managed", lanes);
            if (cluster.Hopping.IsReal)
                Simd.Run(lanes, new PlainComparison<double>(system, lapack));
            else
                Simd.Run(lanes, new PlainComparison<Complex>(system, lapack));
        }
    }

    [Theory]
    [InlineData("--size 8 --t-prime -0.25", true)]
    [InlineData("--size 8x5 --t-prime 0.4", true)]
    [InlineData("--size 8x4 --t-prime 0.4", true)]
    [InlineData("--size 8x2 --t-prime 0.4", true)]
    [InlineData("--size 8x2 --boundary periodic,open", true)]
    [InlineData("--size 8x3 --t-prime 0.4 --boundary periodic,open", false)]
    [InlineData("--size 8x3 --t-prime 0.4 --boundary antiperiodic,periodic", false)]
    [InlineData("--size 4x8 --t-prime 0.4", false)]
    [InlineData("--lattice triangular --size 8x3", false)]
    public void SoDoesEveryStepOnATorusOfWidthEight(string options, bool isEven)
    {
        Cluster cluster = HubbardOptions.ModelOf($"{options} --beta 1").Cluster;
        Assert.Equal(isEven, EvenHopping<Lanes2>.Fits(cluster.Hopping));
        var system = new SliceSystem(cluster, 5, 0.15, 0.6, -0.4);
        foreach (int lanes in new[] { 2, 4, 8 })
            Simd.Run(lanes, new PlainComparison<double>(system, Lapack.Select("managed", lanes)));
    }

    [Theory]
    [InlineData(4, 4, 0.3, 0)]
    [InlineData(6, 7, -1.1, 0)]
    [InlineData(4, 5, 0.3, 3)]
    public void FreeFermionsAreRightFarBeyondTheRangeOfADouble(int lx, int ly, double mu, double flux)
    {
        var system = new SliceSystem(new(Rectangle(lx, ly) with { Flux = flux }), 800, 0.5, 0, mu);
        if (flux == 0)
            AssertFree<double>(system);
        else
            AssertFree<Complex>(system);
    }

    [Fact]
    public void ScalesThatCancelBetweenTheTwoEndsAreKept()
    {
        // The earlier half of the product is e^200, and the later half is e^−199.
        var system = new SliceSystem(new(Rectangle(1, 1)), 399, 0.1, 1, 0);
        using var engine = new TimeSliceEngine<Lanes4, double>(system, SpinRelation.Equal, Lapack.Managed);
        engine.Field.Load([.. Enumerable.Range(0, system.Slices).Select(slice => slice < 200 ? 1.0 : -1)]);
        engine.Reset(40);
        engine.Rebuild(20);
        Assert.Equal(Math.Log(1 + Math.E), engine.Determinant.LogMagnitude, 1e-11);
        Assert.Equal(Math.E / (1 + Math.E), engine.Spins[0].Density.Matrix[0, 0], 1e-11);
    }

    /// <summary>
    /// The references are plain products and inverses in 900-bit arithmetic, with H and G(τ,0) at τ = β/2. Without the
    /// renewal of S, the shortest interval loses most digits.
    /// </summary>
    [Theory]
    [InlineData(16, 4, -0.25, 200)]
    [InlineData(12, 8, 0, 240)]
    public void AColdFieldOnALargeLatticeMatchesHigherPrecision(int extent, double u, double mu, int slices)
    {
        SliceSystem system = new HubbardModel(new Lattice(extent, extent), u, 0.1 * slices, mu).Sliced.System;
        using var engine = new TimeSliceEngine<Lanes4, double>(system, SpinRelation.Equal, Lapack.Managed);
        using var displaced = new SliceMatrix<double>(system.Sites);
        engine.Field.Load([.. LeaningField(system)]);
        string[][] rows =
        [
            .. File.ReadLines(Repository.PathOf("tests/reference/hubbard_fixed_fields.csv"))
                .Select(line => line.Split(','))
                .Where(cells => cells[0] == $"{extent}"),
        ];
        Assert.Equal(18, rows.Length);
        foreach ((int interval, double tolerance) in new[] { (10, 1e-9), (1, 1e-11) })
        {
            engine.Reset(slices / interval);
            engine.Rebuild(engine.Blocks / 2);
            engine.Displaced(engine.Spins[0], engine.Blocks / 2, displaced);
            foreach (string[] cells in rows)
            {
                double[] numbers = [.. cells[5..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
                (int i, int j, double expected) = ((int)numbers[0], (int)numbers[1], numbers[2]);
                (double actual, double scale) = cells[4] switch
                {
                    "log_det" => (engine.Determinant.LogMagnitude, 100),
                    "sign" => (engine.Determinant.Phase.Real, 0),
                    "density" => (engine.Spins[0].Density.Matrix[i, j], 1),
                    _ => (displaced[j, i], Math.Abs(expected) * 1000),
                };
                Assert.Equal(expected, actual, tolerance * scale);
            }
        }
    }

    private static void AssertFree<T>(SliceSystem system)
        where T : unmanaged, INumberBase<T>
    {
        using var engine = new TimeSliceEngine<Lanes4, T>(system, SpinRelation.Equal, Lapack.Managed);
        engine.Field.Load([.. Enumerable.Repeat(1.0, system.Sites * system.Slices)]);
        engine.Reset(400);
        double GainOf(double level) => system.Slices * system.Dtau * (system.Mu - level);
        Plain expected = FunctionOf(HoppingOf(system), level => 1 / (1 + Math.Exp(-GainOf(level))));
        double logZ = FunctionOf(
            HoppingOf(system), e => Math.Max(GainOf(e), 0) + Math.Log(1 + Math.Exp(-Math.Abs(GainOf(e))))).Trace().Real;
        foreach (int boundary in new[] { 0, 77, 400 })
        {
            engine.Rebuild(boundary);
            Assert.Equal(logZ, engine.Determinant.LogMagnitude, 1e-8);
            Assert.Equal(0, engine.Determinant.Phase.Phase, 1e-8);
            AssertClose(expected, engine.Spins[0].Density.Matrix);
        }
    }

    /// <summary>A random field that leans to the antiferromagnet, from Park and Miller's generator.</summary>
    private static IEnumerable<double> LeaningField(SliceSystem system)
    {
        long x = 1;
        for (int k = 0; k < system.Sites * system.Slices; k++)
        {
            int site = k % system.Sites;
            x = x * 48271 % 2147483647;
            yield return x % 100 < (system.Cluster.Stagger![site] > 0 ? 62 : 38) ? 1 : -1;
        }
    }

    private static HubbardLattice Rectangle(int lx, int ly) => new(UnitCell.Square(), lx, ly);

    private static SliceSystem Sliced(HubbardLattice lattice) => new(new(lattice), 5, 0.15, 0.6, -0.4);

    private static Plain HoppingOf(SliceSystem system) =>
        Plain.Build.Dense(system.Sites, system.Sites, (i, j) => system.Cluster.Hopping[i, j]);

    private static Plain FunctionOf(Plain hermitian, Func<double, double> function)
    {
        var levels = hermitian.Evd(Symmetricity.Hermitian);
        Plain values =
            Plain.Build.DenseOfDiagonalVector(levels.EigenValues.Map(level => (Complex)function(level.Real)));
        return levels.EigenVectors * values * levels.EigenVectors.ConjugateTranspose();
    }

    private static Plain Adjacency(int lx, int ly) => Plain.Build.Dense(lx * ly, lx * ly, (i, j) =>
    {
        int dx = Math.Abs(i % lx - j % lx), dy = Math.Abs(i / lx - j / lx);
        return Math.Min(dx, lx - dx) + Math.Min(dy, ly - dy) == 1 ? 1 : 0;
    });

    private static void AssertClose<T>(Plain expected, SliceMatrix<T> actual)
        where T : unmanaged, INumberBase<T>
    {
        double size = Math.Max(1, expected.Enumerate().Max(Complex.Abs));
        double error = expected.EnumerateIndexed()
            .Max(e => Complex.Abs(e.Item3 - Scalar.ToComplex(actual[e.Item1, e.Item2])));
        Assert.True(error < 1e-9 * size, $"An element of {expected.RowCount} rows is off by {error}.");
    }

    private sealed class PlainComparison<T>(SliceSystem system, Lapack lapack) : ILanesJob<bool>
        where T : unmanaged, INumberBase<T>
    {
        private const int BridgeSlice = 1;

        private readonly Random random = new(system.Sites);
        private readonly Plain one = Plain.Build.DenseIdentity(system.Sites);

        public bool Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var engine = new TimeSliceEngine<TLanes, T>(system, SpinRelation.Independent, lapack);
            engine.Field.Load(random.GetItems([-1.0, 1.0], system.Sites * system.Slices));
            engine.Reset(2);
            engine.Rebuild(0);
            T sign = engine.Sign;
            for (int slice = 0; slice < system.Slices; slice++)
            {
                AssertState(engine, slice);
                foreach (Spin<TLanes, T> spin in engine.Spins.Where(_ => slice == BridgeSlice))
                {
                    spin.Bridge = new Bridge(slice, random.Next(system.Sites), random.Next(system.Sites), -1.7);
                    sign *= engine.SignOf(spin.Density.Insert(spin.Bridge));
                }

                engine.CrossBridge(slice, upwards: true);
                sign = FlipSome(engine, slice, sign);
                engine.StepUp(slice);
            }

            engine.Forget(0);
            engine.Forget(1);
            Assert.InRange(engine.Rebuild(2), 0, 1e-9);
            Assert.InRange(Scalar.Size(engine.Sign - sign), 0, 1e-9);
            for (int slice = system.Slices - 1; slice >= 0; slice--)
            {
                engine.StepDown(slice);
                engine.CrossBridge(slice, upwards: false);
            }

            AssertState(engine, 0);
            for (int boundary = 0; boundary < 2; boundary++)
                AssertRebuilt(engine, boundary);
            return true;
        }

        private static T FlipSome<TLanes>(TimeSliceEngine<TLanes, T> engine, int slice, T sign)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            var stream = new RandomLanes<Lanes1> { [0] = RandomState.For(1, slice) };
            SiteSums sums = default;
            var update = new SliceUpdate<TLanes, T>(engine, Update.Metropolis);
            return update.Apply(slice, sign, ref stream, ref sums);
        }

        private void AssertRebuilt<TLanes>(TimeSliceEngine<TLanes, T> engine, int boundary)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int slice = engine.Boundary(boundary);
            engine.Rebuild(boundary);
            AssertState(engine, slice);
            Complex determinant = 1;
            using var displaced = new SliceMatrix<T>(system.Sites);
            foreach (Spin<TLanes, T> spin in engine.Spins)
            {
                Plain whole = one + Product(engine, spin, 0, system.Slices);
                determinant *= whole.Determinant();
                engine.Displaced(spin, boundary, displaced);
                AssertClose((Product(engine, spin, 0, slice) * whole.Inverse()).Transpose(), displaced);
            }

            AssertStrands(engine, boundary);
            AssertPropagatorsFollowAHead(engine, boundary);
            Assert.InRange(Complex.Abs(engine.Determinant.Value / determinant - 1), 0, 1e-9);
            Assert.InRange(Complex.Abs(engine.Try(fromLaterEnd: boundary == 0).Value / determinant - 1), 0, 1e-9);
        }

        /// <summary>A particle is a column of A(1 + CA)⁻¹, and a hole a row of (1 + CA)⁻¹C.</summary>
        private void AssertStrands<TLanes>(TimeSliceEngine<TLanes, T> engine, int boundary)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int slice = engine.Boundary(boundary), source = random.Next(system.Sites);
            (Spin<TLanes, T> up, Spin<TLanes, T> down) = (engine.Spins[0], engine.Spins[1]);
            up.Strands[0].Begin(StrandKind.Particle, source);
            down.Strands[0].Begin(StrandKind.Hole, source);
            engine.Rebuild(boundary);
            Plain Inverse(Spin<TLanes, T> spin) => (one + Product(engine, spin, 0, system.Slices)).Inverse();
            Plain particle = Product(engine, up, 0, slice) * Inverse(up);
            Plain hole = Inverse(down) * Product(engine, down, slice, system.Slices);
            (T[] ofUp, T[] ofDown) = (up.Strands[0].Amplitudes, down.Strands[0].Amplitudes);
            for (int i = 0; i < system.Sites; i++)
            {
                Assert.InRange(Complex.Abs(particle[i, source] - Scalar.ToComplex(ofUp[i])), 0, 1e-8);
                Assert.InRange(Complex.Abs(hole[source, i] - Scalar.ToComplex(ofDown[i])), 0, 1e-8);
            }

            up.Strands[0].Begin(StrandKind.None, 0);
            down.Strands[0].Begin(StrandKind.None, 0);
        }

        /// <summary>The head draws the field of a slice, and back. The field is then put back too.</summary>
        private void AssertPropagatorsFollowAHead<TLanes>(TimeSliceEngine<TLanes, T> engine, int boundary)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            int slice = engine.Boundary(boundary);
            if (engine.Spins.Any(spin => spin.Bridge.IsAt(slice)))
                return;
            foreach (Spin<TLanes, T> spin in engine.Spins)
                (spin.Propagators ??= new(system.Sites)).Parts = Followed.All;
            var head = new WormHead<TLanes, T>(engine);
            var stream = new RandomLanes<Lanes1> { [0] = RandomState.For(2, slice) };
            head.Begin(new(StrandKind.Particle, StrandKind.Hole), source: 0);
            engine.Rebuild(boundary);
            head.Remember(engine.Sign);
            foreach (bool upwards in new[] { true, false })
            {
                head.Cross(slice, upwards, ref stream);
                Complex determinant = 1;
                foreach (Spin<TLanes, T> spin in engine.Spins)
                {
                    int time = upwards ? slice + 1 : slice;
                    Plain earlier = Product(engine, spin, 0, time), later = Product(engine, spin, time, system.Slices);
                    Plain origin = (one + later * earlier).Inverse();
                    AssertClose((earlier * origin).Transpose(), spin.Propagators.Particle);
                    AssertClose(origin * later, spin.Propagators.Hole);
                    AssertClose(origin, spin.Propagators.Origin);
                    determinant /= origin.Determinant();
                }

                Assert.InRange(Complex.Abs(Scalar.ToComplex(head.Sign) - determinant / determinant.Magnitude), 0, 1e-8);
            }

            head.TakeBack();
            head.End();
        }

        private void AssertState<TLanes>(TimeSliceEngine<TLanes, T> engine, int slice)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            foreach (Spin<TLanes, T> spin in engine.Spins)
            {
                Plain around = Product(engine, spin, 0, slice) * Product(engine, spin, slice, system.Slices);
                AssertClose(one - (one + around).Inverse(), spin.Density.Matrix);
            }
        }

        private Plain Product<TLanes>(TimeSliceEngine<TLanes, T> engine, Spin<TLanes, T> spin, int first, int end)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            Plain product = one.Clone();
            for (int slice = first; slice < end; slice++)
            {
                Plain factor = one.Clone();
                if (spin.Bridge.IsAt(slice))
                    factor[spin.Bridge.Row, spin.Bridge.Column] += spin.Bridge.Strength;
                factor.MapIndexedInplace((i, _, element) =>
                    element * Math.Exp(system.Dtau * system.Mu + spin.Sign * system.Lambda * engine.Field[slice, i]));
                product = Hopping * factor * product;
            }

            return product;
        }

        private Plain Hopping => field ??= FunctionOf(HoppingOf(system), level => Math.Exp(-system.Dtau * level));
    }
}
