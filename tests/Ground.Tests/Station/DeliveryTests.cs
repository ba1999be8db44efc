using ChlEdge.Device.Missions;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Storage.Disks;

namespace ChlEdge.Ground.Tests.Station;

public sealed class DeliveryTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    [InlineData(false, 3)]
    [InlineData(false, 4)]
    public async Task Each_reading_arrives_once_through_lost_repeated_and_late_messages_and_restarts(
        bool isPrompt,
        int seed
    )
    {
        var random = new Random(seed);
        Board board = _bench.Add(isPrompt: isPrompt);
        board.Wire.Mischief = random;
        for (int waking = 0; waking < 30; waking++)
        {
            board.Tamper = Board.Burst(random.Next(5) == 0 ? 120 : 1);
            board.Wire.Sends = random.Next(6);
            await board.WakeAsync();
            (
                random.Next(6) switch
                {
                    0 => _bench.RestartStation,
                    1 => () => board.Reboot(),
                    _ => (Action?)null,
                }
            )?.Invoke();
        }

        await board.DrainAsync();

        board.AssertStored(board.Taken);
        Assert.Equal(
            _bench.Station.Decisions("a").Count,
            _bench.Station.Decisions("a").DistinctBy(decision => decision.Time).Count()
        );
    }

    [Fact]
    public async Task A_slow_link_pays_for_each_reading_once_and_for_one_answer_a_contact()
    {
        Board board = _bench.Add(isPrompt: false);
        board.Tamper = Board.Burst(200);
        for (int waking = 0; waking < 5; waking++)
        {
            await board.WakeAsync();
            board.Reboot();
        }

        Assert.Equal(
            1000,
            Parts<ReadingBatch>(board).Sum(batch => batch.Readings.Count(reading => reading.Verdict != Verdict.Held))
        );
        Assert.Equal(5, board.Wire.Down.Count);
        Assert.Equal(200, board.Loop.Backlog);
    }

    [Fact]
    public async Task The_station_confirms_nothing_that_is_not_durable()
    {
        Board board = _bench.Add();
        _bench.Disk.Fails = _ => true;
        await board.WakeAsync(3);

        Assert.Equal((0, 3), (board.Wire.Down.Count, board.Loop.Backlog));
        Assert.NotNull(_bench.Station.Problem);

        _bench.Disk.Fails = _ => false;
        _bench.RestartStation();
        await board.DrainAsync();
        board.AssertStored(board.Taken);
    }

    [Fact]
    public async Task A_cut_at_each_of_the_stations_writes_and_flushes_loses_nothing()
    {
        for (int cut = 0; cut < 6; cut++)
        {
            using var bench = new Bench(new(new MemoryDisk(), (ulong)cut));
            Board board = bench.Add();
            bench.Disk.CutAt = bench.Disk.Operations + cut;
            await Assert.ThrowsAsync<PowerCutException>(() => board.WakeAsync(4));
            bench.RestartStation();
            await board.DrainAsync();

            board.AssertStored(board.Taken);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_card_that_is_wiped_or_put_back_to_an_old_image_loses_no_new_reading(bool wipe)
    {
        Board board = _bench.Add();
        await board.WakeAsync(2);
        Dictionary<string, byte[]> image = wipe
            ? []
            : board.Medium.Files.ToDictionary(file => file.Key, file => file.Value.ToArray());
        await board.WakeAsync(3);
        board.Reboot(() =>
        {
            board.Medium.Files.Clear();
            image.ToList().ForEach(file => board.Medium.Open(file.Key).Write(0, file.Value));
        });
        await board.WakeAsync(3);

        board.AssertStored(board.Taken);
    }

    [Fact]
    public async Task The_budget_holds_and_an_alert_and_the_status_overtake_the_backlog()
    {
        Board board = _bench.Add(adjust: settings => settings with { DailyBytes = 1000 });
        board.Tamper = Board.Burst(1000);
        await board.WakeAsync(hours: 1);
        board.Tamper = situation => situation with { Faults = PlatformFaults.LowBattery };
        await board.WakeAsync(20, hours: 1);

        Assert.InRange(board.Wire.Up.Concat(board.Wire.Down).Sum(message => message.Length), 750, 1000);
        Assert.Equal([AlertKind.Battery], _bench.Alerts());
        Assert.Equal(Faults.LowBattery, _bench.Station.Device("a").Status!.Faults);
        Assert.InRange(board.Loop.Backlog, 500, 1000);

        await board.WakeAsync(12, hours: 24);
        board.AssertStored(board.Taken);
    }

    [Fact]
    public async Task After_a_long_silence_only_the_latest_status_is_sent_and_the_silence_was_raised_once()
    {
        Board board = _bench.Add();
        await board.WakeAsync();
        board.Wire.Sends = 0;
        await board.WakeAsync(2);
        _bench.Station.Tick();
        Assert.Empty(_bench.Alerts());

        await board.WakeAsync(8);
        _bench.Station.Tick();
        _bench.Station.Tick();
        Assert.True(_bench.Station.Device("a").IsSilent);
        await board.DrainAsync();

        Assert.Equal([Priors.Start.AddHours(4), _bench.Now], Parts<Status>(board).Select(status => status.Time!.Value));
        Assert.Equal([AlertKind.Silence], _bench.Alerts());
        Assert.False(_bench.Station.Device("a").IsSilent);
    }

    [Fact]
    public async Task A_spike_reaches_the_ground_at_once_and_later_gets_its_verdict()
    {
        Board board = _bench.Add();
        await board.WakeAsync(5, hours: 1);
        board.Tamper = situation => situation with { Readings = [situation.Readings[0] with { Chl = 60 }] };
        await board.WakeAsync(hours: 1);
        Assert.Equal(Verdict.Held, _bench.Station.Readings("a")[5].Verdict);

        board.Tamper = situation => situation;
        await board.WakeAsync(2, hours: 1);
        _bench.RestartStation();

        board.AssertStored(board.Taken);
        Assert.Equal(
            (Verdict.Spike, Numerics.Quality.Grade.Fail),
            (_bench.Station.Readings("a")[5].Verdict, _bench.Station.Readings("a")[5].Flags.Spike)
        );
    }

    [Fact]
    public async Task Equal_readings_in_one_second_and_nonsense_readings_are_all_kept()
    {
        Board board = _bench.Add();
        board.Tamper = at =>
            at with
            {
                Readings = [at.Readings[0], at.Readings[0], new(at.Time!.Value, new(double.NaN, 500), double.NaN)],
            };
        await board.WakeAsync();

        Assert.Equal((3, 0), (_bench.Station.Readings("a").Length, board.Loop.Backlog));
    }

    [Fact]
    public async Task Readings_are_found_by_time_and_thinned_evenly()
    {
        Board board = _bench.Add();
        await board.WakeAsync(10, hours: 1);

        Assert.Equal(
            [3, 4, 5],
            _bench
                .Station.Readings("a", Priors.Start.AddHours(3), Priors.Start.AddHours(5))
                .Select(reading => reading.Time.Hour)
        );
        Assert.Equal([2, 4, 6, 8, 10], _bench.Station.Readings("a", most: 5).Select(reading => reading.Time.Hour));
    }

    private static IEnumerable<T> Parts<T>(Board board) =>
        board.Wire.Up.SelectMany(bytes => UpMessage.Open(bytes, board.Settings.Key).Parts).OfType<T>();
}
