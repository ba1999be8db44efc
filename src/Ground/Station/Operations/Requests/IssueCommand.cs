using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Queues a command. Its own expiry is replaced, since the station's clock is the one that counts.</summary>
internal sealed record IssueCommand(string Name, byte[] Command, TimeSpan Lifetime, string By) : StationRequest
{
    public static IssueCommand Of(string name, OperatorCommand command, double lifetimeHours, string by)
    {
        var lifetime = TimeSpan.FromHours(CommandRules.LifetimeHours.Check("expires_hours", lifetimeHours));
        return new(name, CommandRules.Encode(command), lifetime, by);
    }

    public IssuedCommand Run(GroundStation station) =>
        station.Issue(
            Name,
            OperatorCommand.Decode(Command) with
            {
                Expires = station.Clock.GetUtcNow() + Lifetime,
            },
            By
        );

    public override object Answer(GroundStation station) => JsonTopics.Of(Run(station));
}
