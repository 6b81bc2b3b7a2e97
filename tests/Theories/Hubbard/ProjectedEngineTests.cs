using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Plain = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace FastHS.Tests.Theories;

/// <summary>The rectangular products against plain ones.</summary>
public class ProjectedEngineTests
{
    public static TheoryData<string> Backends => Numerics.Backends.All;

    [Theory]
    [MemberData(nameof(Backends))]
    public void EveryBoundaryMatchesThePlainProduct(string backend)
    {
        Lapack lapack = Numerics.Backends.Get(backend);
        string[] real =
        [
            "--size 2x1 --particles 1,1 --interaction 3", "--size 5x3 --particles 9,4 --interaction -3",
            "--size 4x5 --particles 16,19", "--lattice kagome --size 2 --disorder 3 --particles 8,3",
        ];
        foreach (string options in real)
            Simd.Run(lapack.Lanes, new PlainComparison<double>(SystemOf(options), lapack));
        Simd.Run(lapack.Lanes, new PlainComparison<Complex>(SystemOf("--size 3x4 --flux 1 --particles 9,2"), lapack));
    }

    /// <summary>The scales of these slices span e^3000, and the free ground state must come through.</summary>
    [Fact]
    public void ALongProjectionLosesNoDigits()
    {
        SliceSystem system =
            HubbardOptions.ModelOf("--size 6 --interaction 0 --particles 26 --projection 200 --dtau 0.5").Sliced.System;
        using var engine = new TimeSliceEngine<Lanes4, double>(system, SpinRelation.Equal, Lapack.Managed);
        engine.Field.Load([.. Enumerable.Repeat(1.0, system.Sites * system.Slices)]);
        engine.Reset(200);
        engine.Rebuild(77);

        // The filled levels are −4, and four each at −3, −2 and −1.
        Assert.Equal(400 * 28, engine.Determinant.LogMagnitude, 1e-8);
        Assert.Equal(13.0 / 36, engine.Spins[0].Density.Matrix[7, 7], 1e-12);
        Assert.Equal(28.0 / 36 / 4, engine.Spins[0].Density.Matrix[7, 8], 1e-12);
    }

    [Fact]
    public void BlocksAreNeverEmptyAndEndWhereTheFunctionsOfTimeDo()
    {
        foreach (double theta in new[] { 0.05, 0.15, 0.2, 0.35, 1.85, 10, 31.3 })
        {
            SliceSystem system = new HubbardModel(new(UnitCell.Square(), 2), 4, new GroundState { Projection = theta })
                .Sliced.System;
            foreach (int blocks in Enumerable.Range(1, system.Slices).Select(n => system.Blocks(n)).Distinct())
            {
                int[] boundaries = [.. Enumerable.Range(0, blocks + 1).Select(block => system.Boundary(block, blocks))];
                Assert.Equal(boundaries.Distinct().Order(), boundaries);
                int outer = system.OuterBlocks(blocks);
                Assert.Equal(
                    [0, system.Origin, system.Origin + system.Span, system.Slices],
                    [boundaries[0], boundaries[outer], boundaries[^(outer + 1)], boundaries[^1]]);
            }
        }
    }

    private static SliceSystem SystemOf(string options) =>
        HubbardOptions.ModelOf($"{options} --projection 0.5").Sliced.System;

    private sealed class PlainComparison<T>(SliceSystem system, Lapack lapack) : ILanesJob<bool>
        where T : unmanaged, INumberBase<T>
    {
        private readonly Plain one = Plain.Build.DenseIdentity(system.Sites);

        public bool Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var engine = new TimeSliceEngine<TLanes, T>(system, SpinRelation.Independent, lapack);
            engine.Field.Load(new Random(system.Sites).GetItems([-1.0, 1.0], system.Sites * system.Slices));
            foreach (Spin<TLanes, T> spin in engine.Spins)
            {
                spin.Propagators = new(system.Sites) { Parts = Followed.All };
                spin.Strands[0].Begin(StrandKind.Particle, source: 0);
                spin.Strands[1].Begin(StrandKind.Hole, source: system.Sites - 1);
            }

            engine.Reset(5);
            foreach (int boundary in new[] { 4, 1, 2, 3 })
            {
                engine.Rebuild(boundary);
                Complex determinant = AssertSpin(engine, 0, boundary) * AssertSpin(engine, 1, boundary);
                Assert.InRange(Complex.Abs(engine.Determinant.Value / determinant - 1), 0, 1e-9);
                engine.Field.Flip(engine.Boundary(boundary), site: 1);
                engine.Forget(boundary);
            }

            return true;
        }

        private static void AssertClose(IEnumerable<Complex> expected, IEnumerable<T> actual) =>
            Assert.InRange(expected.Zip(actual, (a, b) => Complex.Abs(a - Scalar.ToComplex(b))).Max(), 0, 1e-8);

        private static void AssertClose(Plain expected, SliceMatrix<T> actual) => AssertClose(
            expected.ToColumnMajorArray(),
            Enumerable.Range(0, expected.ColumnCount).SelectMany(j => actual.View.Column(j).ToArray()));

        /// <summary>Returns the spin's determinant, without the centre of the band, as the engine has it.</summary>
        private Complex AssertSpin<TLanes>(TimeSliceEngine<TLanes, T> engine, int index, int boundary)
            where TLanes : unmanaged, ILanes<TLanes>
        {
            Spin<TLanes, T> spin = engine.Spins[index];
            var levels = Plain.Build.Dense(system.Sites, system.Sites, (i, j) => system.Cluster.Hopping[i, j])
                .Evd(Symmetricity.Hermitian);
            Plain hopping = levels.EigenVectors
                * Plain.Build.DenseOfDiagonalVector(levels.EigenValues.Map(level => Complex.Exp(-system.Dtau * level)))
                * levels.EigenVectors.ConjugateTranspose();
            Plain Product(int first, int end) => Enumerable.Range(first, end - first).Aggregate(one, (sofar, slice) =>
                hopping * sofar.MapIndexed(
                    (i, _, x) => x * Math.Exp(spin.Sign * system.Lambda * engine.Field[slice, i])));
            Plain trial = Plain.Build.DenseOfColumnArrays(system.Trial.OrbitalsOf(index));
            Plain overlap = trial.ConjugateTranspose() * Product(0, system.Slices) * trial;
            Plain DensityAt(int slice) =>
                Product(0, slice) * trial * overlap.Inverse() * trial.ConjugateTranspose()
                * Product(slice, system.Slices);

            int now = engine.Boundary(boundary);
            Plain between = Product(system.Origin, now), origin = one - DensityAt(system.Origin);
            Plain particle = between * origin, hole = between.Inverse() * DensityAt(now);
            AssertClose(DensityAt(now), spin.Density.Matrix);
            AssertClose(particle.Transpose(), spin.Propagators.Particle);
            AssertClose(hole, spin.Propagators.Hole);
            AssertClose(origin, spin.Propagators.Origin);
            AssertClose(particle.Column(0), spin.Strands[0].Amplitudes);
            AssertClose(hole.Row(system.Sites - 1), spin.Strands[1].Amplitudes);
            return overlap.Determinant() * Math.Exp(-trial.ColumnCount * system.LogFactor(system.Slices));
        }
    }
}
