using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Geography;
using ChlEdge.Numerics.Model;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Operations.Orders;

/// <summary>
/// What a pilot should know before some commands go to a device. None of it stops them from being sent.
/// </summary>
internal static class CommandWarnings
{
    private const int MostTrackPoints = 500;

    private static readonly TimeSpan RecentTrack = TimeSpan.FromDays(7);

    public static List<string> Of(
        GroundStation station,
        PackLibrary packs,
        string name,
        IReadOnlyList<OperatorCommand> commands
    )
    {
        var judge = CommandJudge.For(station, station.Device(name));
        Limits limits = commands.Aggregate(CommandedLimits.Sent(judge.Commands), CommandedLimits.With);
        var sea = new SeaWarnings(judge, packs.LastSent(judge.Device)?.Prior, limits);
        List<string> warnings =
        [
            .. commands.Select(command => command.Point).OfType<GeoPoint>().SelectMany(sea.AboutDestination),
        ];

        // A vehicle that cannot reach its recovery point goes nowhere else either, so its limits bear on every order.
        if (commands.Any(command => IsSteering(command) || command.Kind == CommandKind.Arm))
        {
            warnings.AddRange(sea.AboutLimits());
            if (sea.AboutDeadline(station.Readings(name, judge.Now - RecentTrack, most: MostTrackPoints)) is { } late)
            {
                warnings.Add(late);
            }
        }

        warnings.AddRange(commands.SelectMany(command => OfLosses(judge.Commands, command)));
        warnings.AddRange(commands.SelectMany(command => OfDevice(judge, command)));
        return [.. warnings.Distinct()];
    }

    /// <summary>How a pack would fit a vehicle's place and limits.</summary>
    public static List<string> OfPack(GroundStation station, string name, Prior prior)
    {
        var judge = CommandJudge.For(station, station.Device(name));
        List<string> warnings = new SeaWarnings(judge, prior, CommandedLimits.Sent(judge.Commands)).AboutLimits();
        if (prior.SeaFloor is not null && judge.Device.KnowsNoDepths)
        {
            warnings.Add($"{name} has a program that is too old to use a chart, so it is sent the pack without one.");
        }

        return warnings;
    }

    /// <summary>Whether it is an order or a limit.</summary>
    private static bool IsSteering(OperatorCommand command) =>
        OperatorCommand.SubjectOf(command.Kind) == CommandKind.Survey
        || CommandedLimits.Subjects.Contains(command.Kind);

    /// <summary>Why the device may not do it.</summary>
    private static IEnumerable<string> OfDevice(CommandJudge judge, OperatorCommand command)
    {
        DeviceView device = judge.Device;
        bool isSteering = IsSteering(command);
        if (device.Status is { IsVehicle: false } && (isSteering || command.Kind == CommandKind.Arm))
        {
            yield return $"{device.Name} is not configured as a vehicle, and will refuse this.";
        }

        bool willBeArmed = judge.Commands.LastSent(CommandKind.Arm) is { IsPending: true } arming
            ? arming.Command.Kind == CommandKind.Arm
            : judge.Activity?.IsArmed != false;
        if (isSteering && !willBeArmed)
        {
            yield return $"{device.Name} is disarmed, so it will not steer by this until you arm it.";
        }

        if (command.Kind == CommandKind.GoHome && CommandedLimits.Sent(judge.Commands).Recovery is null)
        {
            yield return $"{device.Name} has been sent no recovery point. "
                + "It will refuse this unless its own configuration has one.";
        }

        if (command.Kind == CommandKind.MinDepth && device.KnowsNoDepths)
        {
            yield return $"{device.Name} has a program too old to know depths, and will refuse a minimum depth.";
        }

        if (device.IsSilent)
        {
            yield return $"{device.Name} is silent. This will wait for its next contact.";
        }
        else if (device.LastContact + device.Status?.NextContactIn is { } next && next > command.Expires)
        {
            yield return $"this expires before {device.Name} is next due to call, at {next:yyyy-MM-dd HH:mm} UTC.";
        }
    }

    /// <summary>What it takes away that someone may still want.</summary>
    private static IEnumerable<string> OfLosses(IReadOnlyList<IssuedCommand> history, OperatorCommand command)
    {
        IssuedCommand? last = history.LastSent(OperatorCommand.SubjectOf(command.Kind));
        if (command.Kind == CommandKind.Fence)
        {
            return OfFence(last, command);
        }

        if (command is { Kind: CommandKind.MinDepth, MinDepthM: null } && last?.Command.MinDepthM is { } depthM)
        {
            return [$"this removes the minimum depth of {depthM:0.#} m that {last.By} last sent."];
        }

        return last is { IsPending: true }
            ? [$"this replaces '{last.Description}' from {last.By}, which is still queued."]
            : [];
    }

    private static IEnumerable<string> OfFence(IssuedCommand? last, OperatorCommand command)
    {
        if (last is null)
        {
            yield return "this replaces any fence and keep-outs in the device's own configuration.";
            yield break;
        }

        if (last.Command.Fence is not null && command.Fence is null)
        {
            yield return $"this removes the fence that {last.By} last sent.";
        }

        HashSet<string> kept = [.. command.KeepOuts.Select(VersionOf)];
        if (last.Command.KeepOuts.Count(area => !kept.Contains(VersionOf(area))) is > 0 and int removed)
        {
            yield return $"this removes {CommandWords.KeepOuts(removed)} that {last.By} last sent.";
        }
    }

    private static string VersionOf(Region area) => CommandedLimits.VersionOf(new() { Fence = area });
}
