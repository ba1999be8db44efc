using System.Numerics.Tensors;
using ChlEdge.Ground.Formats.Contents;

namespace ChlEdge.Ground.Science.Packing;

/// <summary>The range of chlorophyll that a satellite can measure, in log10 of mg/m3.</summary>
internal static class Plausible
{
    public const float LeastLog10 = -3;
    public const float MostLog10 = 3;

    /// <summary>No cell is known better than this, even one that never changed in the images.</summary>
    public const float LeastSdLog10 = 0.005f;

    public const float MostSdLog10 = 3;

    /// <summary>Brings a field within it, in place.</summary>
    public static float[] Clamp(float[] field)
    {
        TensorPrimitives.Clamp(field, LeastLog10, MostLog10, field);
        return field;
    }

    /// <summary>
    /// The same for the images of an archive, in mg/m3. Those that are within it already are not copied.
    /// </summary>
    public static Archive Clamp(Archive archive)
    {
        float least = float.Exp10(LeastLog10);
        float most = float.Exp10(MostLog10);
        return archive with { Images = [.. archive.Images.Select(Within)] };

        bool IsWild(float chl) => chl > 0 && float.IsFinite(chl) && (chl < least || chl > most);

        Image Within(Image image) =>
            Array.Exists(image.Values, IsWild)
                ? image with
                {
                    Values = Array.ConvertAll(image.Values, chl => IsWild(chl) ? Math.Clamp(chl, least, most) : chl),
                }
                : image;
    }
}
