using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Filling;

/// <summary>
/// Values set aside for cross-validation under the clouds of other images (Beckers et al. 2006). Single pixels would be
/// far easier to fill than real gaps.
/// </summary>
/// <param name="Shown">The series without them.</param>
/// <param name="Hidden">The cells set aside in each image that lost some.</param>
internal sealed record CloudTrial(SeaSeries Shown, IReadOnlyList<(int Image, int[] Cells)> Hidden)
{
    private const double HiddenShare = 0.03;

    // A few large clouds can make up the share, and would tune the fill to a few images.
    private const int FewestImages = 12;

    public static CloudTrial Of(SeaSeries series)
    {
        var random = new SplitMix(1);
        double[] coverage = [.. Enumerable.Range(0, series.Count).Select(series.Coverage)];
        int[] cloudy = [.. Enumerable.Range(0, series.Count).Where(image => coverage[image] is > 0.25 and < 0.85)];
        double median = coverage.Where(share => share > 0).Order().ElementAt(coverage.Count(share => share > 0) / 2);
        Dense<float> shown = series.Values.Clone();
        List<(int, int[])> hidden = [];
        double wanted = HiddenShare * coverage.Sum() * series.Sea.Cells;
        foreach (
            int image in Enumerable
                .Range(0, series.Count)
                .Where(image => coverage[image] >= 0.9 * median)
                .OrderBy(_ => random.NextBits())
        )
        {
            if (wanted <= 0 && hidden.Count >= Math.Min(FewestImages, series.Count / 8))
            {
                break;
            }

            int donor = cloudy.Length < 3 ? image : cloudy[random.Next(cloudy.Length)];
            float[] cloud = donor == image ? MadeUpCloud(series, random) : series.Values[donor].ToArray();
            int[] cells =
            [
                .. Enumerable
                    .Range(0, cloud.Length)
                    .Where(cell => float.IsNaN(cloud[cell]) && !float.IsNaN(shown[image, cell])),
            ];
            if (cells.Length > 0)
            {
                Array.ForEach(cells, cell => shown[image, cell] = float.NaN);
                hidden.Add((image, cells));
                wanted -= cells.Length;
            }
        }

        return new(series with { Values = shown }, hidden);
    }

    /// <summary>For an archive with hardly any clouds to borrow: NaN in the lowest third of some smooth noise.</summary>
    private static float[] MadeUpCloud(SeaSeries series, SplitMix random)
    {
        float[] noise = [.. Enumerable.Range(0, series.Sea.Cells).Select(_ => (float)random.NextGaussian())];
        new SeaBlur(series.Sea, Math.Clamp(Math.Sqrt(noise.Length) / 8, 1, 5)).Sum(noise);
        float level = noise.Order().ElementAt(noise.Length / 3);
        return [.. noise.Select(value => value < level ? float.NaN : 0)];
    }
}
