using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Reports.Figures;
using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Numerics.Geography;
using ScottPlot;

namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>Images corrected by in situ values.</summary>
/// <param name="Matchups">The images as they were, and the values.</param>
/// <param name="Images">Which images were corrected.</param>
/// <param name="Fields">Each of those on the scenes' scale: a value for each cell, NaN under cloud.</param>
internal sealed record Correction(Matchups Matchups, int[] Images, float[][] Fields)
{
    private Scenes Scenes => Matchups.Scenes;

    /// <summary>The grid and times of the output.</summary>
    public Archive Like => Scenes.Archive with { Images = [.. Images.Select(image => Scenes.Archive.Images[image])] };

    /// <summary>The place in <see cref="Images"/> of the one to draw: that with the most points, and the newest of those.</summary>
    public int Shown =>
        Array.IndexOf(Images, Matchups.Pairs.CountBy(pair => pair.Image).MaxBy(group => (group.Value, group.Key)).Key);

    public string ShownDate => $"{Scenes.Archive.Images[Images[Shown]].Time:yyyy-MM-dd}";

    public Layer[] Layers() =>
        [
            Scenes.ToLayer(Fields),
            Scenes.ToErrorLayer(
                "correction",
                "corrected minus satellite",
                Enumerable.Range(0, Images.Length).Select(Change)
            ),
        ];

    /// <summary>One image before and after, and the difference.</summary>
    public Plot[] Maps()
    {
        int shown = Shown;
        float[] before = Scenes.Series.Values[Images[shown]].ToArray(),
            change = Change(shown);
        ColourScale colours = Scenes.Colours([.. before, .. Fields[shown]]);
        GeoPoint[] points =
        [
            .. Matchups.Pairs.Where(pair => pair.Image == Images[shown]).Select(pair => Scenes.Sea.Centre(pair.Cell)),
        ];
        return
        [
            new MapPlot($"Satellite, and {points.Length} in situ pixels", Scenes.Sea, before, colours)
                .Places(points, Colors.Black, size: points.Length > 30 ? 3 : 7)
                .Plot,
            new MapPlot("Corrected", Scenes.Sea, Fields[shown], colours).Plot,
            new MapPlot(
                "Correction",
                Scenes.Sea,
                change,
                ColourScale.AboutZero($"corrected − satellite ({Scenes.ErrorUnits})", change)
            ).Plot,
        ];
    }

    private float[] Change(int index)
    {
        float[] change = new float[Scenes.Sea.Cells];
        TensorPrimitives.Subtract(Fields[index], Scenes.Series.Values[Images[index]], change);
        return change;
    }
}
