using FastHS.MonteCarlo;

namespace FastHS.Fits;

/// <summary>The points from a curve's source to the far end of the range, and where in them the range starts.</summary>
internal sealed class FitWindow
{
    // An open end goes as far as the values stand so many errors from 0.
    private const double LeastSignal = 4, Rounding = 1e-6;
    private const int SlopePoints = 3;

    private readonly Curve curve;

    /// <exception cref="InvalidInputException">The range has too few points, or lies outside the curve.</exception>
    public FitWindow(Curve whole, FitOptions options)
    {
        FitForm form = options.Form ?? whole.OwnForm;
        if (form == FitForm.Constant && options.States > 1)
            throw new InvalidInputException($"{whole.Name} is fitted by a constant, which has no --states.");
        Shape = new(form, form == FitForm.Constant ? 0 : options.States, options.Constant || form == FitForm.Constant,
            whole.Period, whole.Unit);
        curve = whole.FoldedFor(form);
        RequireInside(whole, options.From);
        RequireInside(whole, options.To);

        int[] all = [.. Enumerable.Range(0, curve.Times.Length)];
        int[] asked = [.. all.Where(i => IsAsked(curve.Times[i], options))];
        RequirePoints(asked.Length, options);
        Shape = Shape with { IsBackward = form == FitForm.Exponential && IsBackward(asked, options) };
        if (Shape.IsBackward)
        {
            Array.Reverse(all);
            Array.Reverse(asked);
        }

        (double? near, double? far) = Shape.IsBackward ? (options.To, options.From) : (options.From, options.To);
        int first = Array.IndexOf(all, asked[0]), end = first + asked.Length;
        (double? ownNear, double? ownFar) = OwnRange();
        int ownStart = Array.FindIndex(all, point => curve.Times[point] == ownNear);
        int ownEnd = 1 + Array.FindIndex(all, point => curve.Times[point] == ownFar);
        bool hasOwnStart = ownStart >= 0 && ownStart + Shape.Parameters <= end;
        Start = near is not null ? first : hasOwnStart ? ownStart : null;
        end = far is not null ? end : near is null && hasOwnStart ? ownEnd : ClearEnd(all, Start ?? first);
        IsChosen = near is null || far is null;
        (Times, Values) = ([.. all[..end].Select(i => curve.Times[i])], [.. all[..end].Select(i => curve.Values[i])]);
        Shape = Shape with { Alternates = form == FitForm.Exponential && Alternates(Values[(Start ?? 0)..]) };
    }

    public FitShape Shape { get; }

    public double[] Times { get; }

    public Linearized[] Values { get; }

    /// <summary>The first point of the range; null where the fits are to choose it.</summary>
    public int? Start { get; }

    /// <summary>Whether an end of the range was left open.</summary>
    public bool IsChosen { get; }

    private static void RequireInside(Curve whole, double? time)
    {
        if (time < whole.Times[0] - Rounding || time > whole.Times[^1] + Rounding)
        {
            throw new InvalidInputException(Invariant($"--range has the time {time}, but {whole.Name} has ")
                + Invariant($"{whole.Axis} from {whole.Times[0]} to {whole.Times[^1]}."));
        }
    }

    // Only the first three are sure to stand clear of their noise.
    private static bool Alternates(Linearized[] values) =>
        values.Take(3).Zip(values.Skip(1)).All(pair => Math.Sign(pair.First.Value) == -Math.Sign(pair.Second.Value));

    // A folded point stands for two times.
    private bool IsAsked(double time, FitOptions options)
    {
        bool IsInside(double one) => !(one < options.From - Rounding || one > options.To + Rounding);
        return IsInside(time)
            || (Shape.Form is FitForm.Cosh or FitForm.Sinh && options.To is not null && IsInside(Shape.Period - time));
    }

    private void RequirePoints(int points, FitOptions options)
    {
        if (points >= Shape.Parameters)
            return;
        string which = options is { From: null, To: null } ? curve.Name : "The range";
        string folded = Shape.Form is FitForm.Cosh or FitForm.Sinh ? ", once it is folded about the middle" : "";
        throw new InvalidInputException(
            $"{which} has {points} points{folded}, and this fit has {Shape.Parameters} parameters.");
    }

    // A correlator may fall from both ends, so the slope is that beside an end that was given.
    private bool IsBackward(int[] asked, FitOptions options) => !curve.IsOpen && (options.From, options.To) switch
    {
        (null, null) => curve.Vector.Energy?.Backward ?? IsRising(asked),
        (_, null) => IsRising([.. asked.Take(SlopePoints)]),
        (null, _) => IsRising([.. asked.TakeLast(SlopePoints)]),
        _ => IsRising(asked),
    };

    private bool IsRising(int[] points) =>
        Math.Abs(curve.Values[points[^1]].Value) > Math.Abs(curve.Values[points[0]].Value);

    // That of the run's own fit, if this one has the same form.
    private (double? Near, double? Far) OwnRange()
    {
        if (Shape.Form != curve.OwnForm || Shape.Terms > 1)
            return default;
        if (curve.Vector.Energy is { } own && own.Backward == Shape.IsBackward)
            return own.Backward ? (own.To, own.From) : (own.From, own.To);
        return (curve.Vector.Plateau?.From, curve.Vector.Plateau?.To);
    }

    // An exponential also ends where the state from the other side takes over.
    private int ClearEnd(int[] points, int start)
    {
        if (Shape.States == 0)
            return points.Length;
        bool GoesOn(int k)
        {
            Linearized value = curve.Values[points[k]];
            bool rises = Math.Abs(value.Value) > Math.Abs(curve.Values[points[k - 1]].Value);
            return Math.Abs(value.Value) > LeastSignal * value.Analyze().Error
                && !(rises && Shape.Form == FitForm.Exponential && !curve.IsOpen);
        }

        int end = start + Shape.Parameters;
        while (end < points.Length && GoesOn(end))
            end++;
        return end;
    }
}
