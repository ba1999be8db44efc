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
