using ChlEdge.Ground.Science.Calibration.Matching;

namespace ChlEdge.Ground.Science.Calibration.Blending;

/// <summary>Every method's errors on random hold-outs of some points.</summary>
internal sealed record Validation(int HeldOut, IReadOnlyList<HoldOutScore> Scores)
{
    public int Repeats => Scores[0].MeanSquares.Length;
}

/// <summary>What a blend gives.</summary>
/// <param name="Correction">The corrected images.</param>
/// <param name="Method">The method used.</param>
/// <param name="Edge">Its open edge.</param>
/// <param name="Smoothing">Its penalty, if it had one.</param>
/// <param name="KmPerDay">The scale of time, if that was a dimension.</param>
/// <param name="FlooredPixels">How many pixels normal blending had to hold above zero.</param>
/// <param name="Validation">The hold-outs, if any were run.</param>
internal sealed record BlendResult(
    Correction Correction,
    BlendMethod Method,
    OpenEdge Edge,
    Smoothing? Smoothing,
    double? KmPerDay,
    int FlooredPixels,
    Validation? Validation
)
{
    /// <summary>What the user should know before trusting the result.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Method >= BlendMethod.Ridge && Smoothing is null)
        {
            yield return $"the GCV score of the {Blender.Name(Method)} penalty does not depend on lambda here, so it cannot choose one, and no penalty was applied. Give --lambda to apply one.";
        }

        if (Smoothing is { DegreesOfFreedom: < 0.5 })
        {
            yield return $"the {Blender.Name(Method)} penalty took away nearly all of the correction. Give a smaller --lambda, or another --method.";
        }

        if (FlooredPixels > 0)
        {
            yield return $"normal blending took {FlooredPixels} pixels to about zero or below. They are held at half the least value seen.";
        }
    }
}
