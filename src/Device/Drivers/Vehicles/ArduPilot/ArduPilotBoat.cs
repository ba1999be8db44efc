using ChlEdge.Device.Drivers.Navigation;
using ChlEdge.Device.Drivers.Ports;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;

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

/// <summary>
/// An ArduPilot Rover or boat. It is steered only while its operator has it armed and in GUIDED. It accepts a waypoint
/// on either side of its own fence, so an acceptance says nothing of safety.
/// </summary>
internal sealed class ArduPilotBoat(ArduPilotSettings settings, FixTracker fixes, BoardClock clock, PartHealth health)
    : IVehicle,
        IProtocol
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
    private readonly Lock _lock = new();
    private IPortWriter? _port;
    private TimeSpan? _beat;
    private TimeSpan? _asked;
    private TimeSpan? _positioned;
    private byte _sequence;
    private bool _gpsLost;
    private bool _isReleasing;
    private Reposition? _order;

    public string? Problem => health.Problem;

    public bool Heard { get; private set; }

    public double? DepthM => null;

    public Current? Current => null;

    public double? Battery { get; private set; }

    public GeoPoint? Waypoint => _order is { Result: MavResult.Accepted } order ? order.Target : null;

    public string AfterRelease =>
        Unavailable is null ? "loiters under power until its operator takes it out of GUIDED" : "its operator has";

    public string? Unavailable { get; private set; } = "it has sent no heartbeat";

    public string Hint =>
        $"Check the baud rate, that SERIALn_PROTOCOL is 2 (MAVLink 2), and that the system id is {settings.SystemId}.";

    public void GoTo(GeoPoint waypoint)
    {
        lock (_lock)
        {
            _isReleasing = false;
            _order = new(waypoint);
        }
    }

    /// <summary>
    /// A boat in GUIDED would sail on to its last waypoint, so it is sent to where it is. It loiters there under power.
    /// </summary>
    public void Release(IReadOnlyList<GeoPoint> given)
    {
        lock (_lock)
        {
            _isReleasing = true;
            _order = fixes.Latest is { } here ? new(here.Position) : null;
        }
    }

    public OrderAnswer Poll()
    {
        lock (_lock)
        {
            if ((Problem ?? Unavailable) is { } reason)
            {
                // In any other mode the operator has it already.
                return _isReleasing && Heard && Problem is null ? OrderAnswer.Confirmed : OrderAnswer.Refused(reason);
            }

            return _order is null ? OrderAnswer.Refused("it has given no position to stay at") : Pursue(_order);
        }
    }

    public void Opened(IPortWriter port, bool afterFailure)
    {
        lock (_lock)
        {
            _port = port;
            _beat = null;
            _asked = null;
            ForgetAnswer();
        }
    }

    public bool Receive(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            List<MavlinkFrame> frames = _parser
                .Parse(bytes)
                .FindAll(frame => frame.System == settings.SystemId && frame.Component == MavlinkCommands.Autopilot);
            frames.ForEach(frame => Take(MavlinkMessage.From(frame)));
            return frames.Count > 0;
        }
    }

    public void Tick(IPortWriter port)
    {
        lock (_lock)
        {
            if (IsOlder(_beat, Second))
            {
                _beat = clock.Uptime;
                Send(MavlinkCommands.Heartbeat(settings.SystemId));
            }

            // An autopilot forgets its streams when it restarts.
            if (Heard && (_asked is null || (IsOlder(_asked, AskAgainAfter) && IsOlder(_positioned, AskAgainAfter))))
            {
                _asked = clock.Uptime;
                Array.ForEach(Streams, id => Send(MavlinkCommands.Stream(settings.SystemId, id, Second)));
            }
        }
    }

    private static string Refusal(MavResult? result) =>
        result switch
        {
            null => "it did not acknowledge the waypoint",
            MavResult.Denied => "it denied the waypoint. Is it in GUIDED?",
            MavResult.Unsupported => "its firmware does not support MAV_CMD_DO_REPOSITION",
            _ => $"it refused the waypoint (MAV_RESULT {result:D}). Does it have a good position estimate?",
        };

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

    private bool IsOlder(TimeSpan? uptime, TimeSpan age) => uptime is null || clock.Uptime - uptime >= age;

    private OrderAnswer Pursue(Reposition order)
    {
        if (order.Result == MavResult.Accepted)
        {
            return OrderAnswer.Confirmed;
        }

        bool isFinal = order.Result is not (null or MavResult.TemporarilyRejected or MavResult.InProgress);
        bool isOverdue = IsOlder(order.SentAt, settings.ConfirmWithin / Tries);
        if (isFinal || (isOverdue && order.Sends == Tries))
        {
            return OrderAnswer.Refused(Refusal(order.Result));
        }

        if (isOverdue)
        {
            _order = order with { Sends = order.Sends + 1, SentAt = clock.Uptime, Result = null };
            Send(MavlinkCommands.Reposition(settings.SystemId, order.Target));
        }

        return OrderAnswer.Awaited;
    }

    /// <summary>A boat that has left GUIDED, or may have restarted, no longer has its waypoint.</summary>
    private void ForgetAnswer() => _order = _order is null ? null : new(_order.Target);

    private void Take(MavlinkMessage? message)
    {
        switch (message)
        {
            case Heartbeat heartbeat:
                Unavailable = WhyUnavailable(heartbeat);
                Heard = true;
                if (Unavailable is not null)
                {
                    ForgetAnswer();
                }

                break;
            case GpsRawInt gps:
                _gpsLost = !gps.HasFix;
                break;
            case GlobalPositionInt when _gpsLost:
                fixes.NoFix();
                break;
            case GlobalPositionInt estimate:
                _positioned = clock.Uptime;
                fixes.Position(estimate.Position);
                break;
            case SystemTime { Time: { } time }:
                fixes.Time(time);
                break;
            case SysStatus status:
                Battery = status.Battery;
                break;

            // An acknowledgement for a ground station's own reposition is not ours.
            case CommandAck { Command: MavlinkCommands.DoReposition } answer
                when _order is { Sends: > 0 } && answer.IsFor(settings.SystemId, MavlinkCommands.OnboardComputer):
                _order = _order with { Result = answer.Result };
                break;
        }
    }

    private void Send(MavlinkFrame frame) => _port?.TryWrite(frame.Encode(++_sequence));

    private sealed record Reposition(GeoPoint Target, int Sends = 0, TimeSpan? SentAt = null, MavResult? Result = null);
}
