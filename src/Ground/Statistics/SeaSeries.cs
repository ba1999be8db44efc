using ChlEdge.Ground.Formats;
using ChlEdge.Link.Files;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Statistics;

/// <summary>An archive as statistics sees it: only the sea, and chlorophyll in log10.</summary>
/// <param name="Sea">The cells.</param>
/// <param name="Days">Each image's time, in days since 1970.</param>
/// <param name="Values">A row for each image and a column for each cell. NaN where nothing was seen.</param>
internal sealed record SeaSeries(Sea Sea, double[] Days, Dense<float> Values)
{
    public const double DaysPerYear = 365.2425;

    public int Count => Days.Length;

    /// <summary>The usual time from one image to the next.</summary>
    public double StepDays => Count < 2 ? 1 : Days.Skip(1).Zip(Days, (later, earlier) => later - earlier).Order().ElementAt((Count - 1) / 2);

    public static double DaysOf(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalDays;

    /// <summary>
    /// Sea is what was seen at least a fifth as often as the best-seen pixel. Land is never seen, and a pixel seen
    /// much more rarely than open water is shore, reef or ice.
    /// </summary>
    public static SeaSeries From(Archive archive)
    {
        bool logarithmic = archive.Quantity.IsChlorophyll;
        int[] seen = new int[archive.Grid.Pixels];
        foreach (Image image in archive.Images)
        {
            for (int pixel = 0; pixel < seen.Length; pixel++)
            {
                seen[pixel] += IsUsable(image.Values[pixel]) ? 1 : 0;
            }
        }

        int most = seen.Max();
        if (most == 0)
        {
            throw new InputException("the area holds no sea: no image has a value there. Check --box, whose order is west,south,east,north.");
        }

        var sea = new Sea(archive.Grid, [.. seen.Select(count => 5 * count >= most)]);
        var values = new Dense<float>(archive.Images.Count, sea.Cells);
        Parallel.For(0, values.Rows, index =>
        {
            Span<float> row = values[index];
            for (int cell = 0; cell < row.Length; cell++)
            {
                float value = archive.Images[index].Values[sea.PixelOf(cell)];
                row[cell] = !IsUsable(value) ? float.NaN : logarithmic ? MathF.Log10(value) : value;
            }
        });
        return new(sea, [.. archive.Images.Select(image => DaysOf(image.Time))], values);

        bool IsUsable(float value) => float.IsFinite(value) && (value > 0 || !logarithmic);
    }

    /// <summary>The share of the sea that an image shows.</summary>
    public double Coverage(int image) => 1 - ((double)Values[image].Count(float.NaN) / Sea.Cells);

    /// <summary>Some of the images, copied.</summary>
    public SeaSeries Select(IEnumerable<int> images)
    {
        int[] chosen = [.. images];
        var values = new Dense<float>(chosen.Length, Sea.Cells);
        for (int i = 0; i < chosen.Length; i++)
        {
            Values[chosen[i]].CopyTo(values[i]);
        }

        return new(Sea, [.. chosen.Select(image => Days[image])], values);
    }

    /// <summary>
    /// A fold for each image, for cross-validation. Whole years go to the folds in turn, or shorter blocks in a short
    /// archive, so that an image is not judged by its own near neighbours.
    /// </summary>
    public int[] Folds(int count)
    {
        double blockDays = Math.Min(DaysPerYear, (Days[^1] - Days[0] + StepDays) / count);
        int[] blocks = [.. Days.Select(day => (int)((day - Days[0] + (StepDays / 2)) / blockDays))], used = [.. blocks.Distinct()];
        return [.. blocks.Select((block, image) => (used.Length < count ? image * count / Count : Array.IndexOf(used, block)) % count)];
    }
}
