using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record ListDevices : StationRequest
{
    public override object Answer(GroundStation station) => new { Devices = station.Devices().Select(JsonTopics.Of) };
}
