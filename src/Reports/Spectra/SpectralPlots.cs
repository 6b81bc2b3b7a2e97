using FastHS.Sampling;
using FastHS.Spectra;

namespace FastHS.Reports;

/// <summary>A vector's spectra as curves with their bands, and as a map along a path through the zone.</summary>
internal sealed class SpectralPlots(VectorSpectra vector)
{
    private const int MostCurves = 6;

    private readonly ZonePath? path =
        vector.Zone is { } zone && new ZoneGrid(zone) is { Directions: > 0 } grid ? new(grid) : null;

    public bool HasMap => path is not null;

    /// <summary>The caption of <see cref="Map"/>.</summary>
    public string OnMap =>
        "Each point of the path shows the lattice's nearest momentum"
        + (vector.Zone!.Points.Any(point => point.Channel > 0) ? ", summed over the channels" : "")
        + ". Darker is larger, and the scale may end below the highest peaks. Grey has no signal.";

    /// <summary>The caption of <see cref="Curves"/>.</summary>
    public string OnCurves =>
        (Shown.Length < vector.Spectra.Count ? Invariant($"{Shown.Length} of {vector.Spectra.Count} spectra. ") : "")
        + "A band holds 68% of the resamplings. It shows the noise, and not what the method does to a shape."
        + (vector.IsEven ? " S(−ω) is exp(−βω)·S(ω)." : "");

    private Axis Frequency => field ??= FrequencyAxis();

    private string Title => $"{SpectrumText.TitleOf(vector)}: an estimate by maximum entropy";

    /// <summary>A few spectra that differ much: spread by their peaks.</summary>
    private int[] Shown
    {
        get
        {
            int[] all = [.. vector.Spectra.Index().Where(one => one.Item.Points > 0)
                .OrderBy(one => one.Item.Peak.Value).Select(one => one.Index)];
            return all.Length <= MostCurves
                ? all
                : [.. Enumerable.Range(0, MostCurves).Select(rank => all[rank * (all.Length - 1) / (MostCurves - 1)])];
        }
    }

    public Plot Curves()
    {
        double top = Ceiling(Shown.Select(index => vector.Spectra[index].High), 4);
        var plot = new Plot(Frequency, Axis.Linear(SpectrumText.SymbolOf(vector), 0, 1.05 * top))
        {
            Title = Title,
            LegendTitle = SpectrumText.LegendOf(vector),
            Width = 760,
            Height = 460,
        };
        foreach ((int rank, int index) in Shown.Index())
        {
            SpectralFunction one = vector.Spectra[index];
            plot.Band(vector.Frequencies.Zip(one.Low, one.High), null, new(rank))
                .Line(vector.Frequencies.Zip(one.Values), SpectrumText.LabelOf(vector, index), new(rank));
        }

        return plot;
    }

    public Plot Map()
    {
        double[][] columns = [.. path!.Stretches.Select(stretch => SumOf(stretch.Points))];
        var scale = new ColourScale(SpectrumText.SymbolOf(vector), 0, Ceiling(columns, 1.5)) { FromWhite = true };
        Axis along = Axis.Linear("", 0, path.Corners[^1].Place) with { Names = path.Corners };
        var plot = new Plot(along, Frequency) { Title = Title, Colours = scale, Width = 760, Height = 520 };
        var tiles = path.Stretches.Zip(columns).SelectMany(column => Tiles(column.First, column.Second, scale));
        foreach (var alike in tiles.GroupBy(tile => tile.Pen, tile => tile.Corners))
            plot.Tiles(alike, alike.Key);

        (double low, double high) = (plot.Y.Min!.Value, plot.Y.Max!.Value);
        Pen guide = Pen.Baseline with { Dashed = true };
        plot.Strokes(path.Corners.Select(corner => new[] { (corner.Place, low), (corner.Place, high) }), guide);
        return low < 0 && high > 0 ? plot.Strokes([[(0, 0), (path.Corners[^1].Place, 0)]], guide) : plot;
    }

    /// <summary>The largest value, unless a sharp line such as a conserved sum's would flatten the rest.</summary>
    private static double Ceiling(IEnumerable<IReadOnlyList<double>> curves, double overMedian)
    {
        double[] tops = [.. curves.Select(curve => curve.Max()).Where(top => top > 0).Order().DefaultIfEmpty(1)];
        return Math.Min(tops[^1], overMedian * tops[tops.Length / 2]);
    }

    /// <summary>The frequencies, without the far ones at which no spectrum has weight.</summary>
    private Axis FrequencyAxis()
    {
        IReadOnlyList<double> omega = vector.Frequencies;
        double Quantile(SpectralFunction one, double share)
        {
            double left = share * one.Values.Sum();
            return omega.Where((_, k) => (left -= one.Values[k]) <= 0).First();
        }

        SpectralFunction[] found = [.. vector.Spectra.Where(one => one.Points > 0)];
        double low = found.Select(one => Quantile(one, 0.02)).DefaultIfEmpty(omega[0]).Min();
        double high = found.Select(one => Quantile(one, 0.98)).DefaultIfEmpty(omega[^1]).Max();
        double margin = 0.15 * Math.Max(high - low, (omega[^1] - omega[0]) / 3);
        return Axis.Linear(
            "ω", vector.IsEven ? 0 : Math.Max(omega[0], low - margin), Math.Min(omega[^1], high + margin));
    }

    // A channel without a signal has next to no weight.
    private double[] SumOf(ZonePoint[] points)
    {
        SpectralFunction[] found =
            [.. points.Select(point => vector.Spectra[point.Element]).Where(one => one.Points > 0)];
        return [.. vector.Frequencies.Select((_, k) => found is [] ? double.NaN : found.Sum(one => one.Values[k]))];
    }

    /// <summary>One tile for each run of frequencies that have the same shade.</summary>
    private IEnumerable<(Pen Pen, (double X, double Y)[] Corners)> Tiles(
        PathStretch stretch, double[] values, ColourScale scale)
    {
        IReadOnlyList<double> omega = vector.Frequencies;
        (double least, double most) = (Frequency.Min!.Value, Frequency.Max!.Value);
        double EdgeBelow(int k) =>
            Math.Clamp((omega[Math.Max(k - 1, 0)] + omega[Math.Min(k, omega.Count - 1)]) / 2, least, most);
        for (int first = 0, next = 0; first < values.Length; first = next)
        {
            Pen pen = scale.PenOf(values[first]);
            while (next < values.Length && scale.PenOf(values[next]) == pen)
                next++;
            (double low, double high) = (EdgeBelow(first), EdgeBelow(next));
            if (high > low && pen != scale.PenAt(0))
                yield return (pen, [(stretch.From, low), (stretch.To, low), (stretch.To, high), (stretch.From, high)]);
        }
    }
}
