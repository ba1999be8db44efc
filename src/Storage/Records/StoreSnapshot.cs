using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Pages;
using ChlEdge.Text.Files;

namespace ChlEdge.Storage.Records;

/// <summary>A copy of a store that a user named, which is read and never written.</summary>
internal sealed class StoreSnapshot : IDisposable
{
    private readonly PageFile _pages;

    /// <exception cref="InputException">It is missing, damaged or not a store.</exception>
    public StoreSnapshot(string path)
    {
        InputFile.Open(path).Dispose();
        _pages = new(new ReadOnlyDisk(Path.GetDirectoryName(Path.GetFullPath(path))!), Path.GetFileName(path));
        if (Fault() is { } fault)
        {
            Dispose();
            throw new InputException($"{path} {fault}.");
        }
    }

    public IEnumerable<(string Key, byte[] Value)> Records() => Salvage.Records(_pages);

    public bool Has(string key) => Records().Any(record => record.Key == key);

    public void Dispose() => _pages.Dispose();

    private string? Fault()
    {
        byte[] page = new byte[PageFile.PageBytes];
        if (_pages.Pages == 0 || !_pages.TryRead(0, page))
        {
            return "is not a ChlEdge store";
        }

        if (
            _pages.IsDamaged
            || !Enumerable.Range(0, Database.PagesNamedBy(page)).All(number => _pages.TryRead(number, page))
        )
        {
            return "is damaged or cut short";
        }

        byte[]? tally = Records().FirstOrDefault(record => record.Key == RecordStore.TallyKey).Value;
        return tally is [RecordStore.Version, ..] ? null : "was written by a later version of ChlEdge";
    }
}
