using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace FastHS.Reports;

/// <summary>
/// An <see cref="Axis"/> fitted to its data. OxyPlot sees only a linear scale of modest numbers: logarithms, or values
/// less a round offset and in units of a power of ten. So 10¹⁶⁰, and 10⁹ + 0.1, are drawn like any other number.
/// </summary>
internal sealed class FittedAxis : LinearAxis
{
    private static readonly double[] RoundSteps = [0.2, 0.5, 1, 2];
    private static readonly int[] DecadeStrides = [1, 2, 5, 10, 20, 50, 100];

    private readonly Axis axis;
    private readonly double offset, unit = 1;

    public FittedAxis(Axis axis, AxisPosition position, IEnumerable<double> data, double padding)
    {
        this.axis = axis;
        (double low, double high) = RangeOf(data);
        string title = axis.Title;
        if (!axis.IsLog)
        {
            offset = OffsetOf(low, high);
            if (offset != 0)
                title += Invariant($" {(offset < 0 ? '+' : '−')} {Math.Abs(offset)}");

            int power = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(low - offset), Math.Abs(high - offset))));
            if (power is < -3 or > 4)
            {
                unit = Math.Pow(10, power);
                title += $"  (in units of 10{Superscript(power)})";
            }

            (low, high) = (Place(low), Place(high));
        }

        double margin = padding * (high - low);
        Minimum = axis.Min is null ? low - margin : low;
        Maximum = axis.Max is null ? high + margin : high;
        Position = position;
        IsAxisVisible = !axis.IsHidden;
        Title = PlotRenderer.Literal(title);
        TitleFontSize = 14;
        AxisTitleDistance = 8;
        MajorGridlineStyle = LineStyle.Solid;
        MajorGridlineColor = OxyColor.Parse("#ECECEC");
        TicklineColor = OxyColor.Parse("#777777");
        MajorTickSize = 5;
        MinorTickSize = 2.5;
        IntervalLength = position == AxisPosition.Left ? 45 : 70;
        LabelFormatter = Label;
    }

    /// <summary>The difference between the values at the ends of a linear axis.</summary>
    public double Extent => (Maximum - Minimum) * unit;

    /// <summary>Moves both ends outwards, to so many times the extent.</summary>
    public void Widen(double factor)
    {
        double more = (factor - 1) * (Maximum - Minimum) / 2;
        (Minimum, Maximum) = (Minimum - more, Maximum + more);
    }

    /// <summary>
    /// Where a value lies on the scale; NaN if nowhere. Far outliers are drawn in, but stay out of sight.
    /// </summary>
    public double Place(double value)
    {
        double place = axis.IsLog ? Math.Log10(value) : (value - offset) / unit;
        if (!double.IsFinite(place))
            return double.NaN;
        double reach = 100 * (Maximum - Minimum);
        return reach > 0 ? Math.Clamp(place, Minimum - reach, Maximum + reach) : place;
    }

    /// <summary>Where a bar or a band ends: at the edge, if it goes beyond.</summary>
    public double PlaceEnd(double value) =>
        axis.IsLog && value <= 0 ? Minimum : Math.Clamp(Place(value), Minimum, Maximum);

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        base.GetTickValues(out _, out majorTickValues, out minorTickValues);
        if (axis.Names is { } names)
        {
            majorTickValues = Visible(names.Select(name => Place(name.Place)));
            minorTickValues = [];
        }
        else if (axis.IsLog && Maximum - Minimum < 0.7)
        {
            majorTickValues = TicksWithinADecade();
            minorTickValues = [];
        }
        else if (axis.IsLog)
        {
            (majorTickValues, minorTickValues) = TicksOfDecades();
        }
        else if (axis.Whole)
        {
            majorTickValues = [.. majorTickValues.Where(tick => Math.Abs(Math.IEEERemainder(tick * unit, 1)) < 1e-6)];
            minorTickValues = [];
        }

        majorLabelValues = majorTickValues;
    }

    private static string Superscript(int power) =>
        string.Concat(power.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    /// <summary>The leading digits that all values share, where they would crowd the labels; else 0.</summary>
    private static double OffsetOf(double low, double high)
    {
        int shared = (int)Math.Log10(Math.Abs(high) / (high - low) + 1);
        if (shared < 5)
            return 0;
        string rounded = ((low + high) / 2).ToString(Invariant($"g{shared}"), CultureInfo.InvariantCulture);
        return double.Parse(rounded, CultureInfo.InvariantCulture);
    }

    /// <summary>The ends that were asked for, else those of the data; never a single point.</summary>
    private (double Low, double High) RangeOf(IEnumerable<double> data)
    {
        double min = Place(axis.Min ?? double.NaN), max = Place(axis.Max ?? double.NaN);
        double[] values = [.. data.Select(Place).Concat([min, max]).Where(double.IsFinite).DefaultIfEmpty()];
        double low = double.IsFinite(min) ? min : values.Min();
        double high = double.IsFinite(max) ? max : values.Max();
        if (high - low > 1e-13 * Math.Abs(high) + (axis.IsLog ? 1e-4 : 1e-300))
            return (low, high);
        double half = axis.IsLog || Math.Abs(high) < 1e-290 ? 1 : 0.1 * Math.Abs(high);
        return (high - half, high + half);
    }

    private double[] TicksWithinADecade()
    {
        double low = Math.Pow(10, Minimum), high = Math.Pow(10, Maximum);
        double power = Math.Pow(10, Math.Floor(Math.Log10(high - low)));
        double step = power * RoundSteps.First(factor => (high - low) / (factor * power) <= 5.5);
        return Visible(Enumerable.Range(0, 8).Select(i => Math.Log10((Math.Floor(low / step) + i) * step)));
    }

    private (double[] Major, double[] Minor) TicksOfDecades()
    {
        double decades = Maximum - Minimum;
        int[] powers = [.. Enumerable.Range((int)Math.Floor(Minimum), (int)decades + 2)];
        int stride = DecadeStrides.First(every => decades / every <= 9.5);
        double[] labelled = decades < 2 ? [1, 2, 5] : [1];
        double[] marked = stride switch
        {
            1 => [2, 3, 4, 5, 6, 7, 8, 9],
            <= 5 => [1],
            _ => [],
        };
        return (At(powers.Where(power => power % stride == 0), labelled), At(powers, marked));

        double[] At(IEnumerable<int> exponents, double[] mantissas) =>
            Visible(exponents.SelectMany(power => mantissas.Select(mantissa => power + Math.Log10(mantissa))));
    }

    private double[] Visible(IEnumerable<double> ticks) =>
        [.. ticks.Where(tick => tick >= Minimum - 1e-9 && tick <= Maximum + 1e-9)];

    private string Label(double tick)
    {
        if (axis.Names is { } names)
            return PlotRenderer.Literal(names.MinBy(name => Math.Abs(Place(name.Place) - tick)).Name) ?? "";
        if (!axis.IsLog)
            return Invariant($"{Math.Round(tick, 12) + 0.0:0.############}").Replace('-', '−');
        int power = (int)Math.Floor(tick + 1e-9);
        if (Maximum - Minimum < 2 && power is >= -3 and <= 3)
            return Invariant($"{Math.Pow(10, tick):0.#########}");
        string mantissa = Invariant($"{Math.Pow(10, tick - power):0.######}");
        return $"{(mantissa == "1" ? "" : mantissa + "×")}10{Superscript(power)}";
    }
}
