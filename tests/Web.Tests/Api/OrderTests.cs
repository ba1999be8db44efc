using System.Text.Json;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Web.Tests.Api;

public sealed class OrderTests : IAsyncLifetime
{
    private static readonly GeoPoint Home = new(20.2, 60.2);

    private Site _site = null!;

    public async Task InitializeAsync()
    {
        _site = await Site.StartAsync();
        _site.Launch("a");
    }

    public async Task DisposeAsync() => await _site.DisposeAsync();

    [Fact]
    public async Task An_enumeration_is_one_name_and_never_a_list_or_a_number()
    {
        foreach (
            string kind in (string[])["\"go_to, fence\"", "\"hold,hold\"", "\"6\"", "6", "\"\"", "null", "[\"arm\"]"]
        )
        {
            (await _site.AskAsync("POST", "api/devices/a/commands", $$"""{"kind":{{kind}}}""")).Refused(400, "$.kind");
        }

        (await _site.AskAsync("POST", "api/jobs/blend", new { images = "x", method = "normal, basis" })).Refused(
            400,
            "$.method"
        );
        Assert.Single(_site.Station.Commands("a"));
        Assert.Equal(
            "go_home",
            (await _site.PostAsync("api/devices/a/commands", new { kind = "GoHome" })).Text("kind")
        );
    }

    [Fact]
    public async Task An_order_may_wait_for_a_year_and_what_it_does_not_carry_is_pointed_out()
    {
        JsonElement sent = await _site.PostAsync(
            "api/devices/a/commands",
            new
            {
                kind = "hold",
                expires_hours = 8760,
                point = new { lat = 20, lon = 60 },
            }
        );

        Assert.Equal("2026-03-01T00:00:00Z", sent.Text("expires"));
        Assert.StartsWith("point is not sent", sent.Text("warnings.0"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(PlanReason.OrderedToPoint)]
    [InlineData(PlanReason.ReturningToSafeWater)]
    public async Task A_disarmed_glider_is_not_said_to_be_going_anywhere(PlanReason advice)
    {
        _site.Order("a", CommandKind.GoTo, command => command with { Point = Home });
        _site.Confirm(
            "a",
            more:
            [
                _site.Decided(advice, armed: false, Home),
                _site.Well with
                {
                    Armed = false,
                    Order = CommandKind.GoTo,
                },
            ]
        );

        JsonElement device = await _site.GetAsync("api/devices/a");

        Assert.StartsWith("not steered: it is disarmed", device.Text("activity.doing"), StringComparison.Ordinal);
        Assert.StartsWith(
            "'Go to 20.2,60.2' is not being followed",
            device.Text("problems.0.text"),
            StringComparison.Ordinal
        );
        Assert.Equal("not_followed", (await _site.GetAsync("api/commands?device=a")).Text("0.standing"));
        Assert.StartsWith(
            "disarmed, so not steering",
            (await _site.GetAsync("api/devices/a/decisions")).Text("0.explanation"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Only_the_latest_order_is_in_force_and_home_is_named_as_home()
    {
        _site.Order("a", CommandKind.GoTo, command => command with { Point = new(20.6, 60.6) });
        _site.Confirm("a", more: _site.Decided(PlanReason.OrderedToPoint, armed: true, new GeoPoint(20.6, 60.6)));
        _site.Order("a", CommandKind.GoHome);
        _site.Clock.Set(_site.Now.AddHours(1));
        _site.Confirm(
            "a",
            more:
            [
                _site.Decided(PlanReason.OrderedToPoint, armed: true, Home),
                _site.Well with
                {
                    Order = CommandKind.GoHome,
                },
            ]
        );

        JsonElement commands = await _site.GetAsync("api/commands?device=a");
        JsonElement decisions = await _site.GetAsync("api/devices/a/decisions");
        JsonElement activity = (await _site.GetAsync("api/devices/a")).At("activity");

        Assert.Equal(("in_force", "replaced"), (commands.Text("0.standing"), commands.Text("1.standing")));
        Assert.Equal(("Go home", "going home, as ordered"), (activity.Text("order"), activity.Text("doing")));
        Assert.Equal(
            ("going home, as ordered", "going to the ordered point"),
            (decisions.Text("0.explanation"), decisions.Text("1.explanation"))
        );
    }

    [Theory]
    [InlineData(PlanReason.DestinationRefused, "home cannot be reached")]
    [InlineData(PlanReason.FightingCurrent, "fighting a current")]
    [InlineData(PlanReason.RangeSpent, "the range is used up")]
    public async Task An_order_that_cannot_be_followed_says_why(PlanReason reason, string why)
    {
        _site.Order("a", CommandKind.GoHome);
        _site.Confirm("a", more: [_site.Decided(reason), _site.Well with { Order = CommandKind.GoHome }]);

        JsonElement command = (await _site.GetAsync("api/commands?device=a"))[0];

        Assert.Equal(("applied", "not_followed"), (command.Text("state"), command.Text("standing")));
        Assert.Contains(why, command.Text("detail"), StringComparison.Ordinal);
        Assert.Contains(
            why,
            (await _site.GetAsync("api/devices/a")).Text("problems.0.text"),
            StringComparison.OrdinalIgnoreCase
        );
    }

    [Fact]
    public async Task While_planning_fails_a_hold_is_in_force_only_once_a_decision_shows_it()
    {
        _site.Report("a", _site.Decided(PlanReason.BestRoute, armed: true, Home));
        _site.Order("a", CommandKind.Hold);
        _site.Confirm("a", more: _site.Well with { Order = CommandKind.Hold, Faults = Faults.Planner });
        Assert.Equal("not_followed", (await _site.GetAsync("api/commands?device=a")).Text("0.standing"));

        _site.Report("a", _site.Decided(PlanReason.OrderedToHold));

        Assert.Equal("in_force", (await _site.GetAsync("api/commands?device=a")).Text("0.standing"));
    }

    [Fact]
    public async Task Arming_is_no_longer_in_force_once_the_device_has_disarmed_itself()
    {
        _site.Order("a", CommandKind.Arm);
        _site.Confirm("a");
        _site.Report("a", _site.Well with { Armed = false, Faults = Faults.SafeState });

        Assert.Equal("replaced", (await _site.GetAsync("api/commands?device=a")).Text("0.standing"));
    }

    [Fact]
    public async Task A_refusal_is_foreseen_and_then_explained()
    {
        JsonElement preview = await _site.PostAsync("api/devices/a/commands/preview", new { kind = "go_home" });
        _site.Order("a", CommandKind.GoHome);
        _site.Confirm("a", CommandState.Refused);

        Assert.Contains("no recovery point", preview.Text("warnings.0"), StringComparison.Ordinal);
        Assert.StartsWith(
            "Refused: Go home. It had no recovery point",
            (await _site.GetAsync("api/devices/a")).Text("problems.0.text"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_go_to_warns_of_a_swapped_point_and_of_the_queued_order_that_it_replaces()
    {
        _site.Order("a", CommandKind.Hold, by: "bob");

        JsonElement sent = await _site.PostAsync(
            "api/devices/a/commands",
            new { kind = "go_to", point = new { lat = 60.4, lon = 20.4 } }
        );

        Assert.Contains("look swapped", sent.Text("warnings.0"), StringComparison.Ordinal);
        Assert.Equal("this replaces 'Hold' from bob, which is still queued.", sent.Text("warnings.1"));
    }

    [Fact]
    public async Task A_go_to_warns_of_a_recovery_point_that_would_keep_the_vehicle_from_going()
    {
        _site.Order("a", CommandKind.Recovery, command =>
            command with
            {
                Recovery = new(new(25, 60), DateTimeOffset.MaxValue, TimeSpan.Zero),
            }
        );

        JsonElement preview = await _site.PostAsync(
            "api/devices/a/commands/preview",
            new { kind = "go_to", point = new { lat = 20.5, lon = 60.5 } }
        );

        Assert.StartsWith(
            "the recovery point, 25,60, is outside",
            preview.Texts("warnings").Single(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_withdrawn_order_is_listed_until_contacts_show_that_it_never_arrived()
    {
        string route = $"api/devices/a/commands/{_site.Order("a", CommandKind.Disarm).Id}";

        Assert.Equal("withdrawn", (await _site.AskAsync("DELETE", route)).Json.Text("state"));
        Assert.Equal("may_arrive", (await _site.GetAsync("api/devices/a")).Text("queued.0.standing"));
        _site.Clock.Set(_site.Now.AddHours(3));
        _site.Report("a", _site.Well);

        Assert.Equal(0, (await _site.GetAsync("api/devices/a")).At("queued").GetArrayLength());
        Assert.Contains(
            "a: withdrew Disarm",
            (await _site.GetAsync("api/audit")).EnumerateArray().Select(entry => entry.Text("action"))
        );
        (await _site.AskAsync("DELETE", route)).Refused(400, "withdrawn already");
    }
}
