using System.Text;

namespace ChlEdge.Text.Files;

/// <summary>Writes a file whole or not at all: first beside its place, then renamed into it.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new InputException($"'{path}' is a folder. Name a file to write.");
        }

        string partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (var file = new FileStream(partial, FileMode.Create, FileAccess.ReadWrite))
            {
                write(file);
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

    public static void WriteBytes(string path, byte[] bytes) => Write(path, file => file.Write(bytes));

    /// <summary>UTF-8 with LF line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, file =>
        {
            using var text = new StreamWriter(file, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
            write(text);
        });
}
