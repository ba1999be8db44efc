namespace ChlEdge.Storage.Disks;

/// <summary>A folder of files. Whatever fails throws <see cref="IOException"/>.</summary>
internal interface IDisk : IDisposable
{
    bool Exists(string name);

    /// <summary>Opens a file, creating it if need be. On a read-only card it opens, and its writes fail.</summary>
    IDiskFile Open(string name);

    /// <summary>Renames a closed file, at once and durably.</summary>
    void Rename(string name, string newName);
}

/// <summary>A file. A power cut may keep any part of what was written since the last flush.</summary>
internal interface IDiskFile : IDisposable
{
    long Length { get; }

    /// <summary>Fills the buffer, with zeros past the end of the file.</summary>
    void Read(long offset, Span<byte> buffer);

    void Write(long offset, ReadOnlySpan<byte> bytes);

    void Empty();

    /// <summary>Returns when everything written is on the medium.</summary>
    void Flush();
}
