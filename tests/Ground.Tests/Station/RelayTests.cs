using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Running;
using ChlEdge.Link.Messages;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Station;

public sealed class RelayTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_peers_readings_are_merged_once_each_and_its_route_is_known_through_a_bad_link(bool isPrompt)
    {
        Board a = _bench.Add("a", isPrompt: isPrompt);
        Board b = _bench.Add("b");
        Board loner = _bench.Add("c");
        _bench.Station.Share(["a", "b"]);
        a.Wire.Mischief = new(3);
        for (int round = 0; round < 16; round++)
        {
            await b.WakeAsync(hours: 2);
            await a.WakeAsync(hours: 2);
            (
                round switch
                {
                    5 => _bench.RestartStation,
                    10 => () => a.Reboot(),
                    _ => (Action?)null,
                }
            )?.Invoke();
        }

        a.Wire.Mischief = null;
        await a.WakeAsync(6, hours: 1);
        await loner.WakeAsync();

        List<JournalEntry> entries = Entries(a);
        Assert.Equal(
            _bench.Station.Readings("b").Where(reading => !reading.IsRejected).Select(reading => reading.Reading),
            entries.OfType<Observed>().Where(entry => entry.Slot == 1).Select(entry => entry.Reading)
        );
        Assert.All(
            entries.OfType<PeerRouted>().Last().Points.Skip(1).Zip(_bench.Station.Decisions("b")[^1].Waypoints),
            pair => Assert.InRange(pair.First.DistanceKm(pair.Second), 0, 0.8)
        );
        Assert.DoesNotContain(Entries(loner), entry => entry is PeerRouted or Observed { Slot: > 0 });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task News_dated_far_ahead_does_not_silence_a_peer(bool knowsTheTime)
    {
        Board a = _bench.Add("a");
        Board b = _bench.Add("b");
        _bench.Station.Share(["a", "b"]);
        a.Tamper = situation => knowsTheTime ? situation : new(null, null, []);
        await a.WakeAsync();
        DateTimeOffset ahead = _bench.Now.AddYears(700);

        a.Loop.Hear([
            new PeerReadings(1, [LoggedReading.Of(0, new(ahead, new(20.4, 60.4), 1))]),
            new PeerRoute(1, ahead, [new(20.4, 60.4)]),
        ]);
        a.Tamper = situation => situation;
        await a.WakeAsync();
        await b.WakeAsync();
        await a.WakeAsync();

        List<Observed> heard = [.. Entries(a).OfType<Observed>().Where(entry => entry.Slot == 1)];
        Assert.Equal(knowsTheTime ? 1 : 2, heard.Count);
        Assert.Equal(_bench.Station.Readings("b").Single().Reading, heard[^1].Reading);
        Assert.Equal(_bench.Station.Decisions("b")[^1].Time, a.Loop.Mission!.PeerRouteTime(1));
    }

    [Fact]
    public async Task A_peers_reading_costs_a_few_bytes()
    {
        Board a = _bench.Add("a");
        Board b = _bench.Add("b");
        _bench.Station.Share(["a", "b"]);
        await b.WakeAsync(30);
        await a.WakeAsync();

        Assert.Equal(30, Entries(a).Count(entry => entry is Observed { Slot: 1 }));
        Assert.InRange(a.Wire.Down.Sum(message => message.Length), 1, 30 * 9);
    }

    [Fact]
    public void A_fleet_has_at_most_eight_and_one_that_leaves_is_dropped_by_the_rest()
    {
        string[] names = [.. "abcdefghi".Select(letter => $"{letter}")];
        Array.ForEach(names, name => _bench.Station.Enrol(name, Link.Security.DeviceKey.Generate()));

        Assert.Throws<InputException>(() => _bench.Station.Share(names));
        _bench.Station.Share(names[..8]);
        _bench.Station.Share(["b", "i"]);

        Assert.Equal(
            ["cdefgh", "i", "adefgh"],
            _bench.Station.Devices().Take(3).Select(device => string.Concat(device.Peers))
        );
    }

    private static List<JournalEntry> Entries(Board board)
    {
        using var store = new RecordStore(board.Medium, DeviceLoop.StoreName);
        var journal = new Journal(store);
        return [.. Enumerable.Range(0, (int)journal.Next).SelectMany(page => journal.Page(page)!)];
    }
}
