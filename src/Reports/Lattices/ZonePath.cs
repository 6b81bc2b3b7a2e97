using FastHS.Sampling;

namespace FastHS.Reports;

/// <summary>A part of a path, and the momentum that is nearest to all of it.</summary>
/// <param name="From">The length of the path before it.</param>
/// <param name="To">The same with it.</param>
/// <param name="Points">The momentum, in all channels.</param>
internal sealed record PathStretch(double From, double To, ZonePoint[] Points);

/// <summary>The usual path between a zone's points of high symmetry, which need not be among its momenta.</summary>
internal sealed class ZonePath
{
    private const int StepsOfLeg = 240;

    /// <param name="grid">A grid with at least one direction.</param>
    public ZonePath(ZoneGrid grid)
    {
        (string Name, Point K)[] corners = CornersOf(grid);
        List<(double Place, string Name)> marks = [(0, corners[0].Name)];
        List<PathStretch> stretches = [];
        foreach (((_, Point from), (string name, Point to)) in corners.Zip(corners.Skip(1)))
        {
            double start = marks[^1].Place, step = (to - from).Length / StepsOfLeg;
            for (int i = 0; i < StepsOfLeg; i++)
            {
                ZonePoint[] nearest = grid.Nearest(from + (i + 0.5) / StepsOfLeg * (to - from));
                if (stretches is [.., var last] && last.Points[0] == nearest[0])
                    stretches[^1] = last with { To = start + (i + 1) * step };
                else
                    stretches.Add(new(start + i * step, start + (i + 1) * step, nearest));
            }

            marks.Add((stretches[^1].To, name));
        }

        (Corners, Stretches) = (marks, stretches);
    }

    /// <summary>The points of high symmetry, with the length of the path up to each.</summary>
    public IReadOnlyList<(double Place, string Name)> Corners { get; }

    public IReadOnlyList<PathStretch> Stretches { get; }

    private static (string, Point)[] CornersOf(ZoneGrid grid)
    {
        (string, Point) centre = ("Γ", default);
        Point[] halves = [.. grid.Reciprocal.Select(vector => 0.5 * vector)];
        if (halves is [Point only])
            return [("−X", -1 * only), centre, ("X", only)];

        (Point a, Point b) = (halves[0], halves[1]);
        bool areAlike = Math.Abs(a.Length / b.Length - 1) < 1e-6;
        double cosine = a.Unit().Dot(b.Unit());
        (string, Point)[] inPlane = areAlike && Math.Abs(Math.Abs(cosine) - 0.5) < 1e-6
            ? [centre, ("M", a), ("K", 2.0 / 3 * (a + Math.Sign(cosine) * b)), centre]
            : areAlike && grid.Extents[0] == grid.Extents[1]
                ? [centre, ("X", a), ("M", a + b), centre]
                : [centre, ("X", a), ("M", a + b), ("Y", b), centre, ("M", a + b)];
        if (halves is not [_, _, Point c])
            return inPlane;

        // Two layers have a bonding and an antibonding plane, and nothing between.
        return grid.Extents[2] == 2
            ? [.. inPlane[..(inPlane.Length > 4 ? 5 : 4)], ("Z", c), ("R", a + c), ("A", a + b + c), ("Z", c)]
            : [.. inPlane, ("R", a + b + c), ("X", a)];
    }
}
