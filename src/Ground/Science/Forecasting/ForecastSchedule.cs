using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>When the models are fitted, and which images they forecast.</summary>
/// <param name="Series">The archive, followed by a blank image for each step beyond it.</param>
/// <param name="Known">How many images are the archive's.</param>
/// <param name="FirstScored">The first image whose forecast is scored: the first tested, or without a test the first validated.</param>
/// <param name="FirstWritten">The first image whose forecast was asked for.</param>
/// <param name="Periods">For each fit, the number of training images, and the end of the images that it forecasts.</param>
/// <param name="Written">The grid and the times of the forecasts that were asked for.</param>
internal sealed record ForecastSchedule(
    SeaSeries Series,
    int Known,
    int FirstScored,
    int FirstWritten,
    IReadOnlyList<(int Training, int End)> Periods,
    Archive Written
)
{
    public const int FewestImages = 12;

    private const int MostRefits = 4;
    private const double ValidationYears = 3;

    // Cloud can hide part of a sea on most of the days that the rest is seen.
    private const double LeastSeenDaily = 0.05;

    public bool IsDaily => IsDailyArchive(Series.Days[..FirstWritten]);

    public static ForecastSchedule Of(Archive archive, ForecastSettings settings)
    {
        Archive earlier = settings.TestFrom is { } from ? archive.Before(from) : archive;
        int known = archive.Images.Count,
            first = earlier.Images.Count;
        if (first == known && settings.Steps == 0)
        {
            throw new InputException(
                $"there is no image from {settings.TestFrom:yyyy-MM-dd} on to forecast. Give an earlier --test-from, or --steps to go beyond the archive."
            );
        }

        Sea sea = settings.Sea ?? (first > 0 ? SeaOf(earlier) : throw TooFew(0));
        Archive extended = archive with { Images = [.. archive.Images, .. Future(archive, settings.Steps)] };
        var series = SeaSeries.On(sea, extended, archive.Quantity.IsChlorophyll);
        int[] usable = [.. Enumerable.Range(0, first).Where(image => series.Coverage(image) > 0)];
        if (usable.Length < FewestImages)
        {
            throw TooFew(usable.Length);
        }

        // The last years before the first forecast weigh the models. The test is then refitted yearly, as a user would.
        int perYear = Math.Max(1, (int)Math.Round(SeaSeries.DaysPerYear / series.Slice(..first).StepDays));
        int validation = usable[^Math.Min(usable.Length / 3, (int)(ValidationYears * perYear))];
        int interval = Math.Max((known - first + MostRefits - 1) / MostRefits, Math.Min(perYear, first / 2));
        List<int> origins = settings.Model == ForecastModel.Combined || first == known ? [validation] : [];
        origins.AddRange(
            Enumerable.Range(0, MostRefits).Select(refit => first + (refit * interval)).Where(origin => origin < known)
        );
        origins.AddRange(settings.Steps > 0 ? [known, series.Count] : [known]);
        return new(
            series,
            known,
            first == known ? validation : first,
            first,
            [.. origins.Zip(origins.Skip(1))],
            extended with
            {
                Images = [.. extended.Images.Skip(first)],
            }
        );

        InputException TooFew(int count) =>
            new(
                $"too few images: {count} of the {known} given {(settings.TestFrom is null ? "" : $"are from before {settings.TestFrom:yyyy-MM-dd} and ")}show some sea, and a forecast needs {FewestImages}."
            );
    }

    private static bool IsDailyArchive(double[] days) => SeaSeries.StepOf(days) <= SeaSeries.LongestDailyStep;

    private static Sea SeaOf(Archive archive) =>
        IsDailyArchive([.. archive.Images.Select(image => SeaSeries.DaysOf(image.Time))])
            ? SeaSeries.SeaOf(archive, archive.Quantity.IsChlorophyll, LeastSeenDaily)
            : SeaSeries.SeaOf(archive, archive.Quantity.IsChlorophyll);

    /// <summary>Blank images that carry on the archive's calendar.</summary>
    private static IEnumerable<Image> Future(Archive archive, int steps)
    {
        Image last = archive.Images[^1];
        double stepDays = SeaSeries.StepOf([.. archive.Images.Select(image => SeaSeries.DaysOf(image.Time))]);
        float[] blank = [.. last.Values.Select(_ => float.NaN)];
        return Enumerable
            .Range(1, steps)
            .Select(step => stepDays is > 27 and < 32 ? MonthsOn(step) : DaysOn(step * stepDays));

        Image MonthsOn(int months) =>
            new(
                last.Start.AddMonths(months),
                last.End > last.Start ? last.Start.AddMonths(months + 1) : last.End.AddMonths(months),
                blank
            );

        Image DaysOn(double days) => new(last.Start.AddDays(days), last.End.AddDays(days), blank);
    }
}
