using FastHS.MonteCarlo;
using FastHS.Observables;
using FastHS.Storage.Exports;
using FastHS.Storage.Runs;

namespace FastHS.Storage;

/// <summary>Writes the files of one export, and says what their reader should know.</summary>
internal sealed class Exporter(ExportSource run, bool raw, BinOptions? binning)
{
    private readonly SeriesExport series = raw || run.Result.Series.Count == 0
        ? SeriesExport.OfMeasurements(run.Experiment, run.Chains, run.Toml)
        : SeriesExport.OfObservables(run.Result, run.Toml);

    private readonly SeriesExport? vectors = SeriesExport.OfVectors(run.Result, run.Toml);
    private readonly WholeSeries[] whole = WholeSeries.Of(run.Experiment, run.Chains);
    private readonly List<string> files = [], notes = [];
    private bool hasLostFields;

    public ExportResult Write(ExportTarget[] targets)
    {
        BinExport? bins = binning is null ? null : new(run.Result, binning);
        (string Path, Action<Stream> Write)[] ofBins = bins is null ? [] : [.. BinsIn(targets, bins)];

        // A new list of functions forgets the files of the old one, so those are found first.
        (ExportTarget Target, string Path)[] earlier =
        [
            .. from target in targets[0].IsFolder ? ExportTarget.At(targets[0].Stem, format: null) : targets
               from path in EarlierExport.FilesAt(target)
               select (target, path),
        ];
        IEnumerable<string> taken = ofBins.Select(file => file.Path).Except(earlier.Select(file => file.Path));
        if (taken.FirstOrDefault(Path.Exists) is { } foreign)
        {
            throw new InvalidInputException(
                $"{foreign} exists and is not from an earlier export. Choose another --out.");
        }

        // The series are put together before anything is written, so that a refusal leaves no file.
        List<(string Path, MemoryStream Content)> ready =
            [.. targets.Select(target => (target.Path, SeriesIn(target.Format, series)))];
        if (vectors is not null)
            ready.AddRange(targets.Select(target => (target.Beside("vectors"), VectorsIn(target.Format, vectors))));
        ready.AddRange([.. Coordinates(targets), .. WholeNumbers(targets)]);
        foreach ((string path, MemoryStream content) in ready)
            Replace(path, content.WriteTo);
        files.AddRange(ready.Select(file => file.Path));
        foreach ((string path, Action<Stream> write) in ofBins)
            Replace(path, write);
        files.AddRange(ofBins.Select(file => file.Path));

        notes.AddRange([.. NotesOnSeries(), .. NotesOnWholeNumbers(), .. bins?.Notes ?? []]);
        if (targets.Any(target => target.Format == ExportFormat.Pyerrors))
            notes.AddRange(NotesOnPyerrors());
        long? configurations = run.Result.Options.SaveFields is null ? null : WriteFields(targets);
        ClearEarlierFiles(targets, earlier);
        return new(series, files, notes) { Configurations = configurations, Bins = bins?.Bins };
    }

    private static MemoryStream InMemory(Action<Stream> write)
    {
        var content = new MemoryStream();
        write(content);
        return content;
    }

    // Scripts read the vectors' columns by their names, so the coordinates have a table of their own.
    private IEnumerable<(string, MemoryStream)> Coordinates(ExportTarget[] targets)
    {
        if (vectors is null || targets.FirstOrDefault(target => target.Format == ExportFormat.Csv) is not { } csv)
            yield break;
        string path = csv.Beside("coordinates");
        notes.Add($"{Path.GetFileName(path)} has the coordinates of each column of the vectors.");
        yield return (path, InMemory(content => SeriesWriters.Coordinates(run.Result.Vectors.Values, content)));
    }

    private IEnumerable<(string, Action<Stream>)> BinsIn(ExportTarget[] targets, BinExport bins)
    {
        if (targets is [{ Format: ExportFormat.Pyerrors }])
            throw new InvalidInputException("--bins and --covariance need --format csv, hdf5 or all.");
        if (targets.FirstOrDefault(target => target.Format == ExportFormat.Hdf5) is { } hdf5)
            yield return (hdf5.Beside("bins"), file => BinWriters.Hdf5(bins, run.Toml, file));
        if (targets.FirstOrDefault(target => target.Format == ExportFormat.Csv) is not { } csv)
            yield break;
        yield return (csv.Beside("bins"), file => BinWriters.Csv(bins, file));
        if (Array.FindAll(bins.Vectors, vector => vector is { HasCovariance: true, Time: null }) is [_, ..] others)
            yield return (csv.Beside("covariance"), file => BinWriters.Covariances(others, file));
        foreach ((string name, Action<Stream> write) in ContinuationFiles.Of(bins))
            yield return (Path.Combine(csv.FolderBeside(ContinuationFiles.Folder), name), write);
    }

    // pyerrors would take the mean of these without their weights.
    private IEnumerable<(string, MemoryStream)> WholeNumbers(ExportTarget[] targets)
    {
        Dictionary<string, IReadOnlyList<Outcome>>? distributions = null;
        foreach (ExportTarget target in targets.Where(one => one.Format != ExportFormat.Pyerrors))
        {
            distributions ??= WholeSeries.Distributions(run.Experiment, run.Chains, whole);
            if (distributions.Count == 0)
                yield break;
            yield return (target.Beside("distributions"), target.Format == ExportFormat.Csv
                ? InMemory(content => SeriesWriters.Csv(distributions, content))
                : InMemory(content => SeriesWriters.Hdf5(distributions, content)));
            if (SeriesExport.OfWeighted(whole, run.Toml) is { } weighted)
                yield return (target.Beside("weighted"), SeriesIn(target.Format, weighted));
        }
    }

    private IEnumerable<string> NotesOnWholeNumbers()
    {
        if (run.Experiment is not IHasWholeNumbers { WholeNumbers: var numbers, Counts: var counts })
            yield break;
        string[] names = [.. numbers.Select(number => number.Name)];
        if (whole is [] && counts is null)
        {
            yield return $"The run kept only means of {Wording.And(names)} over bins, so their distribution is not "
                + "exported. It needs a new run without --revision 1, or --save-fields.";
        }
        else if (whole is [])
        {
            yield return $"The run kept no single samples of {Wording.And(names)}, so their series are not whole "
                + "numbers. As CSV and HDF5, the file 'distributions' has the probability of each value.";
            if (counts!.ShareBeyond([.. run.Chains.Where(chain => chain.Samples > 0)]) is double share)
            {
                yield return Invariant($"The distributions leave out a share of {share:G3} of the weight, ")
                    + Invariant($"where {names[0]} lay beyond ±{counts.Reach}.");
            }
        }
        else if (whole[0].Weights is not null && !raw)
        {
            yield return $"In the series, {Wording.And(names)} are linearised ratios with the right mean and error. "
                + "As CSV and HDF5, the file 'weighted' has the whole numbers and their weights.";
        }
    }

    private long WriteFields(ExportTarget[] targets)
    {
        if (targets.FirstOrDefault(target => target.Format == ExportFormat.Hdf5) is not { } target)
        {
            notes.Add("The saved configurations are exported only as HDF5: use --format hdf5.");
            return 0;
        }

        using var fields = new FieldExport(run);
        hasLostFields = fields.Missing > 0;
        if (hasLostFields)
            notes.Add(Invariant(
                $"{fields.Missing:N0} saved configurations are left out: {RunFiles.Fields} is damaged or gone."));
        if (fields.Count == 0)
        {
            notes.Add("There is no saved configuration to export.");
            return 0;
        }

        string path = target.Beside("fields");
        Replace(path, fields.Write);
        files.Add(path);
        notes.Add(Invariant($"{path} holds {fields.Count:N0} configurations. The mean of O is Σ weight·O / Σ weight."));
        if (run.FieldsNote is { } note)
            notes.Add(note);
        return fields.Count;
    }

    // Only the formats that were asked for are cleared, since a user may export one after the other.
    private void ClearEarlierFiles(ExportTarget[] targets, (ExportTarget Target, string Path)[] earlier)
    {
        HashSet<string> removed = [], kept = [];
        foreach ((ExportTarget target, string path) in earlier.ExceptBy(files, file => file.Path))
        {
            // It may be the last copy of the configurations.
            bool stays = !targets.Contains(target) || (hasLostFields && path == target.Beside("fields"));
            if (!stays)
                EarlierExport.Remove(path);
            string functions = target.FolderBeside(ContinuationFiles.Folder);
            (stays ? kept : removed).Add(path.StartsWith(functions, StringComparison.Ordinal)
                ? $"files in {Path.GetFileName(functions)}"
                : Path.GetFileName(path));
        }

        if (removed.Count > 0)
            notes.Add($"Removed {Wording.And(removed)} of an earlier export, which this one does not have.");
        if (kept.Count > 0)
            notes.Add($"Left {Wording.And(kept)} of an earlier export, which may be out of date.");
    }

    /// <summary>A full disk must not cost the earlier export.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        string partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (FileStream file = File.Create(partial))
                write(file);
            File.Move(partial, path, overwrite: true);
        }
        catch (Exception fault) when (DiskFault.Is(fault.GetBaseException()))
        {
            throw FolderWriter.Failure(path, fault.GetBaseException());
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }

    private MemoryStream SeriesIn(ExportFormat format, SeriesExport table) => InMemory(content =>
    {
        if (format == ExportFormat.Csv)
            SeriesWriters.Csv(table, content);
        else if (format == ExportFormat.Hdf5)
            SeriesWriters.Hdf5(table, content);
        else
            new PyerrorsWriter(table, EnsembleOf(table)).WriteList(content);
    });

    private MemoryStream VectorsIn(ExportFormat format, SeriesExport table) => InMemory(content =>
    {
        if (format == ExportFormat.Csv)
            SeriesWriters.Csv(table, content);
        else if (format == ExportFormat.Hdf5)
            SeriesWriters.Hdf5(table, run.Result.Vectors.Values, content);
        else
            new PyerrorsWriter(table, EnsembleOf(table)).WriteDictionary([.. run.Result.Vectors.Values], content);
    });

    // Rows of another size are other configurations to pyerrors.
    private string EnsembleOf(SeriesExport table) =>
        PyerrorsWriter.EnsembleOf(run.Toml) + (table.BinSize == series.BinSize ? "" : "_vectors");

    private IEnumerable<string> NotesOnSeries()
    {
        if (series.LeftOut > 0)
            yield return Invariant(
                $"{series.LeftOut:N0} last samples fill no row, so the means differ slightly from the run's.");
        if (!raw && run.Result.Observables.Values.Any(estimate => estimate.MeanImaginary is not null))
            yield return "These are the real parts. --raw gives the imaginary parts too.";
        if (vectors is { BinSize: > 1 })
            yield return Invariant($"Each row of the vectors is the mean of {vectors.BinSize:N0} samples.");
        string[] meanless =
            [.. run.Result.Series.Keys.Concat(run.Result.Vectors.Keys).Where(name => !run.Result.HasMean(name))];
        if (meanless.Length > 0)
            yield return $"No mean exists for {Wording.And(meanless)}, so no error from these samples holds.";
        if (run.SeriesNote is { } note)
            yield return note;
    }

    private IEnumerable<string> NotesOnPyerrors()
    {
        // pyerrors refuses a shorter replica.
        const int LeastRows = 5;
        if (series.Lengths.Concat(vectors?.Lengths ?? []).Min() < LeastRows)
            yield return Invariant($"pyerrors cannot load a chain of under {LeastRows} rows: take more samples first.");
        if (series.Lengths.Length > 1)
        {
            yield return "pyerrors misses the scatter between chains. For many short chains its errors "
                + "can be 0.35 to 0.7 of the run's.";
        }

        if (vectors is not null && vectors.BinSize != series.BinSize)
            yield return "The vectors have other bins than the series, so pyerrors takes the two files as "
                + "uncorrelated.";
    }
}
