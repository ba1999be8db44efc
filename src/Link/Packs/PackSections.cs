using System.Numerics.Tensors;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Packs;

/// <summary>What an outlook section holds.</summary>
internal sealed record Expectations(
    DateTimeOffset From,
    DateTimeOffset Until,
    Outlook[] Outlooks,
    SatelliteView[] Views
);

/// <summary>
/// The four sections that every pack has. Each needs only the sea to be read, and ends in one arithmetic code.
/// </summary>
internal static class PackSections
{
    // Quantiser steps. Those of fields in log10 are shares of the typical residual, which they must not add to.
    private const float FieldStep = 0.1f;
    private const float ModeStep = 0.15f;
    private const float ChangeStep = 0.5f;
    private const float FadeStep = 2;
    private const float LogSdStep = 0.15f;
    private const float CurrentStepMps = 0.02f;

    public static void WriteSea(BinaryWriter writer, Sea sea)
    {
        GeoGrid grid = sea.Grid;
        foreach (
            double value in (ReadOnlySpan<double>)[grid.SouthWest.Lat, grid.SouthWest.Lon, grid.LatStep, grid.LonStep]
        )
        {
            writer.Write(value);
        }

        writer.Write((ushort)grid.Rows);
        writer.Write((ushort)grid.Columns);
        var encoder = new BitEncoder();
        CodeMask(encoder, [.. Enumerable.Range(0, grid.Pixels).Select(pixel => sea.CellOf(pixel) >= 0)], grid.Columns);
        writer.Write(encoder.Finish());
    }

    public static Sea ReadSea(BinaryReader reader)
    {
        var grid = new GeoGrid(
            new(reader.ReadDouble(), reader.ReadDouble()),
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadUInt16(),
            reader.ReadUInt16()
        );
        bool[] mask = new bool[AtMost(grid.Pixels, Pack.MaxPixels, "pixels")];
        CodeMask(Rest(reader), mask, grid.Columns);
        return new(grid, mask);
    }

    public static void WriteCovariance(BinaryWriter writer, Prior prior)
    {
        float step = ModeStep * TypicalSd(prior.Residual);
        Residual residual = prior.Residual;
        writer.Write(step);
        writer.Write((float)residual.RangeKm);
        writer.Write((float)residual.DecayDays);
        writer.Write((float)residual.Nugget);
        writer.Write((byte)prior.Modes.Count);
        var encoder = new BitEncoder();
        var fields = new FieldCoder(prior.Sea, encoder);
        float[] logSd = new float[prior.Sea.Cells];
        TensorPrimitives.Log(residual.SdLog10.Span, logSd);
        fields.Write(logSd, LogSdStep);
        foreach (Mode mode in prior.Modes)
        {
            writer.Write((float)mode.DecayDays);
            fields.Write(mode.Log10.Span, step);
        }

        writer.Write(encoder.Finish());
    }

    public static (Mode[] Modes, Residual Residual) ReadCovariance(BinaryReader reader, Sea sea)
    {
        float step = reader.ReadSingle();
        float rangeKm = reader.ReadSingle();
        float decayDays = reader.ReadSingle();
        float nugget = reader.ReadSingle();
        float[] decays =
        [
            .. Enumerable.Range(0, AtMost(reader.ReadByte(), Pack.MaxModes, "modes")).Select(_ => reader.ReadSingle()),
        ];
        var fields = new FieldCoder(sea, Rest(reader));
        float[] sd = fields.Read(LogSdStep);
        TensorPrimitives.Exp(sd, sd);
        return ([.. decays.Select(decay => new Mode(fields.Read(step), decay))], new(sd, rangeKm, decayDays, nugget));
    }

    /// <summary>
    /// The outlook nearest the middle of the period goes first and finest. The others go as changes from their
    /// neighbour.
    /// </summary>
    public static void WriteOutlooks(BinaryWriter writer, Prior prior)
    {
        int count = prior.Outlooks.Count,
            key = Enumerable.Range(0, count).MinBy(i => (prior.Outlooks[i].Time - prior.Midpoint).Duration());
        writer.Write7BitEncodedInt64(prior.ValidFrom.ToUnixTimeSeconds());
        writer.Write7BitEncodedInt64(prior.ValidUntil.ToUnixTimeSeconds());
        writer.Write((byte)count);
        writer.Write((byte)key);
        var encoder = new BitEncoder();
        var fields = new FieldCoder(prior.Sea, encoder);
        float[][] sent = new float[count][];
        foreach ((int index, int from) in CodingOrder(count, key))
        {
            Outlook outlook = prior.Outlooks[index];
            float changeStep = outlook.Time <= prior.ValidUntil ? ChangeStep : FadeStep;
            var step = (Half)(TypicalSd(prior.Residual) * (index == key ? FieldStep : changeStep));
            writer.Write7BitEncodedInt64(outlook.Time.ToUnixTimeSeconds());
            writer.Write((Half)outlook.Spread);
            writer.Write(step);
            float[] start = index == key ? new float[prior.Sea.Cells] : sent[from],
                change = new float[start.Length];
            TensorPrimitives.Subtract(outlook.Log10.Span, start, change);
            TensorPrimitives.Add(fields.Write(change, (float)step), start, sent[index] = change);
        }

        writer.Write(encoder.Finish());
    }

    public static Expectations ReadOutlooks(BinaryReader reader, Sea sea)
    {
        DateTimeOffset from = ReadTime(reader);
        DateTimeOffset until = ReadTime(reader);
        var outlooks = new Outlook[AtMost(reader.ReadByte(), Pack.MaxOutlooks, "outlooks")];
        int key = AtMost(reader.ReadByte(), outlooks.Length - 1, "outlooks before the first");
        var heads = outlooks
            .Select(_ => (Time: ReadTime(reader), Spread: (double)reader.ReadHalf(), Step: (float)reader.ReadHalf()))
            .ToArray();
        var fields = new FieldCoder(sea, Rest(reader));
        foreach (((int index, int neighbour), var head) in CodingOrder(outlooks.Length, key).Zip(heads))
        {
            float[] field = fields.Read(head.Step);
            TensorPrimitives.Add(field, index == key ? new float[sea.Cells] : outlooks[neighbour].Log10.Span, field);
            outlooks[index] = new(head.Time, field, head.Spread);
        }

        return new(from, until, outlooks, []);
    }

    public static void WriteCurrents(BinaryWriter writer, Prior prior)
    {
        if (prior.Currents is { } currents)
        {
            var encoder = new BitEncoder();
            var fields = new FieldCoder(prior.Sea, encoder);
            fields.Write(currents.EastMps.Span, CurrentStepMps);
            fields.Write(currents.NorthMps.Span, CurrentStepMps);
            writer.Write(encoder.Finish());
        }
    }

    public static CurrentField? ReadCurrents(BinaryReader reader, Sea sea) =>
        reader.BaseStream.Length > 0 && new FieldCoder(sea, Rest(reader)) is var fields
            ? new(fields.Read(CurrentStepMps), fields.Read(CurrentStepMps))
            : null;

    private static IEnumerable<(int Index, int From)> CodingOrder(int count, int key) =>
        Enumerable.Range(0, count).OrderBy(i => Math.Abs(i - key)).Select(i => (i, i + Math.Sign(key - i)));

    public static float TypicalSd(Residual residual) =>
        Math.Max(0.005f, residual.SdLog10.ToArray().Order().ElementAt(residual.SdLog10.Length / 2));

    /// <summary>Each pixel is coded with odds learnt from those that had the same four earlier neighbours.</summary>
    private static void CodeMask(IBitCoder coder, bool[] mask, int columns)
    {
        var odds = new Odds[16];
        for (int pixel = 0; pixel < mask.Length; pixel++)
        {
            int context =
                Bit(pixel - 1)
                + (2 * Bit(pixel - columns))
                + (4 * Bit(pixel - columns - 1))
                + (columns > 1 ? 8 * Bit(pixel - columns + 1) : 0);
            mask[pixel] = coder.Code(ref odds[context], mask[pixel]);
        }

        int Bit(int pixel) => pixel >= 0 && mask[pixel] ? 1 : 0;
    }

    private static DateTimeOffset ReadTime(BinaryReader reader) =>
        DateTimeOffset.FromUnixTimeSeconds(reader.Read7BitEncodedInt64());

    public static BitDecoder Rest(BinaryReader reader) =>
        new(reader.ReadBytes((int)(reader.BaseStream.Length - reader.BaseStream.Position)));

    public static int AtMost(int count, int limit, string what) =>
        count <= limit
            ? count
            : throw new InvalidDataException($"the pack claims {count} {what}, and the limit is {limit}");
}
