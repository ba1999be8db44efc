using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Packs;

/// <summary>The residual's layers and the usual field.</summary>
internal static class TimeScaleSection
{
    // The quantiser's step, as a share of the typical residual.
    private const float UsualStep = 0.25f;

    public static void Write(BinaryWriter writer, Prior prior, TimeScales scales)
    {
        WriteLayer(writer, scales.Fast);
        WriteLayer(writer, scales.Slow);
        writer.Write(scales.IsFromDailyImages);
        if (scales.IsFromDailyImages)
        {
            float step = UsualStep * PackSections.TypicalSd(prior.Residual);
            var encoder = new BitEncoder();
            new FieldCoder(prior.Sea, encoder).Write(scales.UsualLog10.Span, step);
            writer.Write(step);
            writer.WriteBlock(encoder.Finish());
        }
    }

    public static TimeScales Read(BinaryReader reader, Sea sea)
    {
        ResidualLayer fast = ReadLayer(reader);
        ResidualLayer slow = ReadLayer(reader);
        if (!reader.ReadBoolean())
        {
            return new(fast, slow, default);
        }

        float step = reader.ReadSingle();
        return new(fast, slow, new FieldCoder(sea, new BitDecoder(reader.ReadBlock())).Read(step));
    }

    private static void WriteLayer(BinaryWriter writer, ResidualLayer layer)
    {
        writer.Write((float)layer.Variance);
        writer.Write((float)layer.DecayDays);
        writer.Write((byte)layer.Sizes.Count);
        foreach (PatchSize size in layer.Sizes)
        {
            // Rounded down, so that the shares never add up to more than 1.
            writer.Write((ushort)(size.Share * ushort.MaxValue));
            writer.Write((float)size.RangeKm);
            writer.Write((float)size.KmPerLog10);
        }
    }

    private static ResidualLayer ReadLayer(BinaryReader reader)
    {
        float variance = reader.ReadSingle();
        float decayDays = reader.ReadSingle();
        var sizes = new PatchSize[PackSections.AtMost(reader.ReadByte(), ResidualLayer.MostSizes, "sizes of patch")];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = new(reader.ReadUInt16() / (ushort.MaxValue + 1.0), reader.ReadSingle(), reader.ReadSingle());
        }

        return new(variance, decayDays, sizes);
    }
}
