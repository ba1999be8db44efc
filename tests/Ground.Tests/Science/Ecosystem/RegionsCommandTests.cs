using System.Globalization;
using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.Shapes;

namespace ChlEdge.Ground.Tests.Science.Ecosystem;

public sealed class RegionsCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_cloudy_archive_gives_its_planted_regions_as_a_grid_cycles_and_fences()
    {
        JsonElement result = (await Regions(PlantedSea.Archive(), "--method", "mixture", "--json")).Json;

        string grid = Tool.Python(
            "import sys, netCDF4; v = netCDF4.Dataset(sys.argv[1])['region']; print(v.dtype, v.dimensions); print(v[:].filled(0).ravel().tolist())",
            _scratch["r.nc"]
        );
        int[] pixels = [.. Enumerable.Range(0, PlantedSea.Grid.Pixels)];
        Assert.Equal(
            $"int32 ('lat', 'lon')\n[{string.Join(", ", pixels.Select(pixel => PlantedSea.RegionOf(pixel) + 1))}]\n",
            grid
        );
        Assert.Equal(
            (4, "elbow"),
            (result.GetProperty("count").GetInt32(), result.GetProperty("criterion").GetString())
        );
        Assert.InRange(result.GetProperty("stability").GetDouble(), 0.95, 1);

        Region all = GeoJson.Load(_scratch["r.geojson"]),
            second = GeoJson.Load(_scratch["r-2.geojson"]);
        Assert.Equal(
            pixels.Select(pixel => PlantedSea.RegionOf(pixel) >= 0),
            pixels.Select(pixel => all.Contains(PlantedSea.Grid.Centre(pixel)))
        );
        Assert.Equal(
            pixels.Select(pixel => PlantedSea.RegionOf(pixel) == 1),
            pixels.Select(pixel => second.Contains(PlantedSea.Grid.Centre(pixel)))
        );

        double[][] cycles =
        [
            .. File.ReadLines(_scratch["r-cycles.csv"])
                .Skip(1)
                .Select(line =>
                    line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
        Assert.Equal(48, cycles.Length);
        Assert.All(cycles, row =>
            Assert.Equal(PlantedSea.Cycle((int)row[0] - 1, DayNumbers.MiddleOf((int)row[1])), Math.Log10(row[2]), 0.03)
        );
        Assert.Equal("PNG"u8, File.ReadAllBytes(_scratch["r-map.png"]).AsSpan(1, 3));
    }

    [Fact]
    public async Task Too_many_regions_are_repeatable_and_are_called_unstable()
    {
        Ran first = (await Regions(PlantedSea.Archive(months: 24), "--count", "9")).Succeeded();
        byte[] grid = File.ReadAllBytes(_scratch["r.nc"]);
        Ran second = await Regions(PlantedSea.Archive(months: 24), "--count", "9");

        Assert.Equal(first.Output, second.Output);
        Assert.Equal(grid, File.ReadAllBytes(_scratch["r.nc"]));
        Assert.Contains("other years would not give", first.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_uniform_sea_is_one_region_and_says_why()
    {
        Archive uniform = PlantedSea.Archive(months: 14);
        Assert.All(uniform.Images, image => Array.Fill(image.Values, 1));

        Ran ran = await Regions(uniform, "--count", "3", "--json");

        Assert.Equal(1, ran.Json.GetProperty("count").GetInt32());
        Assert.Contains("2 of the 3 regions came out empty", ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_image_can_be_divided_but_has_no_stability() =>
        Assert.Equal(
            JsonValueKind.Null,
            (await Regions(PlantedSea.Archive(months: 1), "--count", "2", "--json"))
                .Json.GetProperty("stability")
                .ValueKind
        );

    [Theory]
    [InlineData("from 1 to 50", "--count", "0")]
    [InlineData("cannot be made of 4 sea cells", "--count", "5", "--box", "58.97,24.97,59.13,25.13")]
    [InlineData("mixture", "--method", "ward")]
    public async Task A_bad_request_is_refused_and_writes_nothing(string cause, params string[] options)
    {
        (await Regions(PlantedSea.Archive(months: 12), options)).Refused(cause);

        Assert.Equal([_scratch["in.nc"]], Directory.GetFiles(_scratch.Folder));
    }

    private Task<Ran> Regions(Archive archive, params string[] options) =>
        Commands.RunAsync(["regions", archive.Save(_scratch["in.nc"]), "--out", _scratch["r.nc"], .. options]);
}
