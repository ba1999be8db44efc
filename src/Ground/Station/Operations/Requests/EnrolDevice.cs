using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record EnrolDevice(string Name, byte[] Secret) : StationRequest
{
    public override object Answer(GroundStation station) => JsonTopics.Of(station.Enrol(Name, new(Secret)));
}
