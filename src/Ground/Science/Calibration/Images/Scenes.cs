using ChlEdge.Ground.Formats.Contents;
using ChlEdge.Ground.Science.Series;
using ChlEdge.Numerics.Geography;

namespace ChlEdge.Ground.Science.Calibration.Images;

/// <summary>An archive on the scale of its errors. Land is what no image shows, and every other gap is cloud.</summary>
internal sealed record Scenes(Archive Archive, Scale Scale, SeaSeries Series)
{
    public Sea Sea => Series.Sea;

    /// <summary>What differences and standard deviations are measured in.</summary>
    public string ErrorUnits =>
        (Scale, Archive.Quantity.Units) switch
        {
            (Scale.Log10, _) => "log10",
            (_, "") => "units",
            (_, var units) => units,
        };

    /// <summary>The quantity and its units, for an axis.</summary>
    public string Label =>
        Archive.Quantity switch
        {
            { IsChlorophyll: true } => "chlorophyll (mg/m³)",
            { Units: "" } bare => bare.Name,
            var other => $"{other.Name} ({other.Units})",
        };

    /// <summary>With every pixel that any image shows, since a correction must lose none.</summary>
    public static Scenes Of(Archive archive, Scale? scale = null)
    {
        Scale chosen = scale ?? Scales.For(archive);
        return new(archive, chosen, SeaSeries.From(archive, chosen == Scale.Log10, leastSeen: 0));
    }

    /// <summary>Without the pixels that are rarely seen, whose statistics are too poor to place a sensor by.</summary>
    public Scenes OpenWater() => this with { Series = SeaSeries.From(Archive, Scale == Scale.Log10) };

    /// <summary>Fields on this scale, as a variable in the quantity's own units.</summary>
    public Layer ToLayer(IEnumerable<float[]> fields) =>
        Layer.Of(
            Archive.Quantity,
            [.. fields.Select(field => Sea.ToImage(Array.ConvertAll(field, value => (float)Scale.Undo(value))))]
        );

    /// <summary>Fields of differences or standard deviations, as a variable whose name says when they are in log10.</summary>
    public Layer ToErrorLayer(string name, string longName, IEnumerable<float[]> fields) =>
        Scale == Scale.Log10
            ? new($"{name}_log10", "1", $"{longName}, in log10", [.. fields.Select(field => Sea.ToImage(field))])
            : new(name, Archive.Quantity.Units, longName, [.. fields.Select(field => Sea.ToImage(field))]);
}
