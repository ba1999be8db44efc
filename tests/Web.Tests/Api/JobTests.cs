using System.Text.Json;
using ChlEdge.Ground.Cli.Operating;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Science.Packing;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Web.Tests.Api;

public sealed class JobTests
{
    private static readonly Archive Sea = Latest(SyntheticSea.Archive(1), 58);

    [Theory]
    [InlineData("merge", "merged.nc")]
    [InlineData("blend", "blended.nc")]
    public async Task The_workbench_writes_what_the_command_line_does(string kind, string file)
    {
        await using Site site = await Site.StartAsync();
        Image image = Sea.Images[^1];
        string picture = Write(site.Scratch["one.nc"], [image]);
        IEnumerable<string> rows = Enumerable
            .Range(0, Sea.Grid.Pixels)
            .Where(pixel => pixel % 47 == 0 && image.Values[pixel] > 0)
            .Select(pixel => $"{Sea.Grid.Centre(pixel)},{1.5 * image.Values[pixel]}");
        string casts = site.Scratch.Write("casts.csv", $"lat,lon,chl\n{string.Join('\n', rows)}");
        await site.AskAsync("PUT", "api/files?name=one.nc", File.ReadAllBytes(picture));
        await site.AskAsync("PUT", "api/files?name=casts.csv", File.ReadAllBytes(casts));

        JsonElement job = await site.JobAsync(kind, new { images = "one.nc", in_situ = "casts.csv" });
        (await Commands.RunAsync(kind, picture, "--insitu", casts, "--out", site.Scratch["command.nc"])).Succeeded();

        string downloaded = site.Scratch.Write(
            "page.nc",
            (await site.AskAsync("GET", $"api/jobs/{job.Text("id")}/files/{file}")).Bytes
        );
        static float[] Values(string path) => ArchiveReader.Read(new([path]), NullLogger.Instance).Images[0].Values;
        Assert.Equal(Values(site.Scratch["command.nc"]), Values(downloaded));
        Assert.Equal(
            1.5,
            Values(downloaded).Zip(image.Values, (after, before) => after / before).Where(float.IsFinite).Average(),
            0.15
        );
        (await site.AskAsync("GET", $"api/jobs/{job.Text("id")}/files/station.db")).Refused(404, "no such file");
    }

    [Fact]
    public async Task A_file_that_is_no_image_fails_by_its_name_and_not_its_path()
    {
        await using Site site = await Site.StartAsync();
        await site.AskAsync("PUT", "api/files?name=notes.nc", new byte[] { 1, 2, 3, 0, 255 });

        JsonElement job = await site.JobAsync("image", new { images = "notes.nc" });

        Assert.Equal("failed", job.Text("state"));
        Assert.StartsWith("notes.nc", job.Text("step"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_long_rehearsal_tells_its_progress_and_can_be_cancelled()
    {
        await using Site site = await Site.StartAsync();
        Write(Path.Combine(site.Data, "files", "sea.nc"), Sea.Images);
        string route =
            $"api/jobs/{(await site.PostAsync("api/jobs/rehearsal", new { images = "sea.nc", days = 366, gliders = 8 })).Text("id")}";

        await site.UntilAsync(route, job =>
            job.Text("step")!.StartsWith("The pack is", StringComparison.Ordinal) || job.Text("state") == "failed"
        );
        await site.AskAsync("DELETE", route);

        Assert.Equal("cancelled", (await site.UntilAsync(route, job => job.Text("state") != "running")).Text("state"));
    }

    [Theory]
    [InlineData("""{"point":{"lat":35,"lon":-40},"deadline":null}""", "[]", "outside the pack's area")]
    [InlineData("""{"point":{"lat":30.2,"lon":-40.8},"deadline":"2025-03-01T03:00:00Z"}""", "[]", "out of reach")]
    [InlineData(
        "null",
        """[{"type":"Polygon","coordinates":[[[-40.9,31],[-40,31],[-40,31.5],[-40.9,31.5],[-40.9,31]]]}]""",
        "inside keep-out 1"
    )]
    public async Task A_rehearsal_whose_limits_cannot_be_kept_fails_and_says_why(
        string recovery,
        string keepOuts,
        string cause
    )
    {
        await using Site site = await Site.StartAsync();
        Write(Path.Combine(site.Data, "files", "sea.nc"), Sea.Images);
        var limits = JsonElement.Parse($$"""{"fence":null,"keep_outs":{{keepOuts}},"recovery":{{recovery}}}""");

        JsonElement job = await site.JobAsync(
            "rehearsal",
            new
            {
                images = "sea.nc",
                days = 10,
                launch = new { lat = 31.2, lon = -40.5 },
                limits,
            }
        );

        Assert.Equal("failed", job.Text("state"));
        Assert.Contains(cause, job.Text("step"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_chart_goes_into_the_pack_and_onto_the_map_and_a_shoal_is_warned_of()
    {
        await using Site site = await Site.StartAsync();
        Write(Path.Combine(site.Data, "files", "sea.nc"), Sea.Images);

        // The floor falls by 10 m in each column to the west, and has land in the east.
        float[] elevationM =
        [
            .. Enumerable.Range(0, Sea.Grid.Pixels).Select(pixel => 10f * ((pixel % Sea.Grid.Columns) - 50)),
        ];
        GridWriter.Write(
            Path.Combine(site.Data, "files", "chart.nc"),
            "A slope",
            Sea with
            {
                Images = [Sea.Images[0]],
            },
            new Layer("elevation", "m", "height above sea level", [elevationM])
        );
        await site.PostAsync("api/devices", new { name = "a" });
        Status well = site.Well with { ReadsPackVersion2 = true, Position = new(31.2, -40.5) };

        JsonElement job = await site.JobAsync(
            "pack",
            new
            {
                images = "sea.nc",
                depth = "chart.nc",
                days = 10,
            }
        );
        await site.PostAsync("api/packs", new { devices = (string[])["a"], pack = job.Text("result.pack.id") });
        site.Order("a", CommandKind.MinDepth, command => command with { MinDepthM = 200 });
        site.Confirm("a", more: well with { PackId = site.Station.Commands("a")[0].PackId });
        JsonElement preview = await site.PostAsync(
            "api/devices/a/commands/preview",
            new { kind = "go_to", point = new { lat = 30.2, lon = -39.3 } }
        );

        JsonElement isobath = (await site.GetAsync("api/map"))
            .At("isobaths")
            .EnumerateArray()
            .Single(line => line.Number("depth_m") == 100);
        Assert.Contains(isobath.At("lines").EnumerateArray().SelectMany(line => line.EnumerateArray()), point =>
            Math.Abs(point[0].GetDouble() - (-41 + (40 * 0.045))) < 0.1
        );
        Assert.Contains("too shallow", preview.Text("warnings.0"), StringComparison.Ordinal);
        Assert.Empty((await site.GetAsync("api/devices/a")).Texts("warnings"));
    }

    [Fact]
    public async Task A_pack_is_sent_in_as_many_messages_as_its_job_said()
    {
        await using Site site = await Site.StartAsync();
        Write(Path.Combine(site.Data, "files", "sea.nc"), Sea.Images);
        await site.PostAsync("api/devices", new { name = "a" });

        JsonElement pack = (
            await site.JobAsync(
                "pack",
                new
                {
                    images = "sea.nc",
                    box = "-41,30,-40,31",
                    days = 10,
                }
            )
        ).At("result.pack");
        JsonElement sent = await site.PostAsync(
            "api/devices/a/commands",
            new { kind = "pack", pack = pack.Text("id") }
        );

        byte[] stored = site.Station.PackBytes(site.Station.Commands("a")[0].PackId)!;
        Assert.Equal((pack.Number("messages"), pack.Number("bytes")), (sent.Number("chunks"), stored.Length));
        Assert.Equal(site.Now.AddDays(10), Pack.Decode(stored).ValidUntil);
    }

    [Fact]
    public async Task A_new_image_in_a_watched_folder_sends_a_smaller_update_that_knows_it_and_the_readings()
    {
        await using Site site = await Site.StartAsync();
        string folder = Directory.CreateDirectory(site.Scratch["incoming"]).FullName;
        Archive known = Sea.Before(site.Now);
        Image next = Sea.Images[known.Images.Count];
        GeoPoint west = new(31.4, -40.8),
            east = new(30.2, -39.2);
        Write(Path.Combine(folder, "known.nc"), known.Images);
        byte[] first = Pack.Encode(
            PriorBuilder.Build(
                ArchiveReader.Read(new([folder]), NullLogger.Instance),
                site.Now,
                28,
                NullLogger.Instance
            )
        );
        site.Launch("a", first);
        await site.ServeAsync(Site.Loopback with { Watch = new("watched"), WatchedFolder = folder });
        await site.UntilAsync("api/watch", watch => watch.Text("newest_image") is not null);
        Assert.Single(site.Station.Commands("a"));

        site.Clock.Set(next.End);
        site.Sample("a", east, 0.6);
        site.Sample("a", west, 0.8);
        site.Clock.Set(site.Now.AddDays(2.1));
        Write(Path.Combine(folder, "next.nc"), [next]);
        await Eventually.TrueAsync(() => site.Station.Commands("a").Count > 1);

        IssuedCommand update = site.Station.Commands("a")[1];
        Prior sent = Pack.Decode(site.Station.PackBytes(update.PackId)!),
            imagesAlone = PriorBuilder.Build(Sea.Before(site.Now), site.Now, 28, NullLogger.Instance);
        double At(Prior prior, GeoPoint place) => prior.At(site.Now).Log10(prior.Sea.CellNear(place));
        Assert.Equal(("image watch", site.Now), (update.By, sent.ValidFrom));
        Assert.InRange(update.Bytes, 1, first.Length / 2);
        Assert.InRange(At(sent, west), At(imagesAlone, west) + 0.03, Math.Log10(0.8));
    }

    [Fact]
    public async Task A_new_daily_image_sends_its_view_and_the_readings_but_not_the_covariance()
    {
        await using Site site = await Site.StartAsync();
        string folder = Directory.CreateDirectory(site.Scratch["incoming"]).FullName;
        DateTimeOffset start = site.Now;
        Image[] days =
        [
            .. Sea
                .Images.Take(31)
                .Select((image, day) => new Image(start.AddDays(day - 30), start.AddDays(day - 29), image.Values)),
        ];
        GeoPoint west = new(31.4, -40.8);
        Write(Path.Combine(folder, "known.nc"), days[..^1]);
        byte[] first = Pack.Encode(
            PriorBuilder.Build(ArchiveReader.Read(new([folder]), NullLogger.Instance), start, 28, NullLogger.Instance)
        );
        site.Launch("a", first);
        await site.ServeAsync(Site.Loopback with { Watch = new("watched"), WatchedFolder = folder });
        await site.UntilAsync("api/watch", watch => watch.Text("newest_image") is not null);

        site.Clock.Set(start.AddDays(1));
        site.Sample("a", new(30.2, -39.2), 0.6);
        site.Sample("a", west, 0.8);
        site.Clock.Set(start.AddDays(3.1));
        Write(Path.Combine(folder, "next.nc"), days[^1..]);
        await Eventually.TrueAsync(() => site.Station.Commands("a").Count > 1);

        IssuedCommand update = site.Station.Commands("a")[1];
        byte[] bytes = site.Station.PackBytes(update.PackId)!;
        Prior sent = Pack.Decode(bytes);
        Prior imagesAlone = PriorBuilder.Update(
            Pack.Decode(first),
            Sea with
            {
                Images = days,
            },
            site.Now,
            28,
            NullLogger.Instance
        )!;
        int cell = sent.Sea.CellNear(west);
        Assert.InRange(update.Bytes, 1, Pack.Split(bytes)[2].Length + 32);
        Assert.Equal(days[^1].Time, Assert.Single(sent.Views, view => !view.Log10.IsEmpty).Time);
        Assert.True(sent.At(site.Now).Log10(cell) > imagesAlone.At(site.Now).Log10(cell) + 0.01);
    }

    [Fact]
    public async Task A_watched_ERDDAP_data_set_is_downloaded_and_its_new_image_is_sent_on()
    {
        using var server = new Ground.Tests.Formats.MockErddap();
        await using Site site = await Site.StartAsync();
        var command = new System.CommandLine.Command("station");
        var options = new WebCommandOptions(command);
        site.Clock.Set(new(2024, 3, 1, 6, 0, 0, TimeSpan.Zero));
        await site.ServeAsync(
            options.Read(
                command.Parse(
                    $"--watch-erddap {server.Address}griddap/daily.html --box 50,21,58,29 --watch-minutes 0.002"
                ),
                Site.Loopback.EndPoint,
                null
            )
        );
        await site.UntilAsync("api/watch", watch => watch.Text("checked") is not null);
        JsonElement pack = (await site.JobAsync("pack", new { images = "daily" })).At("result.pack");
        await site.PostAsync("api/devices", new { name = "a" });
        await site.PostAsync("api/devices/a/commands", new { kind = "pack", pack = pack.Text("id") });
        await site.UntilAsync("api/watch", watch => watch.Text("newest_image") == "2024-02-29T12:00:00Z");

        site.Clock.Set(site.Now.AddDays(1));
        JsonElement after = await site.UntilAsync("api/watch", watch => watch.Text("refreshed") is not null);

        Assert.Equal("2024-03-01T12:00:00Z", after.Text("newest_image"));
        Assert.Equal(["local", "image watch"], site.Station.Commands("a").Select(issued => issued.By));
    }

    private static Archive Latest(Archive archive, int images) =>
        archive with
        {
            Images = [.. archive.Images.TakeLast(images)],
        };

    private static string Write(string path, IReadOnlyList<Image> images)
    {
        GridWriter.Write(
            path,
            "A synthetic sea",
            Sea with
            {
                Images = images,
            },
            Layer.Of(Sea.Quantity, [.. images.Select(image => image.Values)])
        );
        return path;
    }
}
