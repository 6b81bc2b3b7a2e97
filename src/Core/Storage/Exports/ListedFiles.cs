using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FastHS.Storage.Results;

namespace FastHS.Storage;

/// <summary>The files of a command. Its JSON lists them, and so the next call knows which it may replace.</summary>
/// <param name="Command">The command, whose name they all begin with.</param>
/// <param name="Member">A member by which its JSON is known.</param>
internal sealed record ListedFiles(string Command, string Member)
{
    private string Stem => $"{Command}.";

    private string Document => $"{Command}.json";

    public string[] Write(string folder, JsonObject document, KeyValuePair<string, string>[] byEnding)
    {
        if (File.Exists(folder))
            throw new InvalidInputException($"--out {folder} is a file. Name a folder.");
        string PathOf(string name) => Path.Combine(folder, name);
        string[] names = [.. byEnding.Select(file => Stem + file.Key), Document], earlier = ListedIn(PathOf(Document));
        if (names.Except(earlier).Select(PathOf).FirstOrDefault(Path.Exists) is { } foreign)
        {
            throw new InvalidInputException(
                $"{foreign} exists and is not from an earlier {Command}. Choose another --out.");
        }

        void Put(string name, string text) =>
            Exporter.Replace(PathOf(name), file => file.Write(Encoding.UTF8.GetBytes(text)));

        // In this order, no file is ever there that the list lacks, even if the disk fills up.
        foreach (string name in earlier.Except(names))
            EarlierExport.Remove(PathOf(name));
        document["files"] = Json.Array(names, name => name);
        Put(Document, $"{Json.ToText(document)}\n");
        foreach ((string ending, string text) in byEnding)
            Put(Stem + ending, text);
        return Array.ConvertAll(names, PathOf);
    }

    private string[] ListedIn(string path)
    {
        try
        {
            return File.Exists(path) && JsonNode.Parse(File.ReadAllText(path)) is JsonObject document
                && document.ContainsKey(Member) && document["files"] is JsonArray files
                ? [.. files.Select(file => $"{file}").Where(IsOurs)]
                : [];
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            return [];
        }
    }

    private bool IsOurs(string name) =>
        name.StartsWith(Stem, StringComparison.Ordinal) && name == Path.GetFileName(name);
}
