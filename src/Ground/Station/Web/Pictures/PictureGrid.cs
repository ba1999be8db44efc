using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Station.Web.Pictures;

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
