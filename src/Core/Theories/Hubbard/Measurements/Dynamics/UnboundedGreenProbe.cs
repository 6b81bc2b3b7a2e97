using System.Numerics;
using FastHS.Numerics;

namespace FastHS.Theories;

/// <summary>G(k,τ) = ⟨c_k(τ)·c†_k(0)⟩ at evenly spaced times from 0 to β, averaged over the spins.</summary>
internal sealed class UnboundedGreenProbe<TLanes, T>(
    SlicedModel model, int times, BridgeLink<TLanes, T> bridge, UnboundedGreen green) : Probe, IDisposable
    where TLanes : unmanaged, ILanes<TLanes>
    where T : unmanaged, INumberBase<T>
{
    private readonly TimeSliceEngine<TLanes, T> engine = bridge.Engine;
    private readonly Projection projection = green.Places.Projection;
    private readonly int[]? partners = green.Places.PartnersIn(model);
    private readonly int stride = model.Slices / (times - 1);
    private readonly double[] sums = new double[green.Places.Projection.Count];
    private readonly Complex[] work = new Complex[green.Places.Projection.WorkLength];
    private readonly SliceMatrix<T> transposed = new(model.Sites);

    /// <summary>Measures from slice 0, which lies at both ends of the time axis.</summary>
    public override void Write(Span<double> state, bool atTop, Span<double> values)
    {
        values[green.Weight] = 0;
        green.Series.In(values).Clear();
        if (!bridge.IsFree(0))
            return;
        Bridge up = engine.Spins[0].Bridge, down = engine.Spins[^1].Bridge;
        if (up.Exists)
        {
            engine.SetBridges(default, default);
            engine.Restart(engine.Blocks, atTop);
        }

        Complex weight = Scalar.ToComplex(engine.Sign / bridge.Weigh());
        values[green.Weight] = weight.Real;
        Measure(weight, green.Series.In(values));
        if (up.Exists)
        {
            engine.SetBridges(up, down);
            engine.Restart(engine.Blocks, atTop);
        }
    }

    public void Dispose() => transposed.Dispose();

    /// <summary>Adds <paramref name="weight"/>·G at all times of each momentum in turn, with no bridge.</summary>
    private void Measure(Complex weight, Span<double> values)
    {
        foreach (Spin<TLanes, T> spin in engine.Spins)
            AddSpin(spin, weight / engine.Spins.Length, values);

        // The anticommutator gives G(k,β) = 1 − G(k,0).
        for (int k = 0; k < sums.Length; k++)
            values[k * times + times - 1] = weight.Real - values[k * times];
        if (partners is not null)
            Symmetrize(values, partners);
    }

    private void AddSpin(Spin<TLanes, T> spin, Complex weight, Span<double> values)
    {
        for (int block = 0; block < engine.Blocks; block++)
        {
            engine.Displaced(spin, block, transposed);
            int first = engine.Boundary(block);
            for (int slice = first; slice < engine.Boundary(block + 1); slice++)
            {
                if (slice > first)
                    spin.MultiplyUpwards(transposed.View, slice - 1, slice);
                if (slice % stride == 0)
                    Transform(weight * Math.Exp(model.System.LogFactor(slice - first)), values, slice / stride);
            }
        }
    }

    private void Transform(Complex weight, Span<double> values, int time)
    {
        projection.Apply(transposed.View, weight, transposed: true, work, sums);
        for (int k = 0; k < sums.Length; k++)
            values[k * times + time] += sums[k];
    }

    /// <summary>At half filling G(k,τ) = G(k + Q, β − τ). For U &gt; 0 that is also what spin down gives.</summary>
    private void Symmetrize(Span<double> values, int[] partners)
    {
        for (int k = 0; k < partners.Length; k++)
        {
            for (int time = 0; time < times; time++)
            {
                ref double one = ref values[k * times + time];
                ref double other = ref values[partners[k] * times + times - 1 - time];
                double mean = (one + other) / 2;
                one = mean;
                other = mean;
            }
        }
    }
}
