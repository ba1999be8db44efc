using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Queues a pack.</summary>
internal sealed record SendPack(string Name, byte[] Pack, string By) : StationRequest
{
    public IssuedCommand Run(GroundStation station) => station.SendPack(Name, Pack, By);

    public override object Answer(GroundStation station) => JsonTopics.Of(Run(station));
}
