using ChlEdge.Numerics.Estimation;
using ChlEdge.Numerics.Geography;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>
/// What is wrong with a device. The low eight bits are its platform's. They are transmitted, and stay as they are.
/// </summary>
[Flags]
internal enum Faults
{
    None = 0,
    Sensor = 1,
    NoFix = 2,
    Vehicle = 4,
    LowBattery = 8,
    FenceBreached = 16,
    BatteryMonitor = 32,
    SafeState = 64,

    /// <summary>The pack's period is over, and it is fading to climatology.</summary>
    PackExpired = 256,

    /// <summary>The card is full or read-only, so new readings are in memory alone.</summary>
    Storage = 512,

    /// <summary>No decision could be made.</summary>
    Planner = 1024,

    /// <summary>On its present course it may run aground, or is aground. An alert gives the time left.</summary>
    Grounding = 2048,

    /// <summary>On its present course it may cross a fence or enter a keep-out. An alert gives the time left.</summary>
    Straying = 4096,
}

/// <summary>
/// A device's health. Only the latest matters, so it is never queued. Tallies above 255 are within 1%.
/// </summary>
internal sealed record Status : MessagePart
{
    private const int NoBattery = 127;

    // The first release had 16 bits of faults, always left the highest clear, and ignores it.
    private const int FaultBits = 15;

    public DateTimeOffset? Time { get; init; }

    public GeoPoint? Position { get; init; }

    /// <summary>The share that is left, to 1%.</summary>
    public double? Battery { get; init; }

    public Faults Faults { get; init; }

    /// <summary>Otherwise it reads version 1 alone.</summary>
    public bool ReadsPackVersion2 { get; init; }

    public bool IsVehicle { get; init; }

    /// <summary>Whether it steers. Otherwise its waypoints are advice.</summary>
    public bool Armed { get; init; }

    /// <summary>Survey, hold, go to or go home.</summary>
    public CommandKind Order { get; init; }

    /// <summary>The checksum of the pack in use, or 0.</summary>
    public uint PackId { get; init; }

    /// <summary>How many readings the station had not confirmed when the contact began.</summary>
    public long Backlog { get; init; }

    /// <summary>The bytes of messages, up and down, so far in this UTC day.</summary>
    public long BytesToday { get; init; }

    /// <summary>The day's budget, or 0 if there is none.</summary>
    public long DailyBytes { get; init; }

    /// <summary>How many records were given up undelivered, for lack of room or through damage.</summary>
    public long Dropped { get; init; }

    /// <summary>How many messages it has refused.</summary>
    public long Refused { get; init; }

    /// <summary>How long it expects to be until its next contact, to the minute.</summary>
    public TimeSpan NextContactIn { get; init; }

    /// <summary>What its sensor reads, divided by the truth. Each end of the range means that much or more.</summary>
    public Estimate Gain { get; init; }

    /// <summary>The change of that gain in a day, in log10.</summary>
    public double DriftLog10PerDay { get; init; }

    public static Status Read(BitReader reader) =>
        new()
        {
            Time = reader.Maybe(reader.Time),
            Position = reader.Maybe(reader.Place),
            Battery = reader.Small(7) is not NoBattery and int percent
                ? BitReader.Within(percent, 0, 100) / 100.0
                : null,
            ReadsPackVersion2 = reader.Flag(),
            Faults = (Faults)reader.Bits(FaultBits),
            IsVehicle = reader.Flag(),
            Armed = reader.Flag(),
            Order = (CommandKind)reader.Bits(2),
            PackId = (uint)reader.Bits(32),
            Backlog = reader.Rough(),
            BytesToday = reader.Rough(),
            DailyBytes = reader.Rough(),
            Dropped = reader.Rough(),
            Refused = reader.Rough(),
            NextContactIn = TimeSpan.FromMinutes(Math.Min(reader.Rough(), 1 << 20)),
            Gain = new((reader.Bits(10) - 512) / 250.0, reader.Bits(8) / 250.0),
            DriftLog10PerDay = (reader.Bits(10) - 512) / 10_000.0,
        };

    protected override BitWriter WriteTo(BitWriter writer) =>
        Start(writer, PartKind.Status)
            .Maybe(Time, writer.Time)
            .Maybe(Position is { IsValid: true } ? Position : null, writer.Place)
            .Bits(Battery is { } share && !double.IsNaN(share) ? Gauge(share * 100, 100) : NoBattery, 7)
            .Flag(ReadsPackVersion2)
            .Bits((int)Faults, FaultBits)
            .Flag(IsVehicle)
            .Flag(Armed)
            .Bits((int)Order, 2)
            .Bits(PackId, 32)
            .Rough(Backlog)
            .Rough(BytesToday)
            .Rough(DailyBytes)
            .Rough(Dropped)
            .Rough(Refused)
            .Rough((long)Math.Ceiling(NextContactIn.TotalMinutes))
            .Bits(Gauge((Gain.Log10 * 250) + 512, 1023), 10)
            .Bits(Gauge(Gain.SdLog10 * 250, 255), 8)
            .Bits(Gauge((DriftLog10PerDay * 10_000) + 512, 1023), 10);

    /// <summary>A gauge stops at its ends, since a wild estimate must not keep a status from being sent.</summary>
    private static long Gauge(double value, long most) => Math.Clamp((long)Math.Round(value), 0, most);
}
