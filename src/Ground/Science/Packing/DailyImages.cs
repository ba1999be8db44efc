using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>Turns daily images or swaths into one clean image for each day that showed some sea.</summary>
internal static class DailyImages
{
    public static SeaSeries On(Sea sea, Archive archive)
    {
        SeaSeries all = SeaSeries.On(sea, archive, logarithmic: true);
        double[] times = [.. archive.Images.Select(DayOf)];
        int[][] days =
        [
            .. Enumerable
                .Range(0, all.Count)
                .Where(image => all.Coverage(image) > 0)
                .GroupBy(image => Math.Floor(times[image]), (_, images) => images.ToArray()),
        ];
        var values = new Dense<float>(days.Length, sea.Cells);
        Parallel.For(0, days.Length, day => Despeckle(sea, MeanOf(all, days[day]), values[day]));
        return new(sea, [.. days.Select(images => images.Average(image => times[image]))], values);
    }

    /// <summary>An image that is labelled by its date alone stands for the middle of that day.</summary>
    public static double DayOf(Image image)
    {
        double day = SeaSeries.DaysOf(image.Time);
        return image.Start == image.End && double.IsInteger(day) ? day + 0.5 : day;
    }

    private static float[] MeanOf(SeaSeries series, int[] images)
    {
        float[] mean = new float[series.Sea.Cells];
        for (int cell = 0; cell < mean.Length; cell++)
        {
            int seen = 0;
            foreach (int image in images)
            {
                if (series.Values[image, cell] is not float.NaN and float value)
                {
                    mean[cell] += value;
                    seen++;
                }
            }

            mean[cell] = seen > 0 ? mean[cell] / seen : float.NaN;
        }

        return mean;
    }

    /// <summary>
    /// The median of what was seen in each 3 x 3 block. It removes wild pixels at cloud edges, and keeps fronts.
    /// </summary>
    public static void Despeckle(Sea sea, float[] field, Span<float> result)
    {
        float[] image = sea.ToImage(field, land: float.NaN);
        Span<float> sorted = stackalloc float[9];
        for (int cell = 0; cell < field.Length; cell++)
        {
            int count = float.IsNaN(field[cell]) ? 0 : SortAround(sea.Grid, image, sea.PixelOf(cell), sorted);
            result[cell] = count == 0 ? float.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
        }
    }

    private static int SortAround(GeoGrid grid, float[] image, int pixel, Span<float> sorted)
    {
        (int middleRow, int middleColumn) = Math.DivRem(pixel, grid.Columns);
        int count = 0;
        for (int row = Math.Max(0, middleRow - 1); row <= Math.Min(grid.Rows - 1, middleRow + 1); row++)
        {
            for (
                int column = Math.Max(0, middleColumn - 1);
                column <= Math.Min(grid.Columns - 1, middleColumn + 1);
                column++
            )
            {
                float value = image[(row * grid.Columns) + column];
                if (float.IsNaN(value))
                {
                    continue;
                }

                int place = count++;
                for (; place > 0 && sorted[place - 1] > value; place--)
                {
                    sorted[place] = sorted[place - 1];
                }

                sorted[place] = value;
            }
        }

        return count;
    }
}
