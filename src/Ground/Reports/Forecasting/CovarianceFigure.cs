using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Covariance.SpaceTime;
using ScottPlot;
using ScottPlot.Plottables;

namespace ChlEdge.Ground.Reports.Forecasting;

/// <summary>Empirical correlations as dots, and fitted models as lines.</summary>
internal static class CovarianceFigure
{
    public static void Save(string path, CovarianceStudy study)
    {
        EmpiricalCovariance empirical = study.Empirical;
        GneitingModel best = study.Fits[0].Model;
        double reachKm = empirical.Points.Max(point => point.Km),
            stepDays = empirical.StepDays,
            reachDays = stepDays * empirical.Points.Max(point => point.Lag);

        Plot space = Figure.Chart("Within an image", "distance (km)", "correlation");
        Dots(space, empirical.Points.Where(point => point.Lag == 0), point => point.Km, Colors.Black);
        foreach (
            (int index, GneitingModel model) in study
                .Fits.Select(fit => fit.Model)
                .DistinctBy(model => model.Spatial)
                .Index()
        )
        {
            Curve(space, reachKm, km => model.Correlation(km, 0), index, model.Spatial.ToString().ToLowerInvariant());
        }

        Plot time = Figure.Chart("At one place", "lag (days)", "correlation");
        Dots(time, empirical.Points.Where(point => point.Km == 0), point => point.Lag * stepDays, Colors.Black);
        foreach (
            (int index, GneitingModel model) in study
                .Fits.Select(fit => fit.Model)
                .DistinctBy(model => model.Temporal)
                .Index()
        )
        {
            Curve(
                time,
                reachDays,
                days => model.Correlation(0, days),
                index,
                model.Temporal.ToString().ToLowerInvariant()
            );
        }

        Plot both = Figure.Chart("The chosen model at each lag", "distance (km)", "correlation");
        foreach (IGrouping<int, LagPoint> lag in empirical.Points.GroupBy(point => point.Lag).Take(4))
        {
            int colour = lag.Key % Figure.SeriesColours.Count;
            Dots(both, lag, point => point.Km, Figure.SeriesColours[colour]);
            Curve(
                both,
                reachKm,
                km => best.Correlation(km, lag.Key * stepDays),
                colour,
                $"{lag.Key * stepDays:0.#} days"
            );
        }

        Plot[] plots = [space, time, both];
        Array.ForEach(plots, plot => plot.ShowLegend(Alignment.UpperRight));
        Figure.Save(
            path,
            $"Space-time correlation of anomalies: {$"{best.Spatial} in space, {best.Temporal} in time".ToLowerInvariant()}",
            plots,
            columns: 3
        );
    }

    private static void Dots(Plot plot, IEnumerable<LagPoint> points, Func<LagPoint, double> across, Color colour) =>
        plot.Add.Markers(
            (Coordinates[])[.. points.Select(point => new Coordinates(across(point), point.Correlation))],
            MarkerShape.FilledCircle,
            7,
            colour
        );

    private static void Curve(Plot plot, double reach, Func<double, double> correlation, int colour, string legend)
    {
        Coordinates[] line =
        [
            .. Enumerable.Range(1, 200).Select(i => reach * i / 200).Select(x => new Coordinates(x, correlation(x))),
        ];
        Scatter curve = plot.Add.ScatterLine(line, Figure.SeriesColours[colour]);
        curve.LineWidth = 2;
        curve.LegendText = legend;
    }
}
