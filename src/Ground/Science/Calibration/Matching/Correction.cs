using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Calibration.Images;

namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>Images corrected by in situ values.</summary>
/// <param name="Matchups">The images as they were, and the values.</param>
/// <param name="Images">Which images were corrected.</param>
/// <param name="Fields">Each of those on the scenes' scale: a value for each cell, NaN under cloud.</param>
internal sealed record Correction(Matchups Matchups, int[] Images, float[][] Fields)
{
    public Scenes Scenes => Matchups.Scenes;

    /// <summary>The grid and times of the output.</summary>
    public Archive Like => Scenes.Archive with { Images = [.. Images.Select(image => Scenes.Archive.Images[image])] };

    /// <summary>The place in <see cref="Images"/> of the one to draw: that with the most points, and the newest of those.</summary>
    public int Shown =>
        Array.IndexOf(Images, Matchups.Pairs.CountBy(pair => pair.Image).MaxBy(group => (group.Value, group.Key)).Key);

    public string ShownDate => $"{Scenes.Archive.Images[Images[Shown]].Time:yyyy-MM-dd}";

    /// <summary>Corrected minus satellite, for a place in <see cref="Images"/>.</summary>
    public float[] Change(int index)
    {
        float[] change = new float[Scenes.Sea.Cells];
        TensorPrimitives.Subtract(Fields[index], Scenes.Series.Values[Images[index]], change);
        return change;
    }
}
