using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Station.Operations.Maps;

/// <summary>A pack brought up to date with new images and the fleet's readings.</summary>
/// <param name="Bytes">The new pack.</param>
/// <param name="Includes">The time up to which it includes the readings.</param>
/// <param name="Fitted">When its covariance was fitted.</param>
internal sealed record PackRefresh(byte[] Bytes, DateTimeOffset Includes, DateTimeOffset Fitted)
{
    // A reading in a pack moves its mean but not its variance. Devices merge the latest themselves, and so know where
    // they have just been.
    private static readonly TimeSpan LeftToDevices = TimeSpan.FromDays(2);

    // The covariance is much of a pack and changes only with the season, so an update leaves it out for this long.
    private static readonly TimeSpan CovarianceLasts = TimeSpan.FromDays(60);

    // One fitted to a few weeks of daily images still has much to learn from the next week's.
    private static readonly TimeSpan DailyCovarianceLasts = TimeSpan.FromDays(7);

    public static PackRefresh Make(
        FleetMapper mapper,
        Archive archive,
        KnownPack present,
        DateTimeOffset fitted,
        DateTimeOffset now,
        double days,
        CancellationToken cancel
    )
    {
        Prior old = present.Prior;
        DateTimeOffset from = now > old.ValidFrom ? now : old.ValidFrom;
        DateTimeOffset includes = now - LeftToDevices;
        if (
            now - fitted < DailyCovarianceLasts
            && PriorBuilder.Update(old, archive, from, days, NullLogger.Instance, cancel) is { } updated
        )
        {
            return new(Pack.WithOutlooksOf(present.Bytes, WithReadings(updated, mapper, includes)), includes, fitted);
        }

        Prior fresh = WithReadings(
            PriorBuilder.Build(archive, from, days, NullLogger.Instance, cancel),
            mapper,
            includes
        );
        if (now - fitted < CovarianceLasts && !IsDaily(old) && !IsDaily(fresh) && Pack.HasSeaOf(present.Bytes, fresh))
        {
            double rescale = Math.Sqrt(Variance(fresh) / Variance(old));
            IEnumerable<Outlook> rescaled = fresh.Outlooks.Select(outlook =>
                outlook with
                {
                    Spread = Math.Min(100, outlook.Spread * rescale),
                }
            );
            return new(Pack.WithOutlooksOf(present.Bytes, fresh.WithFields(rescaled, [])), includes, fitted);
        }

        CurrentField? currents = old.Currents is { } known
            ? new(Moved(known.EastMps, old.Sea, fresh.Sea), Moved(known.NorthMps, old.Sea, fresh.Sea))
            : null;
        return new(Pack.Encode(fresh.WithCurrents(currents).WithSeaFloorOf(old)), includes, now);
    }

    private static bool IsDaily(Prior prior) => prior.TimeScales is { IsFromDailyImages: true };

    /// <summary>
    /// Moves a prior's fields by the readings up to a time. No earlier reading will meet a view's field again.
    /// </summary>
    private static Prior WithReadings(Prior prior, FleetMapper mapper, DateTimeOffset until)
    {
        Belief belief = mapper.Merge(prior, null, until);
        DateTimeOffset oldest = prior.Views.LastOrDefault(view => view.Time <= until)?.Time ?? default;
        List<SatelliteView> views = [];
        foreach (SatelliteView view in prior.Views)
        {
            views.Add(view with { Log10 = view.Time < oldest ? default : Merged(view.Time, view.Log10) });
        }

        return prior.WithFields(
            [.. prior.Outlooks.Select(outlook => outlook with { Log10 = Merged(outlook.Time, outlook.Log10) })],
            views
        );

        // The times rise, so each view is taken in once.
        ReadOnlyMemory<float> Merged(DateTimeOffset time, ReadOnlyMemory<float> unread)
        {
            if (belief.Time is null)
            {
                return unread;
            }

            belief = belief.WithViewsUntil(time);
            return belief.MeanMap(time);
        }
    }

    private static double Variance(Prior prior) =>
        prior
            .Modes.Select(mode => mode.Log10)
            .Append(prior.Residual.SdLog10)
            .Sum(field => TensorPrimitives.SumOfSquares(field.Span));

    /// <summary>A new image can show a pixel to be sea that was taken for land.</summary>
    private static float[] Moved(ReadOnlyMemory<float> field, Sea from, Sea to) =>
        to.ToField(from.ToImage(field.Span, land: 0));
}
