using System.Text;

namespace ChlEdge.Text.Files;

/// <summary>A file that only its owner may read.</summary>
internal static class SecretFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode Exposed =
        UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.OtherRead | UnixFileMode.OtherWrite;

    public static string Read(string path)
    {
        using var text = new StreamReader(new MemoryStream(InputFile.ReadAll(path, 1 << 20)));
        using FileStream file = InputFile.Open(path);
        return OperatingSystem.IsWindows() || (File.GetUnixFileMode(file.SafeFileHandle) & Exposed) == 0
            ? text.ReadToEnd().Trim()
            : throw new InputException($"{path} is a secret, but other users can open it. Run: chmod 600 {path}");
    }

    public static void Write(string path, string secret) =>
        Write(path, file => file.Write(Encoding.UTF8.GetBytes(secret + "\n")));

    /// <summary>Writes it whole or not at all, and through to the disk. It is never open to others, even for a moment.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string partial = $"{path}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.Delete(partial);
            using (FileStream file = Open(partial, FileMode.CreateNew))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new JobException(
                $"{path} cannot be written: {error.Message.Replace(partial, path, StringComparison.Ordinal)}",
                error
            );
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    /// <summary>Opens a file for this process alone, with no buffer.</summary>
    public static FileStream Open(string path, FileMode mode)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        return new(path, options);
    }
}
