using System.Text.Json;
using ChlEdge.Ground.Formats.Contents;
using static ChlEdge.Ground.Tests.Science.Calibration.MadeSea;

namespace ChlEdge.Ground.Tests.Science.Calibration;

public sealed class DailyChainTests : IDisposable
{
    private const string Sites = """
        images = "incoming"

        [site.buoy]
        position = [0.28, 10.32]
        size_km = 50
        insitu = "buoy.csv"
        """;

    private readonly Scratch _scratch = new();
    private readonly Archive _sea = Lively(images: 40);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_chain_runs_to_its_report_past_a_bad_file_and_a_second_run_changes_nothing()
    {
        Arrive("years.nc", _sea.Images.Take(37));
        Arrive("cloud.nc", [Clouded(37)]);
        _scratch.Write("incoming/<b>cut.nc", File.ReadAllBytes(_scratch["incoming/cloud.nc"])[..200]);
        _scratch.Write(
            "buoy.csv",
            "time,chl\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 3)
                        .Select(year =>
                            $"{2015 + year}-03-10T11:00Z,{_sea.Images[(12 * year) + 2].Values[(7 * 16) + 8] / 2}\n"
                        )
                )
        );

        Ran first = await RunAsync();

        Assert.Equal((38, 37, 1), Counts(first));
        Assert.Contains(
            "cut.nc",
            Assert.Single(first.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
        Assert.Equal(37, Directory.GetFiles(_scratch["calval/buoy/archive"]).Length);
        Assert.Equal(3, Load(_scratch["calval/buoy/merged.nc"]).Images.Count);
        Assert.Equal(13, File.ReadAllLines(_scratch["calval/buoy/rating-months.csv"]).Length);
        Assert.True(File.Exists(_scratch["calval/buoy/covariance.nc"]));
        string page = File.ReadAllText(_scratch["calval/report.html"]);
        Assert.All((string[])["a factor of 2.00", "&lt;b&gt;cut.nc"], text =>
            Assert.Contains(text, page, StringComparison.Ordinal)
        );
        Assert.All((string[])["<b>", "Not done", "href="], text =>
            Assert.DoesNotContain(text, page, StringComparison.Ordinal)
        );
        Assert.Equal(Enumerable.Repeat("data:image/png", 7), page.Split("src=\"").Skip(1).Select(rest => rest[..14]));

        string[] before = Snapshot();
        Ran second = await RunAsync();
        Assert.Equal((0, 37, 1), Counts(second));
        Assert.False(second.Json.GetProperty("updated").GetBoolean());
        Assert.Equal(before, Snapshot());
    }

    [Fact]
    public async Task The_archive_outlives_its_inbox_and_cloud_is_known_once_a_clear_image_shows_the_sea()
    {
        Arrive("first.nc", [Clouded(0)]);
        Assert.Equal((1, 1, 0), Counts(await RunAsync()));

        File.Delete(_scratch["incoming/first.nc"]);
        Assert.False((await RunAsync()).Json.GetProperty("updated").GetBoolean());

        Arrive("second.nc", [_sea.Images[1]]);
        Assert.Equal((1, 1, 1), Counts(await RunAsync()));

        File.WriteAllText(_scratch["calval/buoy/ledger.json"], "{");
        Arrive("reprocessed.nc", [_sea.Images[0]]);
        Assert.Equal((2, 2, 0), Counts(await RunAsync()));
        Assert.Contains(
            "Not done: too few images",
            File.ReadAllText(_scratch["calval/report.html"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_site_that_has_moved_keeps_its_old_archive_and_does_not_stop_the_others()
    {
        Arrive("first.nc", [_sea.Images[0]]);
        (await RunAsync()).Succeeded();

        Ran moved = await RunAsync(
            Sites.Replace("0.28", "0.2", StringComparison.Ordinal) + "\n[site.other]\nposition = [0.3, 10.3]\n"
        );

        Assert.Equal(1, moved.ExitCode);
        Assert.Contains("Rename the site", moved.Error, StringComparison.Ordinal);
        Assert.All((string[])["buoy", "other"], site =>
            Assert.Single(Directory.GetFiles(_scratch[$"calval/{site}/archive"]))
        );
    }

    [Theory]
    [InlineData("size_km", "sise_km", "line 5: sise_km is not a key")]
    [InlineData("[0.28, 10.32]", "[100, 10]", "line 4: position must be")]
    [InlineData("site.buoy", "site.\"a/b\"", "only letters")]
    [InlineData("site.buoy", "site", "names no site")]
    [InlineData("images = \"incoming\"", "", "needs images")]
    [InlineData("\"buoy.csv\"", "buoy.csv", "line 6")]
    public async Task A_mistake_in_the_file_is_named_and_nothing_is_written(string right, string wrong, string cause)
    {
        (await RunAsync(Sites.Replace(right, wrong, StringComparison.Ordinal))).Refused(cause);

        Assert.False(Directory.Exists(_scratch["calval"]));
    }

    private static (int New, int Clear, int Cloudy) Counts(Ran ran)
    {
        JsonElement site = ran.Json.GetProperty("sites")[0];
        return (
            site.GetProperty("new_images").GetInt32(),
            site.GetProperty("clear_images").GetInt32(),
            site.GetProperty("cloudy_images").GetInt32()
        );
    }

    private Image Clouded(int image) =>
        _sea.Images[image] with
        {
            Values = [.. _sea.Images[image].Values.Select((value, pixel) => pixel % 16 > 9 ? float.NaN : value)],
        };

    private void Arrive(string name, IEnumerable<Image> images) =>
        (_sea with { Images = [.. images] }).Save(_scratch[$"incoming/{name}"]);

    private Task<Ran> RunAsync(string toml = Sites) =>
        Commands.RunAsync("calval", _scratch.Write("sites.toml", toml), "--json");

    private string[] Snapshot() =>
        [
            .. Directory
                .GetFiles(_scratch["calval"], "*", SearchOption.AllDirectories)
                .Order()
                .Select(path =>
                    $"{path} {File.GetLastWriteTimeUtc(path):O} {Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)))}"
                ),
        ];
}
