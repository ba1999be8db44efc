using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Formats.Writing;

/// <summary>All that goes into an output file.</summary>
/// <param name="Title">What it holds.</param>
/// <param name="Grid">The grid.</param>
/// <param name="Axes">Its coordinates.</param>
/// <param name="Periods">The time axis, which is empty when no layer has one.</param>
/// <param name="Layers">The variables.</param>
/// <param name="Cancel">Stops the writing between times.</param>
internal sealed record GridProduct(
    string Title,
    GeoGrid Grid,
    GridAxes Axes,
    IReadOnlyList<Image> Periods,
    IReadOnlyList<Layer> Layers,
    CancellationToken Cancel
);
