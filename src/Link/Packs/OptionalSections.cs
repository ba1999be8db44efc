using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Packs;

/// <summary>What an optional section holds. The numbers are stored and transmitted, and stay as they are.</summary>
internal enum SectionTag : byte
{
    TimeScales = 1,
}

/// <summary>
/// The sections that version 2 adds after the first four. Each starts with its tag, and a reader passes over one whose
/// tag it does not know.
/// </summary>
/// <param name="TimeScales">The residual's layers, and the usual field.</param>
internal sealed record OptionalSections(TimeScales? TimeScales = null)
{
    /// <summary>There are none for a prior that version 1 can hold.</summary>
    public static IEnumerable<byte[]> Write(Prior prior)
    {
        if (prior.TimeScales is { } scales)
        {
            yield return Tagged(SectionTag.TimeScales, writer => TimeScaleSection.Write(writer, prior, scales));
        }
    }

    public static OptionalSections Read(IEnumerable<byte[]> sections, Sea sea)
    {
        var found = new OptionalSections();
        foreach (byte[] section in sections)
        {
            using BinaryReader reader = Blocks.ReaderOf(section);
            found = (SectionTag)reader.ReadByte() switch
            {
                SectionTag.TimeScales => found with { TimeScales = TimeScaleSection.Read(reader, sea) },
                _ => found,
            };
        }

        return found;
    }

    private static byte[] Tagged(SectionTag tag, Action<BinaryWriter> write) => [(byte)tag, .. Blocks.Written(write)];
}
