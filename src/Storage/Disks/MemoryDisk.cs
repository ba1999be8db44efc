namespace ChlEdge.Storage.Disks;

/// <summary>Files that last as long as the process: the last resort of a device whose card cannot be used.</summary>
internal sealed class MemoryDisk : IDisk
{
    public Dictionary<string, MemoryStream> Files { get; } = [];

    public bool Exists(string name) => Files.ContainsKey(name);

    public IDiskFile Open(string name) => new MemoryFile(Files[name] = Files.GetValueOrDefault(name) ?? new());

    public void Rename(string name, string newName)
    {
        Files.Add(newName, Files[name]);
        Files.Remove(name);
    }

    public void Dispose() { }

    private sealed class MemoryFile(MemoryStream content) : IDiskFile
    {
        public long Length => content.Length;

        public void Read(long offset, Span<byte> buffer)
        {
            content.Position = offset;
            buffer[content.Read(buffer)..].Clear();
        }

        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            content.Position = offset;
            content.Write(bytes);
        }

        public void Empty() => content.SetLength(0);

        public void Flush() { }

        public void Dispose() { }
    }
}
