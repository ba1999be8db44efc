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

    /// <summary>When the station learnt that it was no longer pending. Older stores did not keep this.</summary>
    public DateTimeOffset? Settled { get; init; }

    public string? WithdrawnBy { get; init; }

    /// <summary>What puts things back as they were, if it was withdrawn and arrives all the same.</summary>
    public OperatorCommand? Undo { get; init; }

    public CommandKind Subject => OperatorCommand.SubjectOf(Command.Kind);

    public bool IsPending => State is CommandState.Queued or CommandState.Delivered;

    /// <summary>What it says, in words.</summary>
    public string Description =>
        Command.Kind == CommandKind.Pack ? $"Pack {PackId:x8}, {Bytes:N0} bytes" : CommandWords.Describe(Command);
}
