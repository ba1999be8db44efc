using ChlEdge.Link.Messages;
using ChlEdge.Link.Security;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Moorings;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Link.Tests.Messages;

/// <summary>One of each part and command.</summary>
internal static class Samples
{
    public static readonly DeviceKey Key = new([.. Enumerable.Range(0, DeviceKey.Bytes).Select(value => (byte)value)]);
    public static readonly DateTimeOffset Time = Priors.Start;
    public static readonly GeoPoint Place = new(24.5123, 58.1456);

    public static readonly Status Status = new()
    {
        Time = Time,
        Position = Place,
        Battery = 0.73,
        Faults = Faults.Sensor | Faults.PackExpired,
        IsVehicle = true,
        Armed = true,
        Order = CommandKind.GoHome,
        PackId = 0xC0FFEE42,
        Backlog = 200,
        BytesToday = 1024,
        DailyBytes = 4096,
        Dropped = 3,
        Refused = 4,
        NextContactIn = TimeSpan.FromHours(4),
        Gain = new(0.3, 0.04),
        DriftLog10PerDay = -0.0021,
    };

    public static LoggedReading[] Readings =>
        [
            .. Enumerable
                .Range(0, 5)
                .Select(i => LoggedReading.Of(i, new(Time.AddHours(i), new(24 + (0.01 * i), 58), 0.5 + i))),
        ];

    public static MessagePart[] Up =>
        [
            new Alarm(AlertKind.Bloom, Time, Place, 0.85),
            new CommandResult(77, CommandState.Applied),
            new DecisionReport(
                Time,
                Place,
                PlanReason.BestRoute,
                [new(24.6, 58.2), new(24.7, 58.1)],
                0.412,
                new(Time.AddHours(4), SampleReason.Routine),
                true
            ),
            Status,
            new ReadingBatch(Readings),
            new TransferProgress(78, 3, 0b101),
            new RelayMark(9),
        ];

    public static MessagePart[] Down =>
        [
            Chunk.Of(78, [1, 2, 3], 0),
            new PeerReadings(2, Readings),
            new PeerRoute(7, Time, [new(24.51, 58.15), new(24.6, 58.2)]),
            new RelayMark(10),
        ];

    public static OperatorCommand[] Commands =>
        [
            new(CommandKind.Hold, Time),
            new(CommandKind.GoTo, Time) { Point = Place },
            new(CommandKind.Cadence, Time) { Cadence = TimeSpan.FromMinutes(90) },
            new(CommandKind.Recovery, Time) { Recovery = new(Place, Time.AddDays(9), TimeSpan.FromHours(12)) },
            new(CommandKind.Pack, Time) { Patch = [9, 8, 7], Time = Time.AddDays(-1) },
            new(CommandKind.Fence, Time)
            {
                Fence = new([
                    [
                        [new(-1, 179), new(-1, -179), new(1, -179), new(1, 179)],
                        [new(0, 179.5), new(0, 179.6), new(0.1, 179.6)],
                    ],
                ]),
                KeepOuts = [Region.Outline(new(0.5, 179.1), new(0.5, 179.2), new(0.6, 179.2))],
            },
        ];
}
