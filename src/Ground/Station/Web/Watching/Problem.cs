using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Orders;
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
    // Long enough for a pilot who was away for the weekend. A new command on the same subject ends it sooner.
    private static readonly TimeSpan FailedCommandShown = TimeSpan.FromDays(3);

    private static readonly (Faults Fault, Problem Problem)[] OfFaults =
    [
        (Faults.Grounding, new(Severity.Critical, "In danger of grounding")),
        (Faults.Straying, new(Severity.Critical, "About to be carried past a fence")),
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
    public static IReadOnlyList<Problem> Of(CommandJudge judge) =>
        judge.Device.IsRevoked
            ? []
            :
            [
                .. OfLink(judge.Device)
                    .Concat(OfStatus(judge.Device.Status))
                    .Concat(OfOrder(judge))
                    .Concat(OfCommands(judge))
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

    private static IEnumerable<Problem> OfStatus(Status? status)
    {
        if (status is null)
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
    }

    /// <summary>
    /// An unarmed survey and a planned return are in order. Any other departure from the order is not.
    /// </summary>
    private static IEnumerable<Problem> OfOrder(CommandJudge judge)
    {
        if (judge.Activity is not { } activity)
        {
            yield break;
        }

        PlanReason? reason = judge.Device.Decision?.Reason;
        bool isAsPlanned =
            activity.Order == CommandKind.Survey
            && (!activity.IsSteered || reason is PlanReason.TimeToReturn or PlanReason.Arrived);
        if (activity.IsFollowing == false && !isAsPlanned)
        {
            yield return new(
                Severity.Warning,
                $"'{activity.OrderInWords}' is not being followed. {Capitalised(activity.Doing)}"
            );
        }
        else if (activity is { IsSteered: true, IsFollowing: true } && reason == PlanReason.ReserveSpent)
        {
            yield return new(Severity.Warning, Capitalised(activity.Doing));
        }
    }

    /// <summary>A pilot who ordered a vehicle home must not have to look for the news that it never went.</summary>
    private static IEnumerable<Problem> OfCommands(CommandJudge judge)
    {
        foreach (IssuedCommand issued in judge.Commands.Reverse().DistinctBy(issued => issued.Subject))
        {
            string? text = issued switch
            {
                { State: CommandState.Expired } => $"Expired: {issued.Description}",
                { State: CommandState.Refused } =>
                    $"Refused: {issued.Description}. {Capitalised(judge.Judge(issued).Detail!)}",
                { State: CommandState.Applied, WithdrawnBy: not null } =>
                    $"Applied although it was withdrawn: {issued.Description}",
                _ => null,
            };
            if (text is not null && judge.Now - (issued.Settled ?? issued.Command.Expires) < FailedCommandShown)
            {
                yield return new(Severity.Warning, text);
            }
        }
    }

    private static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
