namespace ChlEdge.Ground.Science.Filling;

/// <summary>
/// The covariance that the fill assumes between two cells d pixels apart:
/// sd sd' / (1 + s / range)^2 + modeWeight * (the modes' covariance) / (1 + d / taper) + white noise.
/// The softened distance s is sqrt(d^2 + softness^2) - softness. Rational kernels need no exponential, and their long
/// tails suit a sea that varies at all scales.
/// </summary>
/// <param name="RangePixels">The local residual's range.</param>
/// <param name="SoftnessPixels">The distance within which the residual is smooth.</param>
/// <param name="ModeWeight">How much the modes count beside the local residual.</param>
/// <param name="TaperPixels">The distance at which a mode's amplitude is half forgotten.</param>
/// <param name="NoiseWeight">A factor on each cell's pixel-to-pixel variance.</param>
internal readonly record struct FillShape(
    float RangePixels,
    float SoftnessPixels,
    float ModeWeight,
    float TaperPixels,
    float NoiseWeight
)
{
    public const int Parameters = 5;

    /// <summary>From the logarithms of factors on a shape that suits most seas.</summary>
    public static FillShape From(ReadOnlySpan<float> logs) =>
        new(
            40 * MathF.Exp(logs[0]),
            0.7f * MathF.Exp(logs[1]),
            0.4f * MathF.Exp(logs[2]),
            20 * MathF.Exp(logs[3]),
            0.5f * MathF.Exp(logs[4])
        );
}
