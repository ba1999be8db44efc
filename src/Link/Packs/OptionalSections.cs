using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Packs;

/// <summary>What an optional section holds. The numbers are stored and transmitted, and stay as they are.</summary>
internal enum SectionTag : byte
{
    TimeScales = 1,
    SeaFloor = 2,
}

/// <summary>
/// The sections that version 2 adds after the first four. Each starts with its tag, and a reader passes over one whose
/// tag it does not know.
/// </summary>
/// <param name="TimeScales">The residual's layers, and the usual field.</param>
/// <param name="SeaFloor">The chart.</param>
internal sealed record OptionalSections(TimeScales? TimeScales = null, SeaFloor? SeaFloor = null)
{
    /// <summary>There are none for a prior that version 1 can hold.</summary>
    public static IEnumerable<byte[]> Write(Prior prior)
    {
        if (prior.TimeScales is { } scales)
        {
            yield return Tagged(SectionTag.TimeScales, writer => TimeScaleSection.Write(writer, prior, scales));
        }

        if (prior.SeaFloor is { } floor)
        {
            yield return Write(floor);
        }
    }

    public static byte[] Write(SeaFloor floor) =>
        Tagged(SectionTag.SeaFloor, writer => SeaFloorSection.Write(writer, floor));

    public static OptionalSections Read(IEnumerable<byte[]> sections, Sea sea)
    {
        var found = new OptionalSections();
        foreach (byte[] section in sections)
        {
            using BinaryReader reader = Blocks.ReaderOf(section);
            found = (SectionTag)reader.ReadByte() switch
            {
                SectionTag.TimeScales => found with { TimeScales = TimeScaleSection.Read(reader, sea) },
                SectionTag.SeaFloor => found with { SeaFloor = SeaFloorSection.Read(reader, sea.Grid) },
                _ => found,
            };
        }

        return found;
    }

    private static byte[] Tagged(SectionTag tag, Action<BinaryWriter> write) => [(byte)tag, .. Blocks.Written(write)];
}
