using System.Diagnostics;
using System.Runtime.CompilerServices;
using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>An autopilot's MAVLink port.</summary>
internal sealed record ArduPilotSettings(PortAddress Port)
{
    public const int DefaultBaud = 57600;

    public byte SystemId { get; init; } = 1;

    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long it has to acknowledge a waypoint, which is sent three times meanwhile.</summary>
    public TimeSpan ConfirmWithin { get; init; } = TimeSpan.FromSeconds(6);
}

/// <summary>An ArduPilot Rover or boat. It is steered only while its operator has it armed and in GUIDED.</summary>
internal sealed class ArduPilotBoat : IVehicle, IProtocol
{
    private const int Guided = 15;
    private const int Tries = 3;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(5);
    private static readonly MavlinkId[] Streams =
    [
        MavlinkId.GlobalPositionInt,
        MavlinkId.GpsRawInt,
        MavlinkId.SystemTime,
        MavlinkId.SysStatus,
    ];

    private readonly MavlinkParser _parser = new();
    private readonly ArduPilotSettings _settings;
    private readonly FixTracker _fixes;
    private readonly PartHealth _health;
    private readonly Port _port;
    private long _beat;
    private long _asked;
    private long _positioned;
    private int _sequence;
    private bool _gpsLost;
    private volatile CommandAck? _answer;
    private volatile SysStatus? _status;
    private volatile StrongBox<GeoPoint>? _target;

    public ArduPilotBoat(ArduPilotSettings settings, FixTracker fixes, ILogger log)
    {
        _settings = settings;
        _fixes = fixes;
        _health = new("boat", log);
        _port = new(settings.Port, this, settings.SilentAfter, _health);
    }

    public string? Problem => _health.Problem;

    public bool Heard { get; private set; }

    public double? DepthM => null;

    public Current? Current => null;

    public double? Battery => _status?.Battery;

    public string? Unavailable { get; private set; } = "it has sent no heartbeat";

    public string Hint =>
        $"Check the baud rate, that SERIALn_PROTOCOL is 2 (MAVLink 2), and that the system id is {_settings.SystemId}.";

    public bool IsBoundFor(GeoPoint waypoint) => _target?.Value == waypoint;

    public async Task<string?> GoToAsync(GeoPoint waypoint, CancellationToken cancel)
    {
        _answer = null;
        _target = null;
        for (int tries = 0; tries < Tries && Unavailable is null && !IsAnswerFinal(); tries++)
        {
            _answer = null;
            Send(_port, MavlinkCommands.Reposition(_settings.SystemId, waypoint));
            await StoppableWait.UntilAsync(IsAnswerFinal, _settings.ConfirmWithin / Tries, cancel);
            cancel.ThrowIfCancellationRequested();
        }

        MavResult? result = _answer?.Result;
        _target = result == MavResult.Accepted ? new(waypoint) : null;
        return result switch
        {
            MavResult.Accepted => null,
            null => Unavailable ?? "it did not acknowledge the waypoint",
            MavResult.Denied => "it denied the waypoint. Is it in GUIDED?",
            MavResult.Unsupported => "its firmware does not support MAV_CMD_DO_REPOSITION",
            _ => $"it refused the waypoint (MAV_RESULT {result:D}). Is the waypoint outside its own fence?",
        };
    }

    /// <summary>
    /// A boat in GUIDED would sail on to its last waypoint, so it is stopped where it is. In any other mode the
    /// operator has it already.
    /// </summary>
    public async Task<bool> ReleaseAsync(CancellationToken cancel)
    {
        bool released =
            Heard
            && Problem is null
            && (
                Unavailable is not null || (_fixes.Latest is { } here && await GoToAsync(here.Position, cancel) is null)
            );
        _target = null;
        return released;
    }

    public void Opened(Port port, bool afterFailure)
    {
        _target = null;
        _beat = 0;
        _asked = 0;
    }

    public bool Receive(ReadOnlySpan<byte> bytes)
    {
        bool understood = false;
        foreach (MavlinkFrame frame in _parser.Parse(bytes))
        {
            if (frame.System == _settings.SystemId && frame.Component == MavlinkCommands.Autopilot)
            {
                Take(MavlinkMessage.From(frame));
                understood = true;
            }
        }

        return understood;
    }

    public void Tick(Port port)
    {
        if (IsOlder(_beat, Second))
        {
            _beat = Stopwatch.GetTimestamp();
            Send(port, MavlinkCommands.Heartbeat(_settings.SystemId));
        }

        // An autopilot forgets its streams when it restarts.
        if (Heard && (_asked == 0 || (IsOlder(_asked, AskAgainAfter) && IsOlder(_positioned, AskAgainAfter))))
        {
            _asked = Stopwatch.GetTimestamp();
            Array.ForEach(Streams, id => Send(port, MavlinkCommands.Stream(_settings.SystemId, id, Second)));
        }
    }

    public void Dispose() => _port.Dispose();

    private static bool IsOlder(long stamp, TimeSpan age) => stamp == 0 || Stopwatch.GetElapsedTime(stamp) >= age;

    private static string ModeName(int mode) =>
        mode switch
        {
            0 => "MANUAL",
            4 => "HOLD",
            5 => "LOITER",
            10 => "AUTO",
            11 => "RTL",
            12 => "SMART_RTL",
            _ => $"mode {mode}",
        };

    private static string? WhyUnavailable(Heartbeat heartbeat) =>
        heartbeat switch
        {
            // Mode numbers mean other things on a copter or a plane.
            not { Autopilot: MavAutopilot.ArduPilot, Type: MavType.GroundRover or MavType.SurfaceBoat } =>
                "it is not an ArduPilot Rover or boat",
            { CustomMode: not Guided } => $"its operator has it in {ModeName(heartbeat.CustomMode)}",
            { IsArmed: false } => "its motors are disarmed",
            _ => null,
        };

    private bool IsAnswerFinal() => _answer is { Result: not (MavResult.TemporarilyRejected or MavResult.InProgress) };

    private void Take(MavlinkMessage? message)
    {
        switch (message)
        {
            case Heartbeat heartbeat:
                Unavailable = WhyUnavailable(heartbeat);
                Heard = true;
                _target = Unavailable is null ? _target : null;
                break;
            case GpsRawInt gps:
                _gpsLost = !gps.HasFix;
                break;
            case GlobalPositionInt when _gpsLost:
                _fixes.NoFix();
                break;
            case GlobalPositionInt estimate:
                _positioned = Stopwatch.GetTimestamp();
                _fixes.Position(estimate.Position);
                break;
            case SystemTime { Time: { } time }:
                _fixes.Time(time);
                break;
            case SysStatus status:
                _status = status;
                break;

            // An acknowledgement for a ground station's own reposition is not ours.
            case CommandAck { Command: MavlinkCommands.DoReposition } answer
                when answer.IsFor(_settings.SystemId, MavlinkCommands.OnboardComputer):
                _answer = answer;
                break;
        }
    }

    private void Send(Port port, MavlinkFrame frame) =>
        port.TryWrite(frame.Encode((byte)Interlocked.Increment(ref _sequence)));
}
