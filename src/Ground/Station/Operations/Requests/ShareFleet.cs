using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record ShareFleet(string[] Names) : StationRequest
{
    public override object Answer(GroundStation station) =>
        new { Devices = station.Share(Names).Select(JsonTopics.Of) };
}
