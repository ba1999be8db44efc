using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Formats.Grids;
using Microsoft.Extensions.Logging;

namespace ChlEdge.Ground.Simulation;

/// <summary>What the seas of some missions are made from.</summary>
internal sealed record SeaSource(Archive Archive)
{
    /// <summary>The file of a chart, if the packs carry one.</summary>
    public string? ChartPath { get; init; }

    /// <summary>The share of made-up cloud on the images that arrive during a mission, or null if none arrives.</summary>
    public double? Cloud { get; init; }

    /// <inheritdoc cref="HeldOutSea.From"/>
    public HeldOutSea HoldOut(double days, DateTimeOffset? near, bool moving, ILogger log, CancellationToken cancel)
    {
        var sea = HeldOutSea.From(Archive, days, near, log, moving, cancel);
        return sea with
        {
            Prior = ChartPath is null
                ? sea.Prior
                : sea.Prior.WithSeaFloor(DepthReader.Read(ChartPath, sea.Prior.Sea, log, cancel)),
            Updates = Cloud is { } share ? ArrivingImages.Updates(Archive, sea.Prior, share, cancel) : [],
        };
    }
}
