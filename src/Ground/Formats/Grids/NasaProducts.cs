using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Files;
using ChlEdge.Text.Tables;

namespace ChlEdge.Ground.Formats.Grids;

/// <summary>NASA's older Standard Mapped Images, which have no axes and describe one array, l3m_data, in their attributes.</summary>
internal static class NasaProducts
{
    public static Box? Edges(Metadata attributes) =>
        (
            attributes.Number("Westernmost Longitude"),
            attributes.Number("Southernmost Latitude"),
            attributes.Number("Easternmost Longitude"),
            attributes.Number("Northernmost Latitude")
        )
            is ({ } west, { } south, { } east, { } north)
        && attributes.Text("Map Projection").Contains("Cylindrical", StringComparison.OrdinalIgnoreCase)
            ? new(west, south, east, north)
            : null;

    /// <summary>Rows run from the north.</summary>
    public static (double[] Lat, double[] Lon) Axes(Box edges, int rows, int columns) =>
        (
            Raster.Centres(edges.North, (edges.South - edges.North) / rows, rows),
            Raster.Centres(edges.West, edges.WidthDegrees / columns, columns)
        );

    public static Quantity QuantityOf(Metadata attributes, GridRequest request) =>
        attributes.Text("Parameter") is { Length: > 0 } parameter
            ? new(
                parameter.Replace(' ', '_'),
                attributes.Text("Units"),
                new TableColumn(0, parameter).ChlorophyllRank > 1
            )
            : request.Unnamed();

    /// <summary>Where the scaling is logarithmic, slope and intercept give the exponent.</summary>
    public static BlockReader Unlogged(BlockReader read, Metadata attributes)
    {
        float radix = (float)(attributes.Number("Base") ?? 10);
        return attributes.Text("Scaling").Equals("logarithmic", StringComparison.OrdinalIgnoreCase)
            ? (images, rows, columns) =>
                Array.ConvertAll(read(images, rows, columns), exponent => MathF.Pow(radix, exponent))
            : read;
    }
}
