using static System.FormattableString;

namespace FastHS.Storage.Text;

/// <summary>
/// The bytes of an input, unpacked if it was gzipped. Every failure to get them is an <see cref="InvalidInputException"/>.
/// </summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Bytes">Its whole content.</param>
internal sealed record InputFile(string Name, ArraySegment<byte> Bytes)
{
    /// <summary>The largest input, before and after unpacking, unless the caller sets less.</summary>
    public const int MostBytes = 1 << 30;

    public static InputFile Read(string path, int limit = MostBytes)
    {
        if (Directory.Exists(path))
            throw new InvalidInputException($"{path} is a folder, not a file.");
        try
        {
            // A simulation may still be writing the file.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            return Read(stream, path, limit);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException($"There is no file '{path}'.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Reads a stream, such as standard input, to its end.</summary>
    public static InputFile Read(Stream stream, string name, int limit = MostBytes)
    {
        long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (expected > limit)
            throw TooLarge(name, limit);

        byte[] buffer = GC.AllocateUninitializedArray<byte>((int)Math.Max(expected + 1, 4096));
        int length = 0;
        for (int read; (read = stream.Read(buffer.AsSpan(length))) > 0;)
        {
            length += read;
            if (length > limit)
                throw TooLarge(name, limit);
            if (length == buffer.Length)
                Array.Resize(ref buffer, 2L * length < limit ? 2 * length : limit + 1);
        }

        ArraySegment<byte> bytes = new(buffer, 0, length);
        return new(name, Gzip.IsPacked(bytes) ? Gzip.Unpack(bytes, name, limit) : bytes);
    }

    public static InvalidInputException TooLarge(string name, int limit) => new(
        $"{name} is larger than the limit of " + (limit >= 1 << 20 ? Invariant($"{limit >> 20} MiB.") : Invariant($"{limit} bytes.")));
}
