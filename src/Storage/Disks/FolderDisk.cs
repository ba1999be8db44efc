using System.Runtime.InteropServices;
using System.Text;
using ChlEdge.Text.Files;
using Microsoft.Win32.SafeHandles;

namespace ChlEdge.Storage.Disks;

/// <summary>Another process has the folder.</summary>
internal sealed class FolderBusyException(string folder)
    : IOException($"{folder} is in use by another ChlEdge process. Stop that one, or name another folder.");

/// <summary>A real folder, held by one process at a time. Its files are for their owner alone.</summary>
internal sealed class FolderDisk : IDisk
{
    private readonly string _folder;
    private readonly FileStream? _lock;

    /// <exception cref="FolderBusyException">Another process has it.</exception>
    public FolderDisk(string folder)
    {
        _folder =
            File.Exists(folder) || folder.Length == 0
                ? throw new InputException($"'{folder}' is not a folder. Name one to keep the data in.")
                : folder;
        try
        {
            Directory.CreateDirectory(folder);
            _lock = SecretFile.Open(PathOf("lock"), FileMode.OpenOrCreate);
        }
        catch (IOException error) when (IsHeld(error))
        {
            throw new FolderBusyException(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // What cannot be written needs no lock. The store reports the fault when it first writes.
        }
    }

    public bool Exists(string name) => File.Exists(PathOf(name));

    public IDiskFile Open(string name)
    {
        try
        {
            bool isNew = !Exists(name);
            var file = new DiskFile(SecretFile.Open(PathOf(name), FileMode.OpenOrCreate));
            if (isNew)
            {
                FlushFolder();
            }

            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && Exists(name))
        {
            return DiskFile.ForReading(PathOf(name));
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Rename(string name, string newName)
    {
        try
        {
            File.Move(PathOf(name), PathOf(newName));
            FlushFolder();
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose() => _lock?.Dispose();

    // EWOULDBLOCK on Linux and macOS, and a sharing violation on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenDescriptor(byte[] path, int flags);

    private string PathOf(string name) => Path.Combine(_folder, name);

    /// <summary>A file's name is durable only once its folder is flushed, and .NET cannot open a folder.</summary>
    private void FlushFolder()
    {
        if (
            OperatingSystem.IsLinux()
            && OpenDescriptor(Encoding.UTF8.GetBytes(_folder + '\0'), flags: 0) is >= 0 and int descriptor
        )
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }
}
