using System.Text.Json.Serialization;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Operations;

/// <summary>What a command line asks of a station, whether that is running or not. Both ends are the same program.</summary>
[JsonDerivedType(typeof(ListDevices), "devices")]
[JsonDerivedType(typeof(EnrolDevice), "enrol")]
[JsonDerivedType(typeof(SetDeviceKey), "key")]
[JsonDerivedType(typeof(ShareFleet), "share")]
[JsonDerivedType(typeof(IssueCommand), "command")]
[JsonDerivedType(typeof(SendPack), "pack")]
[JsonDerivedType(typeof(ListCommands), "commands")]
[JsonDerivedType(typeof(BackUp), "backup")]
[JsonDerivedType(typeof(Restore), "restore")]
[JsonDerivedType(typeof(ChlEdge.Ground.Station.Operations.Exports.Export), "export")]
internal abstract record Request
{
    /// <summary>Does it, and gives the result as something that serialises.</summary>
    public abstract object Run(GroundStation station);
}

internal sealed record ListDevices : Request
{
    public override object Run(GroundStation station) => new { Devices = station.Devices().Select(JsonTopics.Of) };
}

internal sealed record EnrolDevice(string Name, byte[] Secret) : Request
{
    public override object Run(GroundStation station) => JsonTopics.Of(station.Enrol(Name, new(Secret)));
}

internal sealed record SetDeviceKey(string Name, byte[]? Secret) : Request
{
    public override object Run(GroundStation station) =>
        JsonTopics.Of(station.SetKey(Name, Secret is null ? null : new(Secret)));
}

internal sealed record ShareFleet(string[] Names) : Request
{
    public override object Run(GroundStation station) => new { Devices = station.Share(Names).Select(JsonTopics.Of) };
}

/// <summary>The command's own expiry is replaced, since the station's clock is the one that counts.</summary>
internal sealed record IssueCommand(string Name, byte[] Command, TimeSpan Lifetime, string By) : Request
{
    public override object Run(GroundStation station) =>
        JsonTopics.Of(
            station.Issue(
                Name,
                OperatorCommand.Decode(Command) with
                {
                    Expires = station.Clock.GetUtcNow() + Lifetime,
                },
                By
            )
        );
}

internal sealed record SendPack(string Name, byte[] Pack, string By) : Request
{
    public override object Run(GroundStation station) => JsonTopics.Of(station.SendPack(Name, Pack, By));
}

internal sealed record ListCommands(string Name) : Request
{
    public override object Run(GroundStation station) =>
        new { Commands = station.Commands(Name).Select(JsonTopics.Of) };
}

internal sealed record BackUp(string Path) : Request
{
    public override object Run(GroundStation station)
    {
        station.Backup(Path);
        return new
        {
            Path,
            Bytes = new FileInfo(Path).Length,
            Devices = station.Devices().Count,
        };
    }
}

internal sealed record Restore(string Path) : Request
{
    public override object Run(GroundStation station) =>
        new
        {
            SetAside = station.Restore(Path),
            Devices = station.Devices().Count,
            Readings = station.Devices().Sum(device => (long)device.Readings),
        };
}
