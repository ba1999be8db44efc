using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Forecasting;
using ChlEdge.Ground.Science.Series;
using ScottPlot;
using ScottPlot.Plottables;

namespace ChlEdge.Ground.Reports.Forecasting;

/// <summary>Dreano's diagnostics: error over time, the innovations' autocorrelation, and predicted against actual error by pixel.</summary>
internal static class ForecastFigure
{
    public static void Save(string path, ForecastResult result, ForecastModel chosen)
    {
        ForecastDiagnostics diagnostics = result.Diagnostics;
        SeaSeries observed = result.Observed;
        string label = $"RMS error ({(result.Like.Quantity.IsChlorophyll ? "log10" : result.Like.Quantity.Units)})";
        Plot time = Figure.Chart("Error over time", "", label);
        double[] dates = [.. observed.Days.Select(day => DateTime.UnixEpoch.AddDays(day).ToOADate())];
        foreach (
            (int index, ModelScore score) in result
                .Scores.Where(score =>
                    score.Model == chosen || score.Model is ForecastModel.Seasonal or ForecastModel.Persistence
                )
                .Index()
        )
        {
            Scatter line = time.Add.ScatterLine(
                dates,
                [.. score.RmseByImage.Select(rmse => rmse ?? double.NaN)],
                Figure.SeriesColours[index]
            );
            line.LegendText = score.Model.ToString().ToLowerInvariant();
            line.LineWidth = score.Model == chosen ? 2.5f : 1.2f;
        }

        time.Axes.DateTimeTicksBottom();
        time.Axes.SetLimitsY(0, 1e-9 + (1.3 * result.Scores.SelectMany(score => score.RmseByImage).Max() ?? 1));
        time.ShowLegend(Alignment.UpperLeft, Orientation.Horizontal);

        Plot lags = Figure.Chart("Autocorrelation of the innovations", "lag (images)", "correlation");
        lags.Add.Bars(
            (Bar[])
                [
                    .. diagnostics.Autocorrelation.Select(
                        (value, lag) =>
                            new Bar
                            {
                                Position = lag + 1,
                                Value = value,
                                FillColor = Figure.SeriesColours[0],
                                Size = 0.6,
                            }
                    ),
                ]
        );
        double reach = 1.1 * diagnostics.Autocorrelation.Select(Math.Abs).Append(0.4).Max();
        lags.Axes.SetLimits(0.3, diagnostics.Autocorrelation.Length + 0.7, -reach, reach);

        var scale = ColourScale.FromZero(label, diagnostics.PredictedRmse.Concat(diagnostics.ActualRmse));
        Plot predicted = new MapPlot("Predicted error", observed.Sea, diagnostics.PredictedRmse, scale).Plot;
        Plot actual = new MapPlot("Actual error", observed.Sea, diagnostics.ActualRmse, scale).Plot;
        string title =
            $"The {chosen.ToString().ToLowerInvariant()} forecast on {observed.Count} images that it had not seen";
        Figure.Save(
            path,
            title,
            [time, lags, predicted, actual],
            columns: 2,
            plotHeight: Math.Max(360, MapPlot.HeightFor(observed.Sea.Grid))
        );
    }
}
