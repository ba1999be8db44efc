using ChlEdge.Device.Missions;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Station;

public sealed class CommandTests : IDisposable
{
    private static readonly GeoPoint Corner = new(20.6, 60.6);

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_vehicle_goes_where_it_is_told_across_restarts_at_both_ends(bool isPrompt)
    {
        Board board = _bench.Add(isPrompt: isPrompt);
        IssuedCommand command = _bench.Issue(CommandKind.GoTo, command => command with { Point = Corner });
        _bench.RestartStation();
        Assert.Equal(CommandState.Queued, _bench.StateOf(command));

        await board.WakeAsync(2);
        board.Reboot();
        await board.WakeAsync(12);

        Assert.Equal(CommandState.Applied, _bench.StateOf(command));
        Assert.InRange(board.Glider.Position.DistanceKm(Corner), 0, 0.5);
        Assert.Equal(CommandKind.GoTo, _bench.Station.Device("a").Status!.Order);
        Assert.Contains(_bench.Station.Decisions("a"), decision => decision.Reason == PlanReason.OrderedToPoint);
    }

    [Fact]
    public async Task Hold_home_cadence_and_disarm_each_take_effect_in_the_contact_that_brings_them()
    {
        Board board = _bench.Add();
        IssuedCommand homeless = _bench.Issue(CommandKind.GoHome);
        await board.WakeAsync();
        Assert.Equal(CommandState.Refused, _bench.StateOf(homeless));

        _bench.Issue(CommandKind.Hold);
        await board.WakeAsync();
        Assert.Empty(board.Steered[^1]!);

        _bench.Issue(CommandKind.Recovery, command =>
            command with
            {
                Recovery = new(Corner, DateTimeOffset.MaxValue, TimeSpan.Zero),
            }
        );
        _bench.Issue(CommandKind.GoHome);
        await board.WakeAsync();
        Assert.InRange(board.Steered[^1]![^1].DistanceKm(Corner), 0, 0.1);

        _bench.Issue(CommandKind.Cadence, command => command with { Cadence = TimeSpan.FromMinutes(7) });
        _bench.Issue(CommandKind.Disarm);
        Assert.Equal(TimeSpan.FromMinutes(7), await board.Loop.WakeAsync(sample: true, default));
        Assert.Null(board.Steered[^1]);
        Assert.False(_bench.Station.Device("a").Status!.Armed);

        _bench.Issue(CommandKind.Arm);
        await board.WakeAsync();
        Assert.NotNull(board.Steered[^1]);
    }

    [Fact]
    public async Task A_fence_of_many_messages_arrives_whole_and_bounds_the_route()
    {
        Board board = _bench.Add();
        var centre = new GeoPoint(20.4, 60.4);
        var circle = Region.Outline(
            Enumerable
                .Range(0, 800)
                .Select(i => centre.Moved(12 * double.CosPi(i / 400.0), 12 * double.SinPi(i / 400.0)))
        );
        IssuedCommand fence = _bench.Issue(CommandKind.Fence, command => command with { Fence = circle });
        await board.WakeAsync();

        Assert.True(fence.Chunks > 2);
        Assert.Contains(board.Steered[0]!, point => point.DistanceKm(centre) > 12);
        Assert.NotEmpty(board.Steered[^1]!);
        Assert.All(board.Steered[^1]!, point => Assert.InRange(point.DistanceKm(centre), 0, 12));
    }

    [Fact]
    public async Task A_command_that_comes_too_late_is_not_obeyed()
    {
        Board board = _bench.Add();
        await board.WakeAsync();
        IssuedCommand hold = _bench.Issue(CommandKind.Hold);
        Assert.NotEmpty(board.Wire.Mail);
        await board.WakeAsync(hours: 25);

        Assert.Equal(CommandState.Expired, _bench.StateOf(hold));
        Assert.All(board.Steered, route => Assert.NotEmpty(route!));
    }

    [Fact]
    public async Task Without_the_time_a_command_waits_but_disarming_does_not()
    {
        Board board = _bench.Add();
        board.Tamper = _ => new(null, null, []);
        IssuedCommand hold = _bench.Issue(CommandKind.Hold);
        IssuedCommand disarm = _bench.Issue(CommandKind.Disarm);
        await board.WakeAsync();
        Assert.Equal((CommandState.Delivered, CommandState.Applied), (_bench.StateOf(hold), _bench.StateOf(disarm)));

        board.Tamper = situation => situation;
        await board.WakeAsync();
        Assert.Equal(CommandState.Applied, _bench.StateOf(hold));
    }

    [Fact]
    public async Task An_older_command_that_comes_after_a_newer_one_does_nothing()
    {
        Board board = _bench.Add();
        await board.WakeAsync();
        IssuedCommand first = _bench.Issue(CommandKind.GoTo, command => command with { Point = Corner });
        byte[] late = board.Wire.Mail.Dequeue();
        _bench.Issue(CommandKind.Hold);
        await board.WakeAsync();
        board.Wire.Mail.Enqueue(late);
        await board.WakeAsync();

        Assert.Equal(CommandState.Superseded, _bench.StateOf(first));
        Assert.Empty(board.Steered[^1]!);
    }

    [Fact]
    public async Task A_safe_state_disarms_until_the_operator_arms_again()
    {
        Board board = _bench.Add();
        board.Tamper = situation => situation with { Faults = PlatformFaults.SafeState };
        await board.WakeAsync();
        board.Tamper = situation => situation;
        board.Reboot();
        await board.WakeAsync();
        Assert.Equal([null, null], board.Steered);
        Assert.Equal([AlertKind.SafeState], _bench.Alerts());

        _bench.Issue(CommandKind.Arm);
        await board.WakeAsync();
        Assert.NotNull(board.Steered[^1]);
    }

    [Fact]
    public void A_command_that_makes_no_sense_is_refused_on_the_ground()
    {
        _bench.Add();

        Assert.Throws<InputException>(() => _bench.Issue(CommandKind.GoTo));
        Assert.Throws<InputException>(() => _bench.Issue(CommandKind.Hold, name: "nobody"));
        Assert.Throws<InputException>(() =>
            _bench.Issue(CommandKind.Hold, command => command with { Expires = _bench.Now })
        );
        Assert.Throws<InputException>(() =>
            _bench.Issue(CommandKind.Cadence, command => command with { Cadence = TimeSpan.FromDays(31) })
        );
        Assert.Throws<InputException>(() => _bench.Station.SendPack("a", Bench.SmallPack[..^1], "tester"));
        Assert.Empty(_bench.Station.Commands("a"));
    }
}
