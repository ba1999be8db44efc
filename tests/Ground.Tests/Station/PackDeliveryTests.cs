using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Model;

namespace ChlEdge.Ground.Tests.Station;

public sealed class PackDeliveryTests : IDisposable
{
    private static readonly byte[] LargePack = Pack.Encode(Priors.Random(Priors.Sea(90, 90), new(2), modes: 16));

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_pack_resumes_where_it_stopped_and_takes_effect_only_when_whole(bool isPrompt)
    {
        Board board = _bench.Add(isPrompt: isPrompt);
        IssuedCommand sent = _bench.Station.SendPack("a", LargePack, "tester");
        List<int> progress = [];
        while (_bench.StateOf(sent) != CommandState.Applied)
        {
            progress.Add(_bench.Station.Commands("a")[0].ChunksDelivered);
            Assert.True(progress.Count < 40);
            board.Wire.Sends = 2;
            await board.WakeAsync();
            board.Reboot();
            int chunksSent = Chunks(board).DistinctBy(chunk => chunk.Index).Count();
            Assert.True(board.Loop.Status().PackId == Pack.Id(Bench.SmallPack) || chunksSent == sent.Chunks);
        }

        Assert.Equal(8100, board.Loop.Mission!.Estimator.Belief.Prior.Sea.Cells);
        Assert.Contains(progress, held => held > 0 && held < sent.Chunks);
        Assert.Equal(sent.Chunks, Chunks(board).Count);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_pack_gets_through_a_bad_link_and_a_station_that_restarts(bool isPrompt)
    {
        Board board = _bench.Add(isPrompt: isPrompt);
        board.Wire.Mischief = new(5);
        IssuedCommand sent = _bench.Station.SendPack("a", LargePack, "tester");
        await board.WakeAsync();
        _bench.RestartStation();
        for (int wakings = 0; _bench.StateOf(sent) != CommandState.Applied; wakings++)
        {
            Assert.True(wakings < 100);
            await board.WakeAsync(hours: 1);
        }

        Assert.Equal(Pack.Id(LargePack), board.Loop.Status().PackId);
    }

    [Fact]
    public async Task An_update_sends_what_changed_and_a_device_that_lost_its_store_is_sent_it_all()
    {
        Board board = _bench.Add(adjust: settings => settings with { Pack = null });
        _bench.Station.SendPack("a", LargePack, "tester");
        await board.WakeAsync();
        byte[] update = Later(LargePack, days: 7);
        IssuedCommand sent = _bench.Station.SendPack("a", update, "tester");
        await board.WakeAsync();
        Assert.InRange(sent.Bytes, 1, update.Length / 2);
        Assert.Equal(Pack.Id(update), board.Loop.Status().PackId);

        board.Reboot(board.Medium.Files.Clear);
        await board.WakeAsync();

        Assert.Equal(Pack.Id(update), board.Loop.Status().PackId);
        Assert.Equal([AlertKind.StoreDamaged], _bench.Alerts());
    }

    [Fact]
    public async Task A_new_pack_has_each_reading_merged_into_it_once()
    {
        Board board = _bench.Add();
        await board.WakeAsync(12);
        byte[] update = Later(Bench.SmallPack, days: 1);
        for (int repeat = 0; repeat < 2; repeat++)
        {
            _bench.Station.SendPack("a", update, "tester");
            await board.DrainAsync();
        }

        var expected = new Estimator(Pack.Decode(update));
        board.Taken.ForEach(reading => expected.Assimilate(reading));
        Assert.All(expected.Belief.Map(_bench.Now).Zip(board.Loop.Mission!.Estimator.Belief.Map(_bench.Now)), pair =>
        {
            Assert.Equal(pair.First.Log10, pair.Second.Log10, 1e-9);
            Assert.Equal(pair.First.SdLog10, pair.Second.SdLog10, 1e-9);
        });
    }

    [Fact]
    public async Task A_pack_that_includes_the_readings_is_not_given_them_again_but_the_sensors_gain_is_kept()
    {
        Board board = _bench.Add();
        board.Glider = new(new WavyOcean(), _bench.Clock, new(20.4, 60.4), 0.25, 1)
        {
            Sensor = new SimulatedFluorometer(Gain: 4),
        };
        await board.WakeAsync(20);
        Estimate learnt = board.Loop.Mission!.Estimator.Belief.Sensor().Gain;
        byte[] update = Later(Bench.SmallPack, days: 3);

        _bench.Station.SendPack("a", update, "tester", includesReadingsUntil: _bench.Now);
        await board.DrainAsync();

        Belief belief = board.Loop.Mission.Estimator.Belief;
        Assert.True(learnt is { Log10: > 0.1, SdLog10: < 0.2 }, $"{learnt}");
        Assert.Equal(learnt.Log10, belief.Sensor().Gain.Log10, 1e-12);
        Assert.Equal(learnt.SdLog10, belief.Sensor().Gain.SdLog10, 1e-12);
        Assert.Equal(
            new Estimator(Pack.Decode(update)).Belief.Map(_bench.Now).Select(cell => cell.Log10),
            belief.Map(_bench.Now).Select(cell => cell.Log10)
        );
    }

    [Fact]
    public async Task An_expired_pack_says_so_once_and_still_steers()
    {
        Board board = _bench.Add();
        await board.WakeAsync(hours: 27 * 24);
        Assert.Empty(_bench.Alerts());

        await board.WakeAsync(3, hours: 48);
        board.Reboot();
        await board.WakeAsync();

        Assert.Equal([AlertKind.PackExpired], _bench.Alerts());
        Assert.Equal(Faults.PackExpired, _bench.Station.Device("a").Status!.Faults);
        Assert.NotEmpty(board.Steered[^1]!);
    }

    private static byte[] Later(byte[] pack, double days)
    {
        Prior old = Pack.Decode(pack);
        DateTimeOffset from = old.ValidFrom.AddDays(days);
        byte[][] sections = Pack.Split(pack);
        sections[2] = Pack.Split(
            Pack.Encode(
                new(
                    old.Sea,
                    from,
                    from.AddDays(28),
                    [new(from, Priors.Wave(old.Sea, new(9), 0, 0.2))],
                    old.Modes,
                    old.Residual
                )
            )
        )[2];
        return Pack.Join(sections);
    }

    private static List<Chunk> Chunks(Board board)
    {
        long[] sessions = [.. board.Wire.Up.Select(bytes => UpMessage.Open(bytes, board.Settings.Key).Session)];
        return
        [
            .. board
                .Wire.Down.SelectMany(bytes => DownMessage.Open(bytes, board.Settings.Key, sessions).Parts)
                .OfType<Chunk>()
                .Where(chunk => chunk.Count > 0),
        ];
    }
}
