using System.Text.RegularExpressions;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Grids;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ChlEdge.Web.Tests.Browser;

/// <summary>Orders, limits and alerts as a pilot meets them, with the glider out of contact.</summary>
public sealed class PilotTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task A_draft_outlasts_a_reload_and_takes_in_another_pilots_keep_out_before_it_is_sent()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        Region queued = Site.Square(20.1, 60.1);
        site.Order("a", CommandKind.Fence, command => command with { KeepOuts = [queued] });
        site.Order("a", CommandKind.Recovery, command =>
            command with
            {
                Recovery = new(new(20.3, 60.3), DateTimeOffset.MaxValue, TimeSpan.Zero),
            }
        );

        await chromium.VisitAsync(site.Url, "mission", async page =>
        {
            await page.ShowsAsync(".items li", "with no deadline");
            await page.GetByLabel("Remove Recovery").ClickAsync();
            await page.Button("Draw keep-out").ClickAsync();
            await page.TypePlacesAsync("20.6, 60.1", "20.6, 60.2", "20.7, 60.2");
            await page.Button("Finish").ClickAsync();
            await page.ReloadAsync();
            await page.ShowsAsync(".items li", "Keep-out 2, 3 corners");

            site.Order(
                "a",
                CommandKind.Fence,
                command => command with { KeepOuts = [queued, Site.Square(20.6, 60.6)] },
                "bob"
            );
            await page.ShowsAsync(".callout", "have changed since you began");
            await page.GetByLabel("a", new() { Exact = true }).CheckAsync();
            await page.Button("Send limits").ClickAsync();
            await page.Locator("dialog button.primary", new() { HasText = "Merge into my draft" }).ClickAsync();
            await page.ShowsAsync(".items li", "Keep-out 3");

            await page.Button("Send limits").ClickAsync();
            await Expect(page.Locator("dialog .changes li"))
                .ToHaveTextAsync([new Regex("Adds 1 keep-out"), new Regex("Removes the recovery point")]);
            await Expect(page.Locator("dialog path.added")).ToHaveCountAsync(1);
            await Expect(page.Locator("dialog .symbol.recovery.removed")).ToHaveCountAsync(1);
            await page.Button("Send").ClickAsync();
            await page.ShowsAsync(".toast", "Queued");
        });

        Limits sent = CommandedLimits.Sent(site.Station.Commands("a"));
        Assert.Equal(
            [new(20.1, 60.1), new(20.6, 60.1), new GeoPoint(20.6, 60.6)],
            sent.KeepOuts.Select(area => area.Polygons[0][0][0])
        );
        Assert.Null(sent.Recovery);
    }

    [Fact]
    public async Task A_slow_send_cannot_be_cancelled_but_its_order_can_be_withdrawn_from_the_fleets_card()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        var held = new TaskCompletionSource<IRoute>(TaskCreationOptions.RunContinuationsAsynchronously);

        await chromium.VisitAsync(site.Url, "device/a", async page =>
        {
            await page.RouteAsync("**/api/devices/a/commands", route => held.SetResult(route));
            await page.Button("Hold").ClickAsync();
            await page.Button("Send").ClickAsync();
            IRoute send = await held.Task.WaitAsync(TimeSpan.FromMinutes(2));
            await Expect(page.Button("Cancel")).ToBeDisabledAsync();
            await page.Keyboard.PressAsync("Escape");
            await page.ShowsAsync("dialog", "too late to cancel");
            await send.ContinueAsync();
            await page.ShowsAsync(".toast", "Queued for a");

            await page.GotoAsync($"{site.Url}/#/");
            await page.Locator(".device").GetByLabel("Withdraw Hold").ClickAsync();
            await page.Button("Withdraw it").ClickAsync();
            await page.ShowsAsync(".device .queued", "It undoes 'Hold'");
        });

        Assert.Equal(CommandState.Withdrawn, site.Station.Commands("a")[1].State);
    }

    [Fact]
    public async Task A_point_is_typed_without_a_click_and_marked_and_half_a_point_is_refused()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");

        await chromium.VisitAsync(site.Url, "device/a", async page =>
        {
            const string Read =
                "async (texts) => { const { readPoint } = await import('./coordinates.js'); return texts.map((text) "
                + "=> JSON.stringify(readPoint(text))); }";
            string[] unclear =
            [
                ", 58",
                "24.5,",
                "24,5 58,1",
                "0x10, 58",
                "2430.5, 5806",
                "24 61 N 58 E",
                "-24 S, 58 E",
            ];
            Assert.All(await page.EvaluateAsync<string[]>(Read, unclear), point => Assert.Equal("null", point));
            string[] clear = ["-24.5 -58.25", "24.5000°S 58.2500°W", "24°30.0'S, 58 15 w"];
            Assert.All(await page.EvaluateAsync<string[]>(Read, clear), point =>
                Assert.Equal("""{"lat":-24.5,"lon":-58.25}""", point)
            );

            await page.Button("Go to…").ClickAsync();
            await page.TypePlacesAsync("20 30 N, 60 15 E");
            await page.ShowsAsync("dialog .symbol.target span", "Go here");
            await page.Locator("dialog").GetByLabel("Latitude, longitude").FillAsync(", 58");
            await page.Button("Send").ClickAsync();
            await page.ShowsAsync("dialog .failure", "is not a latitude and longitude");
            await page.Locator("dialog").GetByLabel("Latitude, longitude").FillAsync("20.5, 60.25");
            await page.Button("Send").ClickAsync();
            await page.ShowsAsync(".inset .symbol.target.queued span", "a: queued");
        });

        Assert.Equal(new GeoPoint(20.5, 60.25), site.Station.Commands("a").Skip(1).Single().Command.Point);
    }

    [Fact]
    public async Task Danger_comes_first_and_a_double_click_acknowledges_one_alert_which_can_be_undone()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        site.Report(
            "a",
            new Alarm(AlertKind.Fence, site.Now, Site.Middle),
            new Alarm(AlertKind.Battery, site.Now, Site.Middle)
        );
        site.Report(
            "a",
            [.. Enumerable.Range(1, 5).Select(count => new Alarm(AlertKind.Dropped, site.Now, null, count))]
        );

        await chromium.VisitAsync(site.Url, "", async page =>
        {
            ILocator first = page.Locator(".alerts li").First;
            await Expect(first).ToContainTextAsync("Battery: a");

            // The list moves up between the two clicks, as it can for a real hand.
            await first.GetByRole(AriaRole.Button).ClickAsync();
            await Expect(first).ToContainTextAsync("Fence: a");
            await first.GetByRole(AriaRole.Button).HoverAsync();
            await page.Mouse.DownAsync(new() { ClickCount = 2 });
            await page.Mouse.UpAsync(new() { ClickCount = 2 });

            await page.GetByText("Alert history").ClickAsync();
            await page.Locator(".history tr", new() { HasText = "battery" }).GetByText("Reopen").PressAsync("Enter");
            await Expect(first).ToContainTextAsync("Battery: a");
        });

        Assert.All(site.Station.Alerts(), alert => Assert.Null(alert.AcknowledgedBy));
    }

    [Fact]
    public async Task Only_the_order_in_force_is_green_and_the_past_is_drawn_without_todays_fence()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        site.Sample("a", Site.Middle, 1);
        site.Order("a", CommandKind.Survey);
        site.Confirm("a");
        site.Sample("a", Site.Middle, 1);
        site.Order("a", CommandKind.Fence, command => command with { Fence = Site.Square(20.35, 60.35) });
        site.Order("a", CommandKind.Hold);
        site.Confirm("a", more: [site.Decided(PlanReason.OrderedToHold), site.Well with { Order = CommandKind.Hold }]);

        await chromium.VisitAsync(site.Url, "device/a", async page =>
        {
            await page.ShowsAsync(".activity", "Order: Hold");
            await page.ShowsAsync("tr:has-text('Holding as ordered') .badge.good", "Applied");
            await page.ShowsAsync("tr:has-text('Survey') .badge.idle", "Replaced");
            await Expect(page.Locator("path.fence")).ToHaveCountAsync(1);

            await page.GetByLabel("Time", new() { Exact = true }).FillAsync("100");
            await Expect(page.Locator("path.fence")).ToHaveCountAsync(0);
            await page.Button("Live").ClickAsync();
            await Expect(page.Locator("path.fence")).ToHaveCountAsync(1);
        });
    }

    [Fact]
    public async Task A_result_goes_when_its_inputs_change()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        Archive sea = SyntheticSea.Archive(1);
        sea = sea with { Images = [.. sea.Images.TakeLast(58)] };
        GridWriter.Write(
            Path.Combine(site.Data, "files", "sea.nc"),
            "A synthetic sea",
            sea,
            Layer.Of(sea.Quantity, [.. sea.Images.Select(image => image.Values)])
        );

        await chromium.VisitAsync(site.Url, "mission", async page =>
        {
            await page.GetByLabel("a", new() { Exact = true }).CheckAsync();
            await page.Locator("label:has-text('Satellite archive') select").SelectOptionAsync("sea.nc");
            await page.GetByLabel("Days").FillAsync("2");
            await page.Button("Build pack").ClickAsync();
            await Expect(page.Button("Send pack")).ToBeEnabledAsync();
            await page.Button("Rehearse").ClickAsync();
            await page.ShowsAsync(".legend", "Rehearsal");

            await page.Button("Set depth").ClickAsync();
            await page.Button("Set").ClickAsync();
            await page.ShowsAsync(".legend", "Pack");
            await Expect(page.GetByText("Strategy")).ToHaveCountAsync(0);

            await page.GetByLabel("Days").FillAsync("3");
            await Expect(page.Button("Send pack")).ToBeDisabledAsync();
            await Expect(page.Locator(".figures")).ToHaveCountAsync(0);

            await page.GotoAsync($"{site.Url}/#/workbench");
            await page.Locator("label:has-text('Image or archive') select").SelectOptionAsync("sea.nc");
            await page.Button("Fit").ClickAsync();
            await Expect(page.Locator(".plot canvas")).ToBeVisibleAsync();
            await page.GetByLabel("Curve").SelectOptionAsync("gaussian");
            await Expect(page.Locator(".plot canvas")).ToBeHiddenAsync();
        });
    }

    [Fact]
    public async Task On_a_phone_a_devices_page_opens_at_its_name_and_fingers_zoom_its_chart()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");
        for (int hour = 0; hour < 40; hour++)
        {
            site.Sample("a", Site.Middle, 1);
        }

        await chromium.VisitAsync(site.Url, "", width: Chromium.PhoneWidth, steps: async page =>
        {
            await page.Locator(".device .title a").TapAsync();
            await page.ShowsAsync(".hint", "40 readings");
            Assert.Equal(0, await page.EvaluateAsync<int>("scrollY"));

            await TouchPlotAsync(page, (0.26f, 0.74f));
            await page.ShowsAsync(".hint", "18 readings");
            await TouchPlotAsync(page, (0.4f, 0.2f), (0.6f, 0.8f));
            await page.ShowsAsync(".hint", "6 readings");
        });
    }

    /// <summary>Moves each finger across the plot, from one share of its width to another.</summary>
    private static async Task TouchPlotAsync(IPage page, params (float From, float To)[] fingers)
    {
        const int Steps = 4;
        await page.Locator(".u-over").ScrollIntoViewIfNeededAsync();
        LocatorBoundingBoxResult box = (await page.Locator(".u-over").BoundingBoxAsync())!;
        ICDPSession screen = await page.Context.NewCDPSessionAsync(page);
        for (int step = 0; step <= Steps; step++)
        {
            var points = fingers.Select(
                (finger, id) =>
                    new
                    {
                        id,
                        x = box.X + (box.Width * float.Lerp(finger.From, finger.To, (float)step / Steps)),
                        y = box.Y + (box.Height / 2),
                    }
            );
            await screen.SendAsync(
                "Input.dispatchTouchEvent",
                new() { ["type"] = step == 0 ? "touchStart" : "touchMove", ["touchPoints"] = points.ToArray() }
            );
        }

        await screen.SendAsync(
            "Input.dispatchTouchEvent",
            new() { ["type"] = "touchEnd", ["touchPoints"] = Array.Empty<object>() }
        );
    }
}
