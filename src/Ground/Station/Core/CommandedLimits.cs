using System.IO.Hashing;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;

namespace ChlEdge.Ground.Station.Core;

/// <summary>
/// The limits that a device's commands add up to. The station does not know those in its own configuration.
/// </summary>
internal static class CommandedLimits
{
    /// <summary>The kinds of command that carry limits.</summary>
    public static IReadOnlyList<CommandKind> Subjects { get; } =
    [CommandKind.Fence, CommandKind.MinDepth, CommandKind.Recovery];

    /// <summary>Those that the device has confirmed.</summary>
    public static Limits Applied(IEnumerable<IssuedCommand> commands) => From(commands.LastApplied);

    /// <summary>Those that it had confirmed by some time.</summary>
    public static Limits AppliedBy(IEnumerable<IssuedCommand> commands, DateTimeOffset time) =>
        Applied(commands.Where(issued => (issued.Settled ?? issued.Issued) <= time));

    /// <summary>Those that it will have once whatever is on its way has arrived. An edit starts from these.</summary>
    public static Limits Sent(IEnumerable<IssuedCommand> commands) => From(commands.LastSent);

    /// <summary>The limits as they would be after one more command.</summary>
    public static Limits With(this Limits limits, OperatorCommand? command) =>
        command?.Kind switch
        {
            CommandKind.Fence => limits with { Fence = command.Fence, KeepOuts = command.KeepOuts },
            CommandKind.Recovery => limits with { Recovery = command.Recovery },
            CommandKind.MinDepth => limits with { MinDepthM = command.MinDepthM },
            _ => limits,
        };

    /// <summary>
    /// A checksum. It goes by content, so a command that is only repeated or confirmed makes no draft stale.
    /// </summary>
    public static string VersionOf(Limits limits) =>
        $"{XxHash64.HashToUInt64([.. CommandsFor(limits).SelectMany(command => command.Encode())]):x16}";

    /// <summary>
    /// The commands that turn some limits into others. What does not change is neither judged nor paid for again.
    /// </summary>
    public static IEnumerable<OperatorCommand> Changes(Limits before, Limits after) =>
        CommandsFor(after)
            .Zip(CommandsFor(before))
            .Where(pair => !CommandRules.Encode(pair.First).AsSpan().SequenceEqual(pair.Second.Encode()))
            .Select(pair => pair.First);

    private static Limits From(Func<CommandKind, IssuedCommand?> latest) =>
        Subjects.Aggregate(new Limits(), (limits, subject) => limits.With(latest(subject)?.Command));

    private static OperatorCommand[] CommandsFor(Limits limits) =>
        [
            new(CommandKind.Fence, default) { Fence = limits.Fence, KeepOuts = limits.KeepOuts },
            new(CommandKind.MinDepth, default) { MinDepthM = limits.MinDepthM },
            new(CommandKind.Recovery, default) { Recovery = limits.Recovery },
        ];
}
