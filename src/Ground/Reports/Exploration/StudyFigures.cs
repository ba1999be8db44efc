using System.Numerics.Tensors;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Exploration;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ScottPlot;

namespace ChlEdge.Ground.Reports.Exploration;

/// <summary>The pictures of a study, as PNGs.</summary>
internal sealed class StudyFigures(ArchiveStudy study)
{
    private const int Wide = 1120;
    private const int Short = 300;

    private static readonly Color Blue = Figure.SeriesColours[0];
    private static readonly Color Red = Figure.SeriesColours[1];

    private readonly Sea _sea = study.Series.Sea;
    private readonly double[] _days = study.Series.Days;
    private readonly int _mapHeight = Math.Max(340, MapPlot.HeightFor(study.Series.Sea.Grid));
    private readonly string _units = study.Quantity.IsChlorophyll ? "log10" : study.Quantity.Units;

    private string Anomaly => $"anomaly ({_units})";

    public byte[] Coverage()
    {
        float[] seen = new float[_sea.Cells];
        for (int image = 0; image < _days.Length; image++)
        {
            for (int cell = 0; cell < seen.Length; cell++)
            {
                seen[cell] += float.IsNaN(study.Series.Values[image, cell]) ? 0 : 100f / _days.Length;
            }
        }

        Plot months = Charts.OverYear("By time of year", "sea seen (%)");
        months.Curve(
            _days.Select((day, image) => (InYear(day), 100 * study.Coverage[image])),
            Colors.Gray,
            width: 0,
            markers: 4
        );
        months.Curve(
            study.MonthlyCoverage.Select(month => ((double)month.Month, 100 * month.Coverage)),
            Blue,
            markers: 6
        );
        months.Axes.SetLimitsY(0, 103);
        return Figure.Png(
            "Coverage",
            [Map("By place", seen, Percent("images with a value (%)")), months],
            2,
            plotHeight: _mapHeight
        );
    }

    public byte[] Seasons()
    {
        float[] mean = study.Cycle.Mean.ToArray();
        double[] anomalies =
        [
            .. _days.Select((_, image) => (double)MeanOfSeen(study.Anomalies.Values[image].ToArray())),
        ];
        Plot cycle = Charts.OverYear("The sea's mean cycle, and each image", study.Quantity.Label());
        cycle.Curve(
            _days.Select((day, image) => (InYear(day), Usual(day) + anomalies[image])),
            Colors.Gray,
            width: 0,
            markers: 4
        );
        cycle.Curve(Enumerable.Range(0, 73).Select(step => (InYear(5.0 * step), Usual(5.0 * step))), Blue, width: 3);
        Plot history = Charts.OverTime("The sea's mean anomaly", Anomaly, _days[0], _days[^1]);
        history.Curve(_days.Zip(anomalies), Blue, width: 1.5f);
        Plot shares = Map(
            "The cycle's share of variance",
            [.. study.Seasons.CellShares.Select(share => 100 * share)],
            Percent("share (%)")
        );
        return Figure.Png(
            "Seasonal cycle",
            [Map("Mean", mean, study.Quantity.Colours(mean)), shares, cycle.Fitted(study.Quantity), history.Fitted()],
            2,
            plotHeight: _mapHeight
        );

        double Usual(double day) => TensorPrimitives.Average<float>(study.Cycle.At(day));
    }

    public byte[] Eofs() =>
        Figure.Png(
            "Leading EOFs of the anomalies",
            [
                .. study.Eofs.SelectMany(
                    (eof, rank) =>
                    {
                        Plot amplitude = Charts.OverTime(
                            $"Amplitude of EOF {rank + 1}",
                            "standard deviations",
                            _days[0],
                            _days[^1]
                        );
                        amplitude.Curve(_days.Zip(eof.Amplitudes), Blue, width: 1.5f);
                        return (Plot[])
                            [
                                Map(
                                    $"EOF {rank + 1}: {100 * eof.Share:0.#}% of variance",
                                    eof.Pattern,
                                    ColourScale.AboutZero(Anomaly, eof.Pattern)
                                ),
                                amplitude.Fitted(),
                            ];
                    }
                ),
            ],
            2,
            plotHeight: _mapHeight
        );

    public byte[] Hovmoller()
    {
        GeoGrid grid = _sea.Grid;
        double south = grid.SouthWest.Lat - (grid.LatStep / 2),
            west = grid.SouthWest.Lon - (grid.LonStep / 2),
            reach = 0.8 * study.Series.StepDays;
        (double, double) lats = (south + (grid.Rows * grid.LatStep), south),
            lons = (west + (grid.Columns * grid.LonStep), west);
        float[][] values = Bands(study.Series, byRow: true),
            rows = Bands(study.Anomalies, byRow: true),
            columns = Bands(study.Anomalies, byRow: false);
        var anomalies = ColourScale.AboutZero(Anomaly, rows.Concat(columns).SelectMany(band => band));
        Plot[] plots =
        [
            Charts.Section(
                "Mean along each latitude",
                "latitude (°N)",
                _days,
                reach,
                values,
                lats,
                study.Quantity.Colours(values.SelectMany(band => band))
            ),
            Charts.Section("Anomaly along each latitude", "latitude (°N)", _days, reach, rows, lats, anomalies),
            Charts.Section("Anomaly along each longitude", "longitude (°E)", _days, reach, columns, lons, anomalies),
        ];
        Array.ForEach(plots, plot => plot.DataBackground.Color = Colors.DarkGray);
        return Figure.Png("Hovmöller plots", plots, 1, Wide, Short);
    }

    public byte[] Correlations()
    {
        Plot time = Figure.Chart("Autocorrelation", "lag (days)", "correlation"),
            space = Figure.Chart("Variogram", "distance (km)", $"semivariance ({_units}²)");
        time.Add.HorizontalLine(0, 1, Colors.Gray);
        time.Curve(study.Autocorrelation.Select(lag => (lag.Days, lag.Correlation)), Blue, markers: 6);
        space.Curve(study.EastWest.Select(lag => (lag.Km, lag.Semivariance)), Blue, "east to west", markers: 6);
        space.Curve(study.NorthSouth.Select(lag => (lag.Km, lag.Semivariance)), Red, "north to south", markers: 6);
        space.Add.HorizontalLine(study.AnomalySd * study.AnomalySd, 1, Colors.Gray, LinePattern.Dashed).LegendText =
            "variance";
        space.Axes.AutoScale();
        space.Axes.SetLimits(left: 0, bottom: 0);
        return Figure.Png("How anomalies hang together", [time, space], 2, plotHeight: 380);
    }

    public byte[] Blooms()
    {
        var scale = ColourScale.AboutZero(
            Anomaly,
            study.Blooms.SelectMany(bloom => study.Anomalies.Values[bloom.Image].ToArray())
        );
        return Figure.Png("Largest blooms", [.. study.Blooms.Select(Draw)], 2, plotHeight: _mapHeight);

        Plot Draw(Bloom bloom) =>
            new MapPlot(DayNumbers.Date(_days[bloom.Image]), _sea, study.Anomalies.Values[bloom.Image], scale)
                .Places([bloom.Centre], Colors.Black)
                .Plot;
    }

    private static double InYear(double day) =>
        0.5 + (12 * ((day / SeaSeries.DaysPerYear) - Math.Floor(day / SeaSeries.DaysPerYear)));

    private static ColourScale Percent(string label) => new(label, 0, 100, new ScottPlot.Colormaps.Viridis());

    private static float MeanOfSeen(IEnumerable<float> values) =>
        values.Where(float.IsFinite).DefaultIfEmpty(float.NaN).Average();

    private Plot Map(string title, float[] field, ColourScale scale) => new MapPlot(title, _sea, field, scale).Plot;

    /// <summary>For each image, the mean of each row from the north, or of each column from the east.</summary>
    private float[][] Bands(SeaSeries series, bool byRow)
    {
        ILookup<int, int> cells = Enumerable
            .Range(0, _sea.Cells)
            .ToLookup(cell => (int)(byRow ? _sea.PointOf(cell).Y : _sea.PointOf(cell).X));
        int[] bands = [.. Enumerable.Range(0, byRow ? _sea.Grid.Rows : _sea.Grid.Columns).Reverse()];
        return
        [
            .. _days.Select(
                (_, image) =>
                    Array.ConvertAll(bands, band => MeanOfSeen(cells[band].Select(cell => series.Values[image, cell])))
            ),
        ];
    }
}
