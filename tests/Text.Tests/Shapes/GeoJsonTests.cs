using System.Text;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Text.Tests.Shapes;

public sealed class GeoJsonTests : IDisposable
{
    private const string Ring = """
        {"type": "Feature", "properties": {"name": "Baía"}, "geometry": {"type": "Polygon", "coordinates": [
            [[58, 24], [59, 24], [59, 25], [58, 25], [58, 24]], [[58.4, 24.4], [58.6, 24.4], [58.6, 24.6], [58.4, 24.6], [58.4, 24.4]]]}}
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("utf-16", "", "Polygon", "Polygon")]
    [InlineData("latin1", "", "Polygon", " POLYGON ")]
    [InlineData("utf-8", "", "59", "\"59\"")]
    [InlineData("utf-8", "```json\r\n", "]}}", "]}}\r\n```\r\n")]
    public void A_fence_with_a_hole_is_the_same_however_it_was_saved(
        string encoding,
        string before,
        string clean,
        string typed
    )
    {
        Region fence = GeoJson.Load(
            _scratch.Write(
                "a.geojson",
                Encoding.GetEncoding(encoding).GetBytes(before + Ring.Replace(clean, typed, StringComparison.Ordinal))
            )
        );

        Assert.Equal(
            [true, false, false],
            ((GeoPoint[])[new(24.2, 58.9), new(24.5, 58.5), new(24.2, 59.1)]).Select(fence.Contains)
        );
    }

    [Theory]
    [InlineData("Polygon", "LineString", "encloses no area")]
    [InlineData("Polygon", "Poligon", "'Poligon' is not a GeoJSON type")]
    [InlineData("59", "NaN", "line 2")]
    [InlineData("59", "null", "[longitude, latitude]")]
    [InlineData(Ring, " ", "is empty")]
    public void A_fence_that_cannot_be_trusted_is_refused(string clean, string typed, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => GeoJson.Parse(Ring.Replace(clean, typed, StringComparison.Ordinal), "a"))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_damaged_fence_is_read_or_refused() =>
        Fuzz.RefusedBy<InputException>()
            .Check([Encoding.UTF8.GetBytes(Ring)], bytes => GeoJson.Load(_scratch.Write("a.geojson", bytes)));
}
