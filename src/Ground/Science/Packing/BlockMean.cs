using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>
/// The mean anomaly that one image shows in one block of cells, which stands for them all in kriging.
/// </summary>
/// <param name="Day">The image's time.</param>
/// <param name="Site">The middle of the cells.</param>
/// <param name="SdLog10">Their mean residual.</param>
/// <param name="Log10">Their mean anomaly.</param>
/// <param name="NoiseVariance">How far that may be from the sea at the middle.</param>
internal sealed record BlockMean(double Day, Site Site, double SdLog10, double Log10, double NoiseVariance)
{
    private const int MostMeans = 1200;
    private const int MostInLatest = 450;

    // Neighbouring pixels err alike, so no mean of them is better than this share of the residual.
    private const double SatelliteNoiseShare = 0.15;

    // The middle of a block differs from its mean by about this share of the variance within it.
    private const double MiddleShare = 0.5;

    /// <summary>
    /// The latest sight of each cell is kept in fine blocks. The more often it has been seen since, the coarser they
    /// are.
    /// </summary>
    public static List<BlockMean> Of(SeaSeries anomalies, DailyModel model)
    {
        int stride = CellGroups.StrideFor(anomalies.Sea, [.. Enumerable.Range(0, anomalies.Sea.Cells)], MostInLatest);
        int[] sightsSince = new int[anomalies.Sea.Cells];
        List<BlockMean> means = [];
        for (int image = anomalies.Count - 1; image >= 0 && means.Count < MostMeans; image--)
        {
            float[] field = anomalies.Values[image].ToArray();
            int[] seen = [.. Enumerable.Range(0, field.Length).Where(cell => !float.IsNaN(field[cell]))];
            foreach (IGrouping<int, int> cells in seen.GroupBy(cell => Coarsening(sightsSince[cell])))
            {
                List<List<int>> blocks = CellGroups.InBlocks(anomalies.Sea, [.. cells], stride * cells.Key);
                means.AddRange(blocks.Select(block => Over(block, anomalies.Days[image], field, model)));
            }

            Array.ForEach(seen, cell => sightsSince[cell]++);
        }

        return means;
    }

    public static Site SiteOf(Sea sea, ReadOnlySpan<float> usualLog10, List<int> cells)
    {
        double eastKm = 0,
            northKm = 0,
            usual = 0;
        foreach (int cell in cells)
        {
            eastKm += sea.EastKm[cell];
            northKm += sea.NorthKm[cell];
            usual += usualLog10[cell];
        }

        return new(eastKm / cells.Count, northKm / cells.Count, usual / cells.Count);
    }

    private static int Coarsening(int sightsSince) =>
        sightsSince switch
        {
            0 => 1,
            < 3 => 2,
            < 8 => 4,
            _ => 6,
        };

    private static BlockMean Over(List<int> cells, double day, float[] field, DailyModel model)
    {
        double mean = cells.Average(cell => field[cell]);
        double within = cells.Average(cell => (field[cell] - mean) * (field[cell] - mean));
        double sd = cells.Average(cell => model.Residual.SdLog10.Span[cell]);
        double noiseVariance = Math.Pow(SatelliteNoiseShare * sd, 2) + (MiddleShare * within);
        return new(day, SiteOf(model.Sea, model.Scales.UsualLog10.Span, cells), sd, mean, noiseVariance);
    }
}
