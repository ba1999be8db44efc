using ChlEdge.Numerics.Geography;
using Polygon = System.Collections.Generic.List<ChlEdge.Numerics.Geography.GeoPoint[]>;

namespace ChlEdge.Ground.Science.Regions;

/// <summary>Each region as polygons along the edges of its pixels, with few enough vertices to serve as a fence.</summary>
/// <param name="Regions">Each region's polygons: an anticlockwise outline, then clockwise holes, each ring closed.</param>
/// <param name="BlockPixels">1 if the outlines are exact. Otherwise they follow squares of this many pixels a side, none of which holds land.</param>
internal sealed record RegionOutlines(IReadOnlyList<Polygon>[] Regions, int BlockPixels)
{
    private static readonly (int X, int Y)[] Headings = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    // From the corner at which a side starts, the pixel on its left, for each heading.
    private static readonly (int X, int Y)[] OnLeft = [(0, 0), (-1, 0), (-1, -1), (0, -1)];

    public static RegionOutlines Of(RegionMap map) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(block => Of(map, block))
            .First(outlines =>
                outlines.Regions.Sum(polygons => polygons.Sum(rings => rings.Sum(ring => ring.Length)))
                <= Region.MaxVertices
            );

    private static RegionOutlines Of(RegionMap map, int block)
    {
        GeoGrid grid = map.Sea.Grid;
        int rows = grid.Rows / block,
            columns = grid.Columns / block;
        double south = grid.SouthWest.Lat - (grid.LatStep / 2),
            west = grid.SouthWest.Lon - (grid.LonStep / 2),
            width = block * grid.LonStep;

        // GeoJSON cuts a polygon at 180 degrees, and a fence must span less than half the Earth.
        double stripDegrees = grid.Columns * grid.LonStep < 170 ? 360 : 90;
        int[] classes =
        [
            .. Enumerable
                .Range(0, rows * columns)
                .Select(square =>
                    Majority(map, square % columns * block, square / columns * block, block) is >= 0 and int region
                        ? region + (map.Count * Strip(square, stripDegrees))
                        : -1
                ),
        ];
        List<Polygon>[] regions = [.. map.Sizes.Select(_ => new List<Polygon>())];
        foreach (List<int> patch in PixelPatches.Of(classes, columns))
        {
            double patchWest = west - (360 * Strip(patch[0], 360));
            regions[classes[patch[0]] % map.Count]
                .Add([
                    .. Rings([.. patch.Select(square => (square % columns, square / columns))])
                        .Select(ring => ring.Select(Place).ToArray()),
                ]);

            GeoPoint Place((int X, int Y) corner) =>
                new(
                    Math.Clamp(south + (corner.Y * block * grid.LatStep), -90, 90),
                    Math.Clamp(patchWest + (corner.X * width), -180, 180)
                );
        }

        return new(regions, block);

        int Strip(int square, double degrees) => (int)((west + (((square % columns) + 0.5) * width) + 180) / degrees);
    }

    /// <summary>The commonest region in a square, or -1 if any of it is land.</summary>
    private static int Majority(RegionMap map, int left, int bottom, int block)
    {
        int[] cells =
        [
            .. Enumerable
                .Range(0, block * block)
                .Select(at => map.Sea.CellAt(new GridPoint(left + (at % block), bottom + (at / block)))),
        ];
        if (cells.Contains(-1))
        {
            return -1;
        }

        return block == 1
            ? map.Labels[cells[0]]
            : cells.CountBy(cell => map.Labels[cell]).MaxBy(region => region.Value).Key;
    }

    /// <summary>Walks round a patch with it on the left. Its first square is its lowest, so the outline comes before the holes.</summary>
    private static IEnumerable<List<(int X, int Y)>> Rings((int X, int Y)[] squares)
    {
        HashSet<(int, int)> inside = [.. squares];
        HashSet<((int, int), int)> walked = [];
        foreach (
            ((int X, int Y) square, int side) in squares.SelectMany(
                _ => Enumerable.Range(0, 4),
                (square, side) => (square, side)
            )
        )
        {
            List<(int X, int Y)> ring = [];
            (int X, int Y) corner = (square.X - OnLeft[side].X, square.Y - OnLeft[side].Y);
            int heading = side;
            while (IsBorder(corner, heading) && walked.Add((corner, heading)))
            {
                // Where two squares touch at a corner, turning right keeps a ring from touching itself.
                corner = (corner.X + Headings[heading].X, corner.Y + Headings[heading].Y);
                int next = ((int[])[(heading + 3) % 4, heading, (heading + 1) % 4]).First(way => IsBorder(corner, way));
                if (next != heading)
                {
                    ring.Add(corner);
                    heading = next;
                }
            }

            if (ring.Count > 0)
            {
                yield return [.. ring, ring[0]];
            }
        }

        bool IsBorder((int X, int Y) corner, int heading) =>
            Holds(corner, OnLeft[heading]) && !Holds(corner, OnLeft[(heading + 3) % 4]);

        bool Holds((int X, int Y) corner, (int X, int Y) offset) =>
            inside.Contains((corner.X + offset.X, corner.Y + offset.Y));
    }
}
