using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Exports;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Station.Web.Watching;

internal sealed record FlaggedReading(DateTimeOffset Time, float? Chl, string Reason);

/// <summary>
/// A device's readings as columns to plot, each beside the median and the 95% interval that its pack expected there.
/// </summary>
/// <param name="Count">How many readings the period has, of which the columns may hold fewer.</param>
/// <param name="FlaggedCount">How many of those were flagged.</param>
/// <param name="Seconds">Unix times.</param>
/// <param name="Chl">What was read.</param>
/// <param name="Reason">Why each was flagged, if it was.</param>
/// <param name="Prior">What was expected.</param>
/// <param name="PriorLow">The foot of the interval.</param>
/// <param name="PriorHigh">Its top.</param>
/// <param name="Flagged">The latest flagged readings, latest first.</param>
internal sealed record ReadingSeries(
    int Count,
    int FlaggedCount,
    long[] Seconds,
    float?[] Chl,
    string?[] Reason,
    float?[] Prior,
    float?[] PriorLow,
    float?[] PriorHigh,
    FlaggedReading[] Flagged
)
{
    private const int Buckets = 1000;
    private const int MostListed = 100;

    public static ReadingSeries Of(DeviceView device, LoggedReading[] readings, PackLibrary packs)
    {
        LoggedReading[] drawn =
            readings.Length <= 3 * Buckets
                ? readings
                : [.. readings.Chunk((readings.Length + Buckets - 1) / Buckets).SelectMany(Outstanding)];
        LoggedReading[] flagged = Array.FindAll(readings, FlagReasons.IsFlagged);
        List<PackInForce> history = packs.HistoryOf(device);
        Estimate?[] expected = Array.ConvertAll(drawn, reading =>
            Expected(
                packs
                    .Find(
                        (history.FindLast(held => held.Sent <= reading.Time) ?? history.FirstOrDefault())?.PackId ?? 0
                    )
                    ?.Prior,
                reading
            )
        );
        float?[] Band(double sigmas) =>
            Array.ConvertAll(expected, prior =>
                prior is { } known ? ApiJson.Number(double.Exp10(known.Log10 + (sigmas * known.SdLog10))) : null
            );
        return new(
            readings.Length,
            flagged.Length,
            Array.ConvertAll(drawn, reading => reading.Time.ToUnixTimeSeconds()),
            Array.ConvertAll(drawn, reading => ApiJson.Number(reading.Chl)),
            Array.ConvertAll(drawn, FlagReasons.ReasonOf),
            Band(0),
            Band(-1.96),
            Band(1.96),
            [
                .. flagged
                    .TakeLast(MostListed)
                    .Reverse()
                    .Select(reading => new FlaggedReading(
                        reading.Time,
                        ApiJson.Number(reading.Chl),
                        FlagReasons.ReasonOf(reading)!
                    )),
            ]
        );
    }

    /// <summary>
    /// The lowest, the highest and one that was flagged, so that thinning hides no bloom and no fault.
    /// </summary>
    private static IEnumerable<LoggedReading> Outstanding(LoggedReading[] bucket) =>
        bucket
            .Where(FlagReasons.IsFlagged)
            .Take(1)
            .Append(bucket.MinBy(reading => reading.ChlCode))
            .Append(bucket.MaxBy(reading => double.IsNaN(reading.Chl) ? int.MinValue : reading.ChlCode))
            .Distinct()
            .OrderBy(reading => reading.Seconds);

    private static Estimate? Expected(Prior? prior, LoggedReading reading)
    {
        if (
            prior is null
            || !reading.Position.IsValid
            || prior.Sea.CellNear(reading.Position) is not (>= 0 and int cell)
        )
        {
            return null;
        }

        Expectation expected = prior.At(reading.Time);
        double variance =
            prior.Modes.Sum(mode => Math.Pow(mode.Log10.Span[cell], 2))
            + (Math.Pow(prior.Residual.SdLog10.Span[cell], 2) * (prior.TimeScales?.Variance ?? 1));
        return new(expected.Log10(cell), expected.Spread * Math.Sqrt(variance));
    }
}
