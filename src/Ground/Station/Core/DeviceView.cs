using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Core;

/// <summary>What the station knows of a device.</summary>
internal sealed record DeviceView(string Name, DateTimeOffset Enrolled, bool IsRevoked)
{
    /// <summary>When its latest fresh message came, by the station's clock.</summary>
    public DateTimeOffset? LastContact { get; init; }

    /// <summary>Whether a contact is well overdue.</summary>
    public bool IsSilent { get; init; }

    /// <summary>
    /// Whether it would be silent, but that the station has not been listening for long enough to tell.
    /// </summary>
    public bool IsAwaited { get; init; }

    /// <summary>Whether it waits for its answers, as over MQTT. By satellite it finds them at its next call.</summary>
    public bool IsPrompt { get; init; }

    public Status? Status { get; init; }

    public DateTimeOffset StatusReceived { get; init; }

    /// <summary>
    /// Whether it has shown that it runs the first release, which reads no chart and refuses a minimum depth.
    /// </summary>
    public bool KnowsNoDepths => Status is { ReadsPackVersion2: false };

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
