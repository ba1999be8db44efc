using ChlEdge.Ground.Formats.Writing;
using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>Takes a pending command back.</summary>
internal sealed record WithdrawCommand(string Name, uint Id, string By) : StationRequest
{
    public override object Answer(GroundStation station)
    {
        (IssuedCommand command, Withdrawal withdrawal) = station.Withdraw(Name, Id, By);
        return ResultJson.Merge(JsonTopics.Of(command), new { withdrawal.Consequence });
    }
}
