namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>The blends of Onabid and Wood, and those that they proposed. When two validate alike, the earlier is chosen.</summary>
internal enum BlendMethod
{
    /// <summary>Laplace's equation for the ratio of in situ to satellite, in its logarithm.</summary>
    Corrector,

    /// <summary>The same as a regression on one basis function for each point.</summary>
    Basis,

    /// <summary>Reynolds's blend: Laplace's equation for the difference of the raw values.</summary>
    Normal,

    /// <summary>The basis blend with a penalty on the coefficients' squares.</summary>
    Ridge,

    /// <summary>With a penalty on the correction's integrated square.</summary>
    Square,

    /// <summary>On its integrated squared gradient.</summary>
    First,

    /// <summary>On its integrated squared Laplacian.</summary>
    Second,

    /// <summary>On both of those, each with its own lambda.</summary>
    Double,
}

internal sealed record BlendSettings
{
    /// <summary>By default, the one that validates best.</summary>
    public BlendMethod? Method { get; init; }

    /// <summary>By default the zero of Onabid and Wood (2014) for a named method, and else the one that validates best.</summary>
    public OpenEdge? Edge { get; init; }

    /// <summary>The penalty's weight. By default GCV chooses it.</summary>
    public double? Lambda { get; init; }

    /// <summary>The most basis functions of a penalised blend. With more points than this, the knots are a sample of them.</summary>
    public int Knots { get; init; } = 1000;

    /// <summary>Whether time is a third dimension, so that a point also corrects the images before and after its own.</summary>
    public bool IsInTime { get; init; }

    /// <summary>The distance that counts the same as a day. By default, five pixels for the usual step between images.</summary>
    public double? KmPerDay { get; init; }

    /// <summary>Whether to validate every method and the merge, even if one is named.</summary>
    public bool Validates { get; init; }

    /// <summary>How many points each trial holds out. By default 175, or a third if that is fewer.</summary>
    public int? HoldOut { get; init; }

    /// <summary>How many trials. By default 20, or as few as 4 when the points are many and only a choice is wanted.</summary>
    public int? Repeats { get; init; }

    public int Seed { get; init; } = 1;
}
