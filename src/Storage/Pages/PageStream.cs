namespace ChlEdge.Storage.Pages;

/// <summary>A <see cref="PageFile"/> as LiteDB sees it. LiteDB reads and writes whole pages only.</summary>
internal sealed class PageStream(PageFile pages) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => (long)pages.Pages * PageFile.PageBytes;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) =>
        pages.TryRead(NextPage(count), buffer.AsSpan(offset, count))
            ? count
            : throw new InvalidDataException("a page does not match its checksum");

    public override void Write(byte[] buffer, int offset, int count) =>
        pages.Write(NextPage(count), buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush() { }

    private int NextPage(int count)
    {
        if (count != PageFile.PageBytes || Position % PageFile.PageBytes != 0)
        {
            throw new NotSupportedException("Only whole pages are read and written.");
        }

        Position += count;
        return (int)(Position / PageFile.PageBytes) - 1;
    }
}
