using System.CommandLine;
using System.Diagnostics;
using FastHS.Exact;
using FastHS.Models;
using FastHS.Runner.Output;
using FastHS.Storage.Parameters;

namespace FastHS.Runner.Commands;

/// <summary><c>fasths exact</c>.</summary>
internal static class ExactCommand
{
    private static readonly Parameter Spectrum =
        new("spectrum", ParameterKind.Switch, "Also bin Q and |condensate| against the probability of each configuration.");

    private static readonly Parameter MeansOnly =
        new("means-only", ParameterKind.Switch, "Leave out the variances, the gap and the rarest configuration, to save time.");

    private static readonly Parameter Deviation =
        new("deviation", ParameterKind.Number, "For the toy model's N(δ, ε): δ over the plateau.") { Default = "0.01", Placeholder = "r" };

    private static readonly Parameter Epsilon =
        new("epsilon", ParameterKind.Number, "For the toy model's N(δ, ε): the chance to lie further off.") { Default = "3e-7" };

    public static Command Create(Terminal terminal) => new ParameterCommand(
        "exact", "Sum over every configuration of a discrete field.", terminal,
        [.. Keys.OfModel, Keys.Size with { Default = "4x4" }, Keys.Threads, Spectrum, MeansOnly, Deviation, Epsilon], set => Run(set, terminal));

    private static int Run(ParameterSet set, Terminal terminal)
    {
        Model model = set.ToModel();
        ExactOptions options = new()
        {
            Field = set.ToField(),
            Threads = set.Integer(Keys.Threads),
            Spectrum = set.Switch(Spectrum),
            MeansOnly = set.Switch(MeansOnly),
        };
        ToyModel? toy = model is ToyModel { Coupling: > 0 } interacting ? interacting : null;
        if (toy is null)
            set.Refuse("applies only to --model toy with a coupling above 0", Deviation, Epsilon);

        var clock = Stopwatch.StartNew();
        ExactResult result;
        using (ProgressBar bar = terminal.Progress("Enumerating"))
            result = Enumeration.Run(model, options, bar, terminal.CatchInterrupts());
        ExactOutput output = new(model, result, clock.Elapsed.TotalSeconds)
        {
            Theorem = toy is null ? null : new(new GapTheorem(toy, result.Field), set.Number(Deviation)!.Value, set.Number(Epsilon)!.Value),
        };

        if (set.Switch(Keys.Json))
            terminal.Json(output.ToJson(set.With(model).With(Keys.Field, result.Field)));
        else
            output.Print(terminal);
        terminal.Warn(output.Warnings());
        return ExitStatus.Done;
    }
}
