using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Station;

public sealed class WithdrawalTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task An_order_that_has_not_reached_the_device_never_does()
    {
        Board board = _bench.Add();
        await board.WakeAsync();
        IssuedCommand hold = _bench.Issue(CommandKind.Hold);
        board.Wire.Mail.Clear();

        _bench.Station.Withdraw("a", hold.Id, "ann");
        _bench.RestartStation();
        await board.WakeAsync(2);

        Assert.Equal(CommandState.Withdrawn, _bench.Station.Commands("a").Single().State);
        Assert.All(board.Steered, route => Assert.NotEmpty(route!));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_order_that_has_left_is_undone_in_the_contact_that_brings_it(bool isPrompt)
    {
        Board board = _bench.Add(isPrompt: isPrompt);
        await board.WakeAsync();
        IssuedCommand hold = _bench.Issue(CommandKind.Hold);

        _bench.Station.Withdraw("a", hold.Id, "ann");
        _bench.RestartStation();
        for (int waking = 0; waking < 3; waking++)
        {
            await board.WakeAsync();
            Assert.NotEmpty(board.Steered[^1]!);
        }

        Assert.Equal(CommandKind.Survey, _bench.Station.Device("a").Status!.Order);
        Assert.Equal(CommandKind.Survey, _bench.Station.Commands("a").LastApplied(CommandKind.Survey)!.Command.Kind);
    }

    [Fact]
    public async Task The_station_does_not_arm_a_vehicle_to_undo_a_disarming_and_says_so()
    {
        Board board = _bench.Add(isPrompt: false);
        await board.WakeAsync();
        IssuedCommand disarm = _bench.Issue(CommandKind.Disarm);

        (_, Withdrawal withdrawal) = _bench.Station.Withdraw("a", disarm.Id, "ann");
        await board.WakeAsync(3);

        Assert.Contains("it stands until you send another", withdrawal.Consequence, StringComparison.Ordinal);
        Assert.Equal(CommandState.Applied, _bench.Station.Commands("a").Single().State);
        Assert.False(_bench.Station.Device("a").Status!.Armed);
    }

    [Fact]
    public async Task An_order_that_has_been_applied_cannot_be_withdrawn()
    {
        Board board = _bench.Add();
        IssuedCommand hold = _bench.Issue(CommandKind.Hold);
        await board.WakeAsync();

        InputException error = Assert.Throws<InputException>(() => _bench.Station.Withdraw("a", hold.Id, "ann"));

        Assert.Contains("applied already", error.Message, StringComparison.Ordinal);
    }
}
