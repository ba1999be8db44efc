using System.Numerics.Tensors;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>What one calendar month's images say of one cell. Each map has a value for each cell, NaN where too few images show it.</summary>
/// <param name="Images">How many images show the cell.</param>
/// <param name="Mean">The month's mean.</param>
/// <param name="Historical">The month's standard deviation.</param>
/// <param name="Correlation">The cell's row of the correlation matrix. Sensor noise is removed, so its peak is under 1.</param>
internal sealed record MonthOfSite(int Images, float[] Mean, float[] Historical, float[] Correlation)
{
    public const int FewestImages = 3;

    /// <summary>Null if too few images show the cell, or its value never changes.</summary>
    public static MonthOfSite? Of(SeaSeries month, int site)
    {
        (float[] mean, float[] historical, int[] seen) = Moments(month);
        if (!(historical[site] > 0))
        {
            return null;
        }

        SeaSeries departures = month with { Values = month.Values.Clone() };
        for (int image = 0; image < month.Count; image++)
        {
            TensorPrimitives.Subtract(departures.Values[image], mean, departures.Values[image]);
        }

        // Equations (4) to (10): every mode that is stronger than the noise.
        Dense<float> filled = Eofs.FillGaps(departures);
        Dense<float> modes = Eofs.Fit(
            departures,
            filled,
            [.. Enumerable.Repeat(1.0, month.Count)],
            month.Count,
            Eofs.NoiseVariance(departures)
        ).Modes;
        float[] row = new float[mean.Length],
            squares = new float[mean.Length];
        RowKernels.AddCombination<float>(
            row,
            [.. Enumerable.Range(0, modes.Rows).Select(mode => modes[mode, site])],
            modes
        );
        for (int image = 0; image < month.Count; image++)
        {
            TensorPrimitives.MultiplyAdd(filled[image], filled[image], squares, squares);
        }

        return new(seen[site], mean, historical, [.. row.Select(CorrelationOf)]);

        float CorrelationOf(float covariance, int cell)
        {
            if (float.IsNaN(historical[cell]))
            {
                return float.NaN;
            }

            return squares[cell] > 0
                ? covariance * month.Count / MathF.Sqrt(squares[cell]) / MathF.Sqrt(squares[site])
                : 0;
        }
    }

    /// <summary>The historical map scaled to its maximum.</summary>
    public float[] Uncertainty()
    {
        float most = Historical.Where(float.IsFinite).Max();
        return [.. Historical.Select(sd => sd / most)];
    }

    /// <summary>How far that falls with one sensor at the site, by equation (12).</summary>
    public float[] Impact(int site, double sensorSd)
    {
        double reading = Correlation[site] + Math.Pow(sensorSd / Historical[site], 2);
        return
        [
            .. Uncertainty()
                .Select(
                    (before, cell) =>
                        (float)(before * (1 - Math.Sqrt(Math.Max(0, 1 - (Math.Pow(Correlation[cell], 2) / reading)))))
                ),
        ];
    }

    /// <summary>The water in a square round the site where a map is above a threshold, and all the water there that has a value.</summary>
    public static (double AboveKm2, double AllKm2) Areas(
        Sea sea,
        float[] map,
        double threshold,
        int site,
        double sideKm
    )
    {
        (float Value, double Km2)[] parts =
        [
            .. GroundSquare
                .Round(sea.Grid, sea.Centre(site), sideKm)
                .Select(part => (Cell: sea.CellOf(part.Pixel), part.Share))
                .Where(part => part.Cell >= 0 && !float.IsNaN(map[part.Cell]))
                .Select(part =>
                    (
                        map[part.Cell],
                        part.Share * sea.Grid.PixelHeightKm * sea.Grid.PixelWidthKm(sea.PointOf(part.Cell).Y)
                    )
                ),
        ];
        return (parts.Where(part => part.Value > threshold).Sum(part => part.Km2), parts.Sum(part => part.Km2));
    }

    private static (float[] Mean, float[] Sd, int[] Seen) Moments(SeaSeries month)
    {
        int cells = month.Sea.Cells;
        float[] mean = new float[cells];
        float[] sd = new float[cells];
        int[] seen = new int[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            // Welford's update.
            double middle = 0;
            double squares = 0;
            for (int image = 0; image < month.Count; image++)
            {
                double step = month.Values[image, cell] - middle;
                if (!double.IsNaN(step))
                {
                    middle += step / ++seen[cell];
                    squares += step * step * (seen[cell] - 1) / seen[cell];
                }
            }

            (mean[cell], sd[cell]) =
                seen[cell] < FewestImages
                    ? (float.NaN, float.NaN)
                    : ((float)middle, (float)Math.Sqrt(squares / (seen[cell] - 1)));
        }

        return (mean, sd, seen);
    }
}
