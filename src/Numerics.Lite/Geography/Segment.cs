namespace ChlEdge.Numerics.Geography;

/// <summary>An edge that is straight in latitude and longitude. Its longitudes run on past 180.</summary>
internal readonly record struct Segment(GeoPoint From, GeoPoint To)
{
    public double South => Math.Min(From.Lat, To.Lat);

    public double North => Math.Max(From.Lat, To.Lat);

    public double Degrees => double.Hypot(Rise, Run);

    private double Rise => To.Lat - From.Lat;

    private double Run => To.Lon - From.Lon;

    public static IEnumerable<Segment> Around(IReadOnlyList<GeoPoint> ring) =>
        ring.Select((from, i) => new Segment(from, ring[(i + 1) % ring.Count])).Where(edge => edge.From != edge.To);

    /// <summary>The place at a share of the way along, and some degrees to its left.</summary>
    public GeoPoint At(double share, double left = 0) =>
        new(From.Lat + (share * Rise) + (left * Run / Degrees), From.Lon + (share * Run) - (left * Rise / Degrees));

    /// <summary>The same edge, on the turn of the Earth that is nearest to a longitude.</summary>
    public Segment Near(double lon)
    {
        double turns = 360 * Math.Round((lon - At(0.5).Lon) / 360);
        return new(From with { Lon = From.Lon + turns }, To with { Lon = To.Lon + turns });
    }

    /// <summary>The share of the way along at which another edge passes from one side to the other, if it does.</summary>
    public double? Crossing(Segment other)
    {
        double before = other.Left(From);
        double after = other.Left(To);
        return before * after < 0 && Left(other.From) * Left(other.To) < 0 ? before / (before - after) : null;
    }

    /// <summary>The share of the way along that a place lies beside, if it is within some degrees.</summary>
    public double? Beside(GeoPoint place, double within)
    {
        double share = (((place.Lat - From.Lat) * Rise) + ((place.Lon - From.Lon) * Run)) / (Degrees * Degrees);
        return share is > 0 and < 1 && Math.Abs(Left(place)) <= within * Degrees ? share : null;
    }

    /// <summary>The distance of a place to the left, times the edge's length.</summary>
    private double Left(GeoPoint place) => (Run * (place.Lat - From.Lat)) - (Rise * (place.Lon - From.Lon));
}
