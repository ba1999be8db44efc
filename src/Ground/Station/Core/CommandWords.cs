using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>Commands as a pilot reads them.</summary>
internal static class CommandWords
{
    public static string Describe(OperatorCommand command) =>
        command switch
        {
            { Kind: CommandKind.GoTo, Point: var point } => $"Go to {point}",
            { Kind: CommandKind.GoHome } => "Go home",
            { Kind: CommandKind.Fence, Fence: null } => $"No fence, {KeepOuts(command.KeepOuts.Count)}",
            { Kind: CommandKind.Fence } => $"Fence, {KeepOuts(command.KeepOuts.Count)}",
            { Kind: CommandKind.Recovery, Recovery: { } end } => $"Recovery at {end.Point}{Deadline(end.Deadline)}",
            { Kind: CommandKind.Recovery } => "No recovery point",
            { Kind: CommandKind.MinDepth, MinDepthM: { } depthM } => $"Minimum depth {depthM:0.#} m",
            { Kind: CommandKind.MinDepth } => "No minimum depth",
            { Kind: CommandKind.Cadence, Cadence.TotalMinutes: > 0 and var minutes } =>
                $"Sample every {minutes:0.##} min",
            { Kind: CommandKind.Cadence } => "Sample as configured",
            { Kind: var other } => other.ToString(),
        };

    public static string KeepOuts(int count) =>
        count switch
        {
            0 => "no keep-outs",
            1 => "1 keep-out",
            _ => $"{count} keep-outs",
        };

    private static string Deadline(DateTimeOffset time) =>
        CommandRules.IsNoDeadline(time) ? ", with no deadline" : $" by {time:yyyy-MM-dd HH:mm}";
}
