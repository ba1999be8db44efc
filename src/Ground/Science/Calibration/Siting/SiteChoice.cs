using ChlEdge.Ground.Science.Calibration.Images;
using ChlEdge.Ground.Science.Calibration.Merging;
using ChlEdge.Ground.Science.Covariance;

namespace ChlEdge.Ground.Science.Calibration.Siting;

/// <summary>A place for a sensor.</summary>
/// <param name="Lat">Its latitude.</param>
/// <param name="Lon">Its longitude.</param>
/// <param name="AddedPercent">The share of the sea's variance that it explains beyond the sensors before it.</param>
/// <param name="ExplainedPercent">The share that it and those explain together.</param>
internal sealed record Site(double Lat, double Lon, double AddedPercent, double ExplainedPercent);

/// <summary>A chosen network.</summary>
/// <param name="Scenes">The images that chose it.</param>
/// <param name="Settings">What was asked.</param>
/// <param name="Field">The covariance, without the satellite's noise.</param>
/// <param name="SensorSd">The error assumed of a sensor.</param>
/// <param name="Places">Where sensors were allowed.</param>
/// <param name="Existing">The cells of the existing sensors.</param>
/// <param name="Cells">Those of the new ones, the most useful first.</param>
/// <param name="Gains">The share of the variance explained with none of the new ones, with the first, and so on.</param>
internal sealed record SiteChoice(
    Scenes Scenes,
    SiteSettings Settings,
    FieldCovariance Field,
    double SensorSd,
    CandidatePlaces Places,
    int[] Existing,
    int[] Cells,
    double[] Gains
)
{
    /// <summary>The test on later images, if one was asked for.</summary>
    public SiteTrial? Trial { get; init; }

    public Site[] Sites =>
        [
            .. Cells
                .Select(Scenes.Sea.Centre)
                .Select(
                    (at, i) =>
                        new Site(
                            Math.Round(at.Lat, 5),
                            Math.Round(at.Lon, 5),
                            100 * (Gains[i + 1] - Gains[i]),
                            100 * Gains[i + 1]
                        )
                ),
        ];

    /// <summary>The standard deviation in each cell that some sensors leave.</summary>
    public float[] SdWith(int[] sensors) =>
        sensors.Length == 0
            ? [.. Enumerable.Range(0, Scenes.Sea.Cells).Select(cell => (float)Math.Sqrt(Field.Variance(cell)))]
            : new Kriging(Field, sensors, new double[sensors.Length], SensorSd * SensorSd).Map().Sd;
}
