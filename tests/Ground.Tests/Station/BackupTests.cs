using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Storage.Disks;
using ChlEdge.Storage.Records;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Tests.Station;

public sealed class BackupTests : IDisposable
{
    private readonly Bench _bench = new();
    private readonly Scratch _scratch = new();

    public void Dispose()
    {
        _bench.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task After_a_restore_the_devices_fill_the_gap_and_nothing_refused_becomes_good_again()
    {
        Board a = _bench.Add("a");
        Board lost = _bench.Add("lost");
        await a.WakeAsync(3, hours: 1);
        IssuedCommand stale = _bench.Issue(CommandKind.Hold);
        _bench.Station.Backup(_scratch["backup"]);
        await a.WakeAsync(hours: 1);
        _bench.Issue(CommandKind.Survey);
        await a.WakeAsync(3, hours: 1);
        _bench.Station.SetKey("lost", null);

        string aside = _bench.Station.Restore(_scratch["backup"]);

        a.AssertStored(a.Taken[..3]);
        Assert.True(_bench.Disk.Exists(aside));
        _bench.Station.Receive(new Publication(Topics.Up("a"), a.Wire.Up[^1]));
        await lost.WakeAsync();
        a.AssertStored(a.Taken[..3]);
        Assert.Empty(_bench.Station.Readings("lost"));

        _bench.RestartStation();
        await a.WakeAsync(hours: 1);
        a.AssertStored(a.Taken);
        Assert.Equal((CommandState.Expired, CommandKind.Survey), (_bench.StateOf(stale), a.Loop.Status().Order));
    }

    [Fact]
    public async Task A_backup_that_is_damaged_cut_short_or_something_else_changes_nothing()
    {
        Board board = _bench.Add();
        await board.WakeAsync(2);
        _bench.Station.Backup(_scratch["good"]);
        byte[] good = File.ReadAllBytes(_scratch["good"]),
            flipped = [.. good];
        flipped[^100] ^= 1;
        using (var device = new RecordStore(board.Medium, "device.db"))
        {
            using FileStream copy = File.Create(_scratch["device"]);
            device.CopyTo(copy);
        }

        foreach (
            byte[] bad in (byte[][])
                [
                    flipped,
                    good[..^8192],
                    good[..100],
                    [],
                    "name,lat\n"u8.ToArray(),
                    File.ReadAllBytes(_scratch["device"]),
                ]
        )
        {
            Assert.Throws<InputException>(() => _bench.Station.Restore(_scratch.Write("bad", bad)));
        }

        board.AssertStored(board.Taken);
    }

    [Fact]
    public async Task A_station_whose_store_is_damaged_gets_the_lost_readings_back_from_the_device()
    {
        var medium = new MemoryDisk();
        using var bench = new Bench(new(medium, 1));
        Board board = bench.Add();
        board.Tamper = Board.Burst(300);
        await board.WakeAsync();
        using (var store = new RecordStore(medium, GroundStation.StoreName))
        {
            store.Fold();
        }

        Span<byte> file = medium.Files[GroundStation.StoreName].GetBuffer();
        for (int at; (at = file.IndexOf("reading/a/0000000001"u8)) >= 0; )
        {
            file[at] ^= 1;
        }

        bench.RestartStation();
        Assert.Equal(300 - 128, bench.Station.Readings("a").Length);
        await board.DrainAsync();

        board.AssertStored(board.Taken);
        Assert.True(medium.Exists("station.db.damaged-1"));
    }
}
