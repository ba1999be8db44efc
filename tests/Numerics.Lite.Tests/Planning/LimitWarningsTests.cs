using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Numerics.Lite.Tests.Planning;

public class LimitWarningsTests
{
    // Land lies in the three eastern columns, a shoal in the south-west, and nobody has sounded the north-west.
    private static readonly Sea Sea = Priors.Sea(20, 20, (_, column) => column < 17);
    private static readonly Prior Uncharted = Priors.Random(Sea, new(1));
    private static readonly Prior Charted = Uncharted.WithSeaFloor(
        new(Sea.Grid, Enumerable.Range(0, 400).Select(Depth).ToArray())
    );
    private static readonly KnownVehicle Vehicle = new(At(10, 8), Priors.Start, SpeedMps: 0.25, RangeKm: 500);

    [Fact]
    public void Sound_limits_draw_no_warning()
    {
        var limits = new Limits
        {
            MinDepthM = 30,
            Fence = Box(-5, -5, 25, 25),
            KeepOuts = [Box(2, 10, 4, 12)],
            Recovery = RecoveryAt(14, 12),
        };
        var warnings = new LimitWarnings(limits, Charted, Vehicle);

        Assert.Empty(warnings.AboutLimits());
        Assert.Empty(warnings.AboutDestination(At(6, 12)));
        Assert.Null(warnings.AboutChart);
    }

    [Fact]
    public void Polygons_that_cannot_be_what_was_meant_are_named()
    {
        Region swapped = Region.Outline(
            Box(2, 2, 4, 4).Polygons[0][0].Select(vertex => new GeoPoint(vertex.Lon, vertex.Lat))
        );
        Region knotted = Region.Outline(At(2, 10), At(4, 12), At(2, 12), At(4, 10));

        // Its bounding box covers the sea, and it does not.
        Region beside = Region.Outline(At(-30, 10), At(10, 60), At(-30, 60));
        Assert.Collection(
            Warnings(new() { KeepOuts = [swapped, knotted, beside, Region.Outline(At(2, 2), At(3, 2), At(4, 2))] }),
            warning => Assert.Matches("keep-out 1 misses .* swapped", warning),
            warning =>
                Assert.StartsWith($"keep-out 2 crosses itself at {At(3, 11)}", warning, StringComparison.Ordinal),
            warning => Assert.Matches("keep-out 3 misses the pack's area, which is", warning),
            warning => Assert.Matches("keep-out 4 .* no area", warning)
        );
    }

    [Theory]
    [InlineData(10, 18, "on land")]
    [InlineData(2, 2, "too shallow: the chart allows only 10 m")]
    [InlineData(17, 2, "depth the chart does not give")]
    [InlineData(10, 40, "outside the pack's area")]
    [InlineData(10, 15, "outside the fence")]
    [InlineData(3, 11, "inside keep-out 1")]
    public void A_place_where_no_vehicle_may_be_is_named_as_vehicle_recovery_and_destination(
        int row,
        int column,
        string why
    )
    {
        var limits = new Limits
        {
            MinDepthM = 30,
            Fence = Box(-5, -5, 25, 14),
            KeepOuts = [Box(2, 10, 4, 12)],
        };

        Assert.Matches(
            $"^the vehicle.*{why}",
            Assert.Single(Warnings(limits, Vehicle with { Position = At(row, column) }))
        );
        Assert.Matches(
            $"^the recovery point.*{why}",
            Assert.Single(Warnings(limits with { Recovery = RecoveryAt(row, column) }))
        );
        Assert.Matches(
            $"^the destination.*{why}",
            Assert.Single(new LimitWarnings(limits, Charted, Vehicle).AboutDestination(At(row, column)))
        );
    }

    [Fact]
    public void A_recovery_point_may_be_out_of_reach_by_a_wall_the_battery_or_the_clock()
    {
        var limits = new Limits { Recovery = RecoveryAt(16, 8) };
        double km = At(10, 8).DistanceKm(At(16, 8));

        Assert.Matches("no way there", Assert.Single(Warnings(limits with { KeepOuts = [Box(12, -5, 13, 25)] })));
        Assert.Matches($"{km:0} km away", Assert.Single(Warnings(limits, Vehicle with { RangeKm = km - 1 })));
        Assert.Matches(
            $"{km / 0.9:0} hours away",
            Assert.Single(Warnings(limits, Vehicle with { Time = limits.Recovery.Deadline.AddHours(-2) }))
        );
        Assert.Matches(
            "has passed",
            Assert.Single(Warnings(limits, Vehicle with { Time = limits.Recovery.Deadline.AddHours(2) }))
        );
        Assert.Matches(
            "too near land",
            Assert.Single(Warnings(new() { StandOffKm = 5, Recovery = RecoveryAt(10, 16) }))
        );
    }

    [Fact]
    public void A_vehicle_that_ignores_depth_or_cannot_know_it_is_named()
    {
        Assert.Matches("no chart", new LimitWarnings(new(), Uncharted, Vehicle).AboutChart);
        Assert.Matches("no minimum depth", new LimitWarnings(new(), Charted, Vehicle).AboutChart);
        Assert.Matches(
            "no water is safe",
            Assert.Single(new LimitWarnings(new() { MinDepthM = 30 }, Uncharted, Vehicle).AboutLimits())
        );
    }

    private static float Depth(int pixel) =>
        (pixel / 20, pixel % 20) switch
        {
            (< 5, < 5) => 10,
            (> 15, < 5) => float.NaN,
            _ => 100,
        };

    private static GeoPoint At(int row, int column) => Sea.Grid.ToGeo(new(column, row));

    private static Region Box(int south, int west, int north, int east) =>
        Region.Outline(At(south, west), At(south, east), At(north, east), At(north, west));

    private static Recovery RecoveryAt(int row, int column) =>
        new(At(row, column), Priors.Start.AddDays(20), TimeSpan.Zero);

    private static List<string> Warnings(Limits limits, KnownVehicle? vehicle = null) =>
        new LimitWarnings(limits, Charted, vehicle ?? Vehicle).AboutLimits();
}
