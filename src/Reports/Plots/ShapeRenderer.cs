using System.Text;
using OxyPlot;

namespace FastHS.Reports;

/// <summary>
/// Writes the layers that have thousands of shapes, and the colour bar, on the axes that OxyPlot has laid out. A layer
/// is one short path, where OxyPlot would write an element of some hundred bytes for each shape.
/// </summary>
internal static class ShapeRenderer
{
    /// <summary>The pixels between the plot and the axis of its colour bar.</summary>
    public const double BarRoom = 28;

    private const double BarWidth = 14;

    public static bool Draws(Layer layer) => layer.Kind is LayerKind.Tiles or LayerKind.Strokes or LayerKind.Discs;

    public static string Of(Layer layer, FittedAxis x, FittedAxis y)
    {
        string path = PathOf(
            layer.Marks.Select(mark => new ScreenPoint(x.Transform(x.Place(mark.X)), y.Transform(y.Place(mark.Y)))));
        Pen pen = layer.Pen;
        string dashes = pen.Dashed ? " stroke-dasharray=\"4 3\"" : "";
        return path == "" ? "" : layer.Kind switch
        {
            LayerKind.Tiles => Filled(path, pen),

            // A line of no length with round ends is a disc.
            LayerKind.Discs => Stroked(path, pen, 2 * pen.Radius, " stroke-linecap=\"round\""),
            _ => Stroked(path, pen, pen.Width, dashes),
        };
    }

    public static string ColourBar(ColourScale scale, OxyRect plot)
    {
        int count = scale.Varies ? ColourScale.Shades : 1;
        double right = plot.Right + BarRoom, left = right - BarWidth;
        string Step(int shade)
        {
            double foot = plot.Bottom - plot.Height * shade / count, top = foot - plot.Height / count;
            Pen pen = scale.Varies ? scale.PenAt(shade) : scale.PenOf(scale.Low);
            return Filled(PathOf([new(left, foot), new(right, foot), new(right, top), new(left, top)]), pen);
        }

        return $"<g class=\"bar\">{string.Concat(Enumerable.Range(0, count).Select(Step))}</g>\n";
    }

    // The outline hides the seams between neighbours.
    private static string Filled(string path, Pen pen) =>
        $"<path {Paint("fill", pen)} {Paint("stroke", pen)} stroke-width=\".6\" d=\"{path}\"/>\n";

    private static string Stroked(string path, Pen pen, double width, string more) =>
        Invariant($"<path fill=\"none\" {Paint("stroke", pen)} stroke-width=\"{width:0.##}\"{more} d=\"{path}\"/>\n");

    private static string Paint(string part, Pen pen) =>
        Invariant($"{part}=\"#{pen.Colour.R:x2}{pen.Colour.G:x2}{pen.Colour.B:x2}\"")
        + (pen.Opacity < 1 ? Invariant($" {part}-opacity=\"{pen.Opacity:0.##}\"") : "");

    /// <summary>A point that is not finite ends a shape. Steps are between rounded points, so no error grows.</summary>
    private static string PathOf(IEnumerable<ScreenPoint> points)
    {
        var path = new StringBuilder();
        (double X, double Y)? last = null;
        foreach (ScreenPoint point in points)
        {
            (double x, double y) = (Math.Round(point.X, 1), Math.Round(point.Y, 1));
            bool isPoint = double.IsFinite(x + y);
            if (isPoint && last is { } from)
                path.Append(Invariant($"l{x - from.X:0.#} {y - from.Y:0.#}"));
            else if (isPoint)
                path.Append(Invariant($"M{x} {y}"));
            last = isPoint ? (x, y) : null;
        }

        return path.ToString();
    }
}
