using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Model;
using ChlEdge.Text.Files;
using ChlEdge.Text.Logging;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>Turns the images before a date into a prior for the days after it.</summary>
internal static class PriorBuilder
{
    public const int FewestImages = ForecastSchedule.FewestImages;

    // After its period a prior follows the seasonal cycle for a while, and then gives up on knowing the season.
    private const double SeasonLostDays = 180;
    private static readonly double[] FadeDays = [30, 60, 90];

    // The expected field is linear between outlooks, which is fair for about a month.
    private const double OutlookDays = 30;

    // Beyond this many steps, the last forecast just fades.
    private const int MostSteps = 60;

    public static Prior Build(
        Archive archive,
        DateTimeOffset from,
        double days,
        ILogger log,
        CancellationToken cancel = default
    )
    {
        (Archive earlier, SeaSeries series) = Usable(archive, from);
        double start = SeaSeries.DaysOf(from),
            middle = start + (Math.Min(days, OutlookDays) / 2),
            end = start + days,
            stepDays = series.StepDays;
        int steps = Math.Clamp((int)Math.Ceiling(days / OutlookDays), 2, Pack.MaxOutlooks - FadeDays.Length - 2);
        Warn(series, start, log);

        var settings = new ForecastSettings
        {
            Steps = (int)Math.Clamp(Math.Ceiling(Lead(end + FadeDays[^1])), 1, MostSteps),
            Sea = series.Sea,
        };
        ForecastResult forecast = Forecaster.Run(earlier, settings, new(log, cancel));
        SeasonalCycle cycle = forecast.Latest.Cycle;
        AnomalyHistory history = forecast.Latest.History;
        SeasonalSpread errors = new(forecast.Latest.Errors(forecast.Weights, forecast.Spread.Kept(Lead(middle)))),
            unforecast = new(history.Anomalies);
        var covariance = SurveyCovariance.For(new SeriesCovariance(errors.Standardised()), (start + end) / 2, cancel);
        var persistence = AnomalyPersistence.Of(series.Sea, covariance.Modes, forecast.Latest.Correlation, stepDays);

        double lostSpread = Math.Sqrt((unforecast.Variance + cycle.Variance()) / errors.Variance);
        Outlook[] outlooks =
        [
            .. Enumerable.Range(0, steps + 1).Select(step => At(start + (days * step / steps))),
            .. FadeDays.Select(later => At(end + later)),
            new(
                from.AddDays(days + SeasonLostDays),
                cycle.Mean.ToArray(),
                Math.Clamp(lostSpread, errors.At(middle), 100)
            ),
        ];
        IEnumerable<Mode> modes = persistence.ModeDays.Select(
            (decay, mode) => new Mode(covariance.Modes[mode].ToArray(), decay)
        );
        var residual = new Residual(
            covariance.ResidualSd,
            covariance.Kernel.RangeKm,
            persistence.ResidualDays,
            covariance.Kernel.Nugget
        );
        return new(series.Sea, from, from.AddDays(days), outlooks, modes, residual);

        double Lead(double day) => (day - series.Days[^1]) / stepDays;

        Outlook At(double day)
        {
            // As the forecast is forgotten, its error grows to the whole anomaly. An expired prior never claims to know more.
            double growth = Math.Max(1, forecast.Spread.Growth(Lead(day)) / forecast.Spread.Growth(Lead(middle)));
            double spread = (day > end ? Math.Max(errors.At(day), errors.At(end)) : errors.At(day)) * growth;
            return new(from.AddDays(day - start), forecast.Beyond(day), spread);
        }
    }

    private static (Archive Earlier, SeaSeries Series) Usable(Archive archive, DateTimeOffset from)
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

        Archive earlier = archive.Before(from);
        SeaSeries? series = earlier.Images.Count > 0 ? SeaSeries.From(earlier) : null;
        int usable = Enumerable.Range(0, earlier.Images.Count).Count(image => series!.Coverage(image) > 0);
        return usable >= FewestImages
            ? (earlier, series!)
            : throw new InputException(
                $"too few images: {usable} of the {archive.Images.Count} given are from before {from:yyyy-MM-dd} and show some sea, and a pack needs {FewestImages}."
            );
    }

    private static void Warn(SeaSeries series, double start, ILogger log)
    {
        double ageDays = start - series.Days[^1];
        if (ageDays > Math.Max(30, 3 * series.StepDays))
        {
            log.Warn($"the archive ends {ageDays:0} days before the pack starts, so the pack is close to climatology.");
        }

        if (series.Days[^1] - series.Days[0] + series.StepDays < 2 * SeaSeries.DaysPerYear - 1)
        {
            log.Warn("the archive spans less than two years, so its seasonal cycle is poorly known.");
        }
    }
}
