using System.Text.RegularExpressions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using ChlEdge.Ground.Simulation;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Geography;
using ChlEdge.Text.CommandLine;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ChlEdge.Web.Tests.Browser;

public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task In_the_demo_a_glider_appears_and_moves()
    {
        using var stop = new CancellationTokenSource();
        using var notes = new StringWriter();
        TextWriter log = TextWriter.Synchronized(notes);
        Task<int> demo = Task.Run(() =>
            Shell.RunAsync(
                Ground.Program.Commands(),
                ["demo", "--serve", "--http", "127.0.0.1:0", "--pace", "7200"],
                TextWriter.Null,
                log,
                stop.Token
            )
        );
        string Url()
        {
            lock (log)
            {
                return Regex.Match(notes.ToString(), @"http://\S+").Value;
            }
        }

        try
        {
            await Eventually.TrueAsync(() => Url().Length > 0 || demo.IsCompleted);
            await chromium.VisitAsync(Url(), "", async page =>
            {
                ILocator marker = page.Locator(".symbol.vehicle[title=glider-1]");
                await Expect(page.Locator(".field-layer")).ToBeVisibleAsync();
                await Expect(marker).Not.ToHaveAttributeAsync("style", (await marker.GetAttributeAsync("style"))!);
                await page.ShowsAsync(".legend", "mg/m³");
                await page.ShowsAsync(".isobath span", "100 m");
                await page.GetByLabel("Uncertainty").CheckAsync();
                await Expect(page.Locator(".field-layer")).ToHaveAttributeAsync("data-layer", "uncertainty");

                await page.GetByRole(AriaRole.Link, new() { Name = "glider-1" }).Last.ClickAsync();
                await page.ShowsAsync("td", "of the variance");
                await Expect(page.Locator(".plot canvas")).ToBeVisibleAsync();
            });
        }
        finally
        {
            await stop.CancelAsync();
        }

        Assert.Equal(0, await demo);
    }

    [Fact]
    public async Task A_drawn_keep_out_reaches_the_device_and_changes_its_route()
    {
        await using Site site = await Site.StartAsync();
        GeoPoint launch = new(20.4, 60.12),
            goal = new(20.4, 60.66);
        var key = DeviceKey.Generate();
        site.Station.Enrol("a", key);
        site.Station.SendPack("a", Site.PlainPack, "tester");
        site.Station.Issue("a", new(CommandKind.GoTo, site.Now.AddDays(1)) { Point = goal }, "tester");
        var member = new DeployedPlatform(
            "a",
            new() { Vehicle = new() { Work = 50 } },
            new(new WavyOcean(), site.Clock, launch, 0.25, 1)
        );
        await using var device = new FleetDevice(
            member,
            key,
            site.Scratch["board"],
            site.Clock,
            new(site.Host.Broker, "a", key, 1, () => false),
            1
        );
        async Task SailAsync(int wakings)
        {
            for (int waking = 0; waking < wakings; waking++)
            {
                site.Clock.Set(site.Now.AddHours(2));
                await device.WakeAsync(sample: true, default);
            }
        }

        GeoPoint[] Route() =>
            [site.Station.Device("a").Decision!.Position, .. site.Station.Device("a").Decision!.Waypoints];
        await SailAsync(3);
        GeoPoint[] straight = Route();

        await chromium.VisitAsync(site.Url, "mission", async page =>
        {
            ILocator drawn = page.Locator("path.route").First;
            await Expect(page.Locator(".field-layer")).ToBeVisibleAsync();
            string before = (await drawn.GetAttributeAsync("d"))!;
            await page.Button("Draw keep-out").ClickAsync();
            foreach (
                (float across, float down) in ((float, float)[])
                    [(0.45f, 0.35f), (0.6f, 0.35f), (0.6f, 0.6f), (0.45f, 0.6f)]
            )
            {
                await page.ClickFieldAsync(across, down);
            }

            await page.Button("Finish").ClickAsync();
            await page.GetByLabel("a", new() { Exact = true }).CheckAsync();
            await page.Button("Send limits").ClickAsync();
            await page.Button("Send").ClickAsync();
            await page.ShowsAsync(".sent.fence", "Queued");
            await SailAsync(2);
            await page.ShowsAsync(".sent.fence", "Applied");
            await Expect(drawn).Not.ToHaveAttributeAsync("d", before);
        });

        // The field runs 0.8 degrees east from 59.98 and south from 20.78.
        Region keepOut = site.Station.Commands("a")[^1].Command.KeepOuts.Single();
        Assert.InRange(keepOut.Polygons[0][0].Min(corner => corner.DistanceKm(new(20.5, 60.34))), 0, 0.5);
        bool Crosses(GeoPoint[] path) =>
            path.Zip(path[1..])
                .Any(leg =>
                    Enumerable
                        .Range(0, 101)
                        .Any(step =>
                            keepOut.Contains(
                                new(
                                    double.Lerp(leg.First.Lat, leg.Second.Lat, step / 100.0),
                                    double.Lerp(leg.First.Lon, leg.Second.Lon, step / 100.0)
                                )
                            )
                        )
                );
        Assert.True(Crosses(straight));
        Assert.False(Crosses(Route()));

        await SailAsync(45);
        GeoPoint[] track = [.. site.Station.Readings("a").Select(reading => reading.Position)];
        Assert.False(Crosses(track));
        Assert.InRange(track[^1].DistanceKm(goal), 0, 5);
    }

    [Fact]
    public async Task A_silent_device_looks_stale_and_alerts_and_stays_a_problem_once_acknowledged()
    {
        await using Site site = await Site.StartAsync();
        await chromium.VisitAsync(site.Url, "", async page =>
        {
            await page.ShowsAsync(".verdict", "No devices yet");
            site.Launch("a");
            await page.ShowsAsync(".verdict", "All is well");

            site.Clock.Set(site.Now.AddHours(5));
            await page.ShowsAsync(".alerts li", "Silence: a");
            await page.ShowsAsync(".device:has(.vitals.stale)", "Heard 5 h ago");
            await page.ShowsAsync(".symbol.stale span", "a (silent)");
            await page.ShowsAsync("#clock", "2025-03-01 05:00 UTC");

            await page.Button("Acknowledge").ClickAsync();
            await Expect(page.Locator(".alerts li")).ToHaveCountAsync(0);
            await page.ShowsAsync(".verdict", "a needs attention");
        });

        Assert.Equal("local", site.Station.Alerts().Single().AcknowledgedBy);
    }

    [SharedDataFact]
    public async Task The_workbench_merges_a_real_image()
    {
        await using Site site = await Site.StartAsync();
        string path = Repository.Data("oman/AQUA_MODIS.20250301_20250331.L3m.MO.CHL.x_chlor_a.nc");
        Archive archive = ArchiveReader.Read(new([path], Box.Parse("57,23,60,25.5")), NullLogger.Instance);
        float[] satellite = archive.Images[0].Values;
        int[] sampled =
        [
            .. Enumerable.Range(0, satellite.Length).Where(pixel => pixel % 97 == 0 && satellite[pixel] > 0),
        ];
        string casts = site.Scratch.Write(
            "<img src=x>.csv",
            $"lat,lon,chl\n{string.Join('\n', sampled.Select(pixel => $"{archive.Grid.Centre(pixel)},{2 * satellite[pixel]}"))}"
        );

        await chromium.VisitAsync(site.Url, "workbench", async page =>
        {
            await page.Locator("input[data-for='Image or archive']").SetInputFilesAsync(path);
            await page.ShowsAsync(".hint", "1 image of 204 × 252 pixels");

            // The coast lies over the desert of Oman, and not over the Arabian Sea.
            const string IsLand = """
                ([across, down]) => {
                  const field = document.querySelector('.field-layer').getBoundingClientRect();
                  const [x, y] = [field.x + across * field.width, field.y + down * field.height];
                  return [...document.querySelectorAll('canvas.leaflet-tile-loaded')].some((tile) => {
                    const box = tile.getBoundingClientRect();
                    const pen = new OffscreenCanvas(1, 1).getContext('2d');
                    pen.drawImage(tile, box.x - x, box.y - y, box.width, box.height);
                    return pen.getImageData(0, 0, 1, 1).data[3] > 0;
                  });
                }
                """;
            await page.WaitForFunctionAsync(IsLand, (double[])[0.5, 0.5]);
            Assert.False(await page.EvaluateAsync<bool>(IsLand, (double[])[0.85, 0.85]));

            await page.GetByLabel("Box (west").FillAsync("57,23,60,25.5");
            await page.Locator("input[data-for='In situ values']").SetInputFilesAsync(casts);
            await Expect(page.Locator("option:checked", new() { HasText = "<img src=x>.csv" })).ToHaveCountAsync(1);
            await page.Button("Fit").ClickAsync();
            await Expect(page.Locator(".plot canvas")).ToBeVisibleAsync();
            await page.Button("Correct").ClickAsync();
            await Expect(page.GetByLabel("Divide between before and after")).ToBeVisibleAsync();
            IDownload download = await page.RunAndWaitForDownloadAsync(() =>
                page.GetByRole(AriaRole.Link, new() { Name = "merged.nc" }).ClickAsync()
            );
            await download.SaveAsAsync(site.Scratch["merged.nc"]);
        });

        float[] merged = ArchiveReader.Read(new([site.Scratch["merged.nc"]]), NullLogger.Instance).Images[0].Values;
        Assert.True(sampled.Length > 15);
        Assert.All(sampled, pixel => Assert.Equal(2, merged[pixel] / satellite[pixel], 0.3));
    }

    [Fact]
    public async Task A_pilot_signs_in_and_sends_a_glider_to_a_point_by_keyboard_alone()
    {
        await using Site site = await Site.StartAsync(withUsers: true);
        site.Launch("a");
        await chromium.VisitAsync(site.Url, "", async page =>
        {
            await Expect(page.GetByLabel("Name")).ToBeFocusedAsync();
            await page.Keyboard.TypeAsync("pilot");
            await page.Keyboard.PressAsync("Tab");
            await page.Keyboard.TypeAsync($"{Site.Password}\n");
            await page.Locator(".device a").KeyToAsync();
            await Expect(page.Locator(".inset .field-layer")).ToBeVisibleAsync();

            // A second Enter must not send what the first only asked about.
            await page.Button("Disarm").KeyToAsync();
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.Locator("dialog")).ToHaveCountAsync(0);

            await page.Button("Go to…").KeyToAsync();
            await page.Keyboard.PressAsync("Enter");
            await page.Button("Send").KeyToAsync();
            await page.ShowsAsync("tr:has-text('Go to')", "Queued");
        });

        Assert.Equal(
            [CommandKind.Pack, CommandKind.GoTo],
            site.Station.Commands("a").Select(issued => issued.Command.Kind)
        );
        Assert.Equal("pilot", site.Station.Commands("a")[^1].By);
        Assert.InRange(site.Station.Commands("a")[^1].Command.Point!.Value.DistanceKm(Site.Middle), 0, 15);
    }

    [Fact]
    public async Task Every_view_fits_a_phone()
    {
        await using Site site = await Site.StartAsync();
        string name = new('w', 32);
        site.Launch(name);
        site.Sample(name, Site.Middle, 1);
        site.Report(name, new Alarm(AlertKind.Bloom, site.Now, Site.Middle, 0.9));
        (string View, string Last)[] views =
        [
            ("", ".alerts li"),
            ($"device/{name}", ".plot canvas"),
            ("mission", ".recipients li"),
            ("workbench", ".steps"),
            ("data", "td b"),
        ];

        await chromium.VisitAsync(site.Url, "", width: 360, steps: async page =>
        {
            foreach ((string view, string last) in views)
            {
                await page.GotoAsync($"{site.Url}/#/{view}");
                await Expect(page.Locator(last).First).ToBeVisibleAsync();
                Assert.Equal(
                    (view, 360),
                    (view, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"))
                );
            }
        });
    }
}
