using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Packs;

/// <summary>A pack without the sections that the receiver's present pack already has.</summary>
internal static class PackPatch
{
    public static byte[] Make(byte[] pack, byte[]? present)
    {
        byte[][]? known = present is null ? null : Pack.Split(present);
        BitWriter writer = new BitWriter().Bits(Pack.Id(pack), 32);
        foreach ((int index, byte[] section) in Pack.Split(pack).Index())
        {
            bool isSame = known is not null && known[index].SequenceEqual(section);
            writer.Flag(isSame).Bytes(isSame ? [] : section);
        }

        return writer.ToArray();
    }

    /// <exception cref="InvalidDataException">The patch is damaged, or was made for another present pack.</exception>
    public static byte[] Apply(byte[] patch, byte[]? present)
    {
        byte[][]? known = present is null ? null : Pack.Split(present);
        var reader = new BitReader(patch);
        long id = reader.Bits(32);
        byte[] pack = Pack.Join([Section(0), Section(1), Section(2), Section(3)]);
        return Pack.Id(pack) == id
            ? pack
            : throw new InvalidDataException("it updates a pack that this device does not have");

        byte[] Section(int index) =>
            (reader.Flag(), reader.Bytes()) switch
            {
                (true, _) => known?[index] ?? [],
                (false, byte[] section) => section,
            };
    }
}
