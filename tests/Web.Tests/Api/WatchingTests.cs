using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace ChlEdge.Web.Tests.Api;

public sealed class WatchingTests
{
    [Fact]
    public async Task A_device_is_listed_before_its_first_contact_and_without_a_fix()
    {
        await using Site site = await Site.StartAsync();
        Assert.Equal("[]", (await site.AskAsync("GET", "api/devices")).Text);

        site.Station.Enrol("a", DeviceKey.Generate());
        Assert.Equal(JsonValueKind.Null, (await site.GetAsync("api/devices")).At("0.last_contact").ValueKind);

        site.Report("a", site.Well with { Position = null, Backlog = 12, BytesToday = 200, DailyBytes = 4096 });
        JsonElement device = await site.GetAsync("api/devices/a");
        Assert.Equal(
            (0.8, 12, 200, 4096),
            (
                device.Number("battery"),
                device.Number("backlog"),
                device.Number("bytes_today"),
                device.Number("daily_bytes")
            )
        );
        Assert.Equal(
            ("2025-03-01T00:00:00Z", "No fix", JsonValueKind.Null),
            (device.Text("last_contact"), device.Text("problems.0.text"), device.At("position").ValueKind)
        );
        (await site.AskAsync("GET", "api/devices/b")).Refused(404, "no device is called 'b'");
    }

    [Fact]
    public async Task The_map_moves_towards_readings_near_them_and_only_after_their_time()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        site.Sample("a", new(20.12, 60.12), 0.5);
        site.Sample("a", new(20.68, 60.68), 2);
        site.Sample("a", new(20.12, 60.68), 40, Verdict.Spike);

        JsonElement before = await site.GetAsync("api/map?time=2025-03-01T00:30:00Z"),
            after = await site.GetAsync("api/map");

        static double Value(JsonElement map, int layer, int row, int column) =>
            map.Number($"layers.{layer}.values.{(20 * row) + column}");
        Assert.Equal(
            ["merged", "prior", "anomaly", "uncertainty"],
            after.At("layers").EnumerateArray().Select(layer => layer.Text("name"))
        );
        Assert.Equal(59.98, after.Number("grid.west"), 1e-6);
        Assert.Equal(0, Value(before, 0, 17, 17), 0.01);
        Assert.Equal(double.Hypot(0.1, 0.15), Value(before, 3, 17, 17), 0.02);
        Assert.InRange(Value(after, 0, 3, 3), Math.Log10(0.5), -0.15);
        Assert.InRange(Value(after, 0, 17, 17), 0.15, Math.Log10(2));
        Assert.Equal(0, Value(after, 2, 3, 17), 0.05);
        Assert.True(Value(after, 3, 17, 17) < Value(after, 3, 3, 17));
    }

    [Fact]
    public async Task A_series_has_the_priors_band_and_keeps_a_lone_peak_and_a_flag_when_thinned()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        IEnumerable<LoggedReading> readings = Enumerable
            .Range(0, 5000)
            .Select(i =>
                LoggedReading.Of(
                    i,
                    new(site.Now.AddMinutes(i), Site.Middle, i == 1234 ? 9 : 1),
                    i == 4321 ? Verdict.FlatLine : Verdict.Used
                )
            );
        readings.Chunk(100).ToList().ForEach(batch => site.Report("a", new ReadingBatch(batch)));

        JsonElement series = await site.GetAsync("api/devices/a/series");

        Assert.Equal((5000, 1), (series.Number("count"), series.Number("flagged_count")));
        Assert.InRange(series.At("chl").GetArrayLength(), 1000, 3000);
        Assert.Equal(9, series.At("chl").EnumerateArray().Max(value => value.GetDouble()), 0.01);
        Assert.Contains(
            "not used: the sensor seems stuck",
            series.At("reason").EnumerateArray().Select(reason => reason.GetString())
        );
        Assert.Equal(1.96 * double.Hypot(0.1, 0.15), Math.Log10(series.Number("prior_high.0")), 0.04);
    }

    [Fact]
    public async Task Alerts_reach_a_webhook_in_order_after_it_has_failed_and_once_across_a_restart()
    {
        ConcurrentQueue<JsonElement> posted = [];
        int calls = 0;
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        await using WebApplication receiver = builder.Build();
        receiver.Run(async context =>
        {
            context.Response.StatusCode = Interlocked.Increment(ref calls) == 1 ? 503 : 200;
            if (context.Response.StatusCode == 200)
            {
                posted.Enqueue(await context.Request.ReadFromJsonAsync<JsonElement>());
            }
        });
        await receiver.StartAsync();
        var options = Site.Loopback with { Webhook = new(receiver.Urls.Single()) };
        await using Site site = await Site.StartAsync(options);
        site.Launch("a");

        site.Report(
            "a",
            [
                .. ((AlertKind[])[AlertKind.Bloom, AlertKind.Fence, AlertKind.Battery, AlertKind.Sensor]).Select(
                    kind => new Alarm(kind, site.Now, Site.Middle, 1)
                ),
            ]
        );
        await Eventually.TrueAsync(() => site.Station.Document("webhook-1") is [(byte)'4']);
        await site.StopServingAsync();
        site.Clock.Set(site.Now.AddDays(1));
        await site.ServeAsync(options);
        await Eventually.TrueAsync(() => posted.Count >= 5);

        Assert.Equal(["bloom", "fence", "battery", "sensor", "silence"], posted.Select(alert => alert.Text("kind")));
        Assert.Equal("a: a contact is overdue.", posted.Last().Text("text"));
    }

    [Fact]
    public async Task Metrics_follow_the_fleet()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        site.Sample("a", Site.Middle, 1);

        string[] lines = (await site.AskAsync("GET", "metrics")).Text.TrimEnd().Split('\n');

        Assert.All(lines, line =>
            Assert.Matches("""^(# (HELP|TYPE) chledge_\w+ .+|chledge_\w+(\{device="a"\})? [\d.]+)$""", line)
        );
        Assert.Subset(
            lines.ToHashSet(),
            new HashSet<string>
            {
                "chledge_devices 1",
                """chledge_device_battery_ratio{device="a"} 0.8""",
                """chledge_device_readings_total{device="a"} 1""",
            }
        );
    }

    [Theory]
    [InlineData(
        "Device=DeviceSummary Fleet=FleetSummary Alert=AlertSummary Decision=DecisionSummary Command=CommandSummary "
            + "Series=ReadingSeries Flagged=FlaggedReading"
    )]
    [InlineData(
        "Grid=PictureGrid Layer=PictureLayer Track=Track Limits=LimitsPlan Recovery=RecoveryPlan Sensor=SensorBias "
            + "Session=Session AuditEntry=AuditEntry"
    )]
    [InlineData(
        "Job=JobStatus Result=JobResult Draft=PackDraft Watch=WatchStatus Stored=ShelfItem Covariance=CovarianceChart "
            + "Enrolment=Kit MappedArea=AreaSummary"
    )]
    [InlineData("Activity=ActivitySummary Preview=Preview DeviceLimits=DeviceLimits Isobath=Isobath")]
    public async Task The_pages_types_name_only_what_the_API_describes(string pairs)
    {
        await using Site site = await Site.StartAsync();
        JsonElement schemas = (await site.GetAsync("api/openapi.json")).At("components.schemas");
        string types = File.ReadAllText(Repository.At("src/Ground/Station/Web/api.d.ts"));

        foreach (string[] pair in pairs.Split(' ').Select(pair => pair.Split('=')))
        {
            string body = Regex.Match(types, $@"type {pair[0]} = {{((?:[^{{}}]|{{[^{{}}]*}})*)}}").Groups[1].Value;
            HashSet<string> used =
            [
                .. Regex
                    .Matches(Regex.Replace(body, "{[^{}]*}", ""), @"(\w+)\??:")
                    .Select(match => match.Groups[1].Value),
            ];
            Assert.NotEmpty(used);
            Assert.Subset(
                schemas.At($"{pair[1]}.properties").EnumerateObject().Select(property => property.Name).ToHashSet(),
                used
            );
        }
    }
}
