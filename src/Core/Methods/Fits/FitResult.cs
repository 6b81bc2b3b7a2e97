using System.Text.Json.Nodes;
using FastHS.Parameters;
using FastHS.Sampling;
using FastHS.Storage;
using FastHS.Storage.Results;

namespace FastHS.Fits;

/// <summary>A fit of one function of time, with the same fit from other starts of its range.</summary>
public sealed class FitResult
{
    private readonly FitShape shape;
    private readonly FitOptions options;

    internal FitResult(Curve curve, FitWindow window, FitOptions options, RangeFit fit)
    {
        (Correlator, Fit) = (curve.Name, fit);
        Times = new(curve.Axis, window.Times);
        shape = window.Shape;
        this.options = options;
    }

    /// <summary>What was fitted, such as <c>green[kx=pi,ky=0]</c>.</summary>
    public string Correlator { get; }

    /// <summary>The time, as energies count it, in one unit of <see cref="Times"/>. It is 1 but for a gap.</summary>
    public double TimeUnit => shape.Unit;

    /// <summary>The form of each state.</summary>
    public FitForm Form => shape.Form;

    /// <summary>Whether the states fall from the end of the period, so that t stands for T − t in the form.</summary>
    public bool Backward => shape.IsBackward;

    /// <summary>Whether the states have the factor (−1)^t.</summary>
    public bool Alternating => shape.Alternates;

    /// <summary>Whether χ² has the correlations between times.</summary>
    public bool Correlated => !options.Uncorrelated;

    /// <summary>The fit over the chosen range.</summary>
    public RangeFit Fit { get; }

    /// <summary>The fits to the same far end, from the source outwards. The chosen one is among them.</summary>
    public IReadOnlyList<RangeFit> Starts { get; internal init; } = [];

    /// <summary>The times from the source to the far end of the range.</summary>
    public Coordinate Times { get; }

    /// <summary>The correlator at those times, folded for a cosh or a sinh.</summary>
    public IReadOnlyList<double> Means { get; internal init; } = [];

    /// <summary>The errors of <see cref="Means"/>.</summary>
    public IReadOnlyList<double> Errors { get; internal init; } = [];

    /// <summary>Reasons for distrust: the run's own that bear on this correlator, and those of the fit.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>What a reader should know but need not act on.</summary>
    public IReadOnlyList<Warning> Notes { get; internal init; } = [];

    /// <summary>What <c>fasths fit --json</c> prints, but for the list of files.</summary>
    public JsonObject ToJson()
    {
        static JsonArray Numbers(IEnumerable<double> values) => Json.Array(values, value => value);
        JsonObject document = Fit.ToJson();
        document.Insert(0, "correlator", Correlator);
        document["form"] = Setting.NameOf(Form);
        document["states"] = shape.States;
        document["time_unit"] = TimeUnit;
        document["backward"] = Backward;
        document["alternating"] = Alternating;
        document["correlated"] = Correlated;
        document["resamples"] = options.Resamples;
        document["warnings"] = Json.Array(Warnings, Json.Of);
        document["notes"] = Json.Array(Notes, Json.Of);
        document["starts"] = Json.Array(Starts, start => start.ToJson());
        document["data"] = new JsonObject
        {
            [Times.Name] = Numbers(Times.Values),
            ["mean"] = Numbers(Means),
            ["error"] = Numbers(Errors),
            ["fitted"] = Numbers(Times.Values.Select(Fit.At)),
        };
        return document;
    }

    /// <summary>Writes fit.json, in place of a fit that was saved there before. No other file is replaced.</summary>
    /// <param name="folder">The folder, which need not exist.</param>
    /// <param name="more">Further files, each by its ending: <c>html</c> gives fit.html.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="InvalidInputException">Another file is in the way. Nothing was written.</exception>
    public IReadOnlyList<string> Save(string folder, IEnumerable<KeyValuePair<string, string>>? more = null) =>
        new ListedFiles("fit", Member: "starts").Write(folder, ToJson(), [.. more ?? []]);
}
