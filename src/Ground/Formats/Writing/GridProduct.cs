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
)
{
    /// <summary>Layers on an archive's grid and at its times. Its values are not read.</summary>
    public static GridProduct Of(
        string title,
        Archive like,
        IReadOnlyList<Layer> layers,
        CancellationToken cancel = default
    )
    {
        if (
            layers.FirstOrDefault(layer =>
                layer.Maps.Count != (layer.HasTime ? like.Images.Count : 1)
                || layer.Maps.Any(map => map.Length != like.Grid.Pixels)
            ) is
            { } odd
        )
        {
            throw new ArgumentException(
                $"{odd.Name} does not fit {like.Images.Count} times of {like.Grid.Pixels} pixels.",
                nameof(layers)
            );
        }

        return new(title, like.Grid, like.Axes, layers.Any(layer => layer.HasTime) ? like.Images : [], layers, cancel);
    }
}
