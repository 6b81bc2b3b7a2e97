using FastHS.MonteCarlo;

namespace FastHS.Fits;

/// <summary>The points from a curve's source to the far end of the range, and where in them the range starts.</summary>
internal sealed class FitWindow
{
    // An open end goes as far as the values stand so many errors from 0.
    private const double LeastSignal = 4, Rounding = 1e-6;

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
        Start = near is not null ? first : AutomaticStart(all[..end]);
        end = far is not null ? end : ClearEnd(all, Start ?? first);
        (Times, Values) = ([.. all[..end].Select(i => curve.Times[i])], [.. all[..end].Select(i => curve.Values[i])]);
        Shape = Shape with { Alternates = form == FitForm.Exponential && Alternates(Values[(Start ?? 0)..]) };
    }

    public FitShape Shape { get; }

    public double[] Times { get; }

    public Linearized[] Values { get; }

    /// <summary>The first point of the range; null where the fits are to choose it.</summary>
    public int? Start { get; }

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

    private bool IsBackward(int[] asked, FitOptions options) => !curve.IsOpen
        && (options is { From: null, To: null }
            ? curve.Vector.Energy?.Backward ?? IsRising(asked)
            : IsRising(asked));

    private bool IsRising(int[] points) =>
        Math.Abs(curve.Values[points[^1]].Value) > Math.Abs(curve.Values[points[0]].Value);

    // That of the run's own fit, if this one has the same form.
    private int? AutomaticStart(int[] points)
    {
        double? time = curve.Vector.Plateau?.From;
        if (curve.Vector.Energy is { } own && own.Backward == Shape.IsBackward && Shape is { States: 1, Terms: 1 })
            time = own.Backward ? own.To : own.From;
        int start = Array.FindIndex(points, point => curve.Times[point] == time);
        return Shape.Form == curve.OwnForm && start >= 0 && start + Shape.Parameters <= points.Length ? start : null;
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
