using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Station.Web.Pictures;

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
