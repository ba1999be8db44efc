using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <param name="Count">How many sensors to add.</param>
internal sealed record SiteSettings(int Count)
{
    public const int MostSensors = 60;

    public Optimiser Optimiser { get; init; }

    /// <summary>The calendar month to serve, from 1. By default, the whole year.</summary>
    public int? Month { get; init; }

    public IReadOnlyList<GeoPoint> Existing { get; init; } = [];

    /// <summary>Where no sensor may go. The water there still counts as water to be known.</summary>
    public IReadOnlyList<Region> Forbidden { get; init; } = [];

    /// <summary>A sensor's error on the scenes' scale. By default 0.05 in log10, or else a fifth of the field's standard deviation.</summary>
    public double? SensorSd { get; init; }

    /// <summary>Images from this date on are kept back, to test the choice against random ones.</summary>
    public DateTimeOffset? TestFrom { get; init; }

    public int Seed { get; init; } = 1;
}

/// <summary>Finds A-optimal places: those that leave the least mean variance in the merged field.</summary>
internal static class SiteChooser
{
    private const int MostCandidates = 8000;
    private const int Restarts = 4;

    public static SiteChoice Choose(Scenes all, SiteSettings settings, Job job)
    {
        Archive earlier = settings.TestFrom is { } date ? all.Archive.Before(date) : all.Archive;
        if (earlier.Images.Count == 0)
        {
            throw new InputException(
                $"no image is from before {settings.TestFrom:yyyy-MM-dd}. Give a later --test-from."
            );
        }

        Scenes scenes = (all with { Archive = earlier }).OpenWater();
        (CandidatePlaces places, int[] existing) = Locate(scenes.Sea, settings);
        job.Begin("Fitting the covariance");
        var series = SeriesCovariance.AboutCycle(scenes.Series, out SeasonalCycle cycle, job.Cancel);
        FieldCovariance field = series.Levelled(settings.Month, job.Cancel).Steadied();
        double sensorSd = settings.SensorSd
            ?? UsualSensorSd(scenes.Scale, CovarianceSummary.Of(field, CovarianceSource.Series).Sd);

        job.Begin($"Searching {places.Count} places");
        (int[] cells, double[] gains) = Search(field, places, existing, sensorSd, settings, job.Cancel);
        var choice = new SiteChoice(scenes, settings, field, sensorSd, places, existing, cells, gains);
        if (settings.TestFrom is null)
        {
            return choice;
        }

        job.Begin("Testing on the later images");
        return choice with { Trial = SiteTrial.Run(choice, cycle, all.Archive, job.Cancel) };
    }

    public static double UsualSensorSd(Scale scale, double fieldSd) =>
        scale == Scale.Log10 ? 0.05 : Math.Max(1e-12, fieldSd / 5);

    /// <summary>The best cells, the most useful first, and the gain with none of them, with the first, with the first two, and so on.</summary>
    public static (int[] Cells, double[] Gains) Search(
        FieldCovariance field,
        CandidatePlaces places,
        int[] existing,
        double sensorSd,
        SiteSettings settings,
        CancellationToken cancel
    )
    {
        var influence = new SensorInfluence(field, [.. places.Cells, .. existing], cancel);
        NetworkGain NewGain() =>
            new(influence, [.. Enumerable.Range(places.Count, existing.Length)], settings.Count, sensorSd * sensorSd);
        int[] best = Enumerable
            .Range(0, Restarts)
            .AsParallel()
            .AsOrdered()
            .WithCancellation(cancel)
            .Select(restart =>
                new NetworkSearch(
                    places,
                    NewGain().Of,
                    new SplitMix((ulong)(((long)settings.Seed * Restarts) + restart)),
                    cancel
                ).Run(settings.Optimiser, settings.Count)
            )
            .ToArray()
            .MaxBy(found => found.Gain)
            .Network;

        NetworkGain gain = NewGain();
        List<int> ordered = [];
        while (ordered.Count < best.Length)
        {
            ordered.Add(best.Except(ordered).MaxBy(place => gain.Of([.. ordered, place])));
        }

        return (
            [.. ordered.Select(place => places.Cells[place])],
            [.. Enumerable.Range(0, best.Length + 1).Select(count => gain.Of([.. ordered.Take(count)]))]
        );
    }

    /// <summary>A sensor's cell. One that stands in the masked pixels along a coast takes the next.</summary>
    public static int CellOf(Sea sea, GeoPoint point, string name)
    {
        if (sea.CellNear(point) is >= 0 and int cell)
        {
            return cell;
        }

        throw new InputException(
            sea.Grid.PixelAt(point) < 0
                ? $"{name} at {point} is off the images, which run from {sea.Grid.Centre(0)} to {sea.Grid.Centre(sea.Grid.Pixels - 1)} (lat,lon)."
                : $"{name} at {point} is on land, or in water that the images rarely show."
        );
    }

    private static (CandidatePlaces Places, int[] Existing) Locate(Sea sea, SiteSettings settings)
    {
        int[] existing = [.. settings.Existing.Select(point => CellOf(sea, point, "the existing sensor")).Distinct()];
        if (settings.Count < 1 || settings.Count + existing.Length > SiteSettings.MostSensors)
        {
            throw new InputException(
                $"a network has from 1 new sensor to {SiteSettings.MostSensors} in all, and this would have {settings.Count} new and {existing.Length} existing."
            );
        }

        var places = new CandidatePlaces(
            sea,
            [
                .. Enumerable
                    .Range(0, sea.Cells)
                    .Except(existing)
                    .Where(cell => !settings.Forbidden.Any(area => area.Contains(sea.Centre(cell)))),
            ],
            MostCandidates
        );
        return places.Count >= settings.Count
            ? (places, existing)
            : throw new InputException(
                $"only {places.Count} pixels are sea, free and outside the forbidden areas, which is too few for {settings.Count} sensors."
            );
    }
}
