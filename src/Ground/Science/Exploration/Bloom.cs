using ChlEdge.Ground.Science.Regions;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Exploration;

/// <summary>A connected patch of one image that stands well above what is usual for its place and season.</summary>
/// <param name="Image">The image.</param>
/// <param name="Centre">The patch's cell that is nearest its centroid.</param>
/// <param name="AreaKm2">Its area.</param>
/// <param name="Anomaly">Its mean anomaly.</param>
/// <param name="Peak">Its highest value.</param>
internal sealed record Bloom(int Image, GeoPoint Centre, double AreaKm2, double Anomaly, double Peak)
{
    /// <summary>Standard deviations of the anomalies above which a cell is in bloom.</summary>
    public const double ThresholdSd = 2;

    // Images closer than this would show the same bloom twice.
    private const double ApartDays = 20;

    /// <summary>The largest by area times anomaly, at most one to an image.</summary>
    public static List<Bloom> Largest(SeaSeries series, SeaSeries anomalies, double anomalySd, int count)
    {
        List<Bloom> chosen = [];
        IEnumerable<Bloom> found = Enumerable
            .Range(0, series.Count)
            .Select(image => In(series, anomalies, image, ThresholdSd * anomalySd))
            .OfType<Bloom>();
        foreach (Bloom bloom in found.OrderByDescending(bloom => bloom.AreaKm2 * bloom.Anomaly))
        {
            if (
                chosen.Count < count
                && chosen.TrueForAll(other => Math.Abs(series.Days[other.Image] - series.Days[bloom.Image]) > ApartDays)
            )
            {
                chosen.Add(bloom);
            }
        }

        return chosen;
    }

    private static Bloom? In(SeaSeries series, SeaSeries anomalies, int image, double threshold)
    {
        Sea sea = series.Sea;
        float[] pixels = sea.ToImage(anomalies.Values[image]);
        if (
            PixelPatches
                .Of(Array.ConvertAll(pixels, anomaly => anomaly > threshold ? 0 : -1), sea.Grid.Columns)
                .MaxBy(patch => patch.Sum(pixel => pixels[pixel]))
            is not { } largest
        )
        {
            return null;
        }

        int[] cells = [.. largest.Select(sea.CellOf)];
        return new(
            image,
            sea.Heart(cells),
            sea.AreaKm2(cells),
            largest.Average(pixel => pixels[pixel]),
            cells.Max(cell => series.Values[image, cell])
        );
    }
}
