using ChlEdge.Ground.Formats.Contents;

namespace ChlEdge.Ground.Science.Calibration.Images;

/// <summary>The scale on which errors add.</summary>
internal enum Scale
{
    Log10,
    Linear,
}

internal static class Scales
{
    /// <summary>Chlorophyll and radiance err by factors. A temperature, or anything that falls to zero, errs by differences.</summary>
    public static Scale For(Archive archive) =>
        archive.Quantity.IsChlorophyll
        || (!IsTemperature(archive.Quantity) && archive.Images.All(image => !image.Values.Any(value => value <= 0)))
            ? Scale.Log10
            : Scale.Linear;

    public static bool IsTemperature(this Quantity quantity) =>
        quantity.Name.Contains("sst", StringComparison.OrdinalIgnoreCase)
        || quantity.Name.Contains("temp", StringComparison.OrdinalIgnoreCase)
        || quantity.Units.StartsWith("deg", StringComparison.OrdinalIgnoreCase)
        || quantity.Units.ToLowerInvariant() is "k" or "kelvin" or "celsius" or "c" or "°c";

    public static double Of(this Scale scale, double value) => scale == Scale.Log10 ? Math.Log10(value) : value;

    public static double Undo(this Scale scale, double scaled) => scale == Scale.Log10 ? double.Exp10(scaled) : scaled;
}
