namespace ChlEdge.Text.Files;

/// <summary>Opens a file that a user named, or says in one line why it cannot.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        try
        {
            return Directory.Exists(path)
                ? throw new InputException($"{path} is a folder. Name a file.")
                : File.OpenRead(path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: no such file.", error);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new InputException($"{path} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>The text of a file of up to 1 MB, in whichever encoding it was saved, with LF line ends.</summary>
    public static string ReadText(string path) => TextFile.Decode(ReadAll(path, 1 << 20), path);

    /// <summary>The whole of a file or pipe, which is refused as soon as it proves larger than the limit.</summary>
    public static byte[] ReadAll(string path, int limitBytes)
    {
        using FileStream file = Open(path);
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = file.Read(block)) > 0; )
        {
            if ((file.CanSeek ? file.Length : bytes.Length + count) > limitBytes)
            {
                throw new InputException(
                    $"{path} is larger than the {limitBytes / (1 << 20)} MB allowed for such a file."
                );
            }

            bytes.Write(block, 0, count);
        }

        return bytes.ToArray();
    }
}
