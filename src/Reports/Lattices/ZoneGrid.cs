using FastHS.Sampling;

namespace FastHS.Reports;

/// <summary>A plane through the first Brillouin zone, in tiles.</summary>
/// <param name="Height">Its distance from the centre, along the normal.</param>
/// <param name="Outline">Where the zone ends.</param>
/// <param name="Tiles">For each momentum, in all channels, the part that is nearest to it.</param>
internal sealed record ZonePlane(
    double Height, Polygon Outline, IReadOnlyList<(Polygon Shape, IEnumerable<ZonePoint> Points)> Tiles);

/// <summary>The geometry of a zone's momenta. Only directions with more than one count.</summary>
internal sealed class ZoneGrid
{
    private readonly Point[] reciprocal, direct;
    private readonly int[] extents;
    private readonly Point first;
    private readonly ILookup<int, ZonePoint> byIndex;

    public ZoneGrid(BrillouinZone zone)
    {
        int[] used = [.. Enumerable.Range(0, zone.Extents.Count).Where(d => zone.Extents[d] > 1)];
        reciprocal = [.. used.Select(d => Point.Of(zone.ReciprocalVectors[d]))];
        extents = [.. used.Select(d => zone.Extents[d])];
        direct = DualOf(reciprocal);
        Points = zone.Points;
        first = Point.Of(Points[0].Momentum);
        byIndex = Points.ToLookup(point => IndexOf(Point.Of(point.Momentum)));
        Frame = Directions < 2 ? Point.Axes : FrameOf(reciprocal[0].Cross(reciprocal[1]).Unit());
    }

    public IReadOnlyList<ZonePoint> Points { get; }

    public int Directions => extents.Length;

    /// <summary>The reciprocal vector of each direction.</summary>
    public IReadOnlyList<Point> Reciprocal => reciprocal;

    /// <summary>The momenta along each direction.</summary>
    public IReadOnlyList<int> Extents => extents;

    /// <summary>The two axes of the planes, and their normal. They are x, y and z wherever they can be.</summary>
    public IReadOnlyList<Point> Frame { get; }

    /// <summary>The phase from one cell to the next along the first direction, from −π to π.</summary>
    public double PhaseOf(ZonePoint point)
    {
        double turns = direct[0].Dot(Point.Of(point.Momentum));
        return Math.Tau * (turns - Math.Ceiling(turns - 0.5 - 1e-9));
    }

    /// <summary>The momentum that is nearest to any k, up to a reciprocal vector, in all channels.</summary>
    public ZonePoint[] Nearest(Point k)
    {
        // The corners of the grid's cell around k. Of two as near, rounding must not choose.
        IEnumerable<Point> around = [first];
        for (int d = 0; d < Directions; d++)
        {
            Point step = 1.0 / extents[d] * reciprocal[d];
            double below = Math.Floor(extents[d] * direct[d].Dot(k - first));
            around = [.. around.SelectMany(corner => (Point[])[corner + (below + 1) * step, corner + below * step])];
        }

        double least = around.Min(corner => (corner - k).Length);
        return [.. byIndex[IndexOf(around.First(corner => (corner - k).Length < least + 1e-9))]];
    }

    /// <summary>The planes of momenta from the centre outwards; of many, an even choice with both ends.</summary>
    public ZonePlane[] Planes(int most)
    {
        double tolerance = 1e-6 * reciprocal.Min(vector => vector.Length), least = Math.Pow(1e3 * tolerance, 2);
        Point[] basis = [.. reciprocal.Select(InFrame)];
        List<(Point Start, Polygon Outline)> all = [];
        foreach (Point k in Points.Select(point => Point.Of(point.Momentum)).OrderBy(k => InFrame(k).Z))
        {
            if (all.Count == 0 || InFrame(k - all[^1].Start).Z > tolerance)
                all.Add((k, Polygon.WignerSeitz(basis, InFrame(k).Z)));
        }

        // A plane may only touch the zone. Those below the centre mostly mirror those above.
        all.RemoveAll(plane => plane.Outline.Area < least);
        if (all.Count > most && all.Exists(plane => InFrame(plane.Start).Z > tolerance))
            all.RemoveAll(plane => InFrame(plane.Start).Z < -tolerance);
        int count = Math.Min(most, all.Count);
        return
        [
            .. Enumerable.Range(0, count).Select(rank => all[rank * (all.Count - 1) / Math.Max(1, count - 1)])
                .Select(plane => Tiled(plane.Start, plane.Outline)),
        ];
    }

    /// <summary>The vectors in the span of some, whose products with those are 0 or 1.</summary>
    private static Point[] DualOf(Point[] vectors) => vectors switch
    {
        [Point only] => [1 / only.Dot(only) * only],
        [Point a, Point b] => DualOf([a, b, a.Cross(b)])[..2],
        [Point a, Point b, Point c] =>
            [.. new[] { b.Cross(c), c.Cross(a), a.Cross(b) }.Select(normal => 1 / a.Dot(b.Cross(c)) * normal)],
        _ => [],
    };

    private static Point[] FrameOf(Point normal)
    {
        // Each is turned to the side of the last of x, y and z that it has a part of.
        static Point Forward(Point unit) =>
            unit.Dot(Point.Axes.Last(axis => Math.Abs(axis.Dot(unit)) > 1e-6)) < 0 ? -1 * unit : unit;
        Point across = Point.Axes.Select(axis => axis - axis.Dot(normal) * normal).First(p => p.Length > 0.5).Unit();
        return [across, Forward(normal.Cross(across)), Forward(normal)];
    }

    private Point InFrame(Point k) => new(k.Dot(Frame[0]), k.Dot(Frame[1]), k.Dot(Frame[2]));

    private Point InPlane(Point k) => InFrame(k) with { Z = 0 };

    /// <summary>The same for momenta that differ by a reciprocal vector.</summary>
    private int IndexOf(Point k) => Enumerable.Range(0, Directions).Aggregate(0, (index, d) =>
    {
        int steps = (int)Math.Round(extents[d] * direct[d].Dot(k - first));
        return index * extents[d] + (steps % extents[d] + extents[d]) % extents[d];
    });

    private ZonePlane Tiled(Point start, Polygon outline)
    {
        Point[] steps = Polygon.Reduced([1.0 / extents[0] * reciprocal[0], 1.0 / extents[1] * reciprocal[1]]);
        var tile = Polygon.WignerSeitz(steps.Select(InPlane));
        double reach = outline.Reach + tile.Reach;
        Point[] duals = DualOf(steps);
        IEnumerable<int> Along(int d)
        {
            int centre = (int)Math.Round(-duals[d].Dot(start)), half = (int)(reach * duals[d].Length) + 1;
            return Enumerable.Range(centre - half, 2 * half + 1);
        }

        double least = 1e-6 * Math.Min(tile.Area, outline.Area);
        return new(InFrame(start).Z, outline,
        [
            .. from m in Along(0)
               from n in Along(1)
               let k = start + m * steps[0] + n * steps[1]
               where InPlane(k).Length < reach
               let shape = tile.Moved(InPlane(k)).Within(outline)
               where shape.Area > least
               select (shape, byIndex[IndexOf(k)]),
        ]);
    }
}
