using System.Text.Json;
using ChlEdge.Link.Messages;

namespace ChlEdge.Web.Tests.Api;

public sealed class AlertTests : IAsyncLifetime
{
    private Site _site = null!;

    public async Task InitializeAsync()
    {
        _site = await Site.StartAsync();
        _site.Launch("a");
    }

    public async Task DisposeAsync() => await _site.DisposeAsync();

    [Fact]
    public async Task Contacts_that_fell_while_the_station_was_down_are_not_counted_as_missed()
    {
        await _site.RestartAsync(TimeSpan.FromHours(5));
        _site.Station.Tick();

        JsonElement device = await _site.GetAsync("api/devices/a");
        Assert.Empty(_site.Station.Alerts());
        Assert.Equal((false, true), (device.At("silent").GetBoolean(), device.At("awaited").GetBoolean()));

        Pass(TimeSpan.FromMinutes(131));
        Assert.Equal(AlertKind.Silence, _site.Station.Alerts().Single().Alarm.Kind);
    }

    [Fact]
    public async Task A_device_that_was_silent_before_a_restart_stays_silent()
    {
        Pass(TimeSpan.FromHours(5));

        await _site.RestartAsync(TimeSpan.FromMinutes(1));

        Assert.True((await _site.GetAsync("api/devices/a")).At("silent").GetBoolean());
    }

    [Fact]
    public void Going_back_to_an_old_backup_blames_no_device()
    {
        _site.Station.Backup(_site.Scratch["backup.db"]);
        _site.Clock.Set(_site.Now.AddDays(3));
        _site.Report("a", _site.Well);

        _site.Station.Restore(_site.Scratch["backup.db"]);
        _site.Station.Tick();

        Assert.Empty(_site.Station.Alerts());
    }

    [Fact]
    public async Task An_alert_goes_into_the_past_tense_when_its_cause_ends_and_not_before()
    {
        _site.Report(
            "a",
            new Alarm(AlertKind.Fence, _site.Now, Site.Middle),
            _site.Well with
            {
                Faults = Faults.FenceBreached,
            }
        );
        Pass(TimeSpan.FromHours(5));
        _site.Report("a", _site.Well with { Faults = Faults.FenceBreached });
        Assert.Equal(["a contact was overdue", "the vehicle is past a fence"], await OpenAsync());

        Pass(TimeSpan.FromHours(1));
        _site.Report("a", _site.Well);
        await _site.RestartAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(["a contact was overdue", "the vehicle was past a fence"], await OpenAsync());
        Assert.Equal("2025-03-01T06:00:00Z", (await _site.GetAsync("api/alerts")).Text("1.ended"));
    }

    [Fact]
    public async Task A_status_from_before_an_alarm_does_not_end_it()
    {
        _site.Report("a", new Alarm(AlertKind.Battery, _site.Now.AddMinutes(1), Site.Middle), _site.Well);

        Assert.True((await _site.GetAsync("api/alerts")).At("0.ongoing").GetBoolean());
    }

    [Fact]
    public async Task The_latest_warning_of_grounding_stands_for_the_earlier_ones_and_gives_its_time()
    {
        foreach (double hoursLeft in (double[])[12, 6])
        {
            Pass(TimeSpan.FromHours(1));
            _site.Report(
                "a",
                new Alarm(AlertKind.Grounding, _site.Now, Site.Middle, hoursLeft),
                _site.Well with
                {
                    Faults = Faults.Grounding,
                }
            );
        }

        JsonElement fleet = await _site.GetAsync("api/fleet");

        JsonElement alert = fleet.At("alerts").EnumerateArray().Single();
        Assert.Equal(("danger", "2025-03-01T08:00:00Z"), (alert.Text("rank"), alert.Text("due")));
        Assert.Equal(
            ("critical", "In danger of grounding"),
            (fleet.Text("devices.0.problems.0.severity"), fleet.Text("devices.0.problems.0.text"))
        );
    }

    [Fact]
    public async Task An_alert_of_a_kind_that_is_newer_than_the_station_is_listed_as_a_danger()
    {
        _site.Report("a", new Alarm((AlertKind)40, _site.Now, Site.Middle));

        Assert.Equal("danger", (await _site.GetAsync("api/fleet")).Text("alerts.0.rank"));
    }

    [Fact]
    public async Task An_acknowledgement_can_be_taken_back()
    {
        _site.Report("a", new Alarm(AlertKind.Bloom, _site.Now, Site.Middle, 0.9));
        await _site.AskAsync("POST", "api/alerts/1/acknowledge");
        Assert.Empty(await OpenAsync());

        await _site.AskAsync("DELETE", "api/alerts/1/acknowledge");

        Assert.Single(await OpenAsync());
        Assert.Contains(
            "Reopened a: a bloom is 90% likely",
            (await _site.GetAsync("api/audit")).EnumerateArray().Select(entry => entry.Text("action"))
        );
    }

    private void Pass(TimeSpan time)
    {
        _site.Clock.Set(_site.Now + time);
        _site.Station.Tick();
    }

    private async Task<string[]> OpenAsync() =>
        [
            .. (await _site.GetAsync("api/fleet"))
                .At("alerts")
                .EnumerateArray()
                .Select(alert => alert.Text("explanation")!),
        ];
}
