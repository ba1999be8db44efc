using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Operations.Orders;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Queues a command. Its own expiry is replaced, since the station's clock is the one that counts.</summary>
internal sealed record IssueCommand(string Name, byte[] Command, TimeSpan Lifetime, string By) : StationRequest
{
    /// <summary>Where packs that were put aboard by hand may be, for the warnings.</summary>
    public string PackFolder { get; init; } = "";

    public static IssueCommand Of(string name, OperatorCommand command, double lifetimeHours, string by) =>
        new(name, CommandRules.Encode(command), CommandRules.Lifetime(lifetimeHours), by);

    /// <summary>What the pilot should know before it is sent. It throws if the command would be refused.</summary>
    public List<string> Warnings(GroundStation station, PackLibrary packs) =>
        CommandWarnings.Of(station, packs, Name, [CommandRules.Check(CommandAt(station), station.Clock.GetUtcNow())]);

    public IssuedCommand Run(GroundStation station) => station.Issue(Name, CommandAt(station), By);

    public override object Answer(GroundStation station)
    {
        List<string> warnings = Warnings(station, new(station, PackFolder));
        return ResultJson.Merge(JsonTopics.Of(Run(station)), new { Warnings = warnings });
    }

    private OperatorCommand CommandAt(GroundStation station) =>
        OperatorCommand.Decode(Command) with
        {
            Expires = station.Clock.GetUtcNow() + Lifetime,
        };
}
