namespace ChlEdge.Ground.Station.Web.Pictures;

/// <summary>What a layer's values are, which settles how they are coloured.</summary>
internal enum LayerScale
{
    /// <summary>The log10 of a quantity.</summary>
    Log,
    Linear,

    /// <summary>The log10 of a ratio.</summary>
    Ratio,
    Difference,

    /// <summary>A size from zero, such as a standard deviation.</summary>
    Size,
}
