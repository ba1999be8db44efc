namespace ChlEdge.Numerics.Geography;

/// <summary>Finds the border of the union of a region's polygons. Where two touch or overlap, an edge is no border.</summary>
internal static class RegionBorder
{
    // Twice the step to which a vertex is rounded on the link, so that rounding opens no crack between neighbours.
    private const double CrackDegrees = 2e-4;

    public static Segment[] Of(Region region)
    {
        Segment[][] polygons = [.. region.Polygons.Select(rings => rings.SelectMany(Segment.Around).ToArray())];
        if (polygons.Length == 1)
        {
            return polygons[0];
        }

        Extent[] extents = [.. region.Polygons.Select(rings => Extent.Of(rings[0]))];
        List<Segment> border = [];
        for (int own = 0; own < polygons.Length; own++)
        {
            foreach (Segment edge in polygons[own])
            {
                var reach = Extent.Of([edge.From, edge.To]);
                Segment[][] others =
                [
                    .. polygons.Where((_, other) => other != own && reach.Meets(extents[other], CrackDegrees)),
                ];
                border.AddRange(
                    others.Length == 0 ? [edge] : Pieces(edge, others).Where(piece => !IsWithin(region, piece))
                );
            }
        }

        // Where two outlines run together, the border is there once.
        return
        [
            .. border.DistinctBy(piece =>
                (Rounded(piece.At(0.5).Lat), Rounded(GeoPoint.Wrap(piece.At(0.5).Lon)), Rounded(piece.Degrees))
            ),
        ];

        static double Rounded(double degrees) => Math.Round(degrees, 7);
    }

    /// <summary>An edge, cut wherever another polygon's edge crosses it or ends on it.</summary>
    private static IEnumerable<Segment> Pieces(Segment edge, Segment[][] others)
    {
        SortedSet<double> cuts = [0, 1];
        foreach (Segment[] polygon in others)
        {
            foreach (Segment far in polygon)
            {
                if (far.South <= edge.North + CrackDegrees && far.North >= edge.South - CrackDegrees)
                {
                    Segment other = far.Near(edge.At(0.5).Lon);
                    cuts.Add(edge.Crossing(other) ?? 0);
                    cuts.Add(edge.Beside(other.From, CrackDegrees) ?? 0);
                }
            }
        }

        return cuts.Zip(cuts.Skip(1), (from, to) => new Segment(edge.At(from), edge.At(to)))
            .Where(piece => piece.Degrees > 1e-9);
    }

    private static bool IsWithin(Region region, Segment piece) =>
        region.Contains(piece.At(0.5, CrackDegrees)) && region.Contains(piece.At(0.5, -CrackDegrees));
}
