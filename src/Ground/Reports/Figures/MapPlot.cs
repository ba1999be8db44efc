using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>A field on its grid, with a colour bar, and tracks and places drawn over it. Land is grey and cloud is white.</summary>
internal sealed class MapPlot
{
    private static readonly Color Land = Color.FromHex("#c9c5bd");

    private readonly GeoGrid _grid;

    /// <param name="title">What the map shows.</param>
    /// <param name="sea">The cells.</param>
    /// <param name="field">A value for each cell, NaN under cloud.</param>
    /// <param name="scale">The colours.</param>
    public MapPlot(string title, Sea sea, ReadOnlySpan<float> field, ColourScale scale)
    {
        _grid = sea.Grid;
        double[,] values = new double[_grid.Rows, _grid.Columns],
            water = new double[_grid.Rows, _grid.Columns];
        for (int pixel = 0; pixel < _grid.Pixels; pixel++)
        {
            int row = _grid.Rows - 1 - (pixel / _grid.Columns);
            int column = pixel % _grid.Columns;
            int cell = sea.CellOf(pixel);
            (values[row, column], water[row, column]) = cell < 0 ? (double.NaN, double.NaN) : (field[cell], 0);
        }

        Coordinates low = Place(new GridPoint(-0.5, -0.5)),
            high = Place(new GridPoint(_grid.Columns - 0.5, _grid.Rows - 0.5));
        var extent = new CoordinateRect(low.X, high.X, low.Y, high.Y);
        Heatmap clouds = Plot.Add.Heatmap(water);
        clouds.Colormap = new ScottPlot.Colormaps.Custom([Colors.White, Colors.White]);
        clouds.ManualRange = new(0, 1);
        clouds.Rectangle = extent;
        Plot.AddImage(values, extent, scale);

        Plot.Title(title, size: 15);
        Plot.DataBackground.Color = Land;
        Plot.Axes.Bottom.TickGenerator = new NumericAutomatic
        {
            LabelFormatter = lon => Degrees(GeoPoint.Wrap(lon), 'E', 'W'),
            MinimumTickSpacing = 70,
        };
        Plot.Axes.Left.TickGenerator = new NumericAutomatic
        {
            LabelFormatter = lat => Degrees(lat, 'N', 'S'),
            MinimumTickSpacing = 50,
        };
    }

    public Plot Plot { get; } = new();

    /// <summary>The height of a plot of the usual width that shows a grid in about its true shape.</summary>
    public static int HeightFor(GeoGrid grid) =>
        (int)
            Math.Clamp(
                70 + (410 * grid.Rows * grid.PixelHeightKm / (grid.Columns * grid.PixelWidthKm(grid.Rows / 2.0))),
                260,
                760
            );

    /// <summary>A line with a white edge, so that it shows on any colour, and a dot where it starts.</summary>
    public MapPlot Track(IReadOnlyList<GeoPoint> points, Color colour, string legend = "")
    {
        Coordinates[] places = [.. points.Select(Place)];
        Plot.Add.ScatterLine(places, Colors.White).LineWidth = 4.5f;
        Scatter line = Plot.Add.ScatterLine(places, colour);
        line.LineWidth = 2.2f;
        line.LegendText = legend;
        return Places(points.Take(1), colour);
    }

    /// <summary>Thin lines at the usual depths, each labelled once, and a red one at the least depth that is allowed.</summary>
    public MapPlot Depths(SeaFloor? floor, double? minDepthM)
    {
        const int ShortestLabelled = 20;
        if (floor is null)
        {
            return this;
        }

        foreach (
            (int rank, double depthM) in Isobaths
                .UsualDepthsM.Union(minDepthM is { } least ? [least] : [])
                .Order()
                .Index()
        )
        {
            Color colour = depthM == minDepthM ? Colors.Red : Colors.Black.WithAlpha(0.55);
            Coordinates[][] lines = [.. Isobaths.Of(floor, depthM).Select(line => Array.ConvertAll(line, Place))];
            foreach (Coordinates[] line in lines)
            {
                Plot.Add.ScatterLine(line, colour).LineWidth = depthM == minDepthM ? 1.8f : 0.8f;
            }

            if (lines.MaxBy(line => line.Length) is { Length: >= ShortestLabelled } longest)
            {
                // Neighbours are labelled a third and two thirds of the way along, so that their labels do not meet.
                ScottPlot.Plottables.Text label = Plot.Add.Text(
                    $"{depthM:0.#} m",
                    longest[longest.Length * (1 + (rank % 2)) / 3]
                );
                label.LabelFontColor = colour.WithAlpha(1.0);
                label.LabelBackgroundColor = Colors.White.WithAlpha(0.7);
                label.Alignment = Alignment.MiddleCenter;
            }
        }

        return this;
    }

    /// <summary>Markers with a white edge.</summary>
    public MapPlot Places(
        IEnumerable<GeoPoint> points,
        Color colour,
        string legend = "",
        MarkerShape shape = MarkerShape.FilledCircle,
        float size = 9
    )
    {
        Coordinates[] places = [.. points.Select(Place)];
        Plot.Add.Markers(places, shape, size + 3, Colors.White);
        Plot.Add.Markers(places, shape, size, colour).LegendText = legend;
        return this;
    }

    /// <summary>Where a point is drawn. Longitudes run on past 180 in a grid that crosses it.</summary>
    public Coordinates Place(GeoPoint point) => Place(_grid.ToGrid(point));

    private static string Degrees(double value, char positive, char negative) =>
        $"{Math.Abs(value):0.###}°{(value < 0 ? negative : positive)}";

    private Coordinates Place(GridPoint point) =>
        new(_grid.SouthWest.Lon + (point.X * _grid.LonStep), _grid.SouthWest.Lat + (point.Y * _grid.LatStep));
}
