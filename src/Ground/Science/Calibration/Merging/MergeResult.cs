using ChlEdge.Ground.Science.Calibration.Matching;
using ChlEdge.Ground.Science.Covariance;

namespace ChlEdge.Ground.Science.Calibration.Merging;

/// <summary>A covariance in a few numbers.</summary>
/// <param name="Source">What it was fitted to.</param>
/// <param name="Modes">How many modes it has.</param>
/// <param name="Shape">The local part's curve.</param>
/// <param name="RangeKm">That curve's range.</param>
/// <param name="Sd">The root mean variance, without the noise.</param>
/// <param name="NoiseSd">The satellite sensor's white noise.</param>
internal sealed record CovarianceSummary(
    CovarianceSource Source,
    int Modes,
    CorrelationShape Shape,
    double RangeKm,
    double Sd,
    double NoiseSd
)
{
    public static CovarianceSummary Of(FieldCovariance field, CovarianceSource source)
    {
        double variance = Enumerable.Range(0, field.Sea.Cells).Average(field.Variance) - field.NoiseVariance;
        Correlation local = field.Terms[0].Correlation;
        return new(
            source,
            field.Modes.Rows,
            local.Shape,
            local.RangeKm,
            Math.Sqrt(Math.Max(0, variance)),
            Math.Sqrt(field.NoiseVariance)
        );
    }

    public override string ToString() =>
        $"Covariance from the {(Source == CovarianceSource.Image ? "image:" : $"series: {Modes} modes, and")} {Shape.ToString().ToLowerInvariant()} with a range of {RangeKm:G3} km. Its sd is {Sd:G3}, and sensor noise {NoiseSd:G3}.";
}

/// <summary>What a merge gives.</summary>
/// <param name="Correction">The corrected images.</param>
/// <param name="Sd">The standard deviation of each one's error, for each cell.</param>
/// <param name="Model">How the images were taken to err.</param>
/// <param name="Field">The field's covariance in the image that is drawn.</param>
/// <param name="Fits">Each image's own fit, by its number in the archive. Empty when the series was used.</param>
internal sealed record MergeResult(
    Correction Correction,
    float[][] Sd,
    ImageErrorModel Model,
    FieldCovariance Field,
    IReadOnlyDictionary<int, ImageCovariance> Fits
)
{
    public CovarianceSummary Covariance =>
        CovarianceSummary.Of(Field, Fits.Count > 0 ? CovarianceSource.Image : CovarianceSource.Series);

    /// <summary>The fit of the image that is drawn.</summary>
    public ImageCovariance? Fit => Fits.GetValueOrDefault(Correction.Images[Correction.Shown]);
}
