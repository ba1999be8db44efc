using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Web.Watching;

internal enum Severity
{
    Critical,
    Warning,
}

/// <summary>
/// Something that is wrong with a device now. Unlike an alert, it goes when its cause does, and not when it is
/// acknowledged.
/// </summary>
internal sealed record Problem(Severity Severity, string Text)
{
    private static readonly TimeSpan FailedCommandShown = TimeSpan.FromDays(1);

    private static readonly (Faults Fault, Problem Problem)[] OfFaults =
    [
        (Faults.FenceBreached, new(Severity.Critical, "Past a fence")),
        (Faults.LowBattery, new(Severity.Critical, "The battery is low")),
        (Faults.SafeState, new(Severity.Critical, "Control has gone back to the vehicle")),
        (Faults.Vehicle, new(Severity.Critical, "The vehicle does not answer")),
        (Faults.Sensor, new(Severity.Critical, "The sensor has a fault")),
        (Faults.Storage, new(Severity.Critical, "The disk cannot be written")),
        (Faults.Planner, new(Severity.Critical, "No decision could be made")),
        (Faults.NoFix, new(Severity.Warning, "No fix")),
        (Faults.BatteryMonitor, new(Severity.Warning, "The battery cannot be measured")),
        (Faults.PackExpired, new(Severity.Warning, "The pack has expired")),
    ];

    /// <summary>The worst first.</summary>
    public static IReadOnlyList<Problem> Of(
        DeviceView device,
        IReadOnlyList<IssuedCommand> commands,
        DateTimeOffset now
    ) =>
        device.IsRevoked
            ? []
            :
            [
                .. OfLink(device)
                    .Concat(OfMission(device))
                    .Concat(OfCommands(commands, now))
                    .OrderBy(problem => problem.Severity),
            ];

    private static IEnumerable<Problem> OfLink(DeviceView device)
    {
        if (device.IsSilent)
        {
            yield return new(
                Severity.Critical,
                $"Overdue. What is shown is from {device.LastContact:yyyy-MM-dd HH:mm} UTC"
            );
        }

        if (device.Status is { DailyBytes: > 0 } status && status.DailyBytes - status.BytesToday < Topics.MaxUpBytes)
        {
            yield return new(Severity.Warning, "The day's byte budget is spent");
        }
    }

    private static IEnumerable<Problem> OfMission(DeviceView device)
    {
        if (device.Status is not { } status)
        {
            yield break;
        }

        Faults faults = status.Faults | (status.Position is null ? Faults.NoFix : Faults.None);
        foreach ((_, Problem problem) in OfFaults.Where(known => faults.HasFlag(known.Fault)))
        {
            yield return problem;
        }

        if (status.PackId == 0)
        {
            yield return new(Severity.Warning, "No pack, so it only records");
        }

        if (
            device.Decision is
            {
                Reason: (>= PlanReason.ReserveSpent and <= PlanReason.RangeSpent) or PlanReason.DestinationRefused,
                Explanation: var why
            }
        )
        {
            yield return new(Severity.Warning, char.ToUpperInvariant(why[0]) + why[1..]);
        }
    }

    /// <summary>A pilot who ordered a vehicle home must not have to look for the news that it never went.</summary>
    private static IEnumerable<Problem> OfCommands(IReadOnlyList<IssuedCommand> commands, DateTimeOffset now) =>
        commands
            .Reverse()
            .DistinctBy(issued => OperatorCommand.SubjectOf(issued.Command.Kind))
            .Where(issued =>
                issued.State switch
                {
                    CommandState.Expired => now - issued.Command.Expires < FailedCommandShown,
                    CommandState.Refused => now < issued.Command.Expires,
                    _ => false,
                }
            )
            .Select(issued => new Problem(Severity.Warning, $"{issued.State}: {issued.Description}"));
}
