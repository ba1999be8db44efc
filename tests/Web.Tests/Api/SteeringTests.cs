using System.Text.Json;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;

namespace ChlEdge.Web.Tests.Api;

public sealed class SteeringTests
{
    [Fact]
    public async Task Enrolment_gives_the_key_that_the_station_trusts_and_only_once()
    {
        await using Site site = await Site.StartAsync();

        JsonElement kit = await site.PostAsync(
            "api/devices",
            new
            {
                name = "buoy-1",
                kind = "mooring",
                broker = "mqtts://station.invalid:8883",
            }
        );

        Assert.Contains("station.invalid", kit.Text("files.0.text"), StringComparison.Ordinal);
        Assert.Equal(Convert.FromHexString(kit.Text("files.1.text")!), site.Station.KeyOf("buoy-1")!.Secret.ToArray());
        (await site.AskAsync("POST", "api/devices", new { name = "buoy-1" })).Refused(400, "already enrolled");
        foreach (string name in (string[])["=1+1", "-1", "@sum", "<b>", "a\"b", "a/b", ""])
        {
            Assert.Equal((name, 400), (name, (await site.AskAsync("POST", "api/devices", new { name })).Status));
        }
    }

    [Fact]
    public async Task A_command_is_queued_then_applied_or_expired_and_an_expiry_is_a_problem()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");

        JsonElement arm = await site.PostAsync("api/devices/a/commands", new { kind = "arm" });
        JsonElement goTo = await site.PostAsync(
            "api/devices/a/commands",
            new
            {
                kind = "go_to",
                point = new { lat = 20.5, lon = 60.25 },
                expires_hours = 0.5,
            }
        );
        site.Report("a", new CommandResult((uint)arm.Number("id"), CommandState.Applied));
        site.Clock.Set(site.Now.AddHours(1));
        site.Station.Tick();

        JsonElement commands = await site.GetAsync("api/commands?device=a");
        Assert.Equal(
            ("queued", "expired", "applied"),
            (goTo.Text("state"), commands.Text("0.state"), commands.Text("1.state"))
        );
        Assert.Equal("Expired: Go to 20.5,60.25", (await site.GetAsync("api/devices/a")).Text("problems.0.text"));
    }

    [Fact]
    public async Task A_recovery_keeps_the_command_lines_twelve_hours_in_reserve_unless_told_otherwise()
    {
        await using Site site = await Site.StartAsync();
        site.Launch("a");

        JsonElement sent = await site.PostAsync(
            "api/devices/a/commands",
            new
            {
                kind = "recovery",
                recovery = new { point = new { lat = 20.5, lon = 60.25 }, deadline = site.Now.AddDays(9) },
            }
        );
        site.Report("a", new CommandResult((uint)sent.Number("id"), CommandState.Applied));

        Assert.Equal(12, (await site.GetAsync("api/devices/a")).Number("limits.recovery.reserve_hours"));
    }

    [Fact]
    public async Task A_fence_that_was_saved_as_UTF_16_is_read()
    {
        await using Site site = await Site.StartAsync();
        byte[] file =
        [
            0xFF,
            0xFE,
            .. System.Text.Encoding.Unicode.GetBytes(
                """{"type":"Polygon","coordinates":[[[60,20],[61,20],[61,21.5],[60,20]]]}"""
            ),
        ];

        Assert.Equal(
            "[[[[60,20],[61,20],[61,21.5],[60,20]]]]",
            (await site.PostAsync("api/regions", file)).At("coordinates").GetRawText()
        );
    }

    [Fact]
    public async Task A_command_that_makes_no_sense_is_refused_with_its_cause()
    {
        await using Site site = await Site.StartAsync();
        site.Station.Enrol("a", DeviceKey.Generate());
        (string Body, string Cause)[] cases =
        [
            ("""{"kind":"go_to"}""", "needs point"),
            ("""{"kind":"go_to","point":{"lat":120,"lon":20}}""", "swapped"),
            ("""{"kind":"go_to","point":{"lat":20}}""", "$.point"),
            ("""{"kind":"dive"}""", "$.kind"),
            ("""{"kind":"fence"}""", "keep_outs"),
            ("""{"kind":"fence","keepouts":[]}""", "$.keepouts"),
            ("""{"kind":"fence","keep_outs":[{"type":"Point","coordinates":[1,2]}]}""", "keep-out 1"),
            ("""{"kind":"fence","keep_outs":[null]}""", "keep-out 1"),
            ("""{"kind":"hold","expires_hours":1e300}""", "expires_hours"),
            ("""{"kind":"recovery","recovery":{"point":{"lat":20,"lon":60},"deadline":"2001-01-01"}}""", "has passed"),
            ("""{"kind":"pack","pack":"00000000"}""", "no such pack"),
            ("{", "JSON"),
        ];

        foreach ((string body, string cause) in cases)
        {
            (await site.AskAsync("POST", "api/devices/a/commands", body)).Refused(400, cause);
        }

        Assert.Empty(site.Station.Commands("a"));
    }
}
