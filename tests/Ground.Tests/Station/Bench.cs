using ChlEdge.Device.Missions;
using ChlEdge.Device.Running;
using ChlEdge.Ground.Simulation;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Storage.Disks;
using Microsoft.Extensions.Logging.Abstractions;

namespace ChlEdge.Ground.Tests.Station;

/// <summary>A station and its devices on disks in memory, joined by wires that a test can tamper with.</summary>
internal sealed class Bench : IDisposable
{
    public static readonly byte[] SmallPack = Pack.Encode(Priors.Random(Priors.Sea(20, 20), new(1)));
    public static readonly MissionSettings Glider = new()
    {
        Vehicle = new() { Work = 50, HorizonKm = 60 },
    };

    private readonly Dictionary<string, Board> _boards = [];

    public Bench(FaultyDisk? disk = null)
    {
        Disk = disk ?? new(new MemoryDisk(), 1);
        Station = Start();
    }

    public SimulatedClock Clock { get; } = new(Priors.Start);

    public FaultyDisk Disk { get; }

    public GroundStation Station { get; private set; }

    public DateTimeOffset Now => Clock.GetUtcNow();

    /// <summary>Enrols a glider that has the small pack aboard and is armed.</summary>
    public Board Add(string name = "a", Func<DeviceSettings, DeviceSettings>? adjust = null, bool isPrompt = true)
    {
        var settings = new DeviceSettings(name, DeviceKey.Generate(), Glider) { Armed = true, Pack = SmallPack };
        Station.Enrol(name, settings.Key);
        return _boards[name] = new(
            this,
            adjust?.Invoke(settings) ?? settings,
            new(this, name) { AnswersPromptly = isPrompt },
            (ulong)_boards.Count
        );
    }

    public IssuedCommand Issue(
        CommandKind kind,
        Func<OperatorCommand, OperatorCommand>? fill = null,
        string name = "a"
    ) => Station.Issue(name, (fill ?? (command => command))(new(kind, Now.AddDays(1))), "tester");

    public CommandState StateOf(IssuedCommand command) =>
        Station.Commands(command.Device).Single(known => known.Id == command.Id).State;

    public List<AlertKind> Alerts() => [.. Station.Alerts().Select(alert => alert.Alarm.Kind)];

    /// <summary>Cuts the station's power, and starts it again.</summary>
    public void RestartStation()
    {
        Disk.Cut();
        Record.Exception(Station.Dispose);
        Disk.PowerOn();
        Station = Start();
    }

    public void Dispose()
    {
        _boards.Values.ToList().ForEach(board => board.Loop.Dispose());
        Station.Dispose();
    }

    private GroundStation Start()
    {
        var station = new GroundStation(Disk, Clock, NullLogger.Instance);
        station.Sending += message =>
            _boards.GetValueOrDefault(Topics.DeviceOf(message.Topic, "down")!)?.Wire.Post(message.Payload);
        return station;
    }
}
