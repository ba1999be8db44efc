using System.Buffers.Binary;
using System.IO.Hashing;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;

namespace ChlEdge.Link.Packs;

/// <summary>
/// A prior as a few kilobytes: a signature and version, sections that each follow their length, and a CRC-32.
/// </summary>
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

    /// <summary>Version 2 adds the optional sections. A prior that needs none is still written as version 1.</summary>
    internal const byte NewestVersion = 2;

    internal const int Version1Sections = 4;

    internal const int MostSections = 64;
    private const int ChecksumBytes = sizeof(uint);
    private const int SeaSection = 0;
    private const int CovarianceSection = 1;
    private const int OutlookSection = 2;
    private const int CurrentSection = 3;

    private static ReadOnlySpan<byte> Signature => "CHLP"u8;

    /// <summary>
    /// Packs a prior. Fields are rounded to well within their own uncertainty, and times to the second.
    /// </summary>
    public static byte[] Encode(Prior prior)
    {
        CheckSize(prior);
        byte[][] optional = [.. OptionalSections.Write(prior)];
        byte[][] sections =
        [
            Blocks.Written(writer => PackSections.WriteSea(writer, prior.Sea)),
            Blocks.Written(writer => PackSections.WriteCovariance(writer, prior)),
            Outlooks(prior, OptionalSections.Read(optional, prior.Sea).TimeScales),
            Blocks.Written(writer => PackSections.WriteCurrents(writer, prior)),
        ];
        return Join([.. sections, .. optional]);
    }

    /// <summary>Unpacks a prior.</summary>
    /// <exception cref="InvalidDataException">
    /// It is no pack, is damaged, or is of a later version. The message says which.
    /// </exception>
    public static Prior Decode(ReadOnlySpan<byte> pack)
    {
        try
        {
            byte[][] bytes = Split(pack);
            BinaryReader[] sections = [.. bytes.Select(Blocks.ReaderOf)];
            Sea sea = PackSections.ReadSea(sections[SeaSection]);
            (TimeScales? scales, SeaFloor? floor) = OptionalOf(bytes, sea);
            (Mode[] modes, Residual residual) = PackSections.ReadCovariance(sections[CovarianceSection], sea);
            Expectations expected = scales is { IsFromDailyImages: true }
                ? DailyOutlookSection.Read(sections[OutlookSection], sea, scales.UsualLog10)
                : PackSections.ReadOutlooks(sections[OutlookSection], sea);
            CurrentField? currents = PackSections.ReadCurrents(sections[CurrentSection], sea);
            return new Prior(
                sea,
                expected.From,
                expected.Until,
                expected.Outlooks,
                modes,
                residual,
                currents,
                scales,
                expected.Views
            ).WithSeaFloor(floor);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("the pack's checksum is right, but its contents make no sense", error);
        }
    }

    /// <summary>
    /// A pack with the period, outlooks and views of a later prior for the same sea, and all else as it was.
    /// </summary>
    internal static byte[] WithOutlooksOf(byte[] pack, Prior later)
    {
        CheckSize(later);
        byte[][] sections = Split(pack);
        sections[OutlookSection] = Outlooks(later, OptionalOf(sections, later.Sea).TimeScales);
        return Join(sections);
    }

    /// <summary>A pack with the currents of a prior for the same sea, and all else as it was.</summary>
    internal static byte[] WithCurrentsOf(byte[] pack, Prior prior)
    {
        byte[][] sections = Split(pack);
        sections[CurrentSection] = Blocks.Written(writer => PackSections.WriteCurrents(writer, prior));
        return Join(sections);
    }

    /// <summary>A pack with another chart on the same grid, and all else as it was.</summary>
    internal static byte[] WithSeaFloor(byte[] pack, SeaFloor floor)
    {
        IEnumerable<byte[]> others = Split(pack)
            .Where((section, index) => index < Version1Sections || section is not [(byte)SectionTag.SeaFloor, ..]);
        return Join([.. others, OptionalSections.Write(floor)]);
    }

    /// <summary>Whether a prior's cells are exactly those of a pack.</summary>
    internal static bool HasSeaOf(byte[] pack, Prior prior) =>
        Split(pack)[SeaSection].SequenceEqual(Blocks.Written(writer => PackSections.WriteSea(writer, prior.Sea)));

    /// <summary>
    /// The pack for a device that reads version 1 alone: the same outlooks, and a residual with one pace.
    /// </summary>
    internal static byte[] AsVersion1(byte[] pack)
    {
        if (VersionOf(pack) == 1)
        {
            return pack;
        }

        // The other sections are kept to the byte, so that an update of such a device still leaves them out.
        Prior prior = Decode(pack);
        byte[][] sections = Split(pack)[..Version1Sections];
        if (prior.TimeScales is { IsFromDailyImages: true })
        {
            sections[OutlookSection] = Outlooks(prior, null);
        }

        return Join(sections);
    }

    /// <summary>A pack's identity on the link and in the stores: its checksum.</summary>
    internal static uint Id(ReadOnlySpan<byte> pack) => BinaryPrimitives.ReadUInt32LittleEndian(pack[^ChecksumBytes..]);

    internal static byte VersionOf(ReadOnlySpan<byte> pack) => pack[Signature.Length];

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

    /// <summary>
    /// Puts the sea, covariance, outlook and current sections in their frame, and then any optional ones.
    /// </summary>
    internal static byte[] Join(byte[][] sections)
    {
        byte[] body = Blocks.Written(writer =>
        {
            writer.Write(Signature);
            writer.Write(sections.Length == Version1Sections ? (byte)1 : NewestVersion);
            Array.ForEach(sections, writer.WriteBlock);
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

        if (VersionOf(pack) is 0 or > NewestVersion)
        {
            throw new InvalidDataException(
                $"the pack has format version {VersionOf(pack)}, and this program reads up to version {NewestVersion}. Update it"
            );
        }

        using BinaryReader reader = Blocks.ReaderOf(pack[(Signature.Length + 1)..^ChecksumBytes].ToArray());
        List<byte[]> sections = [.. Enumerable.Range(0, Version1Sections).Select(_ => reader.ReadBlock())];
        while (
            VersionOf(pack) > 1
            && sections.Count < MostSections
            && reader.BaseStream.Position < reader.BaseStream.Length
        )
        {
            sections.Add(reader.ReadBlock());
        }

        return [.. sections];
    }

    private static void CheckSize(Prior prior)
    {
        GeoGrid grid = prior.Sea.Grid;
        if (
            grid.Pixels > MaxPixels
            || Math.Max(grid.Rows, grid.Columns) > ushort.MaxValue
            || prior.Modes.Count > MaxModes
            || prior.Outlooks.Count > MaxOutlooks
            || prior.Views.Count > DailyOutlookSection.MostViews
        )
        {
            throw new ArgumentException(
                $"A pack holds at most {MaxPixels} pixels, {MaxModes} modes and {MaxOutlooks} outlooks.",
                nameof(prior)
            );
        }
    }

    private static OptionalSections OptionalOf(byte[][] sections, Sea sea) =>
        OptionalSections.Read(sections.Skip(Version1Sections), sea);

    /// <summary>The outlook section for a reader that will have these layers.</summary>
    private static byte[] Outlooks(Prior prior, TimeScales? scales) =>
        scales is { IsFromDailyImages: true }
            ? Blocks.Written(writer => DailyOutlookSection.Write(writer, prior, scales.UsualLog10))
            : Blocks.Written(writer => PackSections.WriteOutlooks(writer, prior));
}
