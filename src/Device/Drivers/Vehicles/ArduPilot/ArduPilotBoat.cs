using System.Buffers.Binary;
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
    private const int Guided = 15,
        Armed = 128,
        ArduPilotAutopilot = 3,
        Rover = 10,
        Boat = 11,
        Fix2D = 2;
    private const int Accepted = 0,
        TemporarilyRejected = 1,
        InProgress = 5,
        NoAnswer = -1,
        Tries = 3;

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
    private readonly FixTracker _navigator;
    private readonly PartHealth _health;
    private readonly Port _port;
    private long _beat;
    private long _asked;
    private long _positioned;
    private int _sequence;
    private bool _gpsLost;
    private volatile int _result;
    private volatile int _batteryPercent = byte.MaxValue;
    private volatile StrongBox<GeoPoint>? _target;

    public ArduPilotBoat(ArduPilotSettings settings, FixTracker navigator, ILogger log)
    {
        _settings = settings;
        _navigator = navigator;
        _health = new("boat", log);
        _port = new(settings.Port, this, settings.SilentAfter, _health);
    }

    public string? Problem => _health.Problem;

    public bool Heard { get; private set; }

    public double? DepthM => null;

    public Current? Current => null;

    public double? Battery => _batteryPercent is <= 100 and int percent ? percent / 100.0 : null;

    public string? Unavailable { get; private set; } = "it has sent no heartbeat";

    public string Hint =>
        $"Check the baud rate, that SERIALn_PROTOCOL is 2 (MAVLink 2), and that the system id is {_settings.SystemId}.";

    public bool IsBoundFor(GeoPoint waypoint) => _target?.Value == waypoint;

    public async Task<string?> GoToAsync(GeoPoint waypoint, CancellationToken cancel)
    {
        _result = NoAnswer;
        _target = null;
        for (
            int tries = 0;
            tries < Tries && Unavailable is null && _result is NoAnswer or TemporarilyRejected or InProgress;
            tries++
        )
        {
            _result = NoAnswer;
            Send(_port, MavlinkCommands.Reposition(_settings.SystemId, waypoint));
            await StoppableWait.UntilAsync(
                () => _result is not (NoAnswer or TemporarilyRejected or InProgress),
                _settings.ConfirmWithin / Tries,
                cancel
            );
            cancel.ThrowIfCancellationRequested();
        }

        _target = _result == Accepted ? new(waypoint) : null;
        return _result switch
        {
            Accepted => null,
            NoAnswer => Unavailable ?? "it did not acknowledge the waypoint",
            2 => "it denied the waypoint. Is it in GUIDED?",
            3 => "its firmware does not support MAV_CMD_DO_REPOSITION",
            var result => $"it refused the waypoint (MAV_RESULT {result}). Is the waypoint outside its own fence?",
        };
    }

    /// <summary>A boat in GUIDED would sail on to its last waypoint, so it is stopped where it is. In any other mode the operator has it already.</summary>
    public async Task<bool> ReleaseAsync(CancellationToken cancel)
    {
        bool released =
            Heard
            && Problem is null
            && (
                Unavailable is not null
                || (_navigator.Latest is { } here && await GoToAsync(here.Position, cancel) is null)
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
                Take(frame);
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

    private void Send(Port port, MavlinkFrame frame) =>
        port.TryWrite(frame.Encode((byte)Interlocked.Increment(ref _sequence)));

    private void Take(MavlinkFrame frame)
    {
        byte[] payload = frame.Payload;
        switch (frame.Id)
        {
            case MavlinkId.Heartbeat:
                // Mode numbers mean other things on a copter or a plane.
                Unavailable =
                    payload[5] != ArduPilotAutopilot || payload[4] is not (Rover or Boat)
                        ? "it is not an ArduPilot Rover or boat"
                    : frame.Int32(0) != Guided ? $"its operator has it in {ModeName(frame.Int32(0))}"
                    : (payload[6] & Armed) == 0 ? "its motors are disarmed"
                    : null;
                Heard = true;
                _target = Unavailable is null ? _target : null;
                break;
            case MavlinkId.GpsRawInt:
                _gpsLost = payload[28] < Fix2D;
                break;
            case MavlinkId.GlobalPositionInt when _gpsLost:
                _navigator.NoFix();
                break;
            case MavlinkId.GlobalPositionInt:
                _positioned = Stopwatch.GetTimestamp();
                _navigator.Position(new(frame.Int32(4) / 1e7, frame.Int32(8) / 1e7));
                break;
            case MavlinkId.SystemTime
                when BinaryPrimitives.ReadInt64LittleEndian(payload) is > 0 and < (long)4e15 and long microseconds:
                _navigator.Time(DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond));
                break;
            case MavlinkId.SysStatus:
                _batteryPercent = payload[30];
                break;

            // An acknowledgement for a ground station's own reposition is not ours. Old firmware names nobody.
            case MavlinkId.CommandAck
                when BinaryPrimitives.ReadUInt16LittleEndian(payload) == MavlinkCommands.DoReposition
                    && (
                        payload[8] == 0
                        || (payload[8] == _settings.SystemId && payload[9] == MavlinkCommands.OnboardComputer)
                    ):
                _result = payload[2];
                break;
        }
    }
}
