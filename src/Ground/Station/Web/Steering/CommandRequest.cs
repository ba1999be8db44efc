using System.Text.Json;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Ground.Station.Web.Http;
using ChlEdge.Ground.Station.Web.Shapes;
using ChlEdge.Link.Messages;
using ChlEdge.Numerics.Planning;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web.Steering;

/// <summary>
/// A command as the API writes it, with whatever its kind needs. <see cref="CommandRules"/> judges it.
/// </summary>
/// <param name="Kind">What to do.</param>
/// <param name="ExpiresHours">How long it waits for the device.</param>
/// <param name="Point">For go_to.</param>
/// <param name="Fence">For fence: the GeoJSON to stay inside, or none.</param>
/// <param name="KeepOuts">For fence: the GeoJSON of each area to stay out of.</param>
/// <param name="Recovery">For recovery: the new end of the mission, or none.</param>
/// <param name="CadenceMinutes">For cadence.</param>
/// <param name="Pack">For pack: the id that a pack job gave.</param>
/// <param name="MinDepthM">For min_depth: the least depth of water along any leg, or none.</param>
internal sealed record CommandRequest(
    CommandKind Kind,
    double ExpiresHours = CommandRules.UsualLifetimeHours,
    Place? Point = null,
    JsonElement? Fence = null,
    IReadOnlyList<JsonElement>? KeepOuts = null,
    RecoveryPlan? Recovery = null,
    double? CadenceMinutes = null,
    string? Pack = null,
    double? MinDepthM = null
)
{
    public OperatorCommand ToCommand()
    {
        var command = new OperatorCommand(Kind, default);
        Limits limits = new LimitsPlan(Fence, KeepOuts ?? [], Recovery, MinDepthM).ToLimits();
        return Kind switch
        {
            CommandKind.GoTo => command with { Point = (Point ?? throw Lacks("point")).ToPoint() },
            CommandKind.Fence when KeepOuts is null => throw Lacks(
                "keep_outs, which replace those that the device has. Give [] for none"
            ),
            CommandKind.Fence => command with { Fence = limits.Fence, KeepOuts = limits.KeepOuts },
            CommandKind.Recovery => command with { Recovery = limits.Recovery },
            CommandKind.MinDepth => command with { MinDepthM = limits.MinDepthM },
            CommandKind.Cadence => command with { Cadence = Cadence(CadenceMinutes ?? throw Lacks("cadence_minutes")) },
            _ => command,
        };
    }

    /// <summary>A warning for each property that was given and that this kind of command does not carry.</summary>
    public IEnumerable<string> Unused()
    {
        (string Name, object? Value, CommandKind UsedBy)[] properties =
        [
            ("point", Point, CommandKind.GoTo),
            ("fence", Fence, CommandKind.Fence),
            ("keep_outs", KeepOuts, CommandKind.Fence),
            ("recovery", Recovery, CommandKind.Recovery),
            ("cadence_minutes", CadenceMinutes, CommandKind.Cadence),
            ("min_depth_m", MinDepthM, CommandKind.MinDepth),
            ("pack", Pack, CommandKind.Pack),
        ];
        return properties
            .Where(property => property.Value is not null && property.UsedBy != Kind)
            .Select(property =>
                $"{property.Name} is not sent, since it is no part of a {StrictEnumConverter.NameOf(Kind)} command."
            );
    }

    private static TimeSpan Cadence(double minutes) =>
        TimeSpan.FromMinutes(CommandRules.CadenceMinutes.Check("cadence_minutes", minutes));

    private static InputException Lacks(string what) => new($"this command needs {what}.");
}
