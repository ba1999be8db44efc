using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>What a layer's values are, which settles how they are coloured.</summary>
internal enum LayerScale
{
    /// <summary>The log10 of a quantity.</summary>
    Log,
    Linear,

    /// <summary>The log10 of a ratio.</summary>
    Ratio,
    Difference,

    /// <summary>A size from zero, such as a standard deviation.</summary>
    Size,
}

/// <summary>A grid by its south-west corner. Values run east along each row, and rows run north.</summary>
internal sealed record PictureGrid(double West, double South, double LonStep, double LatStep, int Rows, int Columns)
{
    // A screen shows no more, so a larger grid is drawn by every so many pixels.
    private const int LongestSide = 720;

    public static int StrideOf(GeoGrid grid) => 1 + ((Math.Max(grid.Rows, grid.Columns) - 1) / LongestSide);

    public static PictureGrid Of(GeoGrid grid)
    {
        int stride = StrideOf(grid);
        return new(
            grid.SouthWest.Lon - (grid.LonStep / 2),
            grid.SouthWest.Lat - (grid.LatStep / 2),
            stride * grid.LonStep,
            stride * grid.LatStep,
            Math.Max(1, grid.Rows / stride),
            Math.Max(1, grid.Columns / stride)
        );
    }
}

/// <summary>One field to draw. A pixel with no value is null.</summary>
internal sealed record PictureLayer(string Name, string Title, string Label, LayerScale Scale, float?[] Values)
{
    public const string Chlorophyll = "chlorophyll (mg/m³)";

    /// <summary>From a value for each cell of a sea.</summary>
    public static PictureLayer Of(
        string name,
        string title,
        string label,
        LayerScale scale,
        Sea sea,
        ReadOnlySpan<float> field
    )
    {
        PictureGrid drawn = PictureGrid.Of(sea.Grid);
        int stride = PictureGrid.StrideOf(sea.Grid);
        int decimals = scale is LayerScale.Log or LayerScale.Ratio ? 3 : 6;
        float?[] values = new float?[drawn.Rows * drawn.Columns];
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            int row = Math.Min(sea.Grid.Rows - 1, (pixel / drawn.Columns * stride) + (stride / 2));
            int column = Math.Min(sea.Grid.Columns - 1, (pixel % drawn.Columns * stride) + (stride / 2));
            values[pixel] = sea.CellOf((row * sea.Grid.Columns) + column) is >= 0 and int cell
                ? ApiJson.Number(field[cell], decimals)
                : null;
        }

        return new(name, title, label, scale, values);
    }
}

/// <summary>Fields on one grid, for the page to draw.</summary>
internal sealed record Picture(PictureGrid Grid, IReadOnlyList<PictureLayer> Layers)
{
    public static Picture Of(Sea sea, params IReadOnlyList<PictureLayer> layers) =>
        new(PictureGrid.Of(sea.Grid), layers);

    public static Picture Of(FleetMap map) =>
        Of(
            map.Prior.Sea,
            PictureLayer.Of("merged", "Merged", PictureLayer.Chlorophyll, LayerScale.Log, map.Prior.Sea, map.Log10),
            PictureLayer.Of("prior", "Prior", PictureLayer.Chlorophyll, LayerScale.Log, map.Prior.Sea, map.PriorLog10),
            PictureLayer.Of("anomaly", "Anomaly", "merged ÷ prior", LayerScale.Ratio, map.Prior.Sea, map.AnomalyLog10),
            PictureLayer.Of(
                "uncertainty",
                "Uncertainty",
                "standard deviation (log10)",
                LayerScale.Size,
                map.Prior.Sea,
                map.SdLog10
            )
        );
}

/// <summary>Where a device took its readings, in order. One that was not used has no value.</summary>
internal sealed record Track(string Name, double[] Lat, double[] Lon, float?[] Chl)
{
    public static Track Of(string name, IEnumerable<LoggedReading> readings) =>
        Of(
            name,
            readings.Select(reading => reading.IsRejected ? reading.Reading with { Chl = double.NaN } : reading.Reading)
        );

    public static Track Of(string name, IEnumerable<Reading> readings)
    {
        Reading[] placed = [.. readings.Where(reading => reading.Position.IsValid)];
        return new(
            name,
            Array.ConvertAll(placed, reading => reading.Position.Lat),
            Array.ConvertAll(placed, reading => reading.Position.Lon),
            Array.ConvertAll(placed, reading => ApiJson.Number(reading.Chl))
        );
    }
}
