using FastHS.Parameters;
using FastHS.Sampling;
using FastHS.Statistics;
using FastHS.Storage.Runs;

namespace FastHS.Reports;

/// <summary>A run's result for people, on the terminal and at the head of the report.</summary>
internal static class ResultTable
{
    /// <summary>Prints all that is to be said of a run, except the messages of its alarms.</summary>
    /// <param name="output">Where to print.</param>
    /// <param name="run">The run.</param>
    /// <param name="folder">Where it was saved with its report, or null.</param>
    /// <param name="onVectors">How the reader can get the elements of vectors, which are not printed.</param>
    public static void Print(ITextOutput output, Run run, string? folder, string onVectors)
    {
        RunResult result = run.Result;
        if (run.Shard is { } shard)
        {
            string saved = folder is null ? "" : $" Saved in {folder} for fasths merge.";
            output.Line($"Shard {shard}: {Work(result)}{saved}");
            PrintNotes(output, result.Notes);
            return;
        }

        output.Line(run.Title);
        output.Line(Method(run));
        StepText.PrintSteps(output, result);
        TimeStepText.Print(output, result);
        PrintResults(output, result, onVectors);
        StepText.PrintMedians(output, result);
        PrintNotes(output, result.Notes);
        output.Line(Work(result));
        if (folder is not null)
            output.Line($"Report: {Path.Combine(folder, RunFiles.Report)}");
    }

    /// <summary>None for a shard, whose few chains would raise doubts that the whole run may not share.</summary>
    public static IEnumerable<Warning> Alarms(Run run) => run.Shard is null ? Alarms(run.Result) : [];

    /// <summary>
    /// The warnings that call for action: none on the estimators that are there for comparison, and only one example
    /// of what a warning on the whole run, or on another energy, already says.
    /// </summary>
    public static IEnumerable<Warning> Alarms(RunResult result)
    {
        HashSet<string> ofWholeRun = [.. result.Warnings.Where(IsOfWholeRun).Select(warning => warning.Code)];
        HashSet<string> withExample = [];
        foreach (Warning warning in result.Warnings.WithoutRepeats())
        {
            if (IsOfWholeRun(warning))
                yield return warning;
            else if (result.Comparisons.Contains(warning.Observable!))
                continue;
            else if (!ofWholeRun.Contains(warning.Code) || withExample.Add(warning.Code))
                yield return warning;
        }
    }

    /// <summary>What a run's saved configurations will take of the disk.</summary>
    public static string DiskUse(FieldStorage fields)
    {
        string each = Notation.Bytes(fields.BytesEach);
        if (fields is not { Count: { } count, Bytes: { } bytes })
            return $"{fields.Path} will grow by {each} for each configuration, for as long as the run goes on.";
        return $"{fields.Path} will hold {Notation.Count(count)} configurations of {each}: "
            + $"{Notation.Bytes(bytes)} in all.";
    }

    /// <summary>The observables, the energies, and set apart from them the usual estimators.</summary>
    private static void PrintResults(ITextOutput output, RunResult result, string onVectors)
    {
        string[] names = [.. result.Observables.Keys.Except(result.Comparisons)];
        if (names.Length > 0)
            output.Table(["observable", "mean(error)", "τ_int", "warnings"], names.Select(name => Row(result, name)));
        PrintEnergies(output, result);
        if (result.Vectors.Count > 0)
            output.Line($"For all values of {string.Join(", ", result.Vectors.Keys)}, {onVectors}.");
        string[] compared = [.. result.Observables.Keys.Intersect(result.Comparisons)];
        if (compared.Length == 0)
            return;
        output.Line("For comparison only, the usual estimators on the same samples:");
        output.Table(
            ["estimator", "mean(error)", "remarks"],
            compared.Select(name => new[] { name, Notation.Of(result.Observables[name]), Remarks(result, name) }));
    }

    public static void PrintNotes(ITextOutput output, IEnumerable<Warning> notes)
    {
        foreach (Warning note in notes)
            output.Line($"note [{note.Code}]: {note.Message}");
    }

    /// <summary>Whether the model is a user's own, which has no field, update, engine or LAPACK.</summary>
    public static bool IsOfUser(Run run) => run.Parameters.Text(Keys.Model) == "user";

    /// <summary>How it was sampled, in the words of the options.</summary>
    public static string Method(Run run)
    {
        if (IsOfUser(run))
            return Listed(run.Parameters, [Keys.Chains, Keys.Seed]);
        Parameter[] shown =
        [
            Keys.Steps, Keys.Nodes, Keys.Field, Keys.Update, Keys.Engine, Keys.Lapack, Keys.Estimator, Keys.Chains,
            Keys.Seed,
        ];
        ParameterSet set = run.UsesLapack ? run.Parameters : run.Parameters.Without(Keys.Lapack);

        // Without a coupling there is no field to speak of.
        if (set.Given.Any(item => item.Parameter.Name is "coupling" or "interaction" && item.Setting.Number() == 0))
            set = set.Without(Keys.Field);
        return Listed(set, shown);
    }

    public static string Work(RunResult result) =>
        $"{Notation.Count(result.Samples)} samples in {Notation.Time(result.Elapsed.TotalSeconds)} "
        + $"({Notation.Number(result.SweepsPerSecond)} sweeps/s).";

    private static string Listed(ParameterSet set, Parameter[] keys) =>
        string.Join(", ", keys.Where(set.Has).Select(key => $"{key.Name} {set.Text(key)}"));

    private static string[] Row(RunResult result, string name)
    {
        Estimate estimate = result.Observables[name];
        string warnings = string.Join(", ", Codes(result, name));
        return [name, Notation.Of(estimate), Notation.Hundredths(estimate.TauInt), warnings];
    }

    private static void PrintEnergies(ITextOutput output, RunResult result)
    {
        VectorEstimate[] decaying = [.. result.Vectors.Values.Where(vector => vector.EnergyForm != EnergyForm.None)];
        if (decaying.Length == 0)
            return;
        string[] headers = ["correlator", "energy", "E_k - k E_1", "fitted t", "χ²/dof", "warnings"];
        bool hasBinding = decaying.Any(vector => vector.BindingEnergy is not null);
        string[] Shown(string[] row) => hasBinding ? row : [.. row[..2], .. row[3..]];
        output.Table(Shown(headers), decaying.Select(vector => Shown(EnergyRow(result, vector))));
    }

    private static string[] EnergyRow(RunResult result, VectorEstimate vector)
    {
        (string ofEnergy, string ofBinding) = EnergyWarnings.NamesOf(vector);
        string[] codes = [.. Codes(result, ofEnergy)];
        IEnumerable<string> more = vector.BindingEnergy is null ? [] : Codes(result, ofBinding).Except(codes);
        string warnings = string.Join(", ", codes.Concat(more.Select(code => $"{code} (binding)")));
        string why = vector.Errors.Any(double.IsFinite) ? "no plateau" : "not fitted";
        if (vector.Energy is not { } energy)
            return [vector.Name, Notation.Missing, Notation.Missing, why, Notation.Missing, warnings];
        return
        [
            vector.Name,
            Notation.Of(energy.Mean, energy.Error),
            vector.BindingEnergy is { } binding ? Notation.Of(binding) : Notation.Missing,
            $"{energy.From} to {energy.To}",
            $"{Notation.Hundredths(energy.Chi2)}/{energy.DegreesOfFreedom}",
            warnings,
        ];
    }

    /// <summary>The warnings on one observable, and those on the whole run.</summary>
    private static IEnumerable<string> Codes(RunResult result, string name) =>
        result.WarningsOn(name).Select(warning => warning.Code).Distinct();

    // Every result is divided by the mean phase, so its trouble is the whole run's.
    private static bool IsOfWholeRun(Warning warning) => warning.Observable is null || warning.Code == "sign-problem";

    // Their messages are not printed, so the usual ones are put in words.
    private static string Remarks(RunResult result, string name) => string.Join("; ", Codes(result, name).Select(
        code => code switch
        {
            "heavy-tail" => "error unreliable",
            "plain-estimator-biased" => "misses rare values",
            _ => code,
        }));
}
