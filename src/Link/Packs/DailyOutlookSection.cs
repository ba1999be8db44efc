using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Link.Packs;

/// <summary>
/// The outlooks and views of a prior made from daily images. This is all that changes from one day's pack to the next.
/// </summary>
/// <remarks>The outlooks go first, forwards in time, and then the views, backwards from the first outlook.</remarks>
internal static class DailyOutlookSection
{
    public const int MostViews = 32;

    // Quantiser steps, as shares of the typical residual. A view's field only has to place old readings against the
    // images.
    private const float FirstStep = 0.3f;
    private const float ChangeStep = 0.4f;
    private const float FadeStep = 2;
    private const float ViewStep = 1.5f;

    /// <param name="writer">Takes the section.</param>
    /// <param name="prior">Its outlooks and views.</param>
    /// <param name="usual">The usual field, as the reader will have it.</param>
    public static void Write(BinaryWriter writer, Prior prior, ReadOnlyMemory<float> usual)
    {
        var encoder = new BitEncoder();
        var chain = new FieldChain(prior.Sea, usual, encoder);
        float typicalSd = PackSections.TypicalSd(prior.Residual);
        long start = prior.ValidFrom.ToUnixTimeSeconds();
        writer.Write7BitEncodedInt64(start);
        WriteTime(writer, prior.ValidUntil, start);
        writer.Write(typicalSd);
        writer.Write((byte)prior.Outlooks.Count);
        writer.Write((byte)prior.Views.Count);
        var heads = new MemoryStream();
        using var head = new BinaryWriter(heads);
        float[]? first = null;
        foreach (Outlook outlook in prior.Outlooks)
        {
            WriteTime(head, outlook.Time, start);
            head.Write((Half)outlook.Spread);
            float step = OutlookStep(first is null, outlook.Time > prior.ValidUntil);
            float[] sent = chain.Write(head, outlook.Log10.Span, step * typicalSd);
            first ??= sent;
        }

        chain.Restart(first);
        var clouds = new CloudCoder(prior.Sea, encoder);
        foreach (SatelliteView view in prior.Views.Reverse())
        {
            WriteTime(head, view.Time, start);
            clouds.Code(view.IsClear);
            if (clouds.CodeHasField(!view.Log10.IsEmpty))
            {
                chain.Write(head, view.Log10.Span, ViewStep * typicalSd);
            }
        }

        writer.WriteBlock(heads.ToArray());
        writer.Write(encoder.Finish());
    }

    public static Expectations Read(BinaryReader reader, Sea sea, ReadOnlyMemory<float> usual)
    {
        long start = reader.Read7BitEncodedInt64();
        DateTimeOffset until = ReadTime(reader, start);
        float typicalSd = reader.ReadSingle();
        var outlooks = new Outlook[PackSections.AtMost(reader.ReadByte(), Pack.MaxOutlooks, "outlooks")];
        var views = new SatelliteView[PackSections.AtMost(reader.ReadByte(), MostViews, "views")];
        using var head = new BinaryReader(new MemoryStream(reader.ReadBlock()));
        BitDecoder decoder = PackSections.Rest(reader);
        var chain = new FieldChain(sea, usual, decoder);
        for (int i = 0; i < outlooks.Length; i++)
        {
            DateTimeOffset time = ReadTime(head, start);
            double spread = (double)head.ReadHalf();
            outlooks[i] = new(time, chain.Read(head, OutlookStep(i == 0, time > until) * typicalSd), spread);
        }

        chain.Restart(
            outlooks.Length > 0 ? outlooks[0].Log10.Span : throw new InvalidDataException("the pack has no outlook")
        );
        var clouds = new CloudCoder(sea, decoder);
        for (int i = views.Length - 1; i >= 0; i--)
        {
            DateTimeOffset time = ReadTime(head, start);
            bool[] isClear = clouds.Code(null);
            views[i] = new(
                time,
                isClear,
                clouds.CodeHasField(false) ? chain.Read(head, ViewStep * typicalSd) : default
            );
        }

        return new(DateTimeOffset.FromUnixTimeSeconds(start), until, outlooks, views);
    }

    private static float OutlookStep(bool isFirst, bool isExpired) =>
        (isFirst, isExpired) switch
        {
            (true, _) => FirstStep,
            (false, false) => ChangeStep,
            (false, true) => FadeStep,
        };

    /// <summary>
    /// Seconds from the start, with the sign in the lowest bit so that small ones of either sign are short.
    /// </summary>
    private static void WriteTime(BinaryWriter writer, DateTimeOffset time, long start)
    {
        long seconds = time.ToUnixTimeSeconds() - start;
        writer.Write7BitEncodedInt64((seconds << 1) ^ (seconds >> 63));
    }

    private static DateTimeOffset ReadTime(BinaryReader reader, long start)
    {
        long folded = reader.Read7BitEncodedInt64();
        return DateTimeOffset.FromUnixTimeSeconds(start + ((folded >>> 1) ^ -(folded & 1)));
    }

    /// <summary>
    /// Codes which blocks each view saw, with odds learnt from the block before and from the view before.
    /// </summary>
    private sealed class CloudCoder(Sea sea, IBitCoder coder)
    {
        private readonly Odds[] _odds = new Odds[4];
        private Odds _fieldOdds;
        private bool[] _last = new bool[ViewBlocks.Of(sea).Count];

        /// <summary>Writes a view's blocks, or reads them if none are given.</summary>
        public bool[] Code(bool[]? isClear)
        {
            bool[] coded = new bool[_last.Length];
            for (int block = 0; block < coded.Length; block++)
            {
                int context = (_last[block] ? 1 : 0) + (block > 0 && coded[block - 1] ? 2 : 0);
                coded[block] = coder.Code(ref _odds[context], isClear?[block] ?? false);
            }

            _last = coded;
            return coded;
        }

        public bool CodeHasField(bool hasField) => coder.Code(ref _fieldOdds, hasField);
    }
}
