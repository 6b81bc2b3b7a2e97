using System.CommandLine;
using FastHS.Parameters;
using FastHS.Storage.Runs;

namespace FastHS.Runner;

/// <summary>
/// A command whose parameters come from flags, and from a TOML file with the same names as keys. Flags win.
/// </summary>
internal sealed class ParameterCommand : Command
{
    /// <summary>
    /// Creates the command with <c>--json</c> and <paramref name="parameters"/>, where a later one replaces its
    /// namesake.
    /// </summary>
    public ParameterCommand(
        string name, string description, Terminal terminal, IEnumerable<Parameter> parameters,
        Func<ParameterSet, int> run)
        : base(name, description)
    {
        var own = new ParameterSet([.. parameters, Keys.Json]);

        // One file or one list of flags serves every command, so sampling options that this one has no use for are let
        // through.
        Parameter[] unused = [.. Run.AllParameters.Where(key => own.Find(key.Name) is null)];
        var flags = new Flags(this, own.Declared, unused);
        var file = new Argument<string?>("parameters.toml")
        {
            Description = "A TOML file with the names of the options as keys. Options win over it.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Add(file);
        SetAction(parsed =>
        {
            ParameterSet set = flags.Read(parsed);
            if (parsed.GetValue(file) is { } path)
                set = ParameterFile.Read(path, set.Declared).OverriddenBy(set);
            set.Refuse($"does not apply to {name}", unused.Except(Keys.OfSampling));
            _ = set.ToOptions();
            int status = run(terminal.Scheduler.WithGrantedThreads(set).Without(unused));
            NoteIfMeantAsScan(terminal, set);
            if (unused.Any(set.Has))
                terminal.Remark(
                    $"{name} has no use for {string.Join(", ", unused.Where(set.Has).Select(key => key.Name))}.");
            return status;
        });
    }

    private static void NoteIfMeantAsScan(Terminal terminal, ParameterSet set)
    {
        Parameter key = set.Has(Keys.Kappa) ? Keys.Kappa : Keys.Mass;
        if (set.Text(key)?.Replace(" ", "") is not { } masses || !masses.Contains(',') || set.Has(Keys.Flavors))
            return;
        terminal.Remark($"these masses are {masses.Split(',').Length} flavours of one model (say so with "
            + $"--flavors). For one run at each mass, use fasths scan --vary {key.Name}={masses}");
    }
}
