using ChlEdge.Device.Running;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Storage.Pages;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>
/// Each folder of Stored holds what one version of the formats made of the mission in <see cref="RecordAsync"/>, and is
/// never changed. For a new version, add its name below: the first run writes the folder, and fails so that it is
/// noticed.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly DeviceKey Key = new([.. Enumerable.Range(0, DeviceKey.Bytes).Select(value => (byte)value)]);
    private static readonly GeoPoint Destination = new(20.6, 60.5);
    private static readonly Reading[] Readings =
    [
        .. Enumerable
            .Range(1, 4)
            .Select(i => new Reading(Priors.Start.AddHours(4 * i), new(20.4, 60.4), 1 + (0.25 * i))),
    ];

    private readonly Bench _bench = new();

    public static TheoryData<string> Versions => ["v1", "v2"];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_pack_opens(string version)
    {
        Prior prior = Pack.Decode(await StoredAsync(version, "sea.chlpack"));
        Estimate estimate = new Estimator(prior, new()).Belief.At(7, Priors.Start);

        Assert.Equal((400, Priors.Start, 15), (prior.Sea.Cells, prior.ValidFrom, Math.Round(prior.Residual.DecayDays)));
        Assert.Equal(0, estimate.Log10, 0.01);
        Assert.Equal(double.Hypot(0.1, 0.15), estimate.SdLog10, 0.01);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Messages_open(string version)
    {
        UpMessage[] up = [.. Lines(await StoredAsync(version, "up.hex")).Select(bytes => UpMessage.Open(bytes, Key))];
        MessagePart[] parts = [.. up.SelectMany(message => message.Parts)];
        Chunk[] chunks =
        [
            .. Lines(await StoredAsync(version, "down.hex"))
                .SelectMany(bytes => DownMessage.Open(bytes, Key, [up[0].Session]).Parts)
                .OfType<Chunk>(),
        ];
        OperatorCommand[] commands =
        [
            .. chunks
                .GroupBy(chunk => chunk.Id)
                .Select(command => OperatorCommand.Decode([.. command.SelectMany(chunk => chunk.Bytes)])),
        ];

        AssertReadings(3, parts.OfType<ReadingBatch>().SelectMany(batch => batch.Readings));
        Assert.Equal(
            (CommandKind.GoTo, Readings[2].Time),
            (parts.OfType<Status>().Last().Order, parts.OfType<Status>().Last().Time)
        );
        Assert.Equal(Destination, parts.OfType<DecisionReport>().Last().Waypoints[^1]);
        Assert.Equal(
            [CommandState.Applied, CommandState.Applied],
            parts.OfType<CommandResult>().Select(result => result.State)
        );
        Assert.Equal(await StoredAsync(version, "sea.chlpack"), PackPatch.Apply(commands[0].Patch, null));
        Assert.Equal(Destination, commands[1].Point);

        static IEnumerable<byte[]> Lines(byte[] file) =>
            System
                .Text.Encoding.ASCII.GetString(file)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(Convert.FromHexString);
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Both_stores_open_and_the_mission_goes_on(string version)
    {
        using var scratch = new Scratch();
        _bench.Clock.Set(Readings[^1].Time);
        Board board = _bench.Add(adjust: settings => settings with { Key = Key, Pack = null });
        _bench.Station.SetKey("a", Key);
        _bench.Station.Restore(scratch.Write("backup.db", await StoredAsync(version, GroundStation.StoreName)));
        AssertReadings(3, _bench.Station.Readings("a"));
        Assert.Equal(Destination, _bench.Station.Commands("a")[1].Command.Point);

        foreach (string name in (string[])[DeviceLoop.StoreName, PageFile.LogName(DeviceLoop.StoreName)])
        {
            byte[] bytes = await StoredAsync(version, name);
            board.Medium.Files[name] = new();
            board.Medium.Files[name].Write(bytes);
        }

        board.Reboot();
        Assert.Equal((1, Readings[^1].Time), (board.Loop.Backlog, board.Loop.Mission!.Estimator.Belief.Time));
        await board.DrainAsync();

        AssertReadings(4, _bench.Station.Readings("a"));
        Assert.Equal(Destination, board.Steered[^1]![^1]);
        Assert.Empty(_bench.Alerts());
    }

    private static void AssertReadings(int count, IEnumerable<LoggedReading> readings) =>
        Assert.Equal(
            Readings[..count],
            readings.Select(reading => reading.Reading with { Chl = Math.Round(reading.Chl, 2) }).Distinct()
        );

    /// <summary>The same variance in two layers, with one view that is long forgotten.</summary>
    private static Prior InTwoLayers(Prior plain)
    {
        ResidualLayer half = ResidualLayer.Of(plain.Residual) with { Variance = 0.5 };
        var scales = new TimeScales(half with { DecayDays = 2 }, half, plain.Outlooks[0].Log10);
        bool[] isClear = [.. ViewBlocks.Of(plain.Sea).Select((_, block) => block % 3 == 0)];
        SatelliteView[] views = [new(plain.ValidFrom.AddDays(-60), isClear, scales.UsualLog10)];
        return new(
            plain.Sea,
            plain.ValidFrom,
            plain.ValidUntil,
            plain.Outlooks,
            plain.Modes,
            plain.Residual,
            null,
            scales,
            views
        );
    }

    private static async Task<byte[]> StoredAsync(string version, string name)
    {
        string folder = Repository.At($"tests/Ground.Tests/Station/Stored/{version}");
        if (!Directory.Exists(folder))
        {
            await RecordAsync(Directory.CreateDirectory(folder).FullName);
            Assert.Fail($"{folder} was missing, and has been written. Commit it if this is a new version.");
        }

        return File.ReadAllBytes(Path.Combine(folder, name));
    }

    /// <summary>
    /// A pack, an order and three readings are delivered. The fourth reading is left in the outbox, and in the redo log
    /// alone.
    /// </summary>
    private static async Task RecordAsync(string folder)
    {
        using var bench = new Bench();
        byte[] pack = Pack.Encode(InTwoLayers(Priors.Plain(Priors.Sea(20, 20))));
        Board board = bench.Add(adjust: settings => settings with { Key = Key, Pack = null });
        bench.Station.SetKey("a", Key);
        bench.Station.SendPack("a", pack, "tester");
        board.Tamper = at => at with { Readings = [Readings[board.Taken.Count]] };
        await board.WakeAsync(2);
        bench.Issue(CommandKind.GoTo, command => command with { Point = Destination });
        await board.WakeAsync();
        await board.Loop.RunAsync(new(canceled: true));
        board.Wire.Sends = 0;
        await board.WakeAsync();

        File.WriteAllBytes(Path.Combine(folder, "sea.chlpack"), pack);
        File.WriteAllLines(Path.Combine(folder, "up.hex"), board.Wire.Up.Select(Convert.ToHexStringLower));
        File.WriteAllLines(
            Path.Combine(folder, "down.hex"),
            board.Wire.Down.Select(Convert.ToHexStringLower).Distinct()
        );
        board
            .Medium.Files.ToList()
            .ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Key), file.Value.ToArray()));
        bench.Station.Backup(Path.Combine(folder, GroundStation.StoreName));
    }
}
