using ChlEdge.Device.Missions.Journals;
using ChlEdge.Device.Running;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Bits;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;

namespace ChlEdge.Ground.Tests.Station;

public sealed class DeviceStorageTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Tearing_or_failing_each_write_and_flush_in_turn_loses_no_committed_reading(bool tear)
    {
        for (long fault = 0; ; fault++)
        {
            using var bench = new Bench();
            Board board = bench.Add(adjust: settings => settings with { Pack = null });
            board.Disk.CutAt = tear ? fault : -1;
            board.Disk.Fails = operation => !tear && operation == fault;
            IssuedCommand[] commands =
            [
                bench.Station.SendPack("a", Bench.SmallPack, "tester"),
                bench.Issue(CommandKind.Hold),
            ];
            Assert.True(await Record.ExceptionAsync(() => board.WakeAsync(3)) is null or PowerCutException);
            long operations = board.Disk.Operations;
            board.Reboot(() => board.Disk.Fails = _ => false);
            await board.DrainAsync();

            // A reading whose commit was cut may or may not have landed, but the belief is that of the readings kept.
            List<Reading> kept =
            [
                .. board.Taken.Where(reading => bench.Station.Readings("a", reading.Time, reading.Time).Length > 0),
            ];
            var expected = new Estimator(Pack.Decode(Bench.SmallPack), new() { Sensors = 8 });
            kept.ForEach(reading => expected.Assimilate(reading));
            Assert.Empty(board.Committed.Except(kept));
            board.AssertStored(kept);
            Assert.Equal(expected.Save(), board.Loop.Mission!.Estimator.Save());
            Assert.Equal(CommandKind.Hold, board.Loop.Status().Order);
            Assert.All(commands, command => Assert.Equal(CommandState.Applied, bench.StateOf(command)));
            if (operations <= fault)
            {
                Assert.True(fault > 14);
                return;
            }
        }
    }

    [Fact]
    public async Task A_device_that_restarts_at_every_waking_decides_as_one_that_never_does()
    {
        using var other = new Bench();
        Board steady = _bench.Add();
        Board flaky = other.Add();
        for (int waking = 0; waking < 10; waking++)
        {
            steady.Tamper = flaky.Tamper = waking == 3 ? Board.Burst(2100) : situation => situation;
            await steady.WakeAsync();
            await flaky.WakeAsync();
            flaky.Reboot();

            Assert.Equal(steady.Loop.Mission!.Estimator.Save(), flaky.Loop.Mission!.Estimator.Save());
        }

        Assert.Equal(steady.Steered, flaky.Steered);
    }

    [Fact]
    public async Task A_card_that_refuses_writes_stops_neither_the_steering_nor_the_reports()
    {
        Board board = _bench.Add();
        await board.WakeAsync(2);
        board.Disk.Fails = _ => true;
        await board.WakeAsync(3);
        board.Reboot();
        await board.WakeAsync(3);

        Assert.Equal(8, board.Steered.Count(route => route is { Count: > 0 }));
        Assert.Equal(Faults.Storage, _bench.Station.Device("a").Status!.Faults);
        Assert.Contains(AlertKind.Storage, _bench.Alerts());
        board.AssertStored(board.Taken);

        board.Disk.Fails = _ => false;
        board.Wire.Sends = 0;
        await board.WakeAsync();
        board.Reboot();
        await board.DrainAsync();
        board.AssertStored(board.Taken);
        Assert.Equal(Faults.None, board.Loop.Status().Faults);
    }

    [Theory]
    [InlineData(-55)]
    [InlineData(70)]
    public async Task A_clock_that_jumps_and_comes_back_stops_nothing(int years)
    {
        Board board = _bench.Add(adjust: settings =>
            settings with
            {
                DailyBytes = 2000,
                ReportEvery = TimeSpan.FromHours(3),
            }
        );
        await board.WakeAsync(3);
        board.Tamper = at =>
            at with
            {
                Time = at.Time!.Value.AddYears(years),
                Readings = [at.Readings[0] with { Time = at.Time.Value.AddYears(years) }],
            };
        await board.WakeAsync(2);
        board.Tamper = situation => situation;
        await board.WakeAsync(3);

        Assert.Equal(8, board.Steered.Count(route => route is { Count: > 0 }));
        Assert.Equal(
            (_bench.Now, _bench.Now),
            (board.Loop.Mission!.Estimator.Belief.Time, _bench.Station.Device("a").Status!.Time)
        );
        board.AssertStored(board.Taken);
    }

    [Fact]
    public async Task The_store_stays_within_its_bound_by_giving_up_delivered_readings_first_and_counting_the_rest()
    {
        Board board = _bench.Add(adjust: settings => settings with { StoreBytes = 600 << 10 });
        board.Tamper = Board.Burst(1000);
        await board.WakeAsync(3);
        board.Wire.Sends = 0;
        await board.WakeAsync(2);
        Assert.Equal((2000, 0), (board.Loop.Backlog, board.Loop.Status().Dropped));

        await board.WakeAsync(3);
        long backlog = board.Loop.Backlog;
        long dropped = board.Loop.Status().Dropped;
        await board.DrainAsync();

        Assert.InRange(backlog, 2000, 4000);
        Assert.InRange(dropped - (5000 - backlog), 0, 2);
        board.AssertStored([.. board.Taken[..3000], .. board.Taken[^(int)backlog..]]);
        Assert.Contains(AlertKind.Dropped, _bench.Alerts());
        Assert.InRange(board.Medium.Files[DeviceLoop.StoreName].Length, 1, 1200 << 10);
    }

    [Fact]
    public async Task Damage_anywhere_is_set_aside_and_the_mission_goes_on_with_what_is_sound()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            using var bench = new Bench();
            Board board = bench.Add();
            board.Wire.Sends = 0;
            board.Tamper = Board.Burst(50);
            await board.WakeAsync(4);
            board.Reboot(() =>
            {
                using (var store = new RecordStore(board.Medium, DeviceLoop.StoreName))
                {
                    store.Fold();
                }

                MemoryStream file = board.Medium.Files[DeviceLoop.StoreName];
                file.GetBuffer().AsSpan((int)(file.Length / 8192 * seed / 12) * 8192, 4096).Clear();
            });
            await board.WakeAsync(2);
            await board.DrainAsync();

            HashSet<Reading> taken = [.. board.Taken.Select(reading => LoggedReading.Of(0, reading).Reading)];
            LoggedReading[] stored = bench.Station.Readings("a");
            Assert.All(stored, reading => Assert.Contains(reading.Reading, taken));
            Assert.InRange(stored.Length + board.Loop.Status().Dropped, 300, 302);
            Assert.InRange(stored.Length, 300 - 40, 300);
            Assert.Equal(board.Medium.Exists("device.db.damaged-1"), bench.Alerts().Contains(AlertKind.StoreDamaged));
            Assert.NotEmpty(board.Steered[^1]!);
        }
    }

    [Fact]
    public async Task An_outbox_that_loses_its_own_record_counts_what_is_missing_and_does_not_send_its_history_again()
    {
        Board board = _bench.Add();
        await board.WakeAsync(5);
        board.Wire.Sends = 0;
        await board.WakeAsync(4);
        board.Reboot(() =>
        {
            using var store = new RecordStore(board.Medium, DeviceLoop.StoreName);
            Array.ForEach(["reading", RecordStore.Key("reading/", 5), RecordStore.Key("reading/", 7)], store.Delete);
            store.Commit();
        });
        Assert.Equal(4, board.Loop.Backlog);

        await board.DrainAsync();

        Assert.Equal(2, board.Loop.Status().Dropped);
        board.AssertStored(board.Taken.Where((_, index) => index is not (5 or 7)));
    }

    [Fact]
    public async Task A_journal_replays_to_the_same_decisions_through_commands_peers_packs_and_a_new_configuration()
    {
        var region = Region.Outline(new(20.1, 60.1), new(20.1, 60.4), new(20.4, 60.4));
        Board board = _bench.Add(adjust: settings =>
            settings with
            {
                Mission = Bench.Glider with
                {
                    Vehicle = Bench.Glider.Vehicle! with { Goal = Goal.RegionOfInterest(region) },
                },
            }
        );
        Board peer = _bench.Add("b");
        _bench.Station.Share(["a", "b"]);
        await peer.WakeAsync(3);
        await board.WakeAsync(4);
        _bench.Issue(CommandKind.Fence, command =>
            command with
            {
                KeepOuts = [Region.Outline(new(20.6, 60.1), new(20.6, 60.3), new(20.7, 60.3))],
            }
        );
        _bench.Station.SendPack("a", Pack.Encode(Priors.Random(Priors.Sea(20, 20), new(8))), "tester");
        await board.WakeAsync(4);
        board.Reboot(() =>
            board.Settings = board.Settings with
            {
                Mission = Bench.Glider with { Estimator = new() { SensorSdLog10 = 0.1 } },
            }
        );
        await board.WakeAsync(4);

        using var store = new RecordStore(board.Medium, DeviceLoop.StoreName);
        List<(Device.Missions.Decision Decision, bool IsSame)> replayed = [.. JournalReplay.Decisions(store)];

        Assert.Equal(board.Steered, replayed.Select(replay => replay.Decision.Plan!.Waypoints));
        Assert.All(replayed, replay => Assert.True(replay.IsSame));
        Assert.Equal(0.1, board.Loop.Mission!.Estimator.Belief.Settings.SensorSdLog10);

        // A journal that has lost a reading must not pass.
        var journal = new Journal(store);
        long page = Enumerable.Range(0, 9).First(number => journal.Page(number)!.Exists(entry => entry is Observed));
        var writer = new BitWriter();
        store.Put(
            RecordStore.Key("journal/", page),
            writer
                .List(
                    journal.Page(page)!.ConvertAll(entry => entry is Observed seen ? seen with { Slot = 3 } : entry),
                    entry => entry.Write(writer)
                )
                .ToArray()
        );
        Assert.Contains(JournalReplay.Decisions(store), replay => !replay.IsSame);
    }
}
