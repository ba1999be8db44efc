using System.IO.Compression;
using System.Text;
using ChlEdge.Ground.Formats.Shapes;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Files;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Tests.Formats;

/// <summary>GDAL writes the files.</summary>
public sealed class PolygonFileTests : IDisposable
{
    // A reserve with a hole that holds an islet of it, and a lane beside it.
    private const string Reserve = """
        {"type":"FeatureCollection","features":[
          {"type":"Feature","properties":{"name":"reserve"},"geometry":{"type":"MultiPolygon","coordinates":[
            [[[10,50],[16,50],[16,56],[10,56],[10,50]],[[11,51],[11,55],[15,55],[15,51],[11,51]]],
            [[[12,52],[14,52],[14,54],[12,54],[12,52]]]]}},
          {"type":"Feature","properties":{"name":"lane"},"geometry":{"type":"Polygon","coordinates":[
            [[20,50],[21,50],[21,56],[20,56],[20,50]]]}}]}
        """;

    private const string Lane = """{"type":"LineString","coordinates":[[20,50],[21,56]]}""";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.kml", "-f KML")]
    [InlineData("a.kmz", "-f LIBKML")]
    [InlineData("a.shp", "-dim XY")]
    [InlineData("a.shp", "-dim XYZ")]
    [InlineData("a.shp.zip", "-dim XY")]
    public async Task Each_format_gives_the_same_region_and_converts_for_a_device(string name, string options)
    {
        string path = Convert(Reserve, name, options);
        InputException onBoard = Assert.Throws<InputException>(() => GeoJson.Load(path));
        Assert.Contains("chledge polygons", onBoard.Message, StringComparison.Ordinal);

        (await Commands.RunAsync("polygons", path, "--out", _scratch["out.geojson"])).Succeeded();
        Region region = GeoJson.Load(_scratch["out.geojson"]);
        Assert.Equal(
            [false, true, false, true, false, true],
            ((double[])[9, 10.5, 11.5, 13, 18, 20.5]).Select(lon => region.Contains(new(53, lon)))
        );
    }

    [Theory]
    [InlineData(Lane, "a.kml", "-f KML", "encloses no area")]
    [InlineData(Lane, "a.shp", "-dim XY", "enclose no area")]
    [InlineData(Reserve, "a.shp", "-t_srs EPSG:32633", "is projected")]
    [InlineData(Reserve, "a.shp.zip", "-t_srs EPSG:32633", "is projected")]
    [InlineData(Reserve, "a.gml", "-f GML", "not KML")]
    public void What_is_no_area_in_degrees_is_refused(string geoJson, string name, string options, string cause) =>
        AssertRefused(Convert(geoJson, name, options), cause);

    [Fact]
    public void A_projected_shapefile_is_refused_without_its_prj_too()
    {
        string path = Convert(Reserve, "a.shp", "-t_srs EPSG:32633");
        File.Delete(_scratch["a.prj"]);
        AssertRefused(path, "not in degrees");
    }

    [Fact]
    public void Kml_may_have_labels_spaces_and_a_path_that_closes()
    {
        const string Drawn = """

            <?xml version="1.0" encoding="UTF-8"?>
            <kml><Folder><Placemark><Point><coordinates>0,0</coordinates></Point></Placemark>
            <Placemark><LineString><coordinates>
              10, 50, 0  12, 50, 0
              12,52 10,50
            </coordinates></LineString></Placemark></Folder></kml>
            """;
        Region region = PolygonFile.Parse([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Drawn)], "a");
        Assert.Equal([new(50, 10), new(50, 12), new(52, 12)], Assert.Single(Assert.Single(region.Polygons)));
    }

    [Fact]
    public void A_link_is_not_followed_and_a_zip_is_not_inflated_without_limit()
    {
        AssertRefused(
            _scratch.Write("link.kml", "<kml><NetworkLink><Link><href>b.kml</href></Link></NetworkLink></kml>"),
            "not fetched"
        );
        using (ZipArchive zip = ZipFile.Open(_scratch["big.kmz"], ZipArchiveMode.Create))
        using (Stream entry = zip.CreateEntry("doc.kml").Open())
        {
            entry.Write(new byte[PolygonFile.MaxBytes + 1]);
        }

        AssertRefused(_scratch["big.kmz"], "8 MB");
    }

    [Fact]
    public void Mutated_polygon_files_are_read_or_refused() =>
        Fuzz.RefusedBy<InputException>()
            .Check(
                [
                    .. new[]
                    {
                        Convert(Reserve, "a.kml", "-f KML"),
                        Convert(Reserve, "a.shp", "-dim XY"),
                        Convert(Reserve, "b.shp.zip", "-dim XY"),
                    }.Select(File.ReadAllBytes),
                ],
                bytes => PolygonFile.Parse(bytes, "a")
            );

    private static void AssertRefused(string path, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => PolygonFile.Load(path)).Message,
            StringComparison.Ordinal
        );

    private string Convert(string geoJson, string name, string options)
    {
        Tool.Run("ogr2ogr", [.. options.Split(' '), _scratch[name], _scratch.Write("source.json", geoJson)])
            .Succeeded();
        return _scratch[name];
    }
}
