using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.LinearAlgebra;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Science.Series;

/// <summary>An archive as statistics sees it: only the sea, and chlorophyll in log10.</summary>
/// <param name="Sea">The cells.</param>
/// <param name="Days">Each image's time, in days since 1970.</param>
/// <param name="Values">A row for each image and a column for each cell. NaN where nothing was seen.</param>
internal sealed record SeaSeries(Sea Sea, double[] Days, Dense<float> Values)
{
    public const double DaysPerYear = 365.2425;

    /// <summary>Images that are this many days apart, or fewer, are daily.</summary>
    public const double LongestDailyStep = 3;

    private const double UsualLeastSeen = 0.2;

    public int Count => Days.Length;

    /// <summary>The usual time from one image to the next.</summary>
    public double StepDays => StepOf(Days);

    /// <summary>The median gap between some rising times.</summary>
    public static double StepOf(double[] days) =>
        days.Length < 2
            ? 1
            : days.Skip(1).Zip(days, (later, earlier) => later - earlier).Order().ElementAt((days.Length - 1) / 2);

    public static double DaysOf(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalDays;

    /// <summary>
    /// Sea is what was seen at least a fifth as often as the best-seen pixel. Land is never seen, and a pixel seen
    /// much more rarely than open water is shore, reef or ice.
    /// </summary>
    public static SeaSeries From(Archive archive) => From(archive, archive.Quantity.IsChlorophyll);

    /// <summary>The same on a chosen scale, and with another share in place of the fifth.</summary>
    public static SeaSeries From(Archive archive, bool logarithmic, double leastSeen = UsualLeastSeen) =>
        On(SeaOf(archive, logarithmic, leastSeen), archive, logarithmic);

    /// <summary>The sea alone.</summary>
    public static Sea SeaOf(Archive archive, bool logarithmic, double leastSeen = UsualLeastSeen)
    {
        int[] seen = new int[archive.Grid.Pixels];
        foreach (Image image in archive.Images)
        {
            for (int pixel = 0; pixel < seen.Length; pixel++)
            {
                seen[pixel] += IsUsable(image.Values[pixel], logarithmic) ? 1 : 0;
            }
        }

        int most = seen.Max();
        if (most == 0)
        {
            throw new InputException(
                "the area holds no sea: no image has a value there. Check --box, whose order is west,south,east,north."
            );
        }

        return new(archive.Grid, [.. seen.Select(count => count > 0 && (double)count / most >= leastSeen)]);
    }

    /// <summary>The images on a given sea.</summary>
    public static SeaSeries On(Sea sea, Archive archive, bool logarithmic)
    {
        var values = new Dense<float>(archive.Images.Count, sea.Cells);
        Parallel.For(0, values.Rows, index =>
        {
            Span<float> row = values[index];
            for (int cell = 0; cell < row.Length; cell++)
            {
                float value = archive.Images[index].Values[sea.PixelOf(cell)];
                float scaled = logarithmic ? MathF.Log10(value) : value;
                row[cell] = IsUsable(value, logarithmic) ? scaled : float.NaN;
            }
        });
        return new(sea, [.. archive.Images.Select(image => DaysOf(image.Time))], values);
    }

    /// <summary>The share of the sea that an image shows.</summary>
    public double Coverage(int image) => (double)GapKernels.Seen(Values[image]) / Sea.Cells;

    /// <summary>Each cell's mean. One that was never seen gets the sea's.</summary>
    public float[] CellMeans()
    {
        float[] sums = new float[Sea.Cells],
            counts = new float[Sea.Cells],
            values = new float[Sea.Cells],
            seen = new float[Sea.Cells];
        for (int image = 0; image < Count; image++)
        {
            GapKernels.Split(Values[image], values, seen);
            TensorPrimitives.Add<float>(sums, values, sums);
            TensorPrimitives.Add<float>(counts, seen, counts);
        }

        float whole = TensorPrimitives.Sum<float>(sums) / Math.Max(1, TensorPrimitives.Sum<float>(counts));
        return [.. sums.Select((sum, cell) => counts[cell] > 0 ? sum / counts[cell] : whole)];
    }

    /// <summary>A run of images. It shares their values.</summary>
    public SeaSeries Slice(Range images)
    {
        (int first, int count) = images.GetOffsetAndLength(Count);
        return new(Sea, Days[images], Values.Window(first, 0, count, Sea.Cells));
    }

    /// <summary>Some of the cells, in rising order, copied as a sea of their own.</summary>
    public SeaSeries Within(int[] cells)
    {
        bool[] water = new bool[Sea.Grid.Pixels];
        Array.ForEach(cells, cell => water[Sea.PixelOf(cell)] = true);
        var values = new Dense<float>(Count, cells.Length);
        for (int image = 0; image < Count; image++)
        {
            Span<float> source = Values[image],
                target = values[image];
            for (int i = 0; i < cells.Length; i++)
            {
                target[i] = source[cells[i]];
            }
        }

        return new(new(Sea.Grid, water), Days, values);
    }

    /// <summary>At most so many cells, spread over the sea.</summary>
    public SeaSeries Thinned(int most) => Sea.Cells <= most ? this : Within(SpreadCells(most));

    /// <summary>One cell from each of so many equal runs. Its place in the run is random, or the cells would line up in columns.</summary>
    public int[] SpreadCells(int most)
    {
        int count = Math.Min(most, Sea.Cells);
        var random = new SplitMix(1);
        return [.. Enumerable.Range(0, count).Select(run => Start(run) + random.Next(Start(run + 1) - Start(run)))];

        int Start(int run) => (int)((long)run * Sea.Cells / count);
    }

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
        int[] blocks = [.. Days.Select(day => (int)((day - Days[0] + (StepDays / 2)) / blockDays))],
            used = [.. blocks.Distinct()];
        return
        [
            .. blocks.Select(
                (block, image) => (used.Length < count ? image * count / Count : Array.IndexOf(used, block)) % count
            ),
        ];
    }

    private static bool IsUsable(float value, bool logarithmic) => float.IsFinite(value) && (value > 0 || !logarithmic);
}
