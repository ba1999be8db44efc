using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record SetDeviceKey(string Name, byte[]? Secret) : StationRequest
{
    public override object Answer(GroundStation station) =>
        JsonTopics.Of(station.SetKey(Name, Secret is null ? null : new(Secret)));
}
