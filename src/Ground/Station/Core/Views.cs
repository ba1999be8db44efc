using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>What the station knows of a device.</summary>
internal sealed record DeviceView(string Name, DateTimeOffset Enrolled, bool IsRevoked)
{
    /// <summary>When its latest fresh message came, by the station's clock.</summary>
    public DateTimeOffset? LastContact { get; init; }

    /// <summary>Whether a contact is well overdue.</summary>
    public bool IsSilent { get; init; }

    public Status? Status { get; init; }

    public DecisionReport? Decision { get; init; }

    public LoggedReading? FirstReading { get; init; }

    public LoggedReading? LatestReading { get; init; }

    public int Readings { get; init; }

    /// <summary>The bytes of all its fresh messages.</summary>
    public long UplinkBytes { get; init; }

    public long DownlinkBytes { get; init; }

    /// <summary>How many messages in its name were forged, replayed or nonsense.</summary>
    public long Refused { get; init; }

    /// <summary>The devices whose readings and routes it is sent.</summary>
    public IReadOnlyList<string> Peers { get; init; } = [];
}

/// <summary>An alarm as the station keeps it.</summary>
internal sealed record Alert(long Id, string Device, DateTimeOffset Received, Alarm Alarm)
{
    public string? AcknowledgedBy { get; init; }

    public DateTimeOffset? Acknowledged { get; init; }
}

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
}

/// <summary>Something has changed, and is stored.</summary>
/// <param name="Device">Whom it concerns.</param>
/// <param name="Item">
/// A <see cref="ReadingBatch"/> of new readings, a <see cref="Status"/>, <see cref="DecisionReport"/>, <see cref="Alert"/> or
/// <see cref="IssuedCommand"/>, or a <see cref="DeviceView"/> when the enrolment has changed.
/// </param>
internal sealed record Change(string Device, object Item);

/// <summary>An MQTT message.</summary>
internal readonly record struct Publication(string Topic, byte[] Payload);
