using ChlEdge.Numerics.Geography;

namespace ChlEdge.Numerics.Lite.Tests.Geography;

public class SunTests
{
    private const double Obliquity = 23.44;

    private static readonly DateTimeOffset JuneSolstice = new(2025, 6, 21, 0, 0, 0, TimeSpan.Zero);

    // The worked example of NREL's solar position algorithm (Reda and Andreas, 2004), before refraction.
    [Fact]
    public void It_matches_a_published_position() =>
        Assert.Equal(
            39.872,
            Sun.ElevationDegrees(new(2003, 10, 17, 12, 30, 30, TimeSpan.FromHours(-7)), new(39.742476, -105.1786)),
            0.02
        );

    [Theory]
    [InlineData(-170)]
    [InlineData(0)]
    [InlineData(58)]
    [InlineData(200)]
    public void At_the_solstice_it_is_overhead_on_the_tropic_at_local_noon(double lon) =>
        Assert.Equal(90, Sun.ElevationDegrees(JuneSolstice.AddHours(12 - (lon / 15)), new(Obliquity, lon)), 0.7);

    [Theory]
    [InlineData(80, Obliquity - 10, Obliquity + 10)]
    [InlineData(-80, -Obliquity - 10, -Obliquity + 10)]
    public void It_never_sets_in_polar_day_or_rises_in_polar_night(double lat, double lowest, double highest)
    {
        double[] day =
        [
            .. Enumerable
                .Range(0, 96)
                .Select(quarter => Sun.ElevationDegrees(JuneSolstice.AddHours(quarter / 4.0), new(lat, 15))),
        ];
        Assert.Equal(lowest, day.Min(), 0.05);
        Assert.Equal(highest, day.Max(), 0.05);
    }
}
