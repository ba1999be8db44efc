using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Operations.Orders;

/// <summary>Says of each of a device's commands what it means now, and why.</summary>
internal sealed class CommandJudge(DeviceView device, IReadOnlyList<IssuedCommand> commands, DateTimeOffset now)
{
    public DeviceView Device => device;

    public IReadOnlyList<IssuedCommand> Commands => commands;

    public DateTimeOffset Now => now;

    public VehicleActivity? Activity { get; } = VehicleActivity.Of(device, commands);

    public static CommandJudge For(GroundStation station, DeviceView device) =>
        new(device, station.Commands(device.Name), station.Clock.GetUtcNow());

    /// <summary>What withdrawing a command would do, or null if it cannot be withdrawn.</summary>
    public string? IfWithdrawn(IssuedCommand command) =>
        Withdrawal.Obstacle(command) is null ? Withdrawal.Of(command, device, commands, now).Consequence : null;

    public (CommandStanding Standing, string? Detail) Judge(IssuedCommand command) =>
        command.State switch
        {
            CommandState.Queued => (
                CommandStanding.Waiting,
                command.By == CommandDispatcher.Station ? WhyTheStationSentIt(command) : null
            ),
            CommandState.Delivered => (
                CommandStanding.Waiting,
                "it has arrived, and waits until the device knows the time"
            ),
            CommandState.Applied => JudgeApplied(command),
            CommandState.Withdrawn when MayStillArrive(command) => (
                CommandStanding.MayArrive,
                $"withdrawn by {command.WithdrawnBy}, but it may have left the station already"
            ),
            CommandState.Withdrawn => (CommandStanding.Ended, $"withdrawn by {command.WithdrawnBy}"),
            CommandState.Expired => (CommandStanding.Ended, "the device did not confirm it in time"),
            CommandState.Refused => (CommandStanding.Ended, WhyRefused(command)),
            _ => (CommandStanding.Ended, "a later command took its place"),
        };

    private (CommandStanding, string?) JudgeApplied(IssuedCommand command)
    {
        if (command.Subject == CommandKind.Resend)
        {
            return (CommandStanding.Ended, null);
        }

        if (commands.LastApplied(command.Subject) is { } latest && latest.Id != command.Id)
        {
            return (CommandStanding.Replaced, $"'{latest.Description}' has been applied since");
        }

        if (
            commands.LastSent(command.Subject) is { IsPending: true, By: CommandDispatcher.Station, PackId: 0 } repeat
            && Undone(repeat) is null
        )
        {
            return (
                CommandStanding.NotFollowed,
                "the device may have lost it with its store, so it is being sent again"
            );
        }

        bool isStatusAsNew = device.Status is not null && !(command.Settled > device.StatusReceived);
        return (command.Command.Kind, Activity) switch
        {
            (CommandKind.Pack, _) when isStatusAsNew && device.Status!.PackId != command.PackId => (
                CommandStanding.Replaced,
                "the device reports another pack, or none"
            ),
            (CommandKind.Arm, { IsArmed: false }) => (
                CommandStanding.Replaced,
                "the device reports that it is disarmed"
            ),
            (CommandKind.Disarm, { IsArmed: true }) => (
                CommandStanding.NotFollowed,
                "the device reports that it is armed"
            ),
            (_, { } activity) when command.Subject == CommandKind.Survey => JudgeOrder(command, activity),
            (_, { IsArmed: false }) when CommandedLimits.Subjects.Contains(command.Subject) => (
                CommandStanding.NotFollowed,
                "it is disarmed, so nothing steers it by its limits"
            ),
            _ => (
                CommandStanding.InForce,
                command.WithdrawnBy is { } by ? $"it arrived although {by} withdrew it" : null
            ),
        };
    }

    private static (CommandStanding, string?) JudgeOrder(IssuedCommand command, VehicleActivity activity)
    {
        if (activity.Command?.Id != command.Id)
        {
            return (CommandStanding.Replaced, $"the device reports the order '{activity.OrderInWords}'");
        }

        return (activity.IsFollowing == false ? CommandStanding.NotFollowed : CommandStanding.InForce, activity.Doing);
    }

    private string WhyTheStationSentIt(IssuedCommand command) =>
        Undone(command) switch
        {
            { } withdrawn => $"it undoes '{withdrawn.Description}', "
                + $"which {withdrawn.WithdrawnBy} withdrew after it had left the station",
            _ when command.Subject == CommandKind.Pack =>
                "the device needs the whole pack, in a version that it can read",
            _ => "it makes good what the device or the station has lost",
        };

    /// <summary>The withdrawn command that one of the station's own is there to undo, if it is.</summary>
    private IssuedCommand? Undone(IssuedCommand command) =>
        commands.LastOrDefault(earlier => earlier.Subject == command.Subject && earlier.Id < command.Id)
            is { Undo: not null } withdrawn
            ? withdrawn
            : null;

    /// <summary>By satellite it arrives at one contact, and the station hears so at the next.</summary>
    private bool MayStillArrive(IssuedCommand command)
    {
        TimeSpan doubt = device.IsPrompt ? TimeSpan.Zero : 2 * (device.Status?.NextContactIn ?? TimeSpan.Zero);
        return device.LastContact <= command.Settled + doubt
            && now < command.Command.Expires
            && commands.IsLastWord(command);
    }

    /// <summary>A refusal carries no reason, but each kind of command has only one or two.</summary>
    private string WhyRefused(IssuedCommand command) =>
        command.Command.Kind switch
        {
            CommandKind.Pack =>
                "it was made for another pack than the one aboard, or the device's program is too old to read it",
            _ when device.Status is { IsVehicle: false } => "it is not configured as a vehicle",
            CommandKind.GoHome => "it had no recovery point. Send one, and then this order again",
            CommandKind.Arm => "its configuration gives it no vehicle to steer",
            CommandKind.MinDepth => "its program is too old to know depths, so its routes may cross shoals",
            _ => "the device could not read it. Its program may be older than the station's",
        };
}
