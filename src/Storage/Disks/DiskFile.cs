using Microsoft.Win32.SafeHandles;

namespace ChlEdge.Storage.Disks;

/// <summary>A real file.</summary>
internal sealed class DiskFile(FileStream stream) : IDiskFile
{
    private readonly SafeFileHandle _handle = stream.SafeFileHandle;

    public long Length => RandomAccess.GetLength(_handle);

    private SafeFileHandle Writable => stream.CanWrite ? _handle : throw new IOException($"{stream.Name} is read-only");

    public static DiskFile ForReading(string path)
    {
        try
        {
            return new(new(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0));
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Read(long offset, Span<byte> buffer)
    {
        for (int count; !buffer.IsEmpty && (count = RandomAccess.Read(_handle, buffer, offset)) > 0; offset += count)
        {
            buffer = buffer[count..];
        }

        buffer.Clear();
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(Writable, bytes, offset);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on a file's size.
            throw new IOException($"{stream.Name} cannot be written", error);
        }
    }

    public void Empty()
    {
        try
        {
            RandomAccess.SetLength(Writable, 0);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Flush() => RandomAccess.FlushToDisk(Writable);

    public void Dispose() => stream.Dispose();
}
