using ChlEdge.Storage.Pages;

namespace ChlEdge.Storage.Records;

/// <summary>
/// Finds the sound records of a damaged database by their signatures and checksums, trusting nothing else in it.
/// </summary>
internal static class Salvage
{
    /// <summary>The latest whole version of each record. Only their places are held in memory.</summary>
    public static IEnumerable<(string Key, byte[] Value)> Records(PageFile pages)
    {
        byte[] page = new byte[PageFile.PageBytes];
        foreach (
            IGrouping<string, Place> record in Places(pages, page)
                .GroupBy(place => place.Key)
                .OrderBy(record => record.Key, StringComparer.Ordinal)
        )
        {
            Place[]? whole = record
                .GroupBy(place => place.Commit)
                .OrderByDescending(version => version.Key)
                .Select(version => version.DistinctBy(place => place.Index).OrderBy(place => place.Index).ToArray())
                .FirstOrDefault(parts => parts.Length == parts[0].Count);
            if (whole is not null)
            {
                yield return (record.Key, [.. whole.SelectMany(Fetch)]);
            }
        }

        byte[] Fetch(Place place)
        {
            pages.TryRead(place.Page, page);
            return RecordPart.Decode(page.AsMemory(place.Offset))?.Bytes.ToArray()
                ?? throw new IOException("the card gives different bytes each time that it is read");
        }
    }

    private static IEnumerable<Place> Places(PageFile pages, byte[] page)
    {
        for (int number = 0; number < pages.Pages; number++)
        {
            pages.TryRead(number, page);
            for (int offset = 0; page.AsSpan(offset).IndexOf(RecordPart.Signature) is >= 0 and int gap; offset++)
            {
                offset += gap;
                if (RecordPart.Decode(page.AsMemory(offset)) is { } part)
                {
                    yield return new(part.Key, part.Commit, part.Index, part.Count, number, offset);

                    // A value may hold bytes that look like a record.
                    offset += part.Bytes.Length;
                }
            }
        }
    }

    private readonly record struct Place(string Key, long Commit, int Index, int Count, int Page, int Offset);
}
