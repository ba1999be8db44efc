using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <param name="Position">The site.</param>
internal sealed record AssessSettings(GeoPoint Position)
{
    public const double UsualWindowKm = 60;

    public ReferenceSite Reference { get; init; } = ReferenceSite.Moby;

    /// <summary>The side of the square in which the area of influence is counted. With few images, far correlations are mostly chance.</summary>
    public double WindowKm { get; init; } = UsualWindowKm;

    /// <summary>The side of the impact index's square.</summary>
    public double ImpactKm { get; init; } = 10;

    /// <summary>The fall that counts towards the impact index, as a share of the fall at the sensor.</summary>
    public double ImpactThreshold { get; init; } = 1 / Math.E;

    /// <inheritdoc cref="SiteSettings.SensorSd"/>
    public double? SensorSd { get; init; }
}

/// <summary>A site's indices for one month. The Uncertainty Index is g + js, where the reference has them.</summary>
/// <param name="Month">From 1.</param>
/// <param name="Images">How many images show the site.</param>
/// <param name="Sd">Their standard deviation there.</param>
/// <param name="Uncertainty">That over the greatest in the map.</param>
/// <param name="ImpactIndex">The percentage of the water round the site where one sensor makes the uncertainty fall enough.</param>
/// <param name="Peak">The site's correlation with itself, once noise is removed.</param>
/// <param name="AreaKm2">Its area of influence.</param>
/// <param name="G">The peak over the reference's.</param>
/// <param name="S">The area over the reference's.</param>
internal sealed record MonthRating(
    int Month,
    int Images,
    double Sd,
    double Uncertainty,
    double ImpactIndex,
    double Peak,
    double AreaKm2,
    double? G,
    double? S
);

/// <summary>One month's rating, the maps behind it, and whether its area of influence is all the water that was looked at.</summary>
internal sealed record RatedMonth(MonthRating Rating, MonthOfSite Maps, float[] Impact, bool FillsWindow);

/// <summary>A position rated month by month, as in sections 3.4 and 3.5 of Pennucci, Alvarez and Trees.</summary>
/// <param name="Scenes">The images.</param>
/// <param name="Settings">What was asked.</param>
/// <param name="Months">From January. Null where the images are too few.</param>
internal sealed record SiteAssessment(Scenes Scenes, AssessSettings Settings, RatedMonth?[] Months)
{
    public MonthRating[] Ratings => [.. Months.OfType<RatedMonth>().Select(month => month.Rating)];

    /// <summary>What the user should know before trusting the table.</summary>
    public IEnumerable<string> Warnings()
    {
        if (12 - Ratings.Length is > 0 and int unrated)
        {
            yield return $"{unrated} of the months {(unrated == 1 ? "is" : "are")} not rated, for want of {MonthOfSite.FewestImages} images that show the site.";
        }

        if (Months.Count(month => month is { FillsWindow: true }) is > 0 and int full)
        {
            yield return $"in {full} of the months the area of influence fills the {Settings.WindowKm} km window, so it and s are lower bounds.";
        }
    }

    public static SiteAssessment Of(Scenes all, AssessSettings settings, CancellationToken cancel = default)
    {
        Scenes scenes = all.OpenWater();
        Sea sea = scenes.Sea;
        int site = SiteChooser.CellOf(sea, settings.Position, "the site");
        int? other = settings.Reference.Position is { } position
            ? SiteChooser.CellOf(sea, position, "the reference")
            : null;
        RatedMonth?[] months =
        [
            .. Enumerable.Range(1, 12).AsParallel().AsOrdered().WithCancellation(cancel).Select(Rate),
        ];
        return months.Any(month => month is not null)
            ? new(scenes, settings, months)
            : throw new InputException(
                $"too few images: no calendar month has {MonthOfSite.FewestImages} that show the site at {settings.Position} and differ there."
            );

        RatedMonth? Rate(int month)
        {
            SeaSeries series = scenes.Series.Select(
                Enumerable
                    .Range(0, scenes.Series.Count)
                    .Where(image =>
                        scenes.Archive.Images[image].Time.Month == month && scenes.Series.Coverage(image) > 0
                    )
            );
            if (MonthOfSite.Of(series, site) is not { } maps)
            {
                return null;
            }

            float[] impact = maps.Impact(
                site,
                settings.SensorSd ?? SiteChooser.UsualSensorSd(scenes.Scale, maps.Historical[site])
            );
            (double reached, double around) = MonthOfSite.Areas(
                sea,
                impact,
                settings.ImpactThreshold * impact[site],
                site,
                settings.ImpactKm
            );
            Footprint own = FootprintOf(maps, site);
            Footprint? reference = other switch
            {
                null => settings.Reference.Months[month - 1],
                int cell => MonthOfSite.Of(series, cell) is { } theirs ? FootprintOf(theirs, cell) : null,
            };
            (double? g, double? s) = reference is { Peak: > 0, AreaKm2: > 0 }
                ? (own.Peak / reference.Peak, own.AreaKm2 / reference.AreaKm2)
                : default((double?, double?));
            bool fillsWindow =
                own.AreaKm2 >= MonthOfSite.Areas(sea, maps.Correlation, 0, site, settings.WindowKm).AllKm2;
            return new(
                new(
                    month,
                    maps.Images,
                    maps.Historical[site],
                    maps.Uncertainty()[site],
                    100 * reached / around,
                    own.Peak,
                    own.AreaKm2,
                    g,
                    s
                ),
                maps,
                impact,
                fillsWindow
            );
        }

        Footprint FootprintOf(MonthOfSite maps, int cell) =>
            new(
                maps.Correlation[cell],
                MonthOfSite
                    .Areas(sea, maps.Correlation, maps.Correlation[cell] / Math.E, cell, settings.WindowKm)
                    .AboveKm2
            );
    }
}
