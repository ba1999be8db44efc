using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Core;

/// <summary>A device that is to have new limits.</summary>
/// <param name="Name">The device.</param>
/// <param name="Version">The version of the limits that it had last been sent when the draft was begun.</param>
internal sealed record LimitsRecipient(string Name, string Version);

/// <summary>A draft would undo a change that its author has not seen.</summary>
internal sealed class StaleLimitsException(string message) : Exception(message);

/// <summary>New limits for some devices, which all get them or none does.</summary>
internal sealed record LimitsEdit(IReadOnlyList<LimitsRecipient> Recipients, Limits Limits, TimeSpan Lifetime)
{
    /// <summary>The commands that one device needs. It throws if they cannot be sent.</summary>
    public List<OperatorCommand> CommandsFor(
        LimitsRecipient recipient,
        DeviceView device,
        IReadOnlyList<IssuedCommand> commands,
        DateTimeOffset now
    )
    {
        if (device.Status is { IsVehicle: false })
        {
            throw new InputException($"{device.Name} does not move, so it takes no limits.");
        }

        Limits sent = CommandedLimits.Sent(commands);
        if (CommandedLimits.VersionOf(sent) != recipient.Version)
        {
            throw new StaleLimitsException(
                $"the limits of {device.Name} have changed since this draft was begun{LatestChange(commands)}. "
                    + "Nothing was sent."
            );
        }

        return
        [
            .. CommandedLimits
                .Changes(sent, Limits)
                .Select(change => CommandRules.Check(change with { Expires = now + Lifetime }, now)),
        ];
    }

    private static string LatestChange(IReadOnlyList<IssuedCommand> commands) =>
        commands.LastOrDefault(issued => CommandedLimits.Subjects.Contains(issued.Subject)) is { } latest
            ? $": '{latest.Description}' from {latest.By} is {latest.State.ToString().ToLowerInvariant()}"
            : "";
}
