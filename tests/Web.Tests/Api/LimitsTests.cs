using System.Text.Json;
using System.Text.Json.Nodes;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Web.Tests.Api;

public sealed class LimitsTests : IAsyncLifetime
{
    private Site _site = null!;

    public async Task InitializeAsync()
    {
        _site = await Site.StartAsync();
        _site.Launch("a");
        _site.Launch("b");
    }

    public async Task DisposeAsync() => await _site.DisposeAsync();

    [Fact]
    public async Task A_keep_out_that_is_still_queued_outlasts_the_next_edit()
    {
        JsonNode first = await DraftAsync("a");
        AddKeepOut(first, 20.1, 60.1);
        await _site.PostAsync("api/limits", first);
        JsonNode second = await DraftAsync("a");
        AddKeepOut(second, 20.6, 60.6);
        await _site.PostAsync("api/limits", second);

        Assert.Equal(0, (await _site.GetAsync("api/devices/a")).At("limits.keep_outs").GetArrayLength());
        _site.Confirm("a");

        Assert.Equal([20.1, 20.6], Applied("a").KeepOuts.Select(area => area.Polygons[0][0][0].Lat));
    }

    [Fact]
    public async Task A_recovery_point_that_is_removed_while_it_is_queued_is_never_applied()
    {
        Recover("a", _site.Now.AddDays(9));
        JsonNode draft = await DraftAsync("a");
        draft["limits"]!["recovery"] = null;

        JsonElement sent = await _site.PostAsync("api/limits", draft);
        _site.Confirm("a");

        Assert.Equal("No recovery point", sent.EnumerateArray().Single().Text("what"));
        Assert.Null(Applied("a").Recovery);
    }

    [Fact]
    public async Task A_draft_is_refused_once_someone_else_has_sent_limits_but_not_for_a_confirmation()
    {
        JsonNode anns = await DraftAsync("a");
        AddKeepOut(anns, 20.1, 60.1);
        _site.Order("a", CommandKind.Fence, command => command with { KeepOuts = [Site.Square(20.6, 60.6)] }, "bob");

        (await _site.AskAsync("POST", "api/limits", anns)).Refused(409, "1 keep-out' from bob is queued");
        JsonNode fresh = await DraftAsync("a");
        AddKeepOut(fresh, 20.1, 60.1);
        _site.Confirm("a");

        Assert.Equal("No fence, 2 keep-outs", (await _site.PostAsync("api/limits", fresh)).Text("0.what"));
    }

    [Theory]
    [InlineData("deadline", 400, "has passed")]
    [InlineData("stale", 409, "limits of b have changed")]
    [InlineData("revoked", 400, "b's key is revoked")]
    [InlineData("mooring", 400, "b does not move")]
    public async Task When_any_part_is_refused_no_device_is_sent_anything(string fault, int status, string cause)
    {
        JsonNode draft = await DraftAsync("a", "b");
        AddKeepOut(draft, 20.1, 60.1);
        switch (fault)
        {
            case "deadline":
                draft["limits"]!["recovery"] = JsonNode.Parse(
                    """{"point":{"lat":20.5,"lon":60.5},"deadline":"2001-01-01"}"""
                );
                break;
            case "stale":
                Recover("b", _site.Now.AddDays(9));
                _site.Confirm("b");
                break;
            case "revoked":
                _site.Station.SetKey("b", null);
                break;
            default:
                _site.Report("b", _site.Well with { IsVehicle = false });
                break;
        }

        (await _site.AskAsync("POST", "api/limits", draft)).Refused(status, cause);

        Assert.DoesNotContain(_site.Station.Commands("a").Concat(_site.Station.Commands("b")), issued =>
            issued.IsPending
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_recovery_with_no_deadline_or_a_past_one_does_not_block_other_changes(bool hasDeadline)
    {
        Recover("a", hasDeadline ? _site.Now.AddHours(1) : DateTimeOffset.MaxValue);
        _site.Confirm("a");
        _site.Clock.Set(_site.Now.AddHours(2));
        JsonNode draft = await DraftAsync("a");
        AddKeepOut(draft, 20.1, 60.1);

        JsonElement sent = await _site.PostAsync("api/limits", draft);

        Assert.Equal("fence", sent.EnumerateArray().Single().Text("kind"));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("\"9999-12-31T23:59:59Z\"")]
    public async Task A_recovery_can_be_sent_with_no_deadline(string deadline)
    {
        string body =
            $$$"""{"kind":"recovery","recovery":{"point":{"lat":20.5,"lon":60.5},"deadline":{{{deadline}}}}}""";

        JsonElement sent = await _site.PostAsync("api/devices/a/commands", body);

        Assert.Equal("Recovery at 20.5,60.5, with no deadline", sent.Text("what"));
    }

    [Theory]
    [InlineData("[[179.5,20],[-179.5,20],[-179.5,21],[179.5,21],[179.5,20]]")]
    [InlineData("[[-180,20],[180,20],[180,21],[-180,21],[-180,20]]")]
    [InlineData("[[60.123456,20.1],[60.3,20.1],[60.3,20.333333],[60.123456,20.1]]")]
    public async Task Limits_that_are_sent_back_as_they_were_read_change_nothing(string ring)
    {
        await _site.PostAsync(
            "api/devices/a/commands",
            $$"""{"kind":"fence","keep_outs":[{"type":"Polygon","coordinates":[{{ring}}]}]}"""
        );
        Recover("a", _site.Now.AddDays(9));
        _site.Order("a", CommandKind.MinDepth, command => command with { MinDepthM = 12.3 });

        Assert.Equal(0, (await _site.PostAsync("api/limits", await DraftAsync("a"))).GetArrayLength());
    }

    [Fact]
    public async Task Withdrawing_an_edit_brings_back_the_queued_one_that_it_was_made_from()
    {
        Region anns = Site.Square(20.1, 60.1);
        _site.Order("a", CommandKind.Fence, command => command with { KeepOuts = [anns] }, "ann");
        IssuedCommand bobs = _site.Order(
            "a",
            CommandKind.Fence,
            command => command with { KeepOuts = [anns, Site.Square(20.6, 60.6)] },
            "bob"
        );

        await _site.AskAsync("DELETE", $"api/devices/a/commands/{bobs.Id}");
        JsonElement queued = (await _site.GetAsync("api/devices/a")).At("queued").EnumerateArray().Single();
        Assert.Equal(("No fence, 1 keep-out", "ann"), (queued.Text("what"), queued.Text("by")));

        await _site.AskAsync("DELETE", $"api/devices/a/commands/{queued.Number("id")}");
        Assert.DoesNotContain(_site.Station.Commands("a"), issued => issued.IsPending);
    }

    [Fact]
    public async Task The_past_has_the_limits_that_had_been_confirmed_by_then_even_after_a_restart()
    {
        _site.Order("a", CommandKind.Fence, command => command with { Fence = Site.Square(20.35, 60.35) });
        _site.Clock.Set(_site.Now.AddHours(6));
        _site.Confirm("a");
        await _site.RestartAsync(TimeSpan.FromMinutes(1));

        JsonElement onItsWay = await _site.GetAsync("api/limits?device=a&time=2025-03-01T05:00:00Z");
        JsonElement confirmed = await _site.GetAsync("api/limits?device=a&time=2025-03-01T06:00:00Z");

        Assert.Equal(JsonValueKind.Null, onItsWay.At("0.limits.fence").ValueKind);
        Assert.Equal("MultiPolygon", confirmed.Text("0.limits.fence.type"));
    }

    [Fact]
    public async Task A_preview_warns_of_what_does_not_fit_and_of_what_is_removed_and_queues_nothing()
    {
        _site.Order("a", CommandKind.Fence, command => command with { KeepOuts = [Site.Square(20.6, 60.6)] }, "bob");
        JsonNode draft = await DraftAsync("a");
        draft["limits"]!["keep_outs"] = new JsonArray();
        AddKeepOut(draft, 60.3, 20.3);
        AddKeepOut(draft, 20.35, 60.35);
        draft["limits"]!["recovery"] = JsonNode.Parse(
            """{"point":{"lat":20.1,"lon":60.1},"deadline":"2025-03-01T06:00:00Z"}"""
        );

        string warnings = string.Join('\n', (await _site.PostAsync("api/limits/preview", draft)).Texts("0.warnings"));

        Assert.All(
            ["swapped", "is inside keep-out 2", "out of reach in time", "removes 1 keep-out that bob"],
            expected => Assert.Contains(expected, warnings, StringComparison.Ordinal)
        );
        Assert.Equal(2, _site.Station.Commands("a").Count);
    }

    [Fact]
    public async Task A_minimum_depth_that_an_old_device_refuses_is_not_shown_as_its_limit()
    {
        _site.Report("a", _site.Well with { ReadsPackVersion2 = false });

        JsonElement sent = await _site.PostAsync(
            "api/devices/a/commands",
            new { kind = "min_depth", min_depth_m = 30 }
        );
        _site.Confirm("a", CommandState.Refused);

        JsonElement device = await _site.GetAsync("api/devices/a");

        Assert.Contains("will refuse a minimum depth", sent.Text("warnings.0"), StringComparison.Ordinal);
        Assert.Equal(JsonValueKind.Null, device.At("limits.min_depth_m").ValueKind);
        Assert.StartsWith(
            "Refused: Minimum depth 30 m. Its program is too old",
            device.Text("problems.0.text"),
            StringComparison.Ordinal
        );
        Assert.StartsWith("no chart", device.Text("warnings.0"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_minimum_depth_without_a_chart_is_warned_of_before_it_is_sent_and_while_it_stands()
    {
        _site.Report("a", _site.Well with { ReadsPackVersion2 = true });

        JsonElement sent = await _site.PostAsync(
            "api/devices/a/commands",
            new { kind = "min_depth", min_depth_m = 30 }
        );
        _site.Confirm("a");

        Assert.Contains("can only hold", sent.Text("warnings.0"), StringComparison.Ordinal);
        Assert.Contains(
            "can only hold",
            (await _site.GetAsync("api/devices/a")).Text("warnings.0"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_limit_that_a_device_has_lost_is_not_in_force_until_it_has_been_sent_again()
    {
        _site.Order("a", CommandKind.MinDepth, command => command with { MinDepthM = 30 });
        _site.Confirm("a");

        _site.Report("a", new Alarm(AlertKind.StoreDamaged, _site.Now, null));

        JsonElement commands = await _site.GetAsync("api/commands?device=a");
        Assert.Equal(
            ("Minimum depth 30 m", "waiting", "not_followed"),
            (commands.Text("0.what"), commands.Text("0.standing"), commands.Text("1.standing"))
        );
    }

    [Fact]
    public async Task A_pack_goes_to_all_its_devices_or_to_none()
    {
        await _site.AskAsync("PUT", "api/files?name=sea.chlpack", Site.PlainPack);
        string? pack = (await _site.JobAsync("pack", new { images = "sea.chlpack" })).Text("result.pack.id");
        _site.Station.SetKey("b", null);

        (await _site.AskAsync("POST", "api/packs", new { devices = (string[])["a", "b"], pack })).Refused(
            400,
            "revoked"
        );

        Assert.Single(_site.Station.Commands("a"));
    }

    [Fact]
    public async Task A_KML_file_is_read_as_an_area()
    {
        byte[] file =
            """
            <kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing>
            <coordinates>60,20 61,20 61,21.5 60,20</coordinates>
            </LinearRing></outerBoundaryIs></Polygon></Placemark></kml>
            """u8.ToArray();

        JsonElement area = await _site.PostAsync("api/regions?name=lane.kml", file);

        Assert.Equal("[[[[60,20],[61,20],[61,21.5],[60,20]]]]", area.At("coordinates").GetRawText());
    }

    private static void AddKeepOut(JsonNode draft, double lat, double lon) =>
        draft["limits"]!["keep_outs"]!
            .AsArray()
            .Add(JsonNode.Parse(LimitsPlan.Geometry(Site.Square(lat, lon)).GetRawText()));

    private Limits Applied(string name) => CommandedLimits.Applied(_site.Station.Commands(name));

    private void Recover(string name, DateTimeOffset deadline) =>
        _site.Order(name, CommandKind.Recovery, command =>
            command with
            {
                Recovery = new(new(20.42, 60.42), deadline, TimeSpan.FromMinutes(50)),
            }
        );

    /// <summary>A request for some devices that starts from what the first was last sent, as the page's does.</summary>
    private async Task<JsonNode> DraftAsync(params string[] names)
    {
        JsonElement[] devices = await Task.WhenAll(names.Select(name => _site.GetAsync($"api/devices/{name}")));
        JsonElement queued = devices[0].At("queued_limits");
        return JsonSerializer.SerializeToNode(
            new
            {
                devices = devices.Select(device => new
                {
                    name = device.Text("name"),
                    version = device.Text("limits_version"),
                }),
                limits = queued.ValueKind == JsonValueKind.Null ? devices[0].At("limits") : queued,
            }
        )!;
    }
}
