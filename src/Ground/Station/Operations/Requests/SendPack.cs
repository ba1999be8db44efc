using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Maps;
using ChlEdge.Ground.Station.Operations.Orders;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Queues a pack.</summary>
internal sealed record SendPack(string Name, byte[] Pack, string By) : StationRequest
{
    public override object Answer(GroundStation station)
    {
        IssuedCommand issued = station.SendPack(Name, Pack, By);
        return ResultJson.Merge(
            JsonTopics.Of(issued),
            new { Warnings = CommandWarnings.OfPack(station, Name, KnownPack.Of(Pack).Prior) }
        );
    }
}
