using FastHS.Sampling;

namespace FastHS.Reports;

/// <summary>The part of a report that shows an observable of many elements.</summary>
internal static class VectorSection
{
    // A drawn point takes about a kilobyte, and a vector may have 200,000.
    private const int MostCurves = 8, MostOnCurve = 160, MostPoints = 1200, MostScattered = 400;
    private const string Channel = "channel";

    /// <summary>Adds a heading, the warnings, and the plots that suit the vector's coordinates.</summary>
    public static HtmlPage Vector(this HtmlPage page, VectorEstimate vector, IEnumerable<Warning> warnings)
    {
        page.Heading(vector.Name).Warnings(warnings);
        if (vector.Means.Count == 0)
            return page;
        if (vector.EnergyForm != EnergyForm.None)
            return page.Correlator(vector);
        if (vector.Plateau is { } plateau)
            return page.Level(vector, plateau);
        Coordinate[] places = PlacesOf(vector);
        if (places.FirstOrDefault(IsTime) is { } time && (places.Length > 1 || time.Name == "tau"))
            return page.Curves(vector, time);
        if (vector.Zone is { } zone)
            return page.Momenta(vector, new(zone));

        Coordinate across = places.FirstOrDefault(coordinate => coordinate.Name == "distance") ?? NormOf(vector);
        return page.Figure(
            "The elements with one standard error. On the log axis an exponential decay is straight."
            + OnThinning(vector.Means.Count, MostScattered),
            Values(vector, across), Magnitudes(vector, across, MostScattered));
    }

    private static bool IsTime(Coordinate coordinate) => coordinate.Name is "t" or "tau";

    /// <summary>The coordinates that tell elements apart. A user's only one does, whatever its name.</summary>
    private static Coordinate[] PlacesOf(VectorEstimate vector) =>
        [.. vector.Coordinates.Where(one => one.Name != Coordinate.Multiplicity || vector.Coordinates.Count == 1)];

    private static Coordinate NormOf(VectorEstimate vector)
    {
        // Channels and the numbers of sites are labels, and have no length.
        Coordinate[] places = PlacesOf(vector);
        Coordinate[] parts = [.. places.Where(one => one.Name is not (Channel or "i" or "j"))];
        double LengthAt(int i) => Math.Sqrt(parts.Sum(coordinate => Math.Pow(coordinate.Values[i], 2)));
        return (places.Length == 1 ? places : parts) switch
        {
            [] => new("element", [.. vector.Means.Select((_, i) => (double)i)]),
            [Coordinate only] => only,
            _ => new($"|{NamesOf(parts)}|", [.. vector.Means.Select((_, i) => LengthAt(i))]),
        };
    }

    private static HtmlPage Momenta(this HtmlPage page, VectorEstimate vector, ZoneGrid grid)
    {
        var plots = new ZonePlots(vector, grid);
        if (grid.Directions == 1)
            return page.Figure(plots.OnCurve, plots.Curve());

        Plot values = Values(vector, NormOf(vector));
        string caption = "The values against the length of the momentum have one standard error."
            + OnThinning(vector.Means.Count, MostScattered);
        return grid.Directions == 0
            ? page.Figure(caption, values)
            : page.Figure($"{plots.OnMaps} {caption}", [.. plots.Maps(), values]);
    }

    private static Plot Values(VectorEstimate vector, Coordinate across)
    {
        Coordinate? channels = PlacesOf(vector).FirstOrDefault(one => one.Name == Channel && one != across);
        var elements = PointsOf(vector, across);
        IGrouping<double, int>[] groups =
            [.. Enumerable.Range(0, elements.Length).GroupBy(i => channels?.Values[i] ?? 0)];
        Plot plot = new Plot(Axis.Linear(across.Name), Axis.Linear(vector.Name)) { Title = "Values" }
            .HorizontalLine(0, pen: Pen.Baseline);
        if (groups.Length is 1 or > MostCurves)
            return plot.ErrorBars(Thinned(elements, MostScattered));
        foreach (IGrouping<double, int> group in groups)
        {
            int most = elements.Length > MostScattered ? MostScattered / groups.Length : MostScattered;
            plot.ErrorBars(Thinned([.. group.Select(i => elements[i])], most), Invariant($"{Channel} {group.Key}"));
        }

        return plot;
    }

    // Curves are told apart by their labels. Values that differ only by rounding are one.
    private static int DigitsToTellApart(Coordinate coordinate)
    {
        double[] values = [.. coordinate.Values.Distinct()];
        int LabelsWith(int digits) => values.DistinctBy(value => Notation.Number(value, digits)).Count();
        int all = LabelsWith(12);
        return Enumerable.Range(3, 10).First(digits => LabelsWith(digits) >= all);
    }

    private static string NamesOf(IEnumerable<Coordinate> coordinates) =>
        $"({string.Join(", ", coordinates.Select(coordinate => coordinate.Name))})";

    private static (double X, double Y, double Error)[] PointsOf(VectorEstimate vector, Coordinate across) =>
        [.. across.Values.Select((x, i) => (x, vector.Means[i], vector.Errors[i]))];

    /// <summary>All points near both ends, where a correlator changes fastest, and an even choice between.</summary>
    private static (double X, double Y, double Error)[] Thinned((double X, double Y, double Error)[] points, int most)
    {
        if (points.Length <= most)
            return points;

        // An odd stride does not lock on to values that alternate.
        int end = most / 4, stride = (2 * points.Length / most + 1) | 1;
        return [.. points.OrderBy(p => p.X).Where((_, i) => i < end || i >= points.Length - end || i % stride == 0)];
    }

    private static string OnThinning(int points, int most) =>
        points > most ? " Away from the ends only some points are drawn; results.json has all." : "";

    private static HtmlPage Correlator(this HtmlPage page, VectorEstimate vector)
    {
        string why = vector.Errors.Any(double.IsFinite) ? "No plateau was found" : "There are no errors";
        string fit = $"{why}, so no energy is fitted.";
        if (vector.Energy is { } energy)
        {
            string quality = Invariant($"{energy.Chi2:0.0} for {energy.DegreesOfFreedom}");
            string binding = vector.BindingEnergy?.ToString() ?? Notation.Missing;
            page.Table(
                ["energy", "binding energy", "fitted times", "χ² and degrees of freedom"],
                [[$"{energy}", binding, Invariant($"{energy.From} to {energy.To}"), quality]]);
            fit = "The band is the fitted energy with its error, over the times that were used."
                + (energy.Backward ? " This correlator falls from the far end, so the plateau is at −E." : "");
        }

        return page.Figure(
            $"The correlator, and the effective energy between t and t + 1, which should level off. {fit} Effective "
            + "energies that are lost in their errors are left out." + OnThinning(vector.Means.Count, MostPoints),
            Magnitudes(vector, vector.Coordinates[0], MostPoints), EffectiveEnergies(vector));
    }

    private static HtmlPage Level(this HtmlPage page, VectorEstimate vector, FittedLevel fit)
    {
        Plot plot = new Plot(Axis.Linear("t") with { Whole = true }, Axis.Linear(vector.Name))
            .Fitted(fit.From, fit.To, fit.Mean, fit.Error, $"{fit}")
            .ErrorBars(Thinned(PointsOf(vector, vector.Coordinates[0]), MostPoints), null, new(0));
        return page.Figure(
            "The elements, which should level off. The band is the fitted constant with its error, over the times "
            + Invariant($"that were used. Its χ² is {fit.Chi2:0.0} for {fit.DegreesOfFreedom} degrees of freedom."),
            plot);
    }

    private static Plot Fitted(this Plot plot, double from, double to, double level, double error, string label) => plot
        .Band([(from, level - error, level + error), (to, level - error, level + error)], null, new(1))
        .Line([(from, level), (to, level)], label, new(1));

    private static Plot Magnitudes(VectorEstimate vector, Coordinate across, int most)
    {
        var points = Thinned(PointsOf(vector, across), most);
        Axis x = Axis.Linear(across.Name) with { Whole = across.Values.All(double.IsInteger) };
        var negative = points.Where(point => point.Y < 0).Select(point => point with { Y = -point.Y }).ToArray();
        bool mixed = negative.Length > 0;
        Plot plot = new Plot(x, Axis.Log(mixed ? $"|{vector.Name}|" : vector.Name)) { Title = "On a log axis" }
            .ErrorBars(points.Where(point => point.Y > 0), mixed ? "positive" : null, new(0));
        return mixed ? plot.ErrorBars(negative, "negative", new(1)) : plot;
    }

    private static Plot EffectiveEnergies(VectorEstimate vector)
    {
        (double X, double Y, double Error)[] all =
        [
            .. vector.EffectiveEnergies.Select((energy, t) => (t + 0.5, energy, vector.EffectiveEnergyErrors[t]))
                .Where(point => double.IsFinite(point.energy)),
        ];

        // One noisy point would flatten the plateau.
        double scale = all.Select(point => Math.Abs(point.Y) - point.Error).DefaultIfEmpty().Max();
        var plot = new Plot(Axis.Linear("t") with { Whole = true }, Axis.Linear("effective energy"))
        {
            Title = "Effective energy",
        };
        if (vector.Energy is { } fit)
            plot.Fitted(fit.From, fit.To, fit.Backward ? -fit.Mean : fit.Mean, fit.Error, $"E = {fit}");

        return plot.ErrorBars(
            Thinned(all, MostPoints).Where(point => scale <= 0 || point.Error < scale / 2), null, new(0));
    }

    /// <summary>One curve against time for each of a few values of the other coordinates, such as momenta.</summary>
    private static HtmlPage Curves(this HtmlPage page, VectorEstimate vector, Coordinate time)
    {
        Coordinate[] others = [.. PlacesOf(vector).Where(coordinate => coordinate != time)];
        int digits = others.Select(DigitsToTellApart).DefaultIfEmpty().Max();
        string LabelOf(int i) => $"({string.Join(", ", others.Select(one => Notation.Number(one.Values[i], digits)))})";
        IGrouping<string, int>[] all =
            [.. Enumerable.Range(0, vector.Means.Count).GroupBy(LabelOf).OrderBy(curve => vector.Means[curve.First()])];
        int count = Math.Min(MostCurves, all.Length);
        string? legend = others is [] ? null : NamesOf(others);
        Plot linear = new(Axis.Linear(time.Name), Axis.Linear(vector.Name)) { LegendTitle = legend, Height = 440 };
        Plot log = new(Axis.Linear(time.Name), Axis.Log($"|{vector.Name}|")) { LegendTitle = legend, Height = 440 };
        var elements = PointsOf(vector, time);
        for (int rank = 0; rank < count; rank++)
        {
            IGrouping<string, int> curve = all[rank * (all.Length - 1) / Math.Max(1, count - 1)];
            var points = Thinned([.. curve.Select(i => elements[i])], MostOnCurve);
            var clear = points.Where(p => Math.Abs(p.Y) > 2 * p.Error).Select(p => p with { Y = Math.Abs(p.Y) });
            string? label = legend is null ? null : curve.Key;
            Pen pen = Pen.Ordered(rank, count) with { Radius = 2.6, Width = 0.9 };
            linear.Line(points.Select(point => (point.X, point.Y)), null, pen).ErrorBars(points, label, pen);
            log.ErrorBars(clear, label, pen);
        }

        string which = count < all.Length
            ? Invariant($"{count} of the {all.Length} curves, spread by their first values; results.json has all")
            : legend is null ? "The values with one standard error" : "Every curve";
        return page.Figure(
            $"{which}. The log axis leaves out what lies within two errors of 0."
            + OnThinning(all.Max(curve => curve.Count()), MostOnCurve),
            linear, log);
    }
}
