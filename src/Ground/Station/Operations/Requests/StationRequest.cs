using System.Text.Json.Serialization;
using ChlEdge.Ground.Station.Core;

namespace ChlEdge.Ground.Station.Operations.Requests;

/// <summary>
/// What a command line or the API asks of a station. The local control socket carries these as JSON, so the names of
/// their members are a promise.
/// </summary>
[JsonDerivedType(typeof(ListDevices), "devices")]
[JsonDerivedType(typeof(EnrolDevice), "enrol")]
[JsonDerivedType(typeof(SetDeviceKey), "key")]
[JsonDerivedType(typeof(ShareFleet), "share")]
[JsonDerivedType(typeof(IssueCommand), "command")]
[JsonDerivedType(typeof(WithdrawCommand), "withdraw")]
[JsonDerivedType(typeof(SendPack), "pack")]
[JsonDerivedType(typeof(ListCommands), "commands")]
[JsonDerivedType(typeof(WriteBackup), "backup")]
[JsonDerivedType(typeof(RestoreBackup), "restore")]
[JsonDerivedType(typeof(Export), "export")]
internal abstract record StationRequest
{
    /// <summary>Does it, and gives the result that a command prints as JSON.</summary>
    public abstract object Answer(GroundStation station);
}
