using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Reports.Figures;

/// <summary>Lines of equal depth. Each parts the pixels that are at least that deep from those that are not, or are unknown.</summary>
internal static class Isobaths
{
    /// <summary>The depths that a map shows, where the chart has them.</summary>
    public static IReadOnlyList<double> UsualDepthsM { get; } = [10, 20, 50, 100, 200, 1000, 3000];

    /// <summary>By marching squares. Longitudes run on past 180, so that no line jumps.</summary>
    public static List<GeoPoint[]> Of(SeaFloor floor, double depthM)
    {
        Dictionary<GridPoint, GridPoint> next = Steps(floor, depthM);
        GridPoint[] openEnds = [.. next.Keys.Except(next.Values)];
        List<GeoPoint[]> lines = [];
        foreach (GridPoint start in (GridPoint[])[.. openEnds, .. next.Keys])
        {
            List<GridPoint> line = [start];
            while (next.Remove(line[^1], out GridPoint onward))
            {
                line.Add(onward);
            }

            if (line.Count > 1)
            {
                lines.Add([.. line.Select(point => Place(floor.Grid, point))]);
            }
        }

        return lines;
    }

    /// <summary>In each square of four pixel centres, the steps between the middles of its sides, with deep water on the right.</summary>
    private static Dictionary<GridPoint, GridPoint> Steps(SeaFloor floor, double depthM)
    {
        GeoGrid grid = floor.Grid;
        Dictionary<GridPoint, GridPoint> next = [];
        for (int row = 0; row + 1 < grid.Rows; row++)
        {
            for (int column = 0; column + 1 < grid.Columns; column++)
            {
                GridPoint[] corners =
                [
                    new(column, row),
                    new(column + 1, row),
                    new(column + 1, row + 1),
                    new(column, row + 1),
                ];
                bool[] isDeep = Array.ConvertAll(corners, corner => floor.DepthM.Span[grid.PixelAt(corner)] >= depthM);
                foreach (int entry in Enumerable.Range(0, 4).Where(side => !isDeep[side] && isDeep[(side + 1) % 4]))
                {
                    int exit = Enumerable.Range(entry + 1, 3).First(side => !isDeep[(side + 1) % 4]);
                    next[Middle(entry)] = Middle(exit);
                }

                GridPoint Middle(int side) => corners[side % 4].Towards(corners[(side + 1) % 4], 0.5);
            }
        }

        return next;
    }

    private static GeoPoint Place(GeoGrid grid, GridPoint point) =>
        new(grid.SouthWest.Lat + (point.Y * grid.LatStep), grid.SouthWest.Lon + (point.X * grid.LonStep));
}
