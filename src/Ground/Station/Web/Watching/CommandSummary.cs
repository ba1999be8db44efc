using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>A command and how far it has come. A chunk is one Iridium message.</summary>
internal sealed record CommandSummary(
    uint Id,
    string Device,
    CommandKind Kind,
    string What,
    CommandState State,
    string By,
    DateTimeOffset Issued,
    DateTimeOffset Expires,
    int Bytes,
    int Chunks,
    int ChunksDelivered
)
{
    public static CommandSummary Of(IssuedCommand issued) =>
        new(
            issued.Id,
            issued.Device,
            issued.Command.Kind,
            issued.Description,
            issued.State,
            issued.By,
            issued.Issued,
            issued.Command.Expires,
            issued.Bytes,
            issued.Chunks,
            issued.ChunksDelivered
        );
}
