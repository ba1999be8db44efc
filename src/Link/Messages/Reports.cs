using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;
using ChlEdge.Storage.Bits;

namespace ChlEdge.Link.Messages;

/// <summary>What an alert is about. The numbers are stored and transmitted, and stay as they are.</summary>
internal enum AlertKind
{
    /// <summary>A bloom is likely. The value is its probability.</summary>
    Bloom = 0,

    /// <summary>Raised by the station: a contact is overdue.</summary>
    Silence = 1,
    Fence = 2,
    Battery = 3,
    Sensor = 4,
    Vehicle = 5,
    SafeState = 6,
    PackExpired = 7,
    Storage = 8,

    /// <summary>The store was damaged or lost, and standing orders may have gone with it.</summary>
    StoreDamaged = 9,

    /// <summary>Undelivered records were given up. The value is how many in all.</summary>
    Dropped = 10,
    Planner = 11,

    /// <summary>It may reach land, shallows or the edge of its chart. The value is the hours left.</summary>
    Grounding = 12,

    /// <summary>It may cross a fence or enter a keep-out. The value is the hours left.</summary>
    Straying = 13,
}

/// <summary>Something that the operator should hear of first.</summary>
internal sealed record Alarm(AlertKind Kind, DateTimeOffset? Time, GeoPoint? Position, double Value = 0) : MessagePart
{
    // Added to the hundredths of a value, it marks a kind that travels as another.
    private const long LaterKind = 100_000;

    public string Explanation =>
        Kind switch
        {
            AlertKind.Bloom => $"a bloom is {100 * Value:0}% likely",
            AlertKind.Silence => "a contact is overdue",
            AlertKind.Fence => "the vehicle is past a fence",
            AlertKind.Battery => "the battery is low, or cannot be measured",
            AlertKind.Sensor => "the sensor has a fault",
            AlertKind.Vehicle => "the vehicle does not answer, or takes no waypoint",
            AlertKind.SafeState => "control has gone back to the vehicle, until steering is armed again",
            AlertKind.PackExpired => "the pack has expired, and is fading to climatology",
            AlertKind.Storage => "the disk cannot be written, so new readings are kept in memory alone",
            AlertKind.StoreDamaged => "the store was damaged or lost, and whatever was left of it has been set aside. "
                + "The station repeats its commands, but does not arm it",
            AlertKind.Dropped => $"{Value:0} records have been given up undelivered",
            AlertKind.Planner => "no decision could be made",
            AlertKind.Grounding when Value == 0 => "the vehicle is on land, in shallows, or where it has no chart",
            AlertKind.Grounding => $"the vehicle may reach land, shallows or the edge of its chart in {TimeLeft}",
            AlertKind.Straying when Value == 0 => "the vehicle is at or just past a fence, or the edge of a keep-out",
            AlertKind.Straying => $"the vehicle may cross a fence or enter a keep-out in {TimeLeft}",
            _ => $"alert {(int)Kind}, which is newer than this program",
        };

    private string TimeLeft => Value < 2 ? $"{Math.Max(1, Math.Floor(60 * Value))} min" : $"{Math.Floor(Value)} h";

    public static Alarm Read(BitReader reader)
    {
        var kind = (AlertKind)reader.Bits(6);
        DateTimeOffset? time = reader.Maybe(reader.Time);
        GeoPoint? position = reader.Maybe(reader.Place);
        long hundredths = reader.Count(order: 6);
        return (kind, hundredths) switch
        {
            (AlertKind.Vehicle, >= LaterKind) => new(
                AlertKind.Grounding,
                time,
                position,
                (hundredths - LaterKind) / 100.0
            ),
            (AlertKind.Fence, >= LaterKind) => new(
                AlertKind.Straying,
                time,
                position,
                (hundredths - LaterKind) / 100.0
            ),
            _ => new(kind, time, position, hundredths / 100.0),
        };
    }

    /// <summary>
    /// A station of the first release cannot list its alerts once it holds one of a kind that it does not know. So each
    /// later kind travels as the nearest that it does know, told apart by a value that those never have.
    /// </summary>
    protected override BitWriter WriteTo(BitWriter writer)
    {
        AlertKind sent = Kind switch
        {
            AlertKind.Grounding => AlertKind.Vehicle,
            AlertKind.Straying => AlertKind.Fence,
            _ => Kind,
        };
        double hundredths = Math.Round(100 * Value) + (sent == Kind ? 0 : LaterKind);
        return Start(writer, PartKind.Alarm)
            .Bits((int)sent, 6)
            .Maybe(Time, writer.Time)
            .Maybe(Position is { IsValid: true } ? Position : null, writer.Place)
            .Count(Math.Clamp((long)hundredths, 0, BitWriter.MostCount), order: 6);
    }
}

/// <summary>A decision, with its reason.</summary>
/// <param name="Time">When it was made.</param>
/// <param name="Position">Where the platform was.</param>
/// <param name="Reason">Why a vehicle goes where it does. A mooring has none.</param>
/// <param name="Waypoints">The route, or its start if it is too long for one message.</param>
/// <param name="ExpectedGain">The share of the variance that the route should remove.</param>
/// <param name="Next">When the next sample is due, and why.</param>
/// <param name="Armed">Whether the route was steered, and not only advised.</param>
internal sealed record DecisionReport(
    DateTimeOffset Time,
    GeoPoint Position,
    PlanReason? Reason,
    IReadOnlyList<GeoPoint> Waypoints,
    double ExpectedGain,
    NextSample Next,
    bool Armed
) : MessagePart
{
    public const int MaxWaypoints = 64;

    /// <summary>The reason in words.</summary>
    public string Explanation =>
        Reason is { } reason
            ? Plan.Explain(reason)
            : Next.Reason switch
            {
                SampleReason.Uncertain => "sampling sooner, since less is known than usual",
                SampleReason.Surprised => "sampling sooner, since the latest readings were unexpected",
                SampleReason.SatellitePass => "sampling as a satellite passes",
                SampleReason.EnergySpent => "not sampling, since the energy is spent",
                _ => "sampling at the pace that the energy allows",
            };

    public static DecisionReport Read(BitReader reader)
    {
        DateTimeOffset time = reader.Time();
        GeoPoint[] path = reader.Path(MaxWaypoints + 1);
        PlanReason? reason = reader.Maybe(() => (PlanReason)reader.Bits(6));
        double gain = reader.Bits(10) / 1000.0;
        var next = new NextSample(
            BitReader.TimeOf((time.UtcTicks / TimeSpan.TicksPerSecond) + reader.Signed(order: 15)),
            (SampleReason)reader.Bits(4)
        );
        return path.Length > 0
            ? new(time, path[0], reason, path[1..], gain, next, reader.Flag())
            : throw BitReader.Invalid("a decision with no place");
    }

    protected override BitWriter WriteTo(BitWriter writer) =>
        Start(writer, PartKind.Decision)
            .Time(Time)
            .Path([Position, .. Waypoints])
            .Maybe(Reason, reason => writer.Bits((int)reason, 6))
            .Bits(Math.Clamp((long)Math.Round(1000 * ExpectedGain), 0, 1000), 10)
            .Signed(
                (Next.Time.UtcTicks / TimeSpan.TicksPerSecond) - (Time.UtcTicks / TimeSpan.TicksPerSecond),
                order: 15
            )
            .Bits((int)Next.Reason, 4)
            .Flag(Armed);
}

/// <summary>How far a command has come. The numbers are stored and transmitted, and stay as they are.</summary>
internal enum CommandState
{
    Queued = 0,

    /// <summary>The device holds all of it, and waits to know the time, so as to tell whether it has expired.</summary>
    Delivered = 1,
    Applied = 2,
    Expired = 3,

    /// <summary>A later command on the same subject came first.</summary>
    Superseded = 4,

    /// <summary>
    /// The device cannot do it: a mooring cannot go anywhere, nor a vehicle home without a recovery point.
    /// </summary>
    Refused = 5,

    /// <summary>The operator took it back before the device had confirmed it. Only the station says this.</summary>
    Withdrawn = 6,
}

/// <summary>What a device did with a command.</summary>
internal sealed record CommandResult(uint Id, CommandState State) : MessagePart
{
    public static CommandResult Read(BitReader reader) =>
        new(
            (uint)reader.Bits(32),
            (CommandState)BitReader.Within(reader.Bits(3), (int)CommandState.Applied, (int)CommandState.Refused)
        );

    protected override BitWriter WriteTo(BitWriter writer) =>
        Start(writer, PartKind.CommandResult).Bits(Id, 32).Bits((int)State, 3);
}
