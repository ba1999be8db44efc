using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Packs;

/// <summary>A pack without the sections that the receiver's present pack already has.</summary>
/// <remarks>
/// Its version is 1 unless it has optional sections. One of those that is left out is named by its tag.
/// </remarks>
internal static class PackPatch
{
    public static byte[] Make(byte[] pack, byte[]? present)
    {
        byte[][] known = present is null ? [] : Pack.Split(present);
        BitWriter writer = new BitWriter().Bits(Pack.Id(pack), 32);
        foreach ((int index, byte[] section) in Pack.Split(pack).Index())
        {
            byte[] name = index < Pack.Version1Sections ? [] : [.. section.Take(1)];
            bool isSame = Find(known, index, name)?.SequenceEqual(section) ?? false;
            writer.Flag(isSame).Bytes(isSame ? name : section);
        }

        return writer.ToArray();
    }

    /// <exception cref="InvalidDataException">The patch is damaged, or was made for another present pack.</exception>
    public static byte[] Apply(byte[] patch, byte[]? present)
    {
        byte[][] known = present is null ? [] : Pack.Split(present);
        var reader = new BitReader(patch);
        long id = reader.Bits(32);
        List<byte[]> sections = [];
        while (sections.Count < Pack.Version1Sections || reader.BitsLeft >= 8)
        {
            bool isSame = reader.Flag();
            byte[] sent = reader.Bytes();
            sections.Add(isSame ? Find(known, sections.Count, sent) ?? [] : sent);
            if (sections.Sum(section => section.Length + 1) > Pack.MaxBytes || sections.Count > Pack.MostSections)
            {
                throw new InvalidDataException("it makes a pack that is too large");
            }
        }

        byte[] pack = Pack.Join([.. sections]);
        return Pack.Id(pack) == id
            ? pack
            : throw new InvalidDataException("it updates a pack that this device does not have");
    }

    /// <summary>One of the first four sections by its place, or an optional one by its tag.</summary>
    private static byte[]? Find(byte[][] sections, int index, byte[] tag) =>
        index < Pack.Version1Sections
            ? sections.ElementAtOrDefault(index)
            : sections.Skip(Pack.Version1Sections).FirstOrDefault(section => section.AsSpan().StartsWith(tag));
}
