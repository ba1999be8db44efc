using System.Text.Json;
using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;

namespace ChlEdge.Ground.Tests.Station;

public sealed class RefusalTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task The_station_refuses_forged_replayed_and_other_devices_messages_and_takes_the_next_good_one()
    {
        Board a = _bench.Add("a");
        Board b = _bench.Add("b");
        await a.WakeAsync(40, hours: 0.1);
        a.Reboot();
        await a.WakeAsync();
        await b.WakeAsync();
        _bench.RestartStation();
        DeviceView before = _bench.Station.Device("a");
        int answers = a.Wire.Down.Count;
        byte[] forged = new UpMessage(1, 1, [new Alarm(AlertKind.Bloom, null, null)]) { Bulk = 1 }.Sealed(
            DeviceKey.Generate()
        );
        List<byte[]> bad = [forged, b.Wire.Up[0], a.Wire.Down[0], [], new byte[340], new byte[100_000], .. a.Wire.Up];

        _bench.Station.Receive([
            .. bad.Select(bytes => new Publication(Topics.Up("a"), bytes)),
            new(Topics.Up("stranger"), a.Wire.Up[0]),
            new("chledge/a/../up", a.Wire.Up[0]),
        ]);

        DeviceView after = _bench.Station.Device("a");
        Assert.Equal((bad.Count, bad.Count + 2), (after.Refused, _bench.Station.Refused));
        Assert.Equal(
            (before.LastContact, before.Status, before.Readings, answers),
            (after.LastContact, after.Status, after.Readings, a.Wire.Down.Count)
        );
        Assert.Empty(_bench.Alerts());
        await a.WakeAsync();
        a.AssertStored(a.Taken);
    }

    [Fact]
    public async Task A_device_refuses_forged_replayed_and_other_devices_commands()
    {
        Board a = _bench.Add("a");
        Board b = _bench.Add("b");
        _bench.Issue(CommandKind.Hold);
        _bench.Issue(CommandKind.Disarm, name: "b");
        await a.WakeAsync();
        await b.WakeAsync();
        _bench.Issue(CommandKind.Survey);
        await a.WakeAsync();
        a.Reboot();
        long session = UpMessage.Open(a.Wire.Up[^1], a.Settings.Key).Session;
        Chunk hold = Chunk.Of(
            uint.MaxValue,
            new OperatorCommand(CommandKind.Hold, DateTimeOffset.MaxValue).Encode(),
            0
        );
        List<byte[]> bad =
        [
            new DownMessage(session, default, [hold]).Sealed(DeviceKey.Generate()),
            [],
            .. b.Wire.Down,
            .. a.Wire.Up,
            .. a.Wire.Down,
        ];

        bad.ForEach(a.Wire.Mail.Enqueue);
        await a.WakeAsync(2);

        Assert.Equal(
            (bad.Count, CommandKind.Survey, true),
            (a.Loop.Status().Refused, a.Loop.Status().Order, a.Loop.Status().Armed)
        );

        // The forgery lacked only the key.
        a.Wire.Mail.Enqueue(new DownMessage(session, default, [hold]).Sealed(a.Settings.Key));
        await a.WakeAsync();
        Assert.Equal(CommandKind.Hold, a.Loop.Status().Order);
    }

    [Fact]
    public async Task A_device_that_has_lost_its_store_cannot_be_armed_by_a_replay()
    {
        Board board = _bench.Add(adjust: settings => settings with { Armed = false });
        _bench.Issue(CommandKind.Arm);
        await board.WakeAsync(hours: 1);
        Assert.True(board.Loop.Status().Armed);

        board.Reboot(board.Medium.Files.Clear);
        board.Wire.Down.ForEach(board.Wire.Mail.Enqueue);
        await board.WakeAsync(hours: 1);

        Assert.False(board.Loop.Status().Armed);
    }

    [Fact]
    public async Task A_revoked_key_is_refused_and_a_new_one_brings_in_the_backlog()
    {
        Board board = _bench.Add();
        await board.WakeAsync();
        _bench.Station.SetKey("a", null);
        await board.WakeAsync(2);
        Assert.Single(_bench.Station.Readings("a"));

        var key = DeviceKey.Generate();
        _bench.Station.SetKey("a", key);
        await board.WakeAsync();
        Assert.Single(_bench.Station.Readings("a"));

        board.Reboot(() => board.Settings = board.Settings with { Key = key });
        await board.DrainAsync();
        board.AssertStored(board.Taken);
    }

    [Fact]
    public async Task A_status_that_comes_late_does_not_replace_a_newer_one()
    {
        Board board = _bench.Add();
        await board.WakeAsync();
        UpMessage first = UpMessage.Open(board.Wire.Up[0], board.Settings.Key);
        Status newer = new() { Time = _bench.Now.AddHours(2) };
        Status older = new() { Time = _bench.Now.AddHours(1) };

        Send(
            first with
            {
                Number = 20,
                Parts = [newer],
            },
            first with
            {
                Number = 19,
                Parts = [older],
            },
            first with
            {
                Session = 1,
                Parts = [older],
            }
        );

        Assert.Equal((newer.Time, 0), (_bench.Station.Device("a").Status!.Time, _bench.Station.Refused));

        void Send(params UpMessage[] messages) =>
            _bench.Station.Receive([
                .. messages.Select(message => new Publication(Topics.Up("a"), message.Sealed(board.Settings.Key))),
            ]);
    }

    [Fact]
    public async Task Mutated_parts_under_a_good_seal_upset_neither_end()
    {
        Board a = _bench.Add("a");
        Board b = _bench.Add("b");
        _bench.Station.Share(["a", "b"]);
        _bench.Issue(CommandKind.GoTo, command => command with { Point = new(20.5, 60.5) });
        await b.WakeAsync(2);
        await a.WakeAsync(2);
        long session = UpMessage.Open(a.Wire.Up[0], a.Settings.Key).Session;
        int number = 0;
        Fuzz fuzz = Fuzz.RefusedBy<InvalidDataException>() with { Cases = 300 };

        fuzz.Check(
            [.. a.Wire.Up.Select(bytes => MessagePart.Encode(UpMessage.Open(bytes, a.Settings.Key).Parts))],
            bytes =>
            {
                _bench.Station.Receive(
                    new Publication(
                        Topics.Up("b"),
                        new UpMessage(++number, 1, Fitting(bytes, 300)) { Bulk = 1 }.Sealed(b.Settings.Key)
                    )
                );
                System.Text.Json.JsonSerializer.Serialize(
                    _bench.Station.Devices().Select(JsonTopics.Of),
                    ResultJson.Options
                );
            }
        );
        fuzz.Check(
            [
                .. a.Wire.Down.Select(bytes =>
                    MessagePart.Encode(DownMessage.Open(bytes, a.Settings.Key, [session]).Parts)
                ),
            ],
            bytes =>
            {
                a.Loop.Hear(Fitting(bytes, 255));
                Assert.True(a.Loop.WakeAsync(sample: false, default).IsCompletedSuccessfully);
            }
        );

        await a.DrainAsync();
        a.AssertStored(a.Taken);

        static List<MessagePart> Fitting(byte[] bytes, int most) =>
            MessagePart.Decode(bytes[..Math.Min(bytes.Length, most)]);
    }
}
