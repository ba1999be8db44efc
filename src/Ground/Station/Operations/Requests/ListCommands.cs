using System.Text.Json.Serialization;
using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

internal sealed record ListCommands(string Name) : StationRequest
{
    public override object Answer(GroundStation station) =>
        new { Commands = station.Commands(Name).Select(JsonTopics.Of) };
}
