using System.CommandLine;
using ChlEdge.Device.Missions;
using ChlEdge.Device.Platforms.Simulated;
using ChlEdge.Device.Running;
using ChlEdge.Device.Telemetry.Transports;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using ChlEdge.Link.Packs;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Disks;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Device.Cli;

/// <summary>The options of run for a simulated glider, which needs no configuration and no hardware.</summary>
internal sealed class SimulatedRunOptions
{
    private readonly Option<GeoPoint?> _start = Options.Point(
        "--simulate",
        "Instead, be a simulated glider that is launched here. The options below are for that alone."
    );
    private readonly Option<string> _name = Options.Parsed(
        "--name",
        "The name that it was enrolled under.",
        "name",
        Topics.CheckName
    );
    private readonly Option<string> _key = new("--key")
    {
        Description = "Its key, from 'chledge device add'.",
        HelpName = "file",
    };
    private readonly Option<string> _data = new("--data")
    {
        Description = "The folder for its store.",
        HelpName = "folder",
    };
    private readonly Option<BrokerAddress> _broker = Options.Parsed(
        "--broker",
        "The broker, such as mqtt://127.0.0.1:1883.",
        "address",
        BrokerAddress.Parse
    );
    private readonly Option<string> _authority = new("--ca")
    {
        Description = "The certificates to trust, instead of the system's.",
        HelpName = "file",
    };
    private readonly Option<string> _pack = new("--pack")
    {
        Description = "A pack to use until the station sends one.",
        HelpName = "file",
    };
    private readonly Option<double> _cadence = Options.Number(
        "--cadence-seconds",
        "The time between samples.",
        0.001,
        30 * 86_400.0,
        60
    );
    private readonly Option<long?> _dailyBytes = Options.Number(
        "--daily-bytes",
        "The most bytes of messages in a day.",
        500L,
        uint.MaxValue
    );
    private readonly Option<bool> _armed = new("--armed")
    {
        Description = "Steer from the start. Otherwise waypoints are advice until the operator arms it.",
    };
    private readonly EstimatorOptions _estimator;
    private readonly PlanningOptions _planning;

    public SimulatedRunOptions(Command command)
    {
        foreach (
            Option option in (Option[])
                [_start, _name, _key, _data, _broker, _authority, _pack, _cadence, _dailyBytes, _armed]
        )
        {
            command.Add(option);
        }

        _estimator = new(command);
        _planning = new(command);
    }

    public bool IsChosen(ParseResult parsed) => parsed.GetValue(_start) is not null;

    public async Task RunAsync(
        ParseResult parsed,
        Action<IReadOnlyList<Reading>, bool> committed,
        CancellationToken cancel
    )
    {
        T Needed<T>(Option<T> option) =>
            parsed.GetValue(option) ?? throw new InputException($"--simulate needs {option.Name}.");
        PlanRequest request = _planning.Read(parsed);
        var mission = new MissionSettings
        {
            Estimator = _estimator.Read(parsed),
            Cadence = TimeSpan.FromSeconds(parsed.GetValue(_cadence)),
            Vehicle = new()
            {
                SpeedMps = request.SpeedMps,
                Limits = request.Limits,
                Goal = request.Goal,
                MapTime = request.MapTime,
                Work = request.Work,
                Seed = request.Seed,
            },
        };
        var settings = new DeviceSettings(Needed(_name), DeviceKey.Load(Needed(_key)), mission)
        {
            Armed = parsed.GetValue(_armed),
            DailyBytes = parsed.GetValue(_dailyBytes) ?? long.MaxValue,
            Pack = parsed.GetValue(_pack) is { } path ? Pack.Load(path).Bytes : null,
        };
        var hull = new SimulatedPlatform(
            new WavyOcean(request.MeasuredCurrent ?? default),
            TimeProvider.System,
            Needed(_start)!.Value,
            request.SpeedMps,
            (ulong)Random.Shared.NextInt64()
        );
        var platform = new SimulatedBoard(hull, mission, parsed.Log());
        await using var transport = new MqttTransport(
            Needed(_broker) with
            {
                CaFile = parsed.GetValue(_authority),
            },
            settings.Name,
            settings.Key
        );
        using var disk = new FolderDisk(Needed(_data));
        using var loop = new DeviceLoop(settings, platform, transport, disk, TimeProvider.System, parsed.Log())
        {
            Committed = committed,
        };
        await loop.RunAsync(cancel);
    }
}
