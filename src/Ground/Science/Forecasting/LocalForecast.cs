using System.Numerics.Tensors;
using ChlEdge.Ground.Progress;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Kernels;

namespace ChlEdge.Ground.Science.Forecasting;

/// <summary>
/// The regional forecast, plus a Kalman filter for each region on what the regional means leave, with a space-time
/// covariance of its own. Each filter reaches across its region's border, where it is blended with its neighbours'.
/// </summary>
internal static class LocalForecast
{
    public static Dense<float> Predict(
        AnomalyHistory history,
        SoftRegions regions,
        RegionalForecast regional,
        GneitingModel family,
        ForecastSettings settings,
        Job job
    )
    {
        Dense<float> forecasts = regions.Paint(regional.Expected),
            rough = history.Rough.Clone(),
            gappy = history.Anomalies.Values.Clone();
        MatrixProduct.Add(rough, -1, regional.Observed, regions.Shares);
        MatrixProduct.Add(gappy, -1, regional.Observed, regions.Shares);
        SeaSeries residuals = history.Anomalies with { Values = gappy };
        float[] sd = CellSpread.Of(residuals.Slice(..history.Training));
        foreach (
            (int region, (int[] cells, Dense<float> own)) in job.Map("fitting local models", regions.Map.Count, Local)
                .Index()
        )
        {
            float[] shares = [.. cells.Select(cell => regions.Shares[region, cell])];
            for (int image = 0; image < history.Count; image++)
            {
                Span<float> field = forecasts[image],
                    part = own[image];
                TensorPrimitives.Multiply(part, shares, part);
                for (int i = 0; i < cells.Length; i++)
                {
                    field[cells[i]] += part[i];
                }
            }
        }

        return forecasts;

        (int[] Cells, Dense<float> Forecasts) Local(int region)
        {
            int[] cells = [.. Enumerable.Range(0, history.Cells).Where(cell => regions.Shares[region, cell] > 0)];
            if (cells.Length == 0)
            {
                return (cells, new(history.Count, 0));
            }

            AnomalyHistory local = history with
            {
                Anomalies = residuals.Within(cells),
                Rough = (residuals with { Values = rough }).Within(cells).Values,
                CellSd = [.. cells.Select(cell => sd[cell])],
            };
            return (
                cells,
                ReducedKalman.Predict(
                    local,
                    local.FitCorrelation(family, job),
                    (settings.Modes + 1) / 2,
                    settings.NoiseOrder,
                    job
                )
            );
        }
    }
}
