using ChlEdge.Numerics.Quality;

namespace ChlEdge.Numerics.Lite.Tests.Quality;

public class DiveProfileTests
{
    [Theory]
    [InlineData(0.7)]
    [InlineData(0)]
    [InlineData(-0.02)]
    public void A_mixed_layer_gives_its_own_value(double chl) =>
        Assert.Equal(chl, DiveProfile.NearSurfaceChl(Dive(_ => chl))!.Value, 1e-12);

    [Fact]
    public void Two_layers_are_weighted_by_the_light_that_returns_from_each()
    {
        // Morel's attenuation at 1 mg/m3 is 0.0939 per metre, and the light crosses the top 10 m twice.
        double lower = Math.Exp(-2 * 0.0939 * 10);
        Assert.Equal(
            (1 - lower) + (5 * lower),
            DiveProfile.NearSurfaceChl(Dive(depth => depth < 10 ? 1 : 5))!.Value,
            1e-9
        );
    }

    [Fact]
    public void A_deep_maximum_a_spike_and_the_air_are_not_seen()
    {
        ProfileSample[] dive =
        [
            new(0, 40),
            new(3.3, 90),
            new(double.NaN, 1),
            new(5, double.NaN),
            .. Dive(depth => depth is > 90 and < 110 ? 3 : 0.2),
        ];
        Assert.Equal(0.2, DiveProfile.NearSurfaceChl(dive)!.Value, 0.003);
    }

    [Fact]
    public void A_dive_that_misses_the_surface_gives_nothing()
    {
        Assert.Null(DiveProfile.NearSurfaceChl([.. Dive(_ => 1).Where(sample => sample.DepthM > 60)]));
        Assert.Null(DiveProfile.NearSurfaceChl([]));
    }

    private static ProfileSample[] Dive(Func<double, double> chl) =>
        [.. Enumerable.Range(4, 800).Select(i => (i + 0.5) / 4).Select(depth => new ProfileSample(depth, chl(depth)))];
}
