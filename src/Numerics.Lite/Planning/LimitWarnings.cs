using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Numerics.Planning;

/// <summary>What is known of the vehicle that some limits are for. Whatever is null is not judged.</summary>
internal sealed record KnownVehicle(
    GeoPoint? Position = null,
    DateTimeOffset? Time = null,
    double? SpeedMps = null,
    double? RangeKm = null
);

/// <summary>Says, in sentences, what an operator should hear before limits or an order are put to use.</summary>
/// <param name="limits">The limits.</param>
/// <param name="prior">The vehicle's pack, if it is known.</param>
/// <param name="vehicle">The vehicle.</param>
internal sealed class LimitWarnings(Limits limits, Prior? prior, KnownVehicle vehicle)
{
    // Stands in for a speed that is not known, where only the way itself is judged. No current stops it.
    private const double AnySpeedMps = 50;

    /// <summary>The standing warning about a vehicle whose routes take no account of depth.</summary>
    public string? AboutChart =>
        (prior, limits.MinDepthM) switch
        {
            ({ SeaFloor: null }, null) =>
                "the pack has no chart, so only the satellite's land is avoided, and a route may cross shoals. "
                    + "Build it with --depth, and set a minimum depth.",
            ({ SeaFloor: not null }, null) =>
                "no minimum depth is set, so the pack's chart is not used, and a route may cross shoals.",
            _ => null,
        };

    public static LimitWarnings For(PlanRequest request, Prior prior) =>
        new(request.Limits, prior, new(request.From, request.Time, request.SpeedMps, request.RangeKm));

    /// <summary>The warnings about the polygons, the depth, the vehicle's place and the recovery point.</summary>
    public List<string> AboutLimits()
    {
        List<string> warnings =
        [
            .. Polygons().SelectMany(polygon => PolygonWarnings.Of(polygon.Name, polygon.Region, prior?.Sea.Grid)),
        ];
        if (limits.MinDepthM is not null && prior is { SeaFloor: null })
        {
            warnings.Add(
                "a minimum depth is set and the pack has no chart, so no water is safe and the vehicle can only hold. "
                    + "Build the pack with --depth."
            );
            return warnings;
        }

        if (vehicle.Position is { } here && Trouble(here) is { } trouble)
        {
            warnings.Add($"the vehicle, at {here}, is {trouble}.");
        }

        if (limits.Recovery is { } recovery)
        {
            warnings.AddRange(AboutPoint("the recovery point", recovery.Point, recovery));
        }

        return warnings;
    }

    /// <summary>The warnings about a place that the vehicle is to be sent to.</summary>
    public List<string> AboutDestination(GeoPoint place) => [.. AboutPoint("the destination", place, recovery: null)];

    private IEnumerable<(string Name, Region Region)> Polygons() =>
        [
            .. new[] { limits.Fence }.OfType<Region>().Select(fence => ("the fence", fence)),
            .. limits.KeepOuts.Select((keepOut, index) => ($"keep-out {index + 1}", keepOut)),
        ];

    private IEnumerable<string> AboutPoint(string name, GeoPoint place, Recovery? recovery)
    {
        if ((Trouble(place) ?? Margin(place) ?? Reach(place, recovery)) is { } trouble)
        {
            yield return $"{name}, {place}, is {trouble}.";
        }
    }

    /// <summary>Why a vehicle may not be at a place, in words that follow "is".</summary>
    private string? Trouble(GeoPoint place)
    {
        if (prior?.Sea is { } sea && sea.CellAt(place) < 0)
        {
            return sea.Grid.PixelAt(place) >= 0 ? "on land, by the pack" : OffChart(place, sea.Grid);
        }

        if (limits.Fence?.Contains(place) == false)
        {
            return "outside the fence";
        }

        if (limits.KeepOuts.ToList().FindIndex(keepOut => keepOut.Contains(place)) is >= 0 and int index)
        {
            return $"inside keep-out {index + 1}";
        }

        return (prior?.SeaFloor?.DepthAt(place), limits.MinDepthM) switch
        {
            (double.NaN, not null) => "in water whose depth the chart does not give",
            ({ } depth, { } least) when depth < least =>
                $"too shallow: the chart allows only {depth:0} m there, and the minimum is {least:0.#} m",
            _ => null,
        };
    }

    private static string OffChart(GeoPoint place, GeoGrid grid)
    {
        double km = place.DistanceKm(grid.Middle);
        string swapped =
            grid.PixelAt(new GeoPoint(place.Lon, place.Lat)) >= 0 ? ". Latitude and longitude look swapped" : "";
        return $"outside the pack's area, {km:0} km from its middle{swapped}";
    }

    private string? Margin(GeoPoint place) =>
        prior is null || WatersOf(prior).IsSafe(prior.Sea.Grid.ToGrid(place))
            ? null
            : $"too near land, a shoal, a boundary or the pack's edge. The stand-off from land is {limits.StandOffKm:0.#} km";

    private string? Reach(GeoPoint place, Recovery? recovery)
    {
        if (recovery?.Deadline < vehicle.Time)
        {
            return $"due at {recovery.Deadline.UtcDateTime:yyyy-MM-dd HH:mm} UTC, which has passed";
        }

        if (prior is null || vehicle.Position is not { } here || Trouble(here) is not null)
        {
            return null;
        }

        Waters waters = WatersOf(prior);
        GridPoint start = prior.Sea.Grid.ToGrid(here);
        double hours = new PathsToPoint(waters, prior.Sea.Grid.ToGrid(place)).From(start).Hours;
        double km = hours * 3.6 * (vehicle.SpeedMps ?? AnySpeedMps);
        double? hoursLeft = vehicle.SpeedMps is null ? null : (recovery?.Deadline - vehicle.Time)?.TotalHours;
        return hours switch
        {
            // A vehicle within a margin first backs away, and its way on is not known yet.
            double.PositiveInfinity => waters.IsSafe(start)
                ? "out of reach: land, shoals, polygons or the current leave no way there"
                : null,
            _ when km > vehicle.RangeKm =>
                $"out of reach: it is {km:0} km away through the water, and the range is {vehicle.RangeKm:0} km",
            _ when hours > hoursLeft =>
                $"out of reach in time: it is {hours:0} hours away, and the deadline is in {hoursLeft:0}",
            _ => null,
        };
    }

    private Waters WatersOf(Prior known) =>
        new(
            known,
            new(vehicle.Position ?? known.Sea.Centre(0), vehicle.Time ?? known.ValidFrom, double.PositiveInfinity)
            {
                Limits = limits,
                SpeedMps = vehicle.SpeedMps ?? AnySpeedMps,
            }
        );
}
