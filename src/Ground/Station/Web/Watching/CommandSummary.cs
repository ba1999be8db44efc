using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Operations.Orders;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Link.Messages;

namespace ChlEdge.Ground.Station.Web.Watching;

/// <summary>A command, how far it has come, and what it means now. A chunk is one Iridium message.</summary>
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
    int ChunksDelivered,
    CommandStanding Standing
)
{
    /// <summary>Why it stands as it does, such as the reason for a refusal.</summary>
    public string? Detail { get; init; }

    /// <summary>Where a go_to leads.</summary>
    public Place? Point { get; init; }

    /// <summary>What withdrawing it would do, or null if it cannot be withdrawn.</summary>
    public string? IfWithdrawn { get; init; }

    /// <summary>In the answer to the request that queued it, what its sender should know.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static CommandSummary Of(IssuedCommand issued, GroundStation station) =>
        Of(issued, CommandJudge.For(station, station.Device(issued.Device)));

    public static CommandSummary Of(IssuedCommand issued, CommandJudge judge)
    {
        (CommandStanding standing, string? detail) = judge.Judge(issued);
        return new(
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
            issued.ChunksDelivered,
            standing
        )
        {
            Detail = detail,
            Point = issued.Command.Point is { } point ? Place.Of(point) : null,
            IfWithdrawn = judge.IfWithdrawn(issued),
        };
    }
}
