using ChlEdge.Ground.Science.Calibration.Images;

namespace ChlEdge.Ground.Science.Calibration.Matching;

/// <summary>How well pixels agree with in situ values, on the scenes' scale. The lines need three pairs that differ.</summary>
/// <param name="Bias">The mean of satellite minus in situ.</param>
/// <param name="RmsError">The root mean square of that difference.</param>
/// <param name="MeanAbsoluteError">Its mean size.</param>
/// <param name="Slope">Of satellite on in situ, by least squares.</param>
/// <param name="Intercept">That line's.</param>
/// <param name="ReducedMajorAxisSlope">The slope that allows for error on both sides.</param>
/// <param name="Correlation">Pearson's.</param>
internal sealed record Agreement(
    double Bias,
    double RmsError,
    double MeanAbsoluteError,
    double? Slope,
    double? Intercept,
    double? ReducedMajorAxisSlope,
    double? Correlation
)
{
    public static Agreement Of(IReadOnlyList<Pair> pairs)
    {
        double inSitu = pairs.Average(pair => pair.InSitu),
            satellite = pairs.Average(pair => pair.Satellite);
        double xx = pairs.Sum(pair => Math.Pow(pair.InSitu - inSitu, 2)),
            yy = pairs.Sum(pair => Math.Pow(pair.Satellite - satellite, 2));
        double xy = pairs.Sum(pair => (pair.InSitu - inSitu) * (pair.Satellite - satellite));
        bool hasLine = pairs.Count >= 3 && pairs.DistinctBy(pair => (float)pair.InSitu).Count() > 1,
            hasSpread = hasLine && pairs.DistinctBy(pair => pair.Satellite).Count() > 1;
        return new(
            satellite - inSitu,
            Math.Sqrt(pairs.Average(pair => pair.Difference * pair.Difference)),
            pairs.Average(pair => Math.Abs(pair.Difference)),
            hasLine ? xy / xx : null,
            hasLine ? satellite - (xy / xx * inSitu) : null,
            hasSpread ? Math.CopySign(Math.Sqrt(yy / xx), xy) : null,
            hasSpread ? xy / Math.Sqrt(xx * yy) : null
        );
    }

    public string Describe(Scenes scenes)
    {
        string factor = scenes.Scale == Scale.Log10 ? $" (a factor of {double.Exp10(Bias):0.00})" : "";
        string correlation = Correlation is null ? "" : $", correlation {Correlation:0.00}";
        string slope = Slope is null ? "and too few distinct pairs for a slope" : $"slope {Slope:0.00}{correlation}";
        return $"Satellite minus in situ, in {scenes.ErrorUnits}: bias {Bias:G3}{factor}, "
            + $"RMS error {RmsError:G3}, {slope}.";
    }
}
