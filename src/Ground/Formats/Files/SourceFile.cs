using System.IO.Compression;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Formats.Files;

/// <summary>The kinds of file that their first bytes tell apart. Names are not trusted.</summary>
internal enum FileKind
{
    Text,
    ClassicNetCdf,
    Hdf5,
    Hdf4,
    Tiff,
    Workbook,
}

/// <summary>A user's file, open for seeking. A pipe or a gzip is first copied to a temporary file.</summary>
internal sealed class SourceFile : IDisposable
{
    private const long MostCopiedBytes = 4L << 30;

    private SourceFile(string path, FileStream stream)
    {
        Path = path;
        Stream = stream;
        Kind = KindOf(stream);
    }

    /// <summary>The name that the user gave.</summary>
    public string Path { get; }

    public FileStream Stream { get; }

    public FileKind Kind { get; }

    /// <summary>Reads a file, and turns whatever its damage causes in a decoder into one line that names it.</summary>
    public static T Read<T>(string path, Func<SourceFile, T> read)
    {
        try
        {
            using var file = new SourceFile(path, Seekable(path));
            return read(file);
        }
        catch (Exception error) when (error is not (InputException or JobException or OperationCanceledException))
        {
            Exception cause = error.GetBaseException();
            throw cause as InputException
                ?? new InputException($"{path} is cut short or damaged: {cause.Message.TrimEnd('.')}.", error);
        }
    }

    public string ReadText()
    {
        if (BytesAt(Stream, 0, 5) is [(byte)'C', (byte)'H', (byte)'L', (byte)'P', < 9])
        {
            throw new InputException(
                $"{Path} is a pack, which is for a device. Give the images that it was made from."
            );
        }

        if (Stream.Length > TextFile.MostBytes)
        {
            throw new InputException(
                $"{Path} is larger than the {TextFile.MostBytes >> 20} MB allowed for text. Split it, or get it as NetCDF."
            );
        }

        return TextFile.Decode(BytesAt(Stream, 0, (int)Stream.Length), Path);
    }

    public void Dispose() => Stream.Dispose();

    private static FileStream Seekable(string path)
    {
        FileStream file = InputFile.Open(path);
        file = file.CanSeek ? file : Copied(file, path);
        return BytesAt(file, 0, 2) is [0x1F, 0x8B]
            ? Copied(new GZipStream(file, CompressionMode.Decompress), path)
            : file;
    }

    private static FileStream Copied(Stream source, string path)
    {
        var copy = new FileStream(
            System.IO.Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Read,
            4096,
            FileOptions.DeleteOnClose
        );
        try
        {
            byte[] block = new byte[1 << 16];
            for (int count; (count = source.Read(block)) > 0; )
            {
                copy.Write(
                    copy.Position + count <= MostCopiedBytes
                        ? block
                        : throw new InputException(
                            $"{path} unpacks to more than {MostCopiedBytes >> 30} GB. Unpack it first."
                        ),
                    0,
                    count
                );
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
        finally
        {
            source.Dispose();
        }
    }

    private static FileKind KindOf(FileStream file) =>
        BytesAt(file, 0, 4) switch
        {
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5] => FileKind.ClassicNetCdf,
            [0x0E, 0x03, 0x13, 0x01] => FileKind.Hdf4,
            [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43] => FileKind.Tiff,
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] => FileKind.Workbook,

            // HDF5 may follow a block of the user's own, whose size is a power of two.
            _ when ((int[])[0, 512, 1024, 2048, 4096]).Any(offset =>
                    BytesAt(file, offset, 4) is [0x89, (byte)'H', (byte)'D', (byte)'F']
                ) => FileKind.Hdf5,
            _ => FileKind.Text,
        };

    private static byte[] BytesAt(FileStream file, long offset, int count)
    {
        byte[] bytes = new byte[Math.Clamp(file.Length - offset, 0, count)];
        file.Position = offset;
        file.ReadExactly(bytes);
        file.Position = 0;
        return bytes;
    }
}
