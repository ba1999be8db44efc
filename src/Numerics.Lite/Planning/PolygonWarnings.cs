using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Planning;

/// <summary>Finds polygons that are legal but unlikely to be what was meant.</summary>
internal static class PolygonWarnings
{
    // About a square metre.
    private const double LeastSquareDegrees = 1e-10;

    /// <param name="name">What the user calls the region, such as "the fence".</param>
    /// <param name="region">The polygons.</param>
    /// <param name="grid">The area that they are meant for, if it is known.</param>
    /// <param name="area">What the user calls that.</param>
    public static IEnumerable<string> Of(string name, Region region, GeoGrid? grid, string area = "the pack's area")
    {
        if (
            region
                .Polygons.SelectMany(rings => rings)
                .Select(Rings.SelfCrossing)
                .FirstOrDefault(place => place is not null) is
            { } knot
        )
        {
            yield return $"{name} crosses itself at {knot}, so part of it may count as outside. Put its vertices in order.";
        }
        else if (region.Polygons.Any(rings => Math.Abs(Rings.SignedArea(rings[0])) < LeastSquareDegrees))
        {
            yield return $"{name} has a polygon that encloses no area.";
        }

        if (grid is null)
        {
            yield break;
        }

        var sea = Extent.Of(grid);
        Extent[] missing =
        [
            .. region.Polygons.Select(rings => Extent.Of(rings[0])).Where(extent => !extent.Meets(sea)),
        ];
        string subject = missing.Length == region.Polygons.Count ? name : $"part of {name}";
        if (missing.Any(extent => extent.Swapped.Meets(sea)))
        {
            yield return $"{subject} misses {area}, and would meet it if latitude and longitude were swapped. "
                + "GeoJSON and KML put longitude first.";
        }
        else if (!Overlaps(region, sea))
        {
            yield return $"{name} misses {area}, which is {sea.West:0.##},{sea.South:0.##},{sea.East:0.##},{sea.North:0.##} (W,S,E,N).";
        }
    }

    private static bool Overlaps(Region region, Extent box)
    {
        Segment[] sides =
        [
            .. Segment.Around([
                new(box.South, box.West),
                new(box.South, box.East),
                new(box.North, box.East),
                new(box.North, box.West),
            ]),
        ];
        var middle = new GeoPoint((box.South + box.North) / 2, (box.West + box.East) / 2);
        return region.Contains(middle)
            || region.Border.Any(edge =>
                Extent.Of([edge.From]).Meets(box) || sides.Any(side => side.Crossing(edge.Near(middle.Lon)) is not null)
            );
    }
}
