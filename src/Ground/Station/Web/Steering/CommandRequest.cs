using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>A command, with whatever its kind needs.</summary>
/// <param name="Kind">What to do.</param>
/// <param name="ExpiresHours">How long it waits for the device.</param>
/// <param name="Point">For go_to.</param>
/// <param name="Fence">For fence: the GeoJSON to stay inside, or none.</param>
/// <param name="KeepOuts">For fence: the GeoJSON of each area to stay out of.</param>
/// <param name="Recovery">For recovery: the new end of the mission, or none.</param>
/// <param name="CadenceMinutes">For cadence.</param>
/// <param name="Pack">For pack: the id that a pack job gave.</param>
internal sealed record CommandRequest(
    CommandKind Kind,
    double ExpiresHours = 24,
    Place? Point = null,
    JsonElement? Fence = null,
    IReadOnlyList<JsonElement>? KeepOuts = null,
    RecoveryPlan? Recovery = null,
    double? CadenceMinutes = null,
    string? Pack = null
)
{
    public OperatorCommand ToCommand(DateTimeOffset now)
    {
        var command = new OperatorCommand(
            Kind,
            now.AddHours(RequestBounds.Check("expires_hours", ExpiresHours, 0.01, 1440))
        );
        Limits limits = new LimitsPlan(Fence, KeepOuts ?? [], Recovery).ToLimits();
        return Kind switch
        {
            CommandKind.GoTo => command with { Point = (Point ?? throw Lacks("point")).ToPoint() },
            CommandKind.Fence => KeepOuts is null
                ? throw Lacks("keep_outs, which replace those that the device has. Give [] for none")
                : command with
                {
                    Fence = limits.Fence,
                    KeepOuts = limits.KeepOuts,
                },
            CommandKind.Recovery => limits.Recovery?.Deadline <= now
                ? throw new InputException("the recovery's deadline has passed.")
                : command with
                {
                    Recovery = limits.Recovery,
                },
            CommandKind.Cadence => command with
            {
                Cadence = TimeSpan.FromMinutes(
                    RequestBounds.Check(
                        "cadence_minutes",
                        CadenceMinutes ?? throw Lacks("cadence_minutes"),
                        0,
                        OperatorCommand.LongestCadence.TotalMinutes
                    )
                ),
            },
            _ => command,
        };
    }

    private static InputException Lacks(string what) => new($"this command needs {what}.");
}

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
            Describe(issued),
            issued.State,
            issued.By,
            issued.Issued,
            issued.Command.Expires,
            issued.Bytes,
            issued.Chunks,
            issued.ChunksDelivered
        );

    public static string Describe(IssuedCommand issued) =>
        issued.Command switch
        {
            { Kind: CommandKind.GoTo, Point: var point } => $"Go to {point}",
            { Kind: CommandKind.GoHome } => "Go home",
            { Kind: CommandKind.Fence, Fence: var fence, KeepOuts.Count: int count } =>
                $"{(fence is null ? "No fence" : "Fence")}, {(count == 0 ? "no" : count)} keep-out{(count == 1 ? "" : "s")}",
            { Kind: CommandKind.Recovery, Recovery: var end } => end is null
                ? "No recovery point"
                : $"Recovery at {end.Point} by {end.Deadline:yyyy-MM-dd HH:mm}",
            { Kind: CommandKind.Cadence, Cadence.TotalMinutes: double minutes } => minutes > 0
                ? $"Sample every {minutes:0.##} min"
                : "Sample as configured",
            { Kind: CommandKind.Pack } => $"Pack {issued.PackId:x8}, {issued.Bytes:N0} bytes",
            { Kind: var other } => other.ToString(),
        };
}
