using ChlEdge.Numerics.Geography;

namespace ChlEdge.Device.Drivers.Vehicles.ArduPilot;

/// <summary>A message of common.xml. Each record lists its fields in wire order, up to the last that is used.</summary>
internal abstract record MavlinkMessage
{
    /// <summary>The message in a frame, or null if it is not one that an autopilot tells us.</summary>
    public static MavlinkMessage? From(MavlinkFrame frame)
    {
        var next = new MavlinkPayload(frame.Payload);
        return frame.Id switch
        {
            MavlinkId.Heartbeat => Heartbeat.Read(next),
            MavlinkId.SysStatus => SysStatus.Read(next),
            MavlinkId.SystemTime => new SystemTime(TimeUnixUsec: next.Int64()),
            MavlinkId.GpsRawInt => GpsRawInt.Read(next),
            MavlinkId.GlobalPositionInt => GlobalPositionInt.Read(next),
            MavlinkId.CommandAck => CommandAck.Read(next),
            _ => null,
        };
    }
}

internal enum MavType : byte
{
    GroundRover = 10,
    SurfaceBoat = 11,
    OnboardController = 18,
}

internal enum MavAutopilot : byte
{
    ArduPilot = 3,
    None = 8,
}

internal enum MavResult : byte
{
    Accepted = 0,
    TemporarilyRejected = 1,
    Denied = 2,
    Unsupported = 3,
    InProgress = 5,
}

internal sealed record Heartbeat(int CustomMode, MavType Type, MavAutopilot Autopilot, byte BaseMode, byte SystemStatus)
    : MavlinkMessage
{
    public const byte StatusActive = 4;

    private const byte ArmedFlag = 128;
    private const byte MavlinkVersion = 3;

    public bool IsArmed => (BaseMode & ArmedFlag) != 0;

    public static Heartbeat Read(MavlinkPayload next) =>
        new(next.Int32(), (MavType)next.UInt8(), (MavAutopilot)next.UInt8(), next.UInt8(), next.UInt8());

    public void Write(BinaryWriter payload)
    {
        payload.Write(CustomMode);
        payload.Write([(byte)Type, (byte)Autopilot, BaseMode, SystemStatus, MavlinkVersion]);
    }
}

internal sealed record SysStatus(
    int SensorsPresent,
    int SensorsEnabled,
    int SensorsHealth,
    ushort Load,
    ushort VoltageBatteryMv,
    short CurrentBatteryCa,
    ushort DropRateComm,
    ushort ErrorsComm,
    long ErrorsCounts,
    sbyte BatteryRemainingPercent
) : MavlinkMessage
{
    /// <summary>The share that is left. An autopilot with no battery monitor sends -1.</summary>
    public double? Battery => BatteryRemainingPercent is >= 0 and <= 100 ? BatteryRemainingPercent / 100.0 : null;

    public static SysStatus Read(MavlinkPayload next) =>
        new(
            SensorsPresent: next.Int32(),
            SensorsEnabled: next.Int32(),
            SensorsHealth: next.Int32(),
            Load: next.UInt16(),
            VoltageBatteryMv: next.UInt16(),
            CurrentBatteryCa: (short)next.UInt16(),
            DropRateComm: next.UInt16(),
            ErrorsComm: next.UInt16(),
            ErrorsCounts: next.Int64(),
            BatteryRemainingPercent: (sbyte)next.UInt8()
        );
}

internal sealed record SystemTime(long TimeUnixUsec) : MavlinkMessage
{
    /// <summary>An autopilot that does not know the time sends 0.</summary>
    public DateTimeOffset? Time =>
        TimeUnixUsec is > 0 and < (long)4e15
            ? DateTimeOffset.UnixEpoch.AddTicks(TimeUnixUsec * TimeSpan.TicksPerMicrosecond)
            : null;
}

internal sealed record GpsRawInt(
    long TimeUsec,
    int LatE7,
    int LonE7,
    int AltMm,
    ushort Eph,
    ushort Epv,
    ushort VelCms,
    ushort CogCdeg,
    byte FixType
) : MavlinkMessage
{
    private const byte Fix2D = 2;

    public bool HasFix => FixType >= Fix2D;

    public static GpsRawInt Read(MavlinkPayload next) =>
        new(
            TimeUsec: next.Int64(),
            LatE7: next.Int32(),
            LonE7: next.Int32(),
            AltMm: next.Int32(),
            Eph: next.UInt16(),
            Epv: next.UInt16(),
            VelCms: next.UInt16(),
            CogCdeg: next.UInt16(),
            FixType: next.UInt8()
        );
}

internal sealed record GlobalPositionInt(int TimeBootMs, int LatE7, int LonE7) : MavlinkMessage
{
    public GeoPoint Position => new(LatE7 / 1e7, LonE7 / 1e7);

    public static GlobalPositionInt Read(MavlinkPayload next) => new(next.Int32(), next.Int32(), next.Int32());
}

internal sealed record CommandAck(
    ushort Command,
    MavResult Result,
    byte Progress,
    int ResultParam2,
    byte TargetSystem,
    byte TargetComponent
) : MavlinkMessage
{
    public static CommandAck Read(MavlinkPayload next) =>
        new(next.UInt16(), (MavResult)next.UInt8(), next.UInt8(), next.Int32(), next.UInt8(), next.UInt8());

    /// <summary>Old firmware names nobody.</summary>
    public bool IsFor(byte system, byte component) =>
        TargetSystem == 0 || (TargetSystem == system && TargetComponent == component);
}

/// <summary>COMMAND_INT. With X and Y left at zero it is also COMMAND_LONG, which has floats in their place.</summary>
internal sealed record MavlinkCommand(ushort Command, byte TargetSystem, byte TargetComponent) : MavlinkMessage
{
    public float Param1 { get; init; }

    public float Param2 { get; init; }

    public float Param3 { get; init; }

    public float Param4 { get; init; }

    public int X { get; init; }

    public int Y { get; init; }

    public float Z { get; init; }

    public void Write(BinaryWriter payload)
    {
        payload.Write(Param1);
        payload.Write(Param2);
        payload.Write(Param3);
        payload.Write(Param4);
        payload.Write(X);
        payload.Write(Y);
        payload.Write(Z);
        payload.Write(Command);
        payload.Write([TargetSystem, TargetComponent]);
    }
}
