using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>
/// An archive sorted by what its images can tell: daily ones how fast the sea changes, and years of any its seasons.
/// </summary>
/// <param name="Daily">The latest months of daily images, if there are enough to fit.</param>
/// <param name="Composites">The images that are means of many days, if there are enough to fit.</param>
/// <param name="Years">The images that span the seasons, if any do.</param>
internal sealed record ArchiveParts(Archive? Daily, Archive? Composites, Archive? Years)
{
    // Earlier daily images are of another season.
    private const double RecentDays = 180;

    // A pixel is sea if daily images saw it on this share of days, however clear the sky is elsewhere.
    private const double SurelySeaShare = 0.04;

    /// <summary>Whether the daily images are the latest, or so nearly that the composites add no news.</summary>
    public bool DailyLeads =>
        Daily is not null
        && (Composites is null || (Composites.Images[^1].Time - Daily.Images[^1].Time).TotalDays < 30);

    public static ArchiveParts Of(Archive archive)
    {
        Image[] brief = [.. archive.Images.Where(image => !image.IsComposite)];
        int first =
            Enumerable.Range(1, Math.Max(0, brief.Length - 1)).FirstOrDefault(i => AreClose(brief[i - 1], brief[i]))
            - 1;
        int last = Enumerable
            .Range(1, Math.Max(0, brief.Length - 1))
            .LastOrDefault(i => AreClose(brief[i - 1], brief[i]));
        Image[] daily = first < 0 ? [] : brief[first..(last + 1)];
        Image[] composites = [.. archive.Images.Except(daily)];
        Image[] usable = [.. daily.Where(ShowsSea)];
        Image[] days = [.. usable.DistinctBy(image => Math.Floor(DailyImages.DayOf(image)))];
        Archive? recent = null;
        if (days.Length >= PriorBuilder.FewestImages)
        {
            DateTimeOffset since = new[]
            {
                days[^1].Time.AddDays(-RecentDays),
                days[^PriorBuilder.FewestImages].Time,
            }.Min();
            recent = archive with { Images = [.. daily.Where(image => image.Time >= since)] };
        }

        Archive? enough =
            composites.Count(ShowsSea) >= PriorBuilder.FewestImages ? archive with { Images = composites } : null;
        Archive?[] candidates = [enough, archive with { Images = usable }];
        return new(recent, enough, candidates.FirstOrDefault(SpansTheSeasons));
    }

    /// <summary>
    /// The sea of the daily images and the years together, since a few cloudy weeks may miss some of it.
    /// </summary>
    public Sea DailySea()
    {
        Archive daily = Daily!;
        int[] seen = new int[daily.Grid.Pixels];
        foreach (Image image in daily.Images)
        {
            for (int pixel = 0; pixel < seen.Length; pixel++)
            {
                seen[pixel] += IsChlorophyll(image.Values[pixel]) ? 1 : 0;
            }
        }

        Sea usual = SeaSeries.SeaOf(Years ?? daily, logarithmic: true);
        double surely = Math.Max(2, SurelySeaShare * daily.Images.Count);
        return new(daily.Grid, [.. seen.Select((count, pixel) => count >= surely || usual.CellOf(pixel) >= 0)]);
    }

    private static bool IsChlorophyll(float value) => value > 0 && float.IsFinite(value);

    private static bool ShowsSea(Image image) => Array.Exists(image.Values, IsChlorophyll);

    /// <summary>The daily images run from the first two that are close to the last two.</summary>
    private static bool AreClose(Image earlier, Image later) =>
        (later.Time - earlier.Time).TotalDays <= SeaSeries.LongestDailyStep;

    /// <summary>
    /// A cycle fitted to less than a year and a half cannot be told from the events of that one year.
    /// </summary>
    private static bool SpansTheSeasons(Archive? archive) =>
        archive is { Images.Count: >= PriorBuilder.FewestImages }
        && (archive.Images[^1].Time - archive.Images[0].Time).TotalDays >= 1.5 * SeaSeries.DaysPerYear;
}
