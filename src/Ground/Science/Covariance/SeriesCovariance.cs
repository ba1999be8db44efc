using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Covariance;

/// <summary>
/// The covariance of a series' departures, as a few modes plus a local residual. The modes are equations 4 to 10 of
/// Pennucci, Alvarez and Trees, with the sensor's noise taken out of the eigenvalues. <see cref="SurveyCovariance"/> sizes the
/// residual for a pack, and <see cref="SeasonCovariance"/> for a merge.
/// </summary>
internal sealed class SeriesCovariance
{
    public const int FewestImages = 12;

    private const int MostImages = 320;
    private const int MostModes = 16;

    public SeriesCovariance(SeaSeries departures)
    {
        Departures = departures.Select(Clearest(departures));
        Filled = Eofs.FillGaps(Departures);
        NoiseVariance = Eofs.NoiseVariance(Departures);
    }

    /// <summary>The clearest images, with their gaps.</summary>
    public SeaSeries Departures { get; }

    /// <summary>The same without gaps.</summary>
    public Dense<float> Filled { get; }

    /// <summary>The satellite sensor's white noise.</summary>
    public double NoiseVariance { get; }

    public static bool CanFit(SeaSeries series) => Usable(series) >= FewestImages;

    /// <summary>The covariance of what a series' seasonal cycle leaves, and that cycle.</summary>
    public static SeriesCovariance AboutCycle(
        SeaSeries series,
        out SeasonalCycle cycle,
        CancellationToken cancel = default
    )
    {
        if (!CanFit(series))
        {
            throw new InputException(
                $"too few images: {Usable(series)} show some sea, and a covariance in time needs {FewestImages}."
            );
        }

        (cycle, SeaSeries anomalies) = SeasonalCycle.Fit(series, cancel);
        return new(anomalies);
    }

    /// <summary>How much each image counts, by how clear it is and how near to a time of year.</summary>
    /// <param name="day">The time of year, or null for all of it.</param>
    /// <param name="offSeason">What an image of the opposite season counts for, beside one of the same season.</param>
    public double[] Weights(double? day, double offSeason) =>
        [
            .. Departures.Days.Select(
                (then, image) =>
                    Departures.Coverage(image) * double.Lerp(offSeason, 1, SeasonalSpread.Likeness(day ?? then, then))
            ),
        ];

    /// <summary>The modes of the images under some weights, and the size of what they leave.</summary>
    public Eofs Modes(double[] weights) =>
        Eofs.Fit(Departures, Filled, weights, Math.Min(MostModes, Departures.Count / 4), NoiseVariance);

    private static int Usable(SeaSeries series) =>
        Enumerable.Range(0, series.Count).Count(image => series.Coverage(image) > 0);

    /// <summary>The images that show enough of the sea to say something of its patterns.</summary>
    private static IEnumerable<int> Clearest(SeaSeries departures)
    {
        (int Image, double Coverage)[] ranked =
        [
            .. Enumerable
                .Range(0, departures.Count)
                .Select(image => (Image: image, Coverage: departures.Coverage(image)))
                .Where(image => image.Coverage > 0)
                .OrderByDescending(image => (image.Coverage, image.Image)),
        ];
        return ranked
            .TakeWhile(
                (image, rank) =>
                    rank < MostImages && (rank < FewestImages || image.Coverage >= 0.3 * ranked[0].Coverage)
            )
            .Select(image => image.Image)
            .Order();
    }
}
