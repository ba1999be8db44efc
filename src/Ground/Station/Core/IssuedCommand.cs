using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>A command and how far it has come.</summary>
/// <param name="Id">Its number, which rises with each command to the device.</param>
/// <param name="Device">Whom it is for.</param>
/// <param name="Command">What it says, without a pack's bytes.</param>
/// <param name="By">Who issued it.</param>
/// <param name="Issued">When.</param>
/// <param name="Bytes">Its size, which for a pack leaves out what the device already has.</param>
internal sealed record IssuedCommand(
    uint Id,
    string Device,
    OperatorCommand Command,
    string By,
    DateTimeOffset Issued,
    int Bytes
)
{
    public CommandState State { get; init; }

    /// <summary>How many messages it takes.</summary>
    public int Chunks => Chunk.CountFor(Bytes);

    public int ChunksDelivered { get; init; }

    /// <summary>The pack that it carries, or 0.</summary>
    public uint PackId { get; init; }

    public bool IsPending => State is CommandState.Queued or CommandState.Delivered;

    /// <summary>What it says, in words.</summary>
    public string Description =>
        Command switch
        {
            { Kind: CommandKind.GoTo, Point: var point } => $"Go to {point}",
            { Kind: CommandKind.GoHome } => "Go home",
            { Kind: CommandKind.Fence, Fence: null } => $"No fence, {KeepOutsInWords}",
            { Kind: CommandKind.Fence } => $"Fence, {KeepOutsInWords}",
            { Kind: CommandKind.Recovery, Recovery: { } end } =>
                $"Recovery at {end.Point} by {end.Deadline:yyyy-MM-dd HH:mm}",
            { Kind: CommandKind.Recovery } => "No recovery point",
            { Kind: CommandKind.Cadence, Cadence.TotalMinutes: > 0 and var minutes } =>
                $"Sample every {minutes:0.##} min",
            { Kind: CommandKind.Cadence } => "Sample as configured",
            { Kind: CommandKind.Pack } => $"Pack {PackId:x8}, {Bytes:N0} bytes",
            { Kind: var other } => other.ToString(),
        };

    private string KeepOutsInWords =>
        Command.KeepOuts.Count switch
        {
            0 => "no keep-outs",
            1 => "1 keep-out",
            var count => $"{count} keep-outs",
        };
}
