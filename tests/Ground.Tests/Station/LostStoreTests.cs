using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Tests.Station;

public sealed class LostStoreTests : IDisposable
{
    private static readonly GeoPoint Home = new(20.6, 60.6);
    private static readonly Region Square = Region.Outline([
        new(20.1, 60.1),
        new(20.1, 60.7),
        new(20.7, 60.7),
        new(20.7, 60.1),
    ]);

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public async Task What_the_operator_said_holds_again_without_a_word_from_them(bool hasPackInItsFile, bool isPrompt)
    {
        Board board = _bench.Add(
            adjust: settings => hasPackInItsFile ? settings : settings with { Pack = null },
            isPrompt: isPrompt
        );
        IssuedCommand pack = _bench.Station.SendPack(
            "a",
            Link.Packs.Pack.Encode(Priors.Random(Priors.Sea(20, 20), new(7))),
            "tester"
        );
        _bench.Issue(CommandKind.Fence, command => command with { Fence = Square });
        _bench.Issue(CommandKind.Recovery, command =>
            command with
            {
                Recovery = new(Home, DateTimeOffset.MaxValue, TimeSpan.Zero),
            }
        );
        _bench.Issue(CommandKind.Cadence, command => command with { Cadence = TimeSpan.FromMinutes(7) });
        _bench.Issue(CommandKind.GoHome);
        _bench.Issue(CommandKind.Disarm);
        await board.WakeAsync(12);

        board.Reboot(board.Medium.Files.Clear);
        Assert.Equal((true, CommandKind.Survey), (board.Loop.Status().Armed, board.Loop.Status().Order));
        await board.WakeAsync(6);

        Assert.Equal(
            (false, CommandKind.GoHome, pack.PackId),
            (board.Loop.Status().Armed, board.Loop.Status().Order, board.Loop.Status().PackId)
        );
        Assert.NotNull(board.Loop.Mission!.Settings.Vehicle!.Limits.Fence);
        Assert.Equal(TimeSpan.FromMinutes(7), board.Loop.Mission.Settings.Cadence);
        Assert.Single(_bench.Alerts(), AlertKind.StoreDamaged);
        Assert.Equal(2, _bench.Station.Commands("a").Count(command => command.PackId != 0));
    }

    [Fact]
    public async Task A_newer_order_that_is_on_its_way_is_not_replaced_by_the_old_one()
    {
        Board board = _bench.Add();
        _bench.Issue(CommandKind.GoTo, command => command with { Point = Home });
        await board.WakeAsync(2);

        board.Reboot(board.Medium.Files.Clear);
        _bench.Issue(CommandKind.Hold);
        await board.WakeAsync(2);

        Assert.Contains(AlertKind.StoreDamaged, _bench.Alerts());
        Assert.Equal(CommandKind.Hold, board.Loop.Status().Order);
    }

    [Fact]
    public async Task Only_the_operator_arms_it_again()
    {
        Board board = _bench.Add(adjust: settings => settings with { Armed = false });
        _bench.Issue(CommandKind.Arm);
        await board.WakeAsync(2);

        board.Reboot(board.Medium.Files.Clear);
        await board.WakeAsync(2);

        Assert.Contains(AlertKind.StoreDamaged, _bench.Alerts());
        Assert.False(board.Loop.Status().Armed);
    }

    [Fact]
    public void Damage_that_a_device_reports_brings_its_orders_once_however_often_the_report_comes()
    {
        Board board = _bench.Add();
        IssuedCommand hold = _bench.Issue(CommandKind.Hold);
        var damage = new Alarm(AlertKind.StoreDamaged, _bench.Now, null);

        Report(1, new CommandResult(hold.Id, CommandState.Applied), damage);
        Report(2, new CommandResult(hold.Id + 1, CommandState.Applied), damage);

        Assert.Equal(
            [(CommandKind.Hold, "station"), (CommandKind.Hold, "tester")],
            _bench.Station.Commands("a").Select(command => (command.Command.Kind, command.By)).Order()
        );

        void Report(int number, params MessagePart[] parts) =>
            _bench.Station.Receive(
                new Publication(Topics.Up("a"), new UpMessage(1, number, parts).Sealed(board.Settings.Key))
            );
    }
}
