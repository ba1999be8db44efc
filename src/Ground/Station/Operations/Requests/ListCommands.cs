using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Orders;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Lists a device's commands, oldest first, with what each means now.</summary>
internal sealed record ListCommands(string Name) : StationRequest
{
    public override object Answer(GroundStation station)
    {
        var judge = CommandJudge.For(station, station.Device(Name));
        return new { Commands = judge.Commands.Select(Judged) };

        object Judged(IssuedCommand command)
        {
            (CommandStanding standing, string? detail) = judge.Judge(command);
            return ResultJson.Merge(JsonTopics.Of(command), new { Standing = standing, Detail = detail });
        }
    }
}
