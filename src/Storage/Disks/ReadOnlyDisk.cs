namespace ChlEdge.Storage.Disks;

/// <summary>A folder that is to be left exactly as it is. A file that is not there reads as empty.</summary>
internal sealed class ReadOnlyDisk(string folder) : IDisk
{
    public bool Exists(string name) => File.Exists(Path.Combine(folder, name));

    public IDiskFile Open(string name) =>
        Exists(name) ? DiskFile.ForReading(Path.Combine(folder, name)) : new MemoryDisk().Open(name);

    public void Rename(string name, string newName) => throw new IOException($"{folder} is open for reading only");

    public void Dispose() { }
}
