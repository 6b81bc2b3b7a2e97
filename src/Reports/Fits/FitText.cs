using FastHS.Fits;

namespace FastHS.Reports;

/// <summary>A fit's formula and tables.</summary>
internal static class FitText
{
    public static void Print(ITextOutput output, FitResult result)
    {
        RangeFit fit = result.Fit;
        string axis = result.Times.Name, weights = result.Correlated ? "with" : "without";
        output.Line(
            Invariant($"{result.Correlator} = {FormulaOf(result)}, for {axis} from {fit.From:G6} to {fit.To:G6}"));
        output.Table(["parameter", "mean(error)"], ParametersOf(fit).Select(one => (string[])[one.Name, one.Value]));
        output.Line(Invariant($"χ² = {fit.Chi2:0.00} for {fit.DegreesOfFreedom} degrees of freedom, {weights} ")
            + $"correlations; p = {Notation.Hundredths(fit.Probability)}.");
    }

    public static void PrintStarts(ITextOutput output, FitResult result)
    {
        static IEnumerable<(string Name, string Value)> Shown(RangeFit fit) =>
            ParametersOf(fit).Where(one => !one.Name.StartsWith('A'));
        string[] RowOf(RangeFit fit) =>
        [
            Invariant($"{fit.From:G6} to {fit.To:G6}{(fit == result.Fit ? " *" : "")}"),
            .. Shown(fit).Select(one => one.Value),
            $"{Notation.Hundredths(fit.Chi2)}/{fit.DegreesOfFreedom}",
            Notation.Hundredths(fit.Probability),
        ];
        string[] headers = ["range", .. Shown(result.Fit).Select(one => one.Name), "χ²/dof", "p"];
        output.Table(headers, result.Starts.Select(RowOf));
    }

    private static IEnumerable<(string Name, string Value)> ParametersOf(RangeFit fit)
    {
        for (int state = 0; state < fit.Energies.Count; state++)
        {
            string index = fit.Energies.Count > 1 ? Invariant($"{state + 1}") : "";
            yield return ($"E{index}", Notation.Of(fit.Energies[state]));
            yield return ($"A{index}", Notation.Of(fit.Amplitudes[state]));
        }

        if (fit.Constant is { } constant)
            yield return ("constant", Notation.Of(constant));
    }

    private static string FormulaOf(FitResult result)
    {
        string state = result.Form switch
        {
            FitForm.Cosh => "A·(exp(−Et) + exp(−E(T − t)))",
            FitForm.Sinh => "A·(exp(−Et) − exp(−E(T − t)))",
            _ => (result.Alternating ? "(−1)^t·" : "") + (result.Backward ? "A·exp(−E(T − t))" : "A·exp(−Et)"),
        };
        if (result.TimeUnit != 1)
            state = state.Replace("Et", Invariant($"E·{result.TimeUnit:G6}·t"), StringComparison.Ordinal);
        string constant = result.Fit.Constant is null ? "" : " + constant";
        return result.Fit.Energies.Count switch
        {
            0 => "constant",
            1 => state + constant,
            _ => $"Σ {state}{constant}",
        };
    }
}
