using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>Turns the images before a date into a prior for the days after it.</summary>
internal static class PriorBuilder
{
    public const int FewestImages = ForecastSchedule.FewestImages;

    public static Prior Build(
        Archive archive,
        DateTimeOffset from,
        double days,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        Archive earlier = Usable(archive, from);
        var parts = ArchiveParts.Of(earlier);
        var period = new PackPeriod(from, days);
        if (parts.DailyLeads)
        {
            Warn(parts.Daily!, parts.Years ?? parts.Daily!, from, log);
            Background background = BackgroundOn(parts.DailySea(), parts, cancel);
            return DailyPrior.Build(
                background,
                LayerFit.Of(background.Anomalies, background.Usual, cancel),
                period,
                cancel
            );
        }

        Archive composites = parts.Composites ?? earlier;
        Warn(composites, composites, from, log);
        if (parts.Daily is null)
        {
            log.Note(
                $"there are fewer than {FewestImages} daily images, so the sea is assumed to have a fast part that lasts {CompositePrior.AssumedFastDays} days. Add a few weeks of them to measure it."
            );
            return CompositePrior.Build(composites, null, period, new(log, cancel));
        }

        Background past = BackgroundOn(parts.DailySea(), parts, cancel);
        return CompositePrior.Build(
            composites,
            LayerFit.Of(past.Anomalies, past.Usual, cancel),
            period,
            new(log, cancel)
        );
    }

    /// <summary>
    /// A later prior with the sea and the covariance of an earlier one, which is much quicker to make and to send. It
    /// is null unless both are of daily images on one grid.
    /// </summary>
    public static Prior? Update(
        Prior earlier,
        Archive archive,
        DateTimeOffset from,
        double days,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        var parts = ArchiveParts.Of(Usable(archive, from));
        if (DailyModel.Of(earlier) is not { } model || !parts.DailyLeads || !IsSame(earlier.Sea.Grid, archive.Grid))
        {
            return null;
        }

        Warn(parts.Daily!, parts.Years ?? parts.Daily!, from, log);
        return DailyPrior
            .Build(BackgroundOn(model.Sea, parts, cancel), model, new(from, days), cancel)
            .WithCurrents(earlier.Currents);
    }

    private static bool IsSame(GeoGrid a, GeoGrid b) =>
        (a.Rows, a.Columns) == (b.Rows, b.Columns)
        && a.PixelAt(b.Centre(0)) == 0
        && a.PixelAt(b.Centre(b.Pixels - 1)) == a.Pixels - 1;

    private static Background BackgroundOn(Sea sea, ArchiveParts parts, CancellationToken cancel)
    {
        SeaSeries recent = DailyImages.On(sea, parts.Daily!);
        if (recent.Count < 2)
        {
            throw new InputException(
                "the daily images show next to none of the pack's sea. Are they of the same area?"
            );
        }

        return new(
            recent,
            parts.Years is null ? null : Seasons.Of(SeaSeries.On(sea, parts.Years, logarithmic: true), cancel)
        );
    }

    private static Archive Usable(Archive archive, DateTimeOffset from)
    {
        if (!archive.Quantity.IsChlorophyll)
        {
            throw new InputException(
                $"a pack is made from chlorophyll, and {archive.Quantity.Name} is something else."
            );
        }

        if (archive.Grid.Pixels > Pack.MaxPixels)
        {
            throw new InputException(
                $"the area is {archive.Grid.Columns} x {archive.Grid.Rows} pixels, and a pack holds at most {Pack.MaxPixels}. Give a smaller --box."
            );
        }

        Archive earlier = Plausible.Clamp(archive.Before(from));
        SeaSeries? series = earlier.Images.Count > 0 ? SeaSeries.From(earlier) : null;
        int usable = Enumerable.Range(0, earlier.Images.Count).Count(image => series!.Coverage(image) > 0);
        return usable >= FewestImages
            ? earlier
            : throw new InputException(
                $"too few images: {usable} of the {archive.Images.Count} given are from before {from:yyyy-MM-dd} and show some sea, and a pack needs {FewestImages}."
            );
    }

    private static void Warn(Archive latest, Archive longest, DateTimeOffset from, ILogger log)
    {
        double ageDays = (from - latest.Images[^1].Time).TotalDays;
        if (ageDays > Math.Max(30, 3 * StepDays(latest)))
        {
            log.Warn($"the archive ends {ageDays:0} days before the pack starts, so the pack is close to climatology.");
        }

        if (
            (longest.Images[^1].Time - longest.Images[0].Time).TotalDays + StepDays(longest)
            < (2 * SeaSeries.DaysPerYear) - 1
        )
        {
            log.Warn("the archive spans less than two years, so its seasonal cycle is poorly known.");
        }
    }

    private static double StepDays(Archive archive) =>
        SeaSeries.StepOf([.. archive.Images.Select(image => SeaSeries.DaysOf(image.Time))]);
}
