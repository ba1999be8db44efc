using System.Buffers.Binary;
using System.IO.Hashing;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;

namespace ChlEdge.Link.Packs;

/// <summary>A prior as a few kilobytes: a signature and version, four sections that each follow their length, and a CRC-32.</summary>
public static class Pack
{
    /// <summary>The most pixels, land included, in a pack's grid.</summary>
    public const int MaxPixels = 512 * 512;

    /// <summary>The most modes in a pack.</summary>
    public const int MaxModes = 32;

    /// <summary>The most outlooks in a pack.</summary>
    public const int MaxOutlooks = 16;

    /// <summary>The largest pack.</summary>
    public const int MaxBytes = 4 << 20;

    private const byte Version = 1;
    private const int ChecksumBytes = sizeof(uint);

    private static ReadOnlySpan<byte> Signature => "CHLP"u8;

    /// <summary>Packs a prior. Fields are rounded to well within their own uncertainty, and times to the second.</summary>
    public static byte[] Encode(Prior prior)
    {
        GeoGrid grid = prior.Sea.Grid;
        if (
            grid.Pixels > MaxPixels
            || Math.Max(grid.Rows, grid.Columns) > ushort.MaxValue
            || prior.Modes.Count > MaxModes
            || prior.Outlooks.Count > MaxOutlooks
        )
        {
            throw new ArgumentException(
                $"A pack holds at most {MaxPixels} pixels, {MaxModes} modes and {MaxOutlooks} outlooks.",
                nameof(prior)
            );
        }

        return Join([
            Bytes(writer => PackSections.WriteSea(writer, prior.Sea)),
            Bytes(writer => PackSections.WriteCovariance(writer, prior)),
            Bytes(writer => PackSections.WriteOutlooks(writer, prior)),
            Bytes(writer => PackSections.WriteCurrents(writer, prior)),
        ]);
    }

    /// <summary>Unpacks a prior.</summary>
    /// <exception cref="InvalidDataException">It is no pack, is damaged, or is of a later version. The message says which.</exception>
    public static Prior Decode(ReadOnlySpan<byte> pack)
    {
        try
        {
            BinaryReader[] sections = [.. Split(pack).Select(section => new BinaryReader(new MemoryStream(section)))];
            Sea sea = PackSections.ReadSea(sections[0]);
            (Mode[] modes, Residual residual) = PackSections.ReadCovariance(sections[1], sea);
            (DateTimeOffset from, DateTimeOffset until, Outlook[] outlooks) = PackSections.ReadOutlooks(
                sections[2],
                sea
            );
            return new(sea, from, until, outlooks, modes, residual, PackSections.ReadCurrents(sections[3], sea));
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("the pack's checksum is right, but its contents make no sense", error);
        }
    }

    /// <summary>A pack's identity on the link and in the stores: its checksum.</summary>
    internal static uint Id(ReadOnlySpan<byte> pack) => BinaryPrimitives.ReadUInt32LittleEndian(pack[^ChecksumBytes..]);

    /// <summary>Reads a file that a user named.</summary>
    internal static (byte[] Bytes, Prior Prior) Load(string path)
    {
        byte[] bytes = InputFile.ReadAll(path, MaxBytes);
        try
        {
            return (bytes, Decode(bytes));
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: {error.Message}.", error);
        }
    }

    /// <summary>Puts the sea, covariance, outlook and current sections in their frame.</summary>
    internal static byte[] Join(byte[][] sections)
    {
        byte[] body = Bytes(writer =>
        {
            writer.Write(Signature);
            writer.Write(Version);
            foreach (byte[] section in sections)
            {
                writer.Write7BitEncodedInt(section.Length);
                writer.Write(section);
            }
        });
        return [.. body, .. Crc32.Hash(body)];
    }

    /// <summary>Checks the frame, and takes the sections out of it.</summary>
    internal static byte[][] Split(ReadOnlySpan<byte> pack)
    {
        if (!pack.StartsWith(Signature) || pack.Length > MaxBytes)
        {
            throw new InvalidDataException("this is not a ChlEdge pack. Make one with 'chledge pack'");
        }

        if (pack.Length <= Signature.Length + ChecksumBytes || Crc32.HashToUInt32(pack[..^ChecksumBytes]) != Id(pack))
        {
            throw new InvalidDataException(
                "the pack is damaged or cut short: its checksum does not match. Copy or make it again"
            );
        }

        if (pack[Signature.Length] != Version)
        {
            throw new InvalidDataException(
                $"the pack has format version {pack[Signature.Length]}, and this program reads version {Version}. Update it"
            );
        }

        using var reader = new BinaryReader(new MemoryStream(pack[(Signature.Length + 1)..^ChecksumBytes].ToArray()));
        return [Section(), Section(), Section(), Section()];

        byte[] Section() =>
            reader.Read7BitEncodedInt() is int length && length <= reader.BaseStream.Length - reader.BaseStream.Position
                ? reader.ReadBytes(length)
                : throw new EndOfStreamException();
    }

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }
}
