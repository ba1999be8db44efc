namespace ChlEdge.Ground.Formats.Contents;

/// <summary>A named variable to write: one map, or a map for each time.</summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Units">Its units, as UDUNITS spells them. "1" for none.</param>
/// <param name="LongName">What it is, in words.</param>
/// <param name="Maps">A value for each pixel of the grid, NaN where there is none.</param>
internal sealed record Layer(string Name, string Units, string LongName, IReadOnlyList<float[]> Maps)
{
    /// <summary>Whether it runs along the time axis.</summary>
    public bool HasTime { get; init; } = true;

    /// <summary>Whether it is stored as whole numbers.</summary>
    public bool IsInteger { get; init; }

    /// <summary>Whether it is a concentration, which pictures show on a logarithmic scale.</summary>
    public bool IsChlorophyll { get; init; }

    /// <summary>Values of what an archive measures. Chlorophyll is always named chl.</summary>
    public static Layer Of(Quantity quantity, IReadOnlyList<float[]> maps) =>
        quantity.IsChlorophyll
            ? new("chl", Quantity.Chlorophyll.Units, "chlorophyll-a concentration", maps) { IsChlorophyll = true }
            : new(quantity.Name, quantity.Units, quantity.Name, maps);

    /// <summary>One map, with no time axis.</summary>
    public static Layer Map(string name, string units, string longName, float[] values) =>
        new(name, units, longName, [values]) { HasTime = false };

    /// <summary>One map of classes or counts, with no time axis. A negative number stands for none.</summary>
    public static Layer Map(string name, string longName, int[] values) =>
        Map(name, "1", longName, Array.ConvertAll(values, value => value < 0 ? float.NaN : value)) with
        {
            IsInteger = true,
        };
}
